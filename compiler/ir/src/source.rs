//! Source text and positions in it.

use std::sync::Arc;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// One decoded script, with the name that diagnostics and stack traces show.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: Arc<str>,
    /// The number of the first line: more than 1 for a script that sits inside another file.
    pub first_line: u32,
    /// Set if the file was not well formed in the encoding that it claims, or in UTF-8.
    pub repair: Option<Repair>,
    /// Set for TypeScript whose name does not say so. A name's extension is enough without it.
    pub is_typescript: bool,
    line_starts: Arc<[u32]>,
    origin: Option<Arc<Origin>>,
}

/// What a generated text was made from.
#[derive(Debug)]
struct Origin {
    source: Source,
    /// Offsets in the generated text, in order, each with its offset in `source`.
    offsets: Vec<(u32, u32)>,
}

/// How a file that is not well-formed text was read, with the offset of the first character affected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repair {
    Windows1252(u32),
    /// Malformed bytes became U+FFFD.
    Replaced(u32),
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        let ends_line = |&(offset, character): &(usize, char)| match character {
            '\r' => !text[offset..].starts_with("\r\n"),
            other => matches!(other, '\n' | '\u{2028}' | '\u{2029}'),
        };
        let later_lines =
            text.char_indices().filter(ends_line).map(|(offset, end)| (offset + end.len_utf8()) as u32);
        let line_starts = std::iter::once(0).chain(later_lines).collect();
        Source {
            name: name.into(),
            text: text.into(),
            first_line: 1,
            repair: None,
            is_typescript: false,
            line_starts,
            origin: None,
        }
    }

    /// `text`, which was generated from this source and reports its lines. Each mapping is a line
    /// and a UTF-16 column in `text`, then the same in this source, all from 0.
    pub fn generate(&self, text: &str, mappings: impl Iterator<Item = [u32; 4]>) -> Source {
        let generated = Source { is_typescript: self.is_typescript, ..Source::new(&self.name, text) };
        let offsets = mappings.map(|[line, column, own_line, own_column]| {
            (generated.offset_at(line, column), self.offset_at(own_line, own_column))
        });
        let origin = Origin { source: self.clone(), offsets: offsets.collect() };
        Source { origin: Some(origin.into()), ..generated }
    }

    pub fn is_generated(&self) -> bool {
        self.origin.is_some()
    }

    /// This source with more text at its end.
    pub fn extended(&self, more: &str) -> Source {
        let Source { text, line_starts, .. } = Source::new("", &format!("{}{more}", self.text));
        Source { text, line_starts, ..self.clone() }
    }

    /// The text that its author wrote, and where a span lies in that.
    pub fn original(&self, span: Span) -> (&Source, Span) {
        let Some(Origin { source, offsets }) = self.origin.as_deref() else { return (self, span) };
        let (before, after) = offsets.split_at(offsets.partition_point(|&(offset, _)| offset <= span.start));
        // Generated syntax has no mapping of its own, and belongs with what shares its line.
        let line = self.line_span(span.start);
        let nearest =
            before.last().filter(|it| it.0 >= line.start).or(after.first().filter(|it| it.0 < line.end));
        let start = nearest.or(before.last()).map_or(0, |&(_, original)| original);
        (source, Span { start, end: start + span.end.saturating_sub(span.start) })
    }

    fn offset_at(&self, line: u32, column: u32) -> u32 {
        let start = self.line_starts.get(line as usize).map_or(self.text.len(), |&start| start as usize);
        let mut units = 0;
        let found = self.text[start..].char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > column as usize
        });
        found.map_or(self.text.len(), |(offset, _)| start + offset) as u32
    }

    /// The number of the line that holds a byte offset, in the text that its author wrote.
    pub fn line(&self, offset: u32) -> u32 {
        let (source, span) = self.original(Span { start: offset, end: offset });
        source.line_index(span.start) as u32 + source.first_line
    }

    /// No offset has a later line than this.
    pub fn line_limit(&self) -> u32 {
        self.original(Span::default()).0.line_starts.len() as u32 + self.first_line
    }

    /// The line that holds a byte offset, without its terminator.
    pub fn line_span(&self, offset: u32) -> Span {
        let index = self.line_index(offset);
        let start = self.line_starts[index];
        let next = self.line_starts.get(index + 1).map_or(self.text.len(), |&next| next as usize);
        let line = self.text[start as usize..next].trim_end_matches(['\r', '\n', '\u{2028}', '\u{2029}']);
        Span { start, end: start + line.len() as u32 }
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start as usize..span.end as usize]
    }

    fn line_index(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }
}
