//! Joining strings straight into the heap.

use super::{JsString, write_units};
use crate::{Realm, Result, Value};

impl JsString {
    /// The string with the same text in place of each range.
    ///
    /// # Panics
    /// Unless the ranges are in order, and within the string.
    pub fn splice_all(self, cx: &mut Realm, ranges: &[[u32; 2]], text: JsString) -> Result<JsString> {
        if let &[[start, end]] = ranges {
            return self.splice(cx, start as usize..end as usize, text);
        }
        let removed: usize = ranges.iter().map(|[start, end]| end.strict_sub(*start) as usize).sum();
        let length = (self.len() - removed).saturating_add(ranges.len().saturating_mul(text.len()));
        cx.check_string_length(length)?;
        cx.check_memory(length)?;
        let (units, inserted, wide) = (self.units(cx), text.units(cx), self.is_wide() || text.is_wide());
        let ((result, data), mut position, mut consumed) = (cx.new_unwritten(wide, length), 0, 0);
        for &[start, end] in ranges {
            // Slicing panics at a range that is out of order, but those before it could already be too much.
            let kept = units.slice(consumed..start as usize);
            assert!(position + kept.len() + inserted.len() <= length, "the ranges overlap");
            // SAFETY: the fresh cell has room for `length` units.
            unsafe {
                write_units(data, wide, position, kept);
                write_units(data, wide, position + kept.len(), inserted);
            }
            (position, consumed) = (position + kept.len() + inserted.len(), end as usize);
        }
        // SAFETY: the ranges were in order, so the rest is what `length` has left.
        unsafe { write_units(data, wide, position, units.slice(consumed..units.len())) };
        Ok(result)
    }
}

impl Realm {
    /// The parts with `separator` between them, or `None` unless all are strings.
    pub fn join_strings(&mut self, parts: &[Value], separator: JsString) -> Result<Option<JsString>> {
        let mut length = parts.len().saturating_sub(1).saturating_mul(separator.len());
        let mut wide = separator.is_wide();
        for part in parts {
            let Some(part) = part.as_string() else { return Ok(None) };
            (length, wide) = (length.saturating_add(part.len()), wide | part.is_wide());
        }
        self.check_string_length(length)?;
        self.check_memory(length)?;
        let (separator, (joined, data)) = (separator.units(self), self.new_unwritten(wide, length));
        let mut position = 0;
        for (index, part) in parts.iter().filter_map(|part| part.as_string()).enumerate() {
            for units in [separator, part.units(self)].into_iter().skip(usize::from(index == 0)) {
                // SAFETY: no script has run since these lengths were added up, and the cell is fresh.
                unsafe { write_units(data, wide, position, units) };
                position += units.len();
            }
        }
        Ok(Some(joined))
    }
}
