//! Rust identifiers and literals for a script's names and strings. No script text gets into the
//! output by any other way.

use std::collections::{HashMap, HashSet};

use jsmelt_abi::SURROGATE_ESCAPE;
use jsmelt_ir::Text;
use proc_macro2::{Ident, Literal, Span};

const LONGEST_NAME: usize = 40;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct \
    super trait true try type typeof unsafe unsized use virtual where while yield";
/// What emitted code has in scope.
const IN_USE: &str = "args at callee captured cx fast inlined_lines instance layouts point language main new_target number raw sites source script strict sloppy this";

/// Hands out distinct snake-case identifiers.
#[derive(Default)]
pub struct Names {
    taken: HashSet<String>,
    last_suffix: HashMap<String, u32>,
    avoids_only_keywords: bool,
}

impl Names {
    /// For the items that users see, outside emitted code.
    pub fn for_users() -> Names {
        Names { avoids_only_keywords: true, ..Names::default() }
    }

    /// `fallback` stands in for a name with no ASCII letter or digit.
    pub fn fresh(&mut self, wish: &str, fallback: &str) -> Ident {
        let mut stem = snake_case(wish);
        if stem.is_empty() {
            stem = fallback.to_owned();
        } else if stem.starts_with(|first: char| first.is_ascii_digit()) {
            stem = format!("{fallback}_{stem}");
        }
        let lists = |words: &str| words.split(' ').any(|word| word == stem);
        if lists(KEYWORDS) || !self.avoids_only_keywords && lists(IN_USE) {
            stem.push('_');
        }
        let mut name = stem.clone();
        while !self.taken.insert(name.clone()) {
            let suffix = self.last_suffix.entry(stem.clone()).or_insert(1);
            *suffix += 1;
            name = format!("{}_{suffix}", stem.trim_end_matches('_'));
        }
        identifier(&name)
    }
}

/// The constant that says whether an assignment is strict.
pub fn mode(strict: bool) -> Ident {
    identifier(if strict { "STRICT" } else { "SLOPPY" })
}

pub fn identifier(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

fn snake_case(name: &str) -> String {
    let (mut snake, mut previous) = (String::new(), '_');
    for character in name.chars().take(LONGEST_NAME) {
        let starts_word = !previous.is_ascii_alphanumeric()
            || character.is_ascii_uppercase() && previous.is_ascii_lowercase();
        if character.is_ascii_alphanumeric() {
            snake.extend((starts_word && !snake.is_empty()).then_some('_'));
            snake.push(character.to_ascii_lowercase());
        }
        previous = character;
    }
    snake
}

/// A literal that the runtime decodes to exactly these code units.
pub fn text_literal(text: &Text) -> Literal {
    Literal::string(&encode_text(text))
}

pub fn encode_text(text: &Text) -> String {
    let mut encoded = String::with_capacity(text.units().len());
    let escape = |encoded: &mut String, unit: u16| {
        encoded.extend([SURROGATE_ESCAPE].into_iter().chain(char::from_u32((unit & 0x7FF).into())))
    };
    for decoded in char::decode_utf16(text.units().iter().copied()) {
        match decoded {
            Ok(SURROGATE_ESCAPE) => {
                SURROGATE_ESCAPE.encode_utf16(&mut [0; 2]).iter().for_each(|&unit| escape(&mut encoded, unit))
            }
            Ok(character) => encoded.push(character),
            Err(lone) => escape(&mut encoded, lone.unpaired_surrogate()),
        }
    }
    encoded
}

/// Text that is safe in a doc comment: one line, of printable ASCII, with no markup.
pub fn comment(text: &str) -> String {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || " ./:_-@".contains(character);
    std::iter::once(' ')
        .chain(text.chars().map(|character| if is_plain(character) { character } else { '?' }))
        .collect()
}
