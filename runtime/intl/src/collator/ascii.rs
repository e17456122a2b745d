//! Orders plain ASCII without the general algorithm, in the locales that leave it as the root has it.

use std::cmp::Ordering;

pub const LANGUAGES: &str = "ar de en es fi fr he hi id it ja ko ms nl pl pt ru sv uk zh";

const ORDER: &[u8] = b"\t\n\x0b\x0c\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz";

/// The primary weight of each byte, or 0 where only the general algorithm knows it.
const WEIGHTS: [u8; 256] = {
    let mut weights = [0; 256];
    let mut index = 0;
    while index < ORDER.len() {
        weights[ORDER[index] as usize] = index as u8 + 1;
        weights[ORDER[index].to_ascii_uppercase() as usize] = index as u8 + 1;
        index += 1;
    }
    weights
};

/// With the default options. None if it meets any other character before the order is clear.
#[inline]
pub fn compare(first: &[u8], second: &[u8]) -> Option<Ordering> {
    let mut by_case = Ordering::Equal;
    for (&left, &right) in first.iter().zip(second) {
        match (WEIGHTS[usize::from(left)], WEIGHTS[usize::from(right)]) {
            (0, _) | (_, 0) => return None,
            (left, right) if left != right => return Some(left.cmp(&right)),
            _ => by_case = by_case.then(right.cmp(&left)),
        }
    }
    let shared = first.len().min(second.len());
    match first.get(shared).or(second.get(shared)) {
        Some(&next) => (WEIGHTS[usize::from(next)] != 0).then(|| first.len().cmp(&second.len())),
        None => Some(by_case),
    }
}

#[cfg(test)]
mod tests {
    use icu_collator::Collator;
    use icu_locale::Locale;

    #[test]
    fn it_agrees_with_the_general_algorithm() {
        let letters = || (b'a'..=b'z').chain(*b"ACHLZ \0\xe9");
        let pairs = letters().flat_map(|first| letters().map(move |second| vec![first, second]));
        let mut texts = Vec::from_iter((0..=255).map(|byte| vec![byte]).chain(pairs).chain([vec![]]));
        for language in super::LANGUAGES.split(' ') {
            let rules =
                Collator::try_new(language.parse::<Locale>().unwrap().into(), Default::default()).unwrap();
            texts.sort_by(|a, b| rules.compare_latin1(a, b));
            let mut decided = 0;
            for (a, b) in [1, 2, 40].into_iter().flat_map(|gap| texts.iter().zip(&texts[gap..])) {
                let Some(order) = super::compare(a, b) else { continue };
                assert_eq!(order, rules.compare_latin1(a, b), "{language}: {a:?} and {b:?}");
                decided += 1;
            }
            assert!(decided > texts.len());
        }
    }
}
