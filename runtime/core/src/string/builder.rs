//! Building a string piece by piece.

use std::cell::Cell;
use std::fmt;

use super::{JsString, MAX_STRING_LENGTH, Units, write_units};
use crate::{Realm, Result};

/// Most text then needs one allocation.
const FIRST_CAPACITY: usize = 120;
const LARGEST_SPARE: usize = 64 << 10;

// The buffer of the last builder, so that the next needs no allocation at all.
thread_local!(static SPARE: Cell<Vec<u8>> = const { Cell::new(Vec::new()) });

/// Text that stays a byte per unit until it needs more. Past the length limit it stops growing, and
/// [`StringBuilder::finish`] throws.
#[derive(Default)]
pub struct StringBuilder {
    narrow: Vec<u8>,
    /// Takes over from `narrow` at the first wide unit.
    wide: Vec<u16>,
    overflowed: bool,
}

impl StringBuilder {
    pub fn new() -> Self {
        Self::default()
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> Self {
        let mut builder = Self::default();
        builder.reserve(capacity.min(MAX_STRING_LENGTH));
        builder
    }

    fn reserve(&mut self, more: usize) {
        if self.narrow.capacity() == 0 {
            self.narrow = SPARE.try_with(Cell::take).unwrap_or_default();
        }
        self.narrow.reserve(more.max(FIRST_CAPACITY));
    }

    #[inline]
    pub fn units(&self) -> Units<'_> {
        if self.wide.is_empty() { Units::Latin1(&self.narrow) } else { Units::Utf16(&self.wide) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.narrow.len() + self.wide.len()
    }

    #[inline]
    pub fn byte_count(&self) -> usize {
        self.narrow.len() + 2 * self.wide.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the text has passed the length limit, so that a long loop can stop early.
    pub fn has_overflowed(&self) -> bool {
        self.overflowed
    }

    #[inline]
    pub fn push_unit(&mut self, unit: u16) {
        match u8::try_from(unit) {
            Ok(byte) => self.push_units(Units::Latin1(&[byte])),
            Err(_) => self.push_units(Units::Utf16(&[unit])),
        }
    }

    /// A code point, which may be a lone surrogate.
    pub fn push_code_point(&mut self, code_point: u32) {
        match char::from_u32(code_point) {
            Some(character) if code_point > 0xFFFF => {
                self.push_units(Units::Utf16(character.encode_utf16(&mut [0; 2])));
            }
            _ => self.push_unit(code_point as u16),
        }
    }

    #[inline]
    pub fn push_str(&mut self, text: &str) {
        if text.is_ascii() {
            self.push_units(Units::Latin1(text.as_bytes()));
        } else {
            text.encode_utf16().for_each(|unit| self.push_unit(unit));
        }
    }

    #[inline]
    pub fn push_string(&mut self, cx: &mut Realm, string: JsString) {
        self.push_units(string.units(cx));
    }

    #[inline]
    pub fn push_units(&mut self, units: Units) {
        let room = self.narrow.capacity().min(MAX_STRING_LENGTH) - self.narrow.len();
        match units {
            // Once the text is wide, `narrow` has no room.
            Units::Latin1(bytes) if bytes.len() <= room => {
                let length = self.narrow.len();
                // SAFETY: the vector has room for the bytes, which are then set.
                unsafe {
                    write_units(self.narrow.as_mut_ptr(), false, length, units);
                    self.narrow.set_len(length + bytes.len());
                }
            }
            _ => self.grow_and_push(units),
        }
    }

    fn grow_and_push(&mut self, units: Units) {
        if self.len() + units.len() > MAX_STRING_LENGTH {
            self.overflowed = true;
            return;
        }
        match units {
            Units::Latin1(bytes) if self.wide.is_empty() => {
                self.reserve(bytes.len());
                self.narrow.extend_from_slice(bytes);
            }
            Units::Latin1(bytes) => self.wide.extend(bytes.iter().map(|&byte| u16::from(byte))),
            Units::Utf16(wide) if self.wide.is_empty() && units.fits_latin1() => {
                self.reserve(wide.len());
                self.narrow.extend(wide.iter().map(|&unit| unit as u8));
            }
            Units::Utf16(wide) => {
                if self.wide.is_empty() {
                    self.wide.reserve(self.narrow.capacity().max(FIRST_CAPACITY));
                    self.wide.extend(self.narrow.iter().map(|&byte| u16::from(byte)));
                    self.give_up_narrow();
                }
                self.wide.extend_from_slice(wide);
            }
        }
    }

    #[inline]
    fn give_up_narrow(&mut self) {
        let mut buffer = std::mem::take(&mut self.narrow);
        if (1..=LARGEST_SPARE).contains(&buffer.capacity()) {
            buffer.clear();
            _ = SPARE.try_with(|spare| spare.set(buffer));
        }
    }

    pub fn finish(self, cx: &mut Realm) -> Result<JsString> {
        cx.check_string_length(if self.overflowed { usize::MAX } else { self.len() })?;
        cx.check_memory(self.byte_count())?;
        Ok(cx.copy_units(self.units()))
    }
}

impl Drop for StringBuilder {
    #[inline]
    fn drop(&mut self) {
        self.give_up_narrow();
    }
}

impl fmt::Write for StringBuilder {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push_str(text);
        Ok(())
    }
}
