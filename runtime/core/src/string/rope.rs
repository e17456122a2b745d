//! Concatenation in constant time, and flattening on first read.

use std::cell::Cell;
use std::ops::Range;

use super::{BORROWED, JsString, SECOND, SHORTEST_SHARED, Units, WIDE, write_units};
use crate::heap::{CellRef, Header, Kind};
use crate::{Realm, Result};

/// Copying this many units costs about as much as the four cells of a rope that would share them.
const LONGEST_SPLICED_FLAT: usize = 512;

/// The units of flattened ropes. The header's length is the capacity in bytes. Room beyond `used`
/// lets a loop that both appends and reads extend the text in place.
#[repr(C)]
struct Buffer {
    header: Header,
    used: Cell<usize>,
}

impl JsString {
    pub fn concat(self, cx: &mut Realm, right: JsString) -> Result<JsString> {
        if self.is_empty() || right.is_empty() {
            return Ok(if self.is_empty() { right } else { self });
        }
        let length = self.len() + right.len();
        let wide = self.is_wide() || right.is_wide();
        if length < SHORTEST_SHARED {
            let parts = [self.units(cx), right.units(cx)];
            return Ok(cx.new_flat(wide, parts));
        }
        cx.check_string_length(length)?;
        cx.check_memory(length)?;
        let header = Header::new(Kind::String, if wide { WIDE } else { 0 }, 0, length as u32);
        Ok(cx.new_linked(header, std::ptr::null(), self.0.address(), right.0))
    }

    /// The string with other text in place of a range.
    pub fn splice(self, cx: &mut Realm, range: Range<usize>, text: JsString) -> Result<JsString> {
        let (units, length) = (self.units(cx), self.len() - range.len() + text.len());
        if !self.is_wide() && (2..=LONGEST_SPLICED_FLAT).contains(&length) {
            let parts = [units.slice(0..range.start), text.units(cx), units.slice(range.end..units.len())];
            return Ok(cx.new_flat(text.is_wide(), parts));
        }
        let (before, after) =
            (self.substring(cx, 0..range.start), self.substring(cx, range.end..units.len()));
        before.concat(cx, text)?.concat(cx, after)
    }

    fn halves(self) -> (JsString, JsString) {
        (JsString(CellRef::at(self.cell().first.get())), JsString(self.second()))
    }

    /// The buffer whose used part ends with this flat string.
    fn tail_of_buffer(self) -> Option<&'static Buffer> {
        if !self.0.header().has_flag(BORROWED) || self.second().kind() != Kind::Bytes {
            return None;
        }
        // SAFETY: only `flatten` makes cells of this kind.
        let buffer: &Buffer = unsafe { self.second().view() };
        let end = self.cell().data.get() as usize + (self.len() << usize::from(self.is_wide()));
        (end == self.second().address() + size_of::<Buffer>() + buffer.used.get()).then_some(buffer)
    }

    #[inline(never)]
    pub(super) fn flatten(self, cx: &mut Realm) -> Units<'static> {
        let mut head = self;
        while head.flat_units().is_none() {
            head = head.halves().0;
        }
        let shift = usize::from(self.is_wide());
        let (size, extra) = (self.len() << shift, (self.len() - head.len()) << shift);
        let extended = head.tail_of_buffer().filter(|_| head.is_wide() == self.is_wide());
        let (owner, data, written) = match extended {
            Some(buffer) if buffer.used.get() + extra <= buffer.header.length.get() as usize => {
                buffer.used.set(buffer.used.get() + extra);
                (head.second(), head.cell().data.get().cast_mut(), head.len())
            }
            _ => {
                let capacity = if extended.is_some() && extra < size / 2 { size * 2 } else { size };
                let header = Header::new(Kind::Bytes, 0, 0, capacity as u32);
                let owner =
                    cx.allocate(size_of::<Buffer>() + capacity, Buffer { header, used: Cell::new(size) });
                (owner, owner.field(size_of::<Buffer>()), 0)
            }
        };

        // Filling from the right keeps the list short for the usual rope, which leans left.
        let (mut pending, mut next, mut end) = (Vec::new(), Some(self), self.len());
        while let Some(part) = next.take().or_else(|| pending.pop()).filter(|_| end > written) {
            let (left, right) = if part.flat_units().is_some() { (None, part) } else { part.split() };
            if let Some(units) = right.flat_units() {
                end -= units.len();
                // SAFETY: the parts add up to the rope's length, for which the buffer has room, and
                // no string covers the part of it that lies beyond `written`.
                unsafe { write_units(data, self.is_wide(), end, units) };
                next = left;
            } else {
                pending.extend(left);
                next = Some(right);
            }
        }

        let cell = self.cell();
        cell.data.set(data);
        cell.first.set(0);
        cell.header.set_flag(BORROWED, true);
        // SAFETY: a rope has this field, which held its right half.
        unsafe { self.0.field::<CellRef>(SECOND).write(owner) };
        cx.heap.barrier(self.0);
        self.units(cx)
    }

    fn split(self) -> (Option<JsString>, JsString) {
        let (left, right) = self.halves();
        (Some(left), right)
    }
}
