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
        }
    }

    /// The number of the line that holds a byte offset.
    pub fn line(&self, offset: u32) -> u32 {
        self.line_index(offset) as u32 + self.first_line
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
