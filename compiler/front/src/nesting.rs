//! Keeps deeply nested source from overflowing the stack of the recursive parser.

use std::cell::Cell;
use std::sync::Mutex;
use std::thread;

use jsmelt_ir::Span;

use crate::{Diagnostic, DiagnosticKind};

/// The first of these that the system grants is used; a cap on memory may rule out the larger ones.
const LARGE_STACKS: [usize; 3] = [1 << 30, 256 << 20, 64 << 20];
/// What a unit of estimated depth may take, even when the parser is not optimised.
const BYTES_PER_DEPTH: usize = (1 << 30) / 200_000;
/// The estimated depth that any thread can take.
const SHALLOW: usize = 64;
/// A bracket goes through every level of the expression grammar; an operator through about one.
const BRACKET_DEPTH: usize = 8;

pub(crate) const TOO_DEEP: &str = "this code is nested too deeply";

thread_local! {
    /// The size of this thread's stack, if it is a large one.
    static LARGE_STACK: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Runs `work` on a stack large enough for any source that the front end accepts. Pages are only
/// committed as they are touched.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if LARGE_STACK.get().is_some() {
        return work();
    }
    let work = &Mutex::new(Some(work));
    let run_with = |size: usize| {
        LARGE_STACK.set(Some(size));
        let work = work.lock().ok().and_then(|mut work| work.take());
        work.expect("only one thread starts")()
    };
    thread::scope(|scope| {
        let start =
            |size| thread::Builder::new().stack_size(size).spawn_scoped(scope, move || run_with(size)).ok();
        let thread = LARGE_STACKS.into_iter().find_map(start);
        let outcome = thread.expect("there is no memory for the compiler's stack").join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Runs `work`, which parses `text`, on a stack that is deep enough for it.
pub(crate) fn with_stack_for<T: Send>(
    text: &str,
    work: impl FnOnce() -> Result<T, Vec<Diagnostic>> + Send,
) -> Result<T, Vec<Diagnostic>> {
    let (depth, offset) = deepest_point(text.as_bytes());
    // The estimate can mistake a regular expression, so only short texts rely on it.
    if depth <= SHALLOW && text.len() <= 256 {
        return work();
    }
    with_large_stack(|| {
        if LARGE_STACK.get().is_some_and(|size| depth <= size / BYTES_PER_DEPTH) {
            return work();
        }
        let span = Span { start: offset as u32, end: offset as u32 };
        Err(vec![Diagnostic::error(DiagnosticKind::Unsupported, TOO_DEEP, span)])
    })
}

/// Estimates the greatest depth of recursion, and where it is, without parsing: each open bracket
/// counts, and so does each operator or keyword since the last separator inside it.
fn deepest_point(text: &[u8]) -> (usize, usize) {
    let mut open: Vec<(u8, usize)> = Vec::new();
    let (mut depth, mut deepest) = (0, (0, 0));
    let (mut position, mut after_operand, mut after_statement) = (0, false, false);
    while let Some(&byte) = text.get(position) {
        let rest = &text[position..];
        let floor = open.last().map_or(0, |&(_, outside)| outside + BRACKET_DEPTH);
        let mut length = 1;
        if byte.is_ascii_whitespace() || rest.starts_with(b"//") || rest.starts_with(b"/*") {
            position += match rest {
                [b'/', b'/', ..] => rest.iter().position(is_line_break).unwrap_or(rest.len()),
                [b'/', ..] => rest[2..].windows(2).position(|it| it == b"*/").map_or(rest.len(), |at| at + 4),
                _ => 1,
            };
            continue;
        }
        let was_after_operand = std::mem::replace(&mut after_operand, true);
        let was_after_statement = std::mem::replace(&mut after_statement, matches!(byte, b';' | b'}'));
        match byte {
            b'"' | b'\'' => length = quoted_length(rest),
            b'/' if !was_after_operand => {
                length = quoted_length(rest);
                deepest = deepest.max((depth + pattern_depth(&rest[..length.min(rest.len())]), position));
            }
            b'(' | b'[' | b'{' => {
                open.push((byte, depth));
                depth += BRACKET_DEPTH;
                after_operand = false;
            }
            b')' | b']' | b'}' | b'`' => {
                let closed = if byte == b'`' { Some((b'`', depth)) } else { open.pop() };
                depth = closed.map_or(depth, |(_, outside)| outside + 1);
                if let Some((b'`', _)) = closed {
                    let substitutes;
                    (length, substitutes) = template_length(rest);
                    (after_operand, after_statement) = (!substitutes, false);
                    if substitutes {
                        open.push((b'`', depth));
                        depth += BRACKET_DEPTH;
                    }
                }
            }
            b',' => (depth, after_operand) = (floor, false),
            b';' => after_operand = false,
            _ if is_word(byte) => {
                length = rest.iter().position(|&it| !is_word(it)).unwrap_or(rest.len());
                let word = &rest[..length];
                let continues = matches!(word, b"else" | b"in" | b"instanceof");
                let nests =
                    matches!(word, b"do" | b"new" | b"typeof" | b"void" | b"delete" | b"await" | b"yield");
                let is_new_statement =
                    was_after_statement || was_after_operand && ends_line(&text[..position]);
                if is_new_statement && !continues {
                    depth = floor;
                }
                depth += usize::from(continues || nests);
                after_operand = !(continues || nests || matches!(word, b"return" | b"case"));
            }
            _ => (depth, after_operand) = (depth + 1, false),
        }
        if depth > deepest.0 {
            deepest = (depth, position);
        }
        position += length;
    }
    deepest
}

fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

/// Whether `before` ends with a line break that can stand for a semicolon. One after `)` may lead
/// into the body of an `if` or a loop, so it does not count.
fn ends_line(before: &[u8]) -> bool {
    let code = before.trim_ascii_end();
    before[code.len()..].iter().any(is_line_break) && !code.ends_with(b")")
}

/// The length of the string or regular expression that starts `text`.
fn quoted_length(text: &[u8]) -> usize {
    let (mut index, mut in_class) = (1, false);
    while let Some(&byte) = text.get(index) {
        match byte {
            b'\\' => index += 1,
            b'[' | b']' if text[0] == b'/' => in_class = byte == b'[',
            _ if is_line_break(&byte) || byte == text[0] && !in_class => break,
            _ => {}
        }
        index += 1;
    }
    index + 1
}

/// The depth of recursion that the groups and classes of a regular expression may take.
fn pattern_depth(pattern: &[u8]) -> usize {
    let depths = pattern.iter().scan(0_usize, |depth, byte| {
        match byte {
            b'(' | b'[' => *depth += BRACKET_DEPTH,
            b')' | b']' => *depth = depth.saturating_sub(BRACKET_DEPTH),
            _ => {}
        }
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

/// The length of the piece of a template that starts `text`, and whether a substitution follows.
fn template_length(text: &[u8]) -> (usize, bool) {
    let mut index = 1;
    loop {
        match text.get(index..).unwrap_or_default() {
            [] | [b'`', ..] => return (index + 1, false),
            [b'$', b'{', ..] => return (index + 2, true),
            [b'\\', ..] => index += 2,
            _ => index += 1,
        }
    }
}
