//! Finding one run of code units in another, whatever their widths.

use super::Unit;

fn equal<A: Unit, B: Unit>(a: &[A], b: &[B]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| a.into() == b.into())
}

fn matches_at<A: Unit, B: Unit>(haystack: &[A], needle: &[B], at: usize) -> bool {
    haystack.get(at..at + needle.len()).is_some_and(|window| equal(window, needle))
}

/// The first occurrence at or after `from`.
pub fn find<A: Unit, B: Unit>(haystack: &[A], needle: &[B], mut from: usize) -> Option<usize> {
    let last_start = haystack.len().checked_sub(needle.len())?;
    let Some(&first) = needle.first() else { return (from <= last_start).then_some(from) };
    // Looking for the first unit is quickest, until it proves to be a poor filter.
    let mut budget = 64 + haystack.len() as isize;
    while budget > 0 {
        from += A::position(haystack.get(from..=last_start)?, first.into())?;
        if matches_at(haystack, needle, from) {
            return Some(from);
        }
        from += 1;
        budget -= needle.len() as isize;
    }
    let units = haystack[from..].iter().map(|&unit| unit.into());
    Some(from + length_through_match(units, needle.len(), |index| needle[index].into())? - needle.len())
}

/// How many units there are up to the end of the first occurrence, by Knuth-Morris-Pratt.
fn length_through_match(
    mut haystack: impl Iterator<Item = u16>,
    length: usize,
    needle: impl Fn(usize) -> u16,
) -> Option<usize> {
    let advance = |borders: &[u32], mut matched: usize, unit: u16| {
        while matched > 0 && needle(matched) != unit {
            matched = borders[matched - 1] as usize;
        }
        matched + usize::from(needle(matched) == unit)
    };
    let mut borders = vec![0; length];
    for index in 1..length {
        borders[index] = advance(&borders, borders[index - 1] as usize, needle(index)) as u32;
    }
    let mut matched = 0;
    let last = haystack.position(|unit| {
        matched = advance(&borders, matched, unit);
        matched == length
    });
    Some(last? + 1)
}

/// The last occurrence that starts at or before `from`.
pub fn find_last<A: Unit, B: Unit>(haystack: &[A], needle: &[B], from: usize) -> Option<usize> {
    /// Trying a needle this short at each place takes linear time too.
    const SHORT: usize = 8;
    let last_start = from.min(haystack.len().checked_sub(needle.len())?);
    if needle.len() <= SHORT {
        return (0..=last_start).rfind(|&at| matches_at(haystack, needle, at));
    }
    let end = last_start + needle.len();
    let units = haystack[..end].iter().rev().map(|&unit| unit.into());
    Some(end - length_through_match(units, needle.len(), |index| needle[needle.len() - 1 - index].into())?)
}
