//! Makes sense of what has been typed into the REPL so far.

use jsmelt_ir::{Source, Unit};

use crate::{Diagnostic, Dialect, Goal, Lowered, Options, compile, lower};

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

pub fn lower_entered(name: &str, text: &str, dialect: Dialect) -> Entered {
    // As in Node, braces are an object if they can be.
    let code = text.trim();
    let object = (code.starts_with('{') && code.ends_with('}'))
        .then(|| attempt(name, &format!("({text})"), dialect).ok());
    object.flatten().map_or_else(|| attempt(name, text, dialect), Ok).unwrap_or_else(|error| {
        if is_unfinished(text, &error) {
            Entered::Incomplete
        } else {
            Entered::Invalid(Source::new(name, text), error)
        }
    })
}

fn attempt(name: &str, text: &str, dialect: Dialect) -> Result<Entered, Diagnostic> {
    let source = Source::new(name, text);
    let first_error = |lowered: Result<Lowered, Vec<Diagnostic>>, awaits| match lowered {
        Ok(Lowered { unit, .. }) => Ok(Entered::Script { unit, awaits }),
        Err(mut errors) => Err(errors.swap_remove(0)),
    };
    if dialect != Dialect::Js {
        let options = Options { dialect, completion_value: true, is_interactive: true, ..Options::default() };
        return first_error(lower(&source, &options), false);
    }
    let javascript = |awaits| first_error(compile(&source, Goal::Entered { awaits }), awaits);
    match javascript(false) {
        Err(error) if text.contains("await") => {
            javascript(true).map_err(|other| if other.span.start > error.span.start { other } else { error })
        }
        result => result,
    }
}

/// Whether the error is only that the text ends: in the middle of a construct, a template or a comment.
fn is_unfinished(text: &str, error: &Diagnostic) -> bool {
    let rest = text.get(error.span.start as usize..).unwrap_or_default();
    let may_span_lines = rest.starts_with(['`', '}']) || rest.starts_with("/*");
    rest.trim().is_empty() || may_span_lines && error.message.starts_with("Unterminated")
}
