//! Script strings, which unlike Rust's may hold lone surrogates.

use std::fmt;
use std::sync::Arc;

/// An immutable sequence of UTF-16 code units, cheap to clone.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
pub struct Text(Arc<[u16]>);

impl Text {
    pub fn units(&self) -> &[u16] {
        &self.0
    }

    /// The same text as a Rust string, unless it has a lone surrogate.
    pub fn to_utf8(&self) -> Option<String> {
        String::from_utf16(&self.0).ok()
    }

    /// Whether this is exactly `other`.
    pub fn is(&self, other: &str) -> bool {
        self.0.iter().copied().eq(other.encode_utf16())
    }

    /// The array index that this text spells in canonical form.
    pub fn as_array_index(&self) -> Option<u32> {
        if self.0.len() > 10 {
            return None;
        }
        let text = self.to_utf8()?;
        text.parse().ok().filter(|&index: &u32| index != u32::MAX && index.to_string() == text)
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Text(text.encode_utf16().collect())
    }
}

impl From<Vec<u16>> for Text {
    fn from(units: Vec<u16>) -> Self {
        Text(units.into())
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf16_lossy(&self.0))
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"")?;
        for decoded in char::decode_utf16(self.0.iter().copied()) {
            match decoded {
                Ok(character) => write!(f, "{}", character.escape_debug())?,
                Err(lone) => write!(f, "\\u{{{:x}}}", lone.unpaired_surrogate())?,
            }
        }
        f.write_str("\"")
    }
}
