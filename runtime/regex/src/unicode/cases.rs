//! The characters that the `i` flag takes for the same.

use std::sync::OnceLock;

use icu_properties::CodePointSetData;
use icu_properties::props::ChangesWhenCasemapped;

use crate::set::CharSet;
use crate::tree::Cases;

fn only(mut characters: impl Iterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.next().is_none())
}

/// One character for all that are the same as this one.
pub fn canonical(code: u32, cases: Cases) -> u32 {
    let Some(letter) = char::from_u32(code) else { return code };
    let upper = only(letter.to_uppercase()).unwrap_or(letter);
    u32::from(match (cases, letter) {
        (Cases::Uppercase, _) if upper.is_ascii() && !letter.is_ascii() => letter,
        (Cases::Uppercase, _) => upper,
        // Where simple case folding is not the lower case of the upper case.
        (Cases::Folded, '\u{131}') => letter,
        (Cases::Folded, '\u{1FD3}') => '\u{390}',
        (Cases::Folded, '\u{1FE3}') => '\u{3B0}',
        (Cases::Folded, '\u{FB05}') => '\u{FB06}',
        (Cases::Folded, _) => only(upper.to_lowercase()).unwrap_or(upper),
    })
}

/// Each character that is not canonical, with the one that is. They are sorted.
fn variants(cases: Cases) -> &'static [(u32, u32)] {
    static TABLES: [OnceLock<Vec<(u32, u32)>>; 2] = [const { OnceLock::new() }; 2];
    TABLES[cases as usize].get_or_init(|| {
        let cased = CodePointSetData::new::<ChangesWhenCasemapped>().iter_ranges().flatten();
        cased
            .map(|code| (code, canonical(code, cases)))
            .filter(|(code, canonical)| code != canonical)
            .collect()
    })
}

pub fn with_cases(set: CharSet, cases: Cases) -> CharSet {
    let mut ranges = set.ranges().to_vec();
    // Most patterns are ASCII, and then need no table.
    if set.highest() < 0x80 {
        for &(first, last) in set.ranges() {
            for (low, high) in
                [(0x41, 0x5A), (0x61, 0x7A)].into_iter().filter(|&(low, high)| first <= high && last >= low)
            {
                ranges.push((first.max(low) ^ 0x20, last.min(high) ^ 0x20));
            }
        }
        for (letter, variant) in
            [(b'k', 0x212A), (b's', 0x17F)].into_iter().filter(|_| cases == Cases::Folded)
        {
            let has_letter = set.contains(letter.into()) || set.contains(letter.to_ascii_uppercase().into());
            ranges.extend(has_letter.then_some((variant, variant)));
        }
        return CharSet::of(&ranges);
    }
    let single = |code: u32| (code, code);
    ranges.extend(variants(cases).iter().filter(|pair| set.contains(pair.0)).map(|pair| single(pair.1)));
    let with_canonical = CharSet::of(&ranges);
    ranges.extend(
        variants(cases).iter().filter(|pair| with_canonical.contains(pair.1)).map(|pair| single(pair.0)),
    );
    CharSet::of(&ranges)
}
