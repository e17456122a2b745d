//! Errors and warnings about a source text, and how they are shown.

use jsmelt_ir::{Source, Span};

use crate::ir_span;

/// How many characters of a long line are shown on each side of the position.
const CONTEXT: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiagnosticKind {
    /// The language forbids it.
    Syntax,
    /// The language allows it, but jsmelt cannot compile it.
    Unsupported,
    /// It concerns what the program is built from: modules, or parts of the runtime.
    Link,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub kind: DiagnosticKind,
    pub message: String,
    pub span: Span,
}

impl Diagnostic {
    pub fn error(kind: DiagnosticKind, message: impl Into<String>, span: Span) -> Self {
        Diagnostic { severity: Severity::Error, kind, message: message.into(), span }
    }

    pub fn warning(kind: DiagnosticKind, message: impl Into<String>, span: Span) -> Self {
        Diagnostic { severity: Severity::Warning, kind, message: message.into(), span }
    }

    pub(crate) fn syntax(message: impl Into<String>, span: oxc_span::Span) -> Self {
        Self::error(DiagnosticKind::Syntax, message, ir_span(span))
    }

    pub(crate) fn unsupported(what: &str, span: oxc_span::Span) -> Self {
        Self::error(DiagnosticKind::Unsupported, format!("{what} not supported yet"), ir_span(span))
    }

    /// The word before the message: `SyntaxError`, `error`, `warning` or `note`.
    pub fn title(&self) -> &'static str {
        match (self.severity, self.kind) {
            (Severity::Note, _) => "note",
            (Severity::Warning, _) => "warning",
            (Severity::Error, DiagnosticKind::Syntax) => "SyntaxError",
            (Severity::Error, _) => "error",
        }
    }

    /// The message, its file, line and column, and the source line with the place marked.
    pub fn render(&self, source: &Source, color: bool) -> String {
        let (name, (source, span)) = (&source.name, source.original(self.span));
        let start = source.text.floor_char_boundary(span.start as usize) as u32;
        let line = source.line_span(start);
        let start = start.min(line.end);
        let end = (source.text.floor_char_boundary(span.end as usize) as u32).clamp(start, line.end);
        let before = printable(source.slice(Span { start: line.start, end: start }));
        let after = printable(source.slice(Span { start, end: line.end }));
        let column = before.len() + 1;

        let skipped = before.len().saturating_sub(CONTEXT);
        let lead: String = (skipped > 0).then_some(&'…').into_iter().chain(&before[skipped..]).collect();
        let rest: String =
            after.iter().take(CONTEXT).chain((after.len() > CONTEXT).then_some(&'…')).collect();
        let padding: String = lead.chars().map(|it| if it == '\t' { it } else { ' ' }).collect();
        let marker = "^".repeat(source.slice(Span { start, end }).chars().count().clamp(1, CONTEXT));

        let (accent, plain) = match (color, self.severity) {
            (false, _) => ("", ""),
            (true, Severity::Error) => ("\x1b[1;31m", "\x1b[0m"),
            (true, Severity::Note) => ("\x1b[1;36m", "\x1b[0m"),
            (true, Severity::Warning) => ("\x1b[1;33m", "\x1b[0m"),
        };
        let number = source.line(start).to_string();
        let gutter = " ".repeat(number.len());
        let title = self.title();
        let message: String = printable(&self.message).into_iter().collect();
        format!(
            "{accent}{title}{plain}: {message}\n{gutter}--> {name}:{number}:{column}\n{gutter} |\n\
             {number} | {lead}{rest}\n{gutter} | {padding}{accent}{marker}{plain}\n"
        )
    }
}

/// Keeps a script's control characters away from the terminal.
fn printable(text: &str) -> Vec<char> {
    text.chars()
        .map(|it| if it.is_control() && it != '\t' { char::REPLACEMENT_CHARACTER } else { it })
        .collect()
}
