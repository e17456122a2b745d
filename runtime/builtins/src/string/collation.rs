//! An approximation of the en-US collation: letters first, then accents, then case.

use std::cmp::Ordering;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy)]
pub struct Collator {
    /// Compare runs of digits by their value.
    pub numeric: bool,
    pub accents: bool,
    pub case: bool,
    pub upper_first: bool,
}

/// ASCII white space and punctuation, in the order in which they sort.
const PUNCTUATION: &str = "\t\n\x0B\x0C\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";
/// The common accents, likewise.
const ACCENTS: &str =
    "\u{301}\u{300}\u{306}\u{302}\u{30C}\u{30A}\u{308}\u{30B}\u{303}\u{307}\u{338}\u{327}\u{328}\u{304}";

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Base {
    Symbol(u32),
    /// The count of significant digits, then those digits.
    Number(usize, String),
    Letter(char),
}

#[derive(Default)]
struct SortKey {
    bases: Vec<Base>,
    /// A zero for each base, followed by its accents.
    accents: Vec<u32>,
    cases: Vec<bool>,
}

fn rank(order: &str, character: char) -> u32 {
    order
        .chars()
        .position(|other| other == character)
        .map_or(0x80 + character as u32, |index| index as u32 + 1)
}

/// Letters that sort as a variant of others though Unicode does not decompose them.
fn spelled_out(letter: char) -> Option<&'static str> {
    Some(match letter {
        'ß' => "ss",
        'æ' => "ae",
        'œ' => "oe",
        'ø' => "o",
        'ł' => "l",
        'đ' | 'ð' => "d",
        _ => return None,
    })
}

impl Collator {
    fn key(self, text: &str) -> SortKey {
        let mut key = SortKey::default();
        let mut characters =
            text.nfkd().filter(|character| !character.is_control() || character.is_whitespace()).peekable();
        while let Some(character) = characters.next() {
            if is_combining_mark(character) {
                key.accents.push(rank(ACCENTS, character));
                continue;
            }
            let lower = character.to_lowercase().next().unwrap_or(character);
            key.accents.push(0);
            key.cases.push((lower != character) != self.upper_first);
            if let Some(letters) = spelled_out(lower) {
                key.bases.extend(letters.chars().map(Base::Letter));
                key.accents.push(rank(ACCENTS, '\u{338}'));
            } else if character.is_ascii_digit() {
                let mut digits = String::from(character);
                digits.extend(std::iter::from_fn(|| {
                    characters.next_if(|next| self.numeric && next.is_ascii_digit())
                }));
                let digits = digits.trim_start_matches('0');
                key.bases.push(Base::Number(digits.len(), digits.to_owned()));
            } else if character.is_alphanumeric() {
                key.bases.push(Base::Letter(lower));
            } else {
                key.bases.push(Base::Symbol(rank(PUNCTUATION, character)));
            }
        }
        key
    }

    pub fn compare(self, a: &str, b: &str) -> Ordering {
        let (a, b) = (self.key(a), self.key(b));
        let level = |counts: bool, order: Ordering| if counts { order } else { Ordering::Equal };
        a.bases
            .cmp(&b.bases)
            .then(level(self.accents, a.accents.cmp(&b.accents)))
            .then(level(self.case, a.cases.cmp(&b.cases)))
    }
}
