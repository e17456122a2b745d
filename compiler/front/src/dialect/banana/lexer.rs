//! Cuts Banana Script into tokens.

use jsmelt_ir::Span;

use crate::dialect::refusal;
use crate::{Diagnostic, DiagnosticKind, Dialect};

#[rustfmt::skip]
const KEYWORDS: [&str; 20] = [
    "let", "if", "else", "while", "do", "for", "in", "of", "function", "return", "break", "continue",
    "delete", "throw", "try", "catch", "typeof", "null", "true", "false",
];

/// Longer ones come before their prefixes.
#[rustfmt::skip]
const PUNCTUATORS: [&str; 37] = [
    "...", "**", "++", "--", "+=", "-=", "*=", "/=", "%=", "==", "!=", "<=", ">=", "&&", "||", "::", "?.",
    "+", "-", "*", "/", "%", "=", "<", ">", "!", "?", ":", ".", ",", ";", "(", ")", "[", "]", "{", "}",
];

/// JavaScript's tokens that Banana Script lacks, with what to write instead.
const FOREIGN: [(&str, &str, &str); 8] = [
    ("===", "`===` operator", "`==` is already strict"),
    ("!==", "`!==` operator", "`!=` is already strict"),
    ("=>", "arrow functions", "write `function (…) { return …; }`"),
    ("??", "`??` operator", "write `x == null ? y : x`"),
    ("<<", "shifts", "multiply by a power of two"),
    (">>", "shifts", "divide by a power of two, and call `floor`"),
    ("'", "single-quoted strings", "use double quotes"),
    ("`", "template literals", "call `format`"),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'a> {
    Name(&'a str),
    Keyword(&'static str),
    Punctuator(&'static str),
    Number(f64),
    String(Vec<u8>),
    End,
}

struct Lexer<'a> {
    text: &'a str,
    start: usize,
    position: usize,
}

/// The last token is always [`Token::End`].
pub fn tokenize(text: &str) -> Result<Vec<(Token<'_>, Span)>, Diagnostic> {
    let mut lexer = Lexer { text, start: 0, position: 0 };
    if text.starts_with("#!") {
        lexer.skip_line();
    }
    let mut tokens = Vec::new();
    loop {
        lexer.skip_blanks()?;
        let token = lexer.token()?;
        let is_last = token == Token::End;
        tokens.push((token, lexer.span()));
        if is_last {
            return Ok(tokens);
        }
    }
}

fn continues_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '$'
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn span(&self) -> Span {
        Span { start: self.start as u32, end: self.position as u32 }
    }

    fn error(&self, message: &str) -> Diagnostic {
        Diagnostic::error(DiagnosticKind::Syntax, message, self.span())
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|letter| !keep(letter)).unwrap_or(rest.len())];
        self.position += taken.len();
        taken
    }

    fn next_letter(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|letter| self.position += letter.len_utf8())
    }

    fn skip_line(&mut self) {
        self.take_while(|letter| letter != '\n' && letter != '\r');
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.take_while(char::is_whitespace);
            self.start = self.position;
            if self.eat("//") {
                self.skip_line();
            } else if self.eat("/*") {
                self.position +=
                    self.rest().find("*/").ok_or_else(|| self.error("this comment never ends"))? + 2;
            } else {
                return Ok(());
            }
        }
    }

    fn token(&mut self) -> Result<Token<'a>, Diagnostic> {
        let Some(first) = self.rest().chars().next() else { return Ok(Token::End) };
        if first.is_ascii_digit() {
            return self.number();
        }
        if continues_name(first) {
            let word = self.take_while(continues_name);
            return Ok(KEYWORDS.into_iter().find(|&it| it == word).map_or(Token::Name(word), Token::Keyword));
        }
        if self.eat("\"") {
            return self.string();
        }
        if let Some((_, lacks, advice)) = FOREIGN.into_iter().find(|(text, ..)| self.eat(text)) {
            return Err(refusal(Dialect::Banana, lacks, advice, self.span()));
        }
        if let Some(punctuator) = PUNCTUATORS.into_iter().find(|text| self.eat(text)) {
            return Ok(Token::Punctuator(punctuator));
        }
        self.next_letter();
        Err(match first {
            '&' | '|' | '^' | '~' => {
                refusal(Dialect::Banana, "bitwise operators", "use arithmetic", self.span())
            }
            _ => self.error(&format!("unexpected character {first:?}")),
        })
    }

    fn number(&mut self) -> Result<Token<'a>, Diagnostic> {
        let is_digit = |letter: char| letter.is_ascii_digit();
        self.take_while(is_digit);
        if self.rest().strip_prefix('.').is_some_and(|fraction| fraction.starts_with(is_digit)) {
            self.eat(".");
            self.take_while(is_digit);
        }
        if self.eat("e") || self.eat("E") {
            let _signed = self.eat("+") || self.eat("-");
        }
        self.take_while(continues_name);
        let refusal = || refusal(Dialect::Banana, "such number", "write it as JSON does", self.span());
        self.text[self.start..self.position].parse().map(Token::Number).map_err(|_| refusal())
    }

    fn string(&mut self) -> Result<Token<'a>, Diagnostic> {
        let mut bytes = Vec::new();
        loop {
            bytes.extend(self.take_while(|letter| !matches!(letter, '"' | '\\' | '\n' | '\r')).bytes());
            if self.eat("\"") {
                return Ok(Token::String(bytes));
            }
            if !self.rest().starts_with('\\') {
                return Err(self.error("this string does not end on its line"));
            }
            let opening = std::mem::replace(&mut self.start, self.position);
            let advice = "it has JSON's: \\\" \\\\ \\/ \\b \\f \\n \\r \\t and \\uXXXX";
            let letter =
                self.escape().ok_or_else(|| refusal(Dialect::Banana, "such escape", advice, self.span()))?;
            bytes.extend(letter.encode_utf8(&mut [0; 4]).bytes());
            self.start = opening;
        }
    }

    fn escape(&mut self) -> Option<char> {
        self.eat("\\");
        Some(match self.next_letter()? {
            letter @ ('"' | '\\' | '/') => letter,
            'b' => '\u{8}',
            'f' => '\u{c}',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => {
                let first = self.code_unit()?;
                let second = if (0xd800..0xdc00).contains(&first) && self.eat("\\u") {
                    self.code_unit()
                } else {
                    None
                };
                char::decode_utf16([first].into_iter().chain(second)).next()?.ok()?
            }
            _ => return None,
        })
    }

    fn code_unit(&mut self) -> Option<u16> {
        let digits =
            self.rest().get(..4).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
        self.position += 4;
        u16::from_str_radix(digits, 16).ok()
    }
}
