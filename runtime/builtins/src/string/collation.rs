//! An approximation of the en-US collation: letters first, then accents, then case.

use std::cmp::Ordering;
use std::sync::OnceLock;

use jsmelt_core::{Realm, Result, Units};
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

/// The key of a Latin-1 character that has one base and at most one accent.
#[derive(Clone, Copy)]
struct Weights {
    base: u16,
    accent: u16,
    is_upper: bool,
}

fn latin1_weights() -> &'static [Option<Weights>; 256] {
    static TABLE: OnceLock<[Option<Weights>; 256]> = OnceLock::new();
    TABLE.get_or_init(|| {
        let keys: [SortKey; 256] = std::array::from_fn(|code| {
            Collator::DEFAULT.key(char::from(code as u8).encode_utf8(&mut [0; 2]))
        });
        let mut order = Vec::from_iter(keys.iter().flat_map(|key| &key.bases));
        order.sort_unstable();
        keys.each_ref().map(|key| match (&key.bases[..], &key.accents[..], &key.cases[..]) {
            ([base], [0] | [0, _], &[is_upper]) => {
                let accent = key.accents.get(1).map_or(0, |&accent| accent as u16);
                Some(Weights { base: order.partition_point(|other| *other < base) as u16, accent, is_upper })
            }
            _ => None,
        })
    })
}

impl Collator {
    pub const DEFAULT: Collator = Collator { numeric: false, accents: true, case: true, upper_first: false };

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

    pub fn compare(self, cx: &mut Realm, a: Units, b: Units) -> Result<Ordering> {
        let quick =
            if let (Units::Latin1(a), Units::Latin1(b)) = (a, b) { self.compare_latin1(a, b) } else { None };
        if let Some(order) = quick {
            return Ok(order);
        }
        // The keys have an entry for each character of the decompositions, which a long text must have room for.
        const LONG: usize = 1 << 12;
        if a.len() + b.len() > LONG {
            cx.check_memory((a.len() + b.len()) * size_of::<Base>())?;
            for (count, _) in a.to_utf8().nfkd().chain(b.to_utf8().nfkd()).enumerate() {
                cx.tick()?;
                cx.check_memory(count * size_of::<Base>())?;
            }
        }
        Ok(self.compare_keys(&a.to_utf8(), &b.to_utf8()))
    }

    /// It makes no keys, and gives up at a character that would need them.
    fn compare_latin1(self, a: &[u8], b: &[u8]) -> Option<Ordering> {
        let (table, mut accents, mut cases) = (latin1_weights(), Ordering::Equal, Ordering::Equal);
        let weigh = |byte: u8| table[usize::from(byte)].filter(|_| !(self.numeric && byte.is_ascii_digit()));
        // What both start with weighs the same in each, unless it ends in the middle of a number.
        let shared = if self.numeric { 0 } else { shared_length(a, b) };
        for (&a, &b) in a.iter().zip(b).skip(shared) {
            let (a, b) = (weigh(a)?, weigh(b)?);
            if a.base != b.base {
                return Some(a.base.cmp(&b.base));
            }
            accents = accents.then(a.accent.cmp(&b.accent));
            cases = cases.then((a.is_upper != self.upper_first).cmp(&(b.is_upper != self.upper_first)));
        }
        if let Some(&next) = a.get(b.len()).or(b.get(a.len())) {
            return weigh(next).map(|_| a.len().cmp(&b.len()));
        }
        let level = |counts: bool, order: Ordering| if counts { order } else { Ordering::Equal };
        Some(level(self.accents, accents).then(level(self.case, cases)))
    }

    fn compare_keys(self, a: &str, b: &str) -> Ordering {
        let (a, b) = (self.key(a), self.key(b));
        let level = |counts: bool, order: Ordering| if counts { order } else { Ordering::Equal };
        a.bases
            .cmp(&b.bases)
            .then(level(self.accents, a.accents.cmp(&b.accents)))
            .then(level(self.case, a.cases.cmp(&b.cases)))
    }
}

fn shared_length(a: &[u8], b: &[u8]) -> usize {
    let words = a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0);
    let whole = 8 * words.take_while(|(a, b)| a == b).count();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}
