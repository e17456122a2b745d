//! Programs that try regular expressions on short texts. Specialised code has a matcher for each literal, and the other
//! engines interpret it.
//!
//! They avoid two places where V8 departs from the standard: it can start a match inside a surrogate pair, and it
//! minds the case of a single character in `\q{…}`.

use crate::grammar::{Grammar, Rule};

pub const PROGRAM: &str = r"var state = <N><N><N><N>;
var below = bound => (state = state * 48271 % 2147483647) % bound;
var narrow = [...'aaaabbbcABkK1_ \n-s\xe9'];
var alphabets = [narrow.slice(0, 8), narrow, narrow, [...narrow, ...'\xc9\xff\xb5\u017f\u212a\u{1f600}\u2192\xdf\u039c\u2028', '\ud83d', '\ude00']];
var texts = Array.from({ length: 100 }, (_, at) => Array.from({ length: below(9) }, () => alphabets[at % 4][below(alphabets[at % 4].length)]).join(''));
function find(pattern, text, start) {
  if (!/[uv]/.test(pattern.flags) || pattern.sticky || !/\ud83d\ude00/.test(text)) return pattern.lastIndex = start, pattern.exec(text);
  var sticky = new RegExp(pattern, pattern.flags + 'y'), found = null;
  for (var at = 0; at <= text.length && !found; at += text.codePointAt(at) > 0xffff ? 2 : 1) sticky.lastIndex = at, found = sticky.exec(text);
  return found;
}
for (var pattern of [<P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>, <P>]) {
  print(texts.map((text, at) => find(pattern, text, +(at % 5 == 0))?.indices.join(';')).join(' '));
}
";

pub const DEPTH: usize = 5;

#[rustfmt::skip]
const CHARACTERS: &[&str] = &[
    "a", "a", "a", "a", "b", "b", "b", "c", "A", "k", "s", "1", " ", r"\n", "-", r"\xe9", r"\xff", r"\xb5", r"\u017f", r"\u212a",
    r"\ud83d\ude00", r"\ud83d", r"\ude00", r"\xdf", ".", ".", r"\w", r"\w", r"\W", r"\d", r"\s", r"\S", "[ab]", "[^a]", "[a-c]", r"[^\n]",
    r"[\W_]", "[^]", "[]", r"[\xe9-\xff]", r"[^b\u2192]", "ab", "abc", "ba",
];

#[rustfmt::skip]
const TERMS: &[&str] = &[
    "<C><Q>", "<C><Q>", "<C><Q>", "<T><T>", "<T><T>", "<T><T><T>", "(<A>)", "(<A>)<Q>", "(?:<A>)", "(?:<A>)<Q>", "(?:<A>)<Q>",
    "(?=<A>)<T>", "(?!<A>)<T>", "<T>(?<=<A>)", "<T>(?<!<A>)", r"(<A>)<T>\1", r"(?<=\1(<A>))", r"(?:(<T>)|<T>)<Q>(?:\1)", "(?i:<A>)", "(?-i:<A>)",
    "(?sm:<A>)",
];

#[rustfmt::skip]
const PATTERNS: &[&str] = &[
    "/<T>/dg", "/<A>(?:)/dg", "/<T><T>/dg", "/<A>(?:)/dg<F>", "/<T><T>/dg<F>", "/<T><T>/dg<F>", "/^(?:<A>)$/dg<F>",
    "/<T><U><Q><T>/dgu", "/(?:<U>|<A>)<Q>/dgiu", "/<T><V><Q>|<U>/dgv", "/<V><Q><T>/dgiv", r"/(?:(?<n><T>)|(?<n><T>))\k<n>/dg<F>",
];

#[rustfmt::skip]
pub const GRAMMAR: Grammar = Grammar(&[
    Rule { letter: 'P', leaves: PATTERNS, branches: &[] },
    Rule { letter: 'C', leaves: CHARACTERS, branches: &[] },
    Rule { letter: 'T', leaves: &["<C>", "<C>", "<C>", "<C><Q>", "<C><Q>", "^", "$", r"\b", r"\B"], branches: TERMS },
    // Alternatives, a quantifier, flags and a digit.
    Rule { letter: 'A', leaves: &["<C>", "", "<C>|<C><C>"], branches: &["<T>", "<T>", "<T>|<T>", "<T>|", "<C><C>|<C>|<C><T>|<T>|<C><C><C>"] },
    Rule { letter: 'Q', leaves: &["", "*", "+", "?", "*", "+", "*?", "+?", "??", "{2}", "{0,2}", "{1,3}?", "{2,}", "{0}", "{3,60}", "{0,60}?"], branches: &[] },
    Rule { letter: 'F', leaves: &["i", "m", "s", "y", "im", "u", "iu", "v"], branches: &[] },
    Rule { letter: 'N', leaves: &["1", "2", "3", "4", "5", "6", "7", "8", "9"], branches: &[] },
    // What needs the `u` flag, and what needs `v`.
    Rule { letter: 'U', leaves: &[r"\p{L}", r"\P{Lu}", r"[^\p{Ll}]", r"\u{1f600}", r"[\u{1f600}-\u{1f64f}a]", r"\p{sc=Greek}"], branches: &[] },
    Rule { letter: 'V', leaves: &[r"[\w--[a-c]]", r"[\p{L}&&[^a]]", r"[\q{ab|abc|}c]", r"[\q{abc|ba}--\q{ba}]", "[^[^a]]", r"\p{RGI_Emoji}"], branches: &[] },
]);
