//! Joining strings straight into the heap.

use super::Units;
use super::rope::SHORTEST_ROPE;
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
        let Some((length, wide)) = measure(parts) else { return Ok(None) };
        let length = length.saturating_add(parts.len().saturating_sub(1).saturating_mul(separator.len()));
        self.check_string_length(length)?;
        self.check_memory(length)?;
        let (wide, separator) = (wide || separator.is_wide(), separator.units(self));
        // SAFETY: that is what the parts and the separators add up to.
        Ok(Some(unsafe { self.copy_parts(parts, separator, length, wide) }))
    }

    /// The sum of some strings. Short ones are copied, and long ones shared.
    ///
    /// # Panics
    /// Unless all are strings.
    #[inline(never)]
    pub fn concat_strings(&mut self, parts: &[Value]) -> Result<JsString> {
        let (length, wide) = measure(parts).expect("the compiler passes strings");
        if length < SHORTEST_ROPE {
            // SAFETY: that is what the parts add up to.
            return Ok(unsafe { self.copy_parts(parts, Units::Latin1(&[]), length, wide) });
        }
        let length_of = |position: &usize| parts[*position].as_string().map_or(0, JsString::len);
        let (before, rest) = parts.split_at((0..parts.len()).max_by_key(length_of).unwrap_or(0));
        let mut sum = rest[0].to_string(self)?;
        if !before.is_empty() {
            sum = self.sum_of(before)?.concat(self, sum)?;
        }
        if rest.len() > 1 {
            let after = self.sum_of(&rest[1..])?;
            sum = sum.concat(self, after)?;
        }
        Ok(sum)
    }

    fn sum_of(&mut self, parts: &[Value]) -> Result<JsString> {
        if let [sole] = parts { sole.to_string(self) } else { self.concat_strings(parts) }
    }

    /// # Safety
    /// `length` must be that of the result, and `wide` true if any of its parts is.
    #[inline(always)]
    unsafe fn copy_parts(
        &mut self,
        parts: &[Value],
        separator: Units,
        length: usize,
        wide: bool,
    ) -> JsString {
        let ((joined, data), mut position) = (self.new_unwritten(wide, length), 0);
        for (index, part) in parts.iter().enumerate() {
            let Some(part) = part.as_string() else { continue };
            // SAFETY: no script has run since the caller added up these lengths, and the cell is fresh.
            unsafe {
                if index > 0 && !separator.is_empty() {
                    write_units(data, wide, position, separator);
                    position += separator.len();
                }
                write_units(data, wide, position, part.units(self));
            }
            position += part.len();
        }
        joined
    }
}

/// The length of all the parts, and whether any is wide, if all are strings.
#[inline(always)]
fn measure(parts: &[Value]) -> Option<(usize, bool)> {
    parts.iter().try_fold((0_usize, false), |(length, wide), part| {
        let part = part.as_string()?;
        Some((length.saturating_add(part.len()), wide | part.is_wide()))
    })
}
