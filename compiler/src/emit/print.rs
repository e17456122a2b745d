//! Turns tokens into text.

use proc_macro2::TokenStream;

/// The macros that optimised code is full of.
const MACROS: [&str; 2] = ["guard!(", "deoptimize!("];
/// Not counting its indentation.
const LONGEST_LINE: usize = 110;

pub fn print(items: TokenStream) -> String {
    join_macros(&prettyplease::unparse(&syn::parse2(items).expect("the emitter writes valid Rust")))
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// prettyplease spreads a macro over three lines or more once it is indented far. No literal spans lines, so joining them
/// again changes only the space between tokens.
fn join_macros(text: &str) -> String {
    let (lines, mut joined) = (Vec::from_iter(text.split_inclusive('\n')), String::with_capacity(text.len()));
    let mut rest = lines.as_slice();
    while let [first, others @ ..] = rest {
        let is_call = MACROS.iter().any(|name| first.trim_end().ends_with(name))
            && !first.trim_start().starts_with("//");
        let inside = if is_call {
            others.iter().take_while(|line| indentation(line) > indentation(first)).count()
        } else {
            0
        };
        let whole = others.get(inside).filter(|_| is_call).map(|last| {
            let arguments = Vec::from_iter(others[..inside].iter().map(|line| line.trim())).join(" ");
            [first.trim_end(), arguments.trim_end_matches(','), last.trim_start()].concat()
        });
        match whole.filter(|whole| whole.trim().len() <= LONGEST_LINE) {
            Some(whole) => {
                joined += &whole;
                rest = &others[inside + 1..];
            }
            None => {
                joined += first;
                rest = others;
            }
        }
    }
    joined
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_short_guard_takes_one_line_and_a_comment_is_left_alone() {
        let text = "/// guard!(\n    a\nlet b = guard!(\n    'c, d(\"e  \",\n    f),\n);\ng\n";
        assert_eq!(super::join_macros(text), "/// guard!(\n    a\nlet b = guard!('c, d(\"e  \", f));\ng\n");
    }
}
