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
    find_in_linear_time(haystack, needle, from)
}

/// Knuth-Morris-Pratt.
fn find_in_linear_time<A: Unit, B: Unit>(haystack: &[A], needle: &[B], from: usize) -> Option<usize> {
    let advance = |borders: &[usize], mut matched: usize, unit: u16| {
        while matched > 0 && needle[matched].into() != unit {
            matched = borders[matched - 1];
        }
        matched + usize::from(needle[matched].into() == unit)
    };
    let mut borders = vec![0; needle.len()];
    for index in 1..needle.len() {
        borders[index] = advance(&borders, borders[index - 1], needle[index].into());
    }
    let mut matched = 0;
    let end = haystack[from..].iter().position(|&unit| {
        matched = advance(&borders, matched, unit.into());
        matched == needle.len()
    })?;
    Some(from + end + 1 - needle.len())
}

/// The last occurrence that starts at or before `from`.
pub fn find_last<A: Unit, B: Unit>(haystack: &[A], needle: &[B], from: usize) -> Option<usize> {
    (0..=from.min(haystack.len().checked_sub(needle.len())?)).rfind(|&at| matches_at(haystack, needle, at))
}
