//! Makes sense of what has been typed into the REPL so far.

use jsmelt_ir::{Source, Unit};

use crate::{Diagnostic, Goal, compile};

pub enum Entered {
    /// The entry returns the script's value, or if it `awaits` the promise of that.
    Script {
        unit: Unit,
        awaits: bool,
    },
    /// More lines could make it valid.
    Incomplete,
    Invalid(Source, Diagnostic),
}

pub fn lower_entered(name: &str, text: &str) -> Entered {
    let attempt = |text: &str, awaits| {
        let lowered = compile(&Source::new(name, text), Goal::Entered { awaits });
        lowered
            .map(|lowered| Entered::Script { unit: lowered.unit, awaits })
            .map_err(|mut errors| errors.swap_remove(0))
    };
    let either_way = |text: &str| match attempt(text, false) {
        Err(error) if text.contains("await") => attempt(text, true)
            .map_err(|other| if other.span.start > error.span.start { other } else { error }),
        result => result,
    };
    // As in Node, braces are an object if they can be.
    let code = text.trim();
    let object =
        (code.starts_with('{') && code.ends_with('}')).then(|| either_way(&format!("({text})")).ok());
    object.flatten().map_or_else(|| either_way(text), Ok).unwrap_or_else(|error| {
        let is_open_string =
            error.message.contains("string") && !text[error.span.start as usize..].starts_with(['`', '}']);
        let is_open = error.message.starts_with("Unterminated")
            && !error.message.contains("regular")
            && !is_open_string;
        if is_open || error.span.start as usize >= text.trim_end().len() {
            Entered::Incomplete
        } else {
            Entered::Invalid(Source::new(name, text), error)
        }
    })
}
