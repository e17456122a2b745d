//! Concatenation in constant time, and flattening on first read.

use std::cell::Cell;
use std::ops::Range;

use super::{BORROWED, JsString, SECOND, Units, WIDE, write_units};
use crate::heap::{CellRef, Header, Kind};
use crate::{Realm, Result};

/// Copying this many units costs about as much as the four cells of a rope that would share them.
const LONGEST_SPLICED_FLAT: usize = 512;
/// A line of text is put together from many short parts, whose rope would take several times its size.
pub(super) const SHORTEST_ROPE: usize = 96;

/// The units of flattened ropes. The header's length is the capacity in bytes. Room around the part in use lets a
/// loop that both adds and reads extend the text in place, at either end.
#[repr(C)]
struct Buffer {
    header: Header,
    start: Cell<u32>,
    end: Cell<u32>,
}

impl JsString {
    #[inline]
    pub fn concat(self, cx: &mut Realm, right: JsString) -> Result<JsString> {
        if self.is_empty() { Ok(right) } else { self.followed_by(cx, right) }
    }

    #[inline(never)]
    fn followed_by(self, cx: &mut Realm, right: JsString) -> Result<JsString> {
        if right.is_empty() {
            return Ok(self);
        }
        let length = self.len() + right.len();
        let wide = self.is_wide() || right.is_wide();
        if length < SHORTEST_ROPE {
            let parts = [self.units(cx), right.units(cx)];
            return Ok(cx.new_flat(wide, parts));
        }
        cx.check_string_length(length)?;
        cx.check_memory(length << usize::from(wide))?;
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

    /// The buffer that this flat string borrows from, and the bytes of it that it has.
    fn place_in_buffer(self) -> Option<(&'static Buffer, Range<usize>)> {
        if !self.0.header().has_flag(BORROWED) || self.second().kind() != Kind::Bytes {
            return None;
        }
        let start = self.cell().data.get() as usize - self.second().address() - size_of::<Buffer>();
        // SAFETY: only `find_room` makes cells of this kind.
        Some((unsafe { self.second().view() }, start..start + (self.len() << usize::from(self.is_wide()))))
    }

    /// A buffer for this rope, the offset of its place there, and the range of its units that must still be written.
    fn find_room(self, cx: &mut Realm) -> (CellRef, usize, Range<usize>) {
        let leaf = |side: fn((JsString, JsString)) -> JsString| {
            let next = |part: &JsString| part.flat_units().is_none().then(|| side(part.halves()));
            std::iter::successors(Some(self), next).last().unwrap_or(self)
        };
        let (shift, head, tail) = (usize::from(self.is_wide()), leaf(|it| it.0), leaf(|it| it.1));
        let (size, is_appended) = (self.len() << shift, head.len() >= tail.len());
        let base = if is_appended { head } else { tail };
        let (added, mut spare) = (size - (base.len() << shift), 0);
        if let Some((buffer, place)) = base.place_in_buffer().filter(|_| base.is_wide() == self.is_wide()) {
            let is_at_edge = if is_appended {
                place.end == buffer.end.get() as usize
            } else {
                place.start == buffer.start.get() as usize
            };
            if is_at_edge && is_appended && place.end + added <= buffer.header.length.get() as usize {
                buffer.end.set((place.end + added) as u32);
                return (base.second(), place.start, base.len()..self.len());
            }
            if is_at_edge && !is_appended && added <= place.start {
                buffer.start.set((place.start - added) as u32);
                return (base.second(), place.start - added, 0..self.len() - base.len());
            }
            spare = if is_at_edge && added < size / 2 { size } else { 0 };
        }
        let start = if is_appended { 0 } else { spare };
        let header = Header::new(Kind::Bytes, 0, 0, (size + spare) as u32);
        let buffer = Buffer { header, start: Cell::new(start as u32), end: Cell::new((start + size) as u32) };
        (cx.allocate(size_of::<Buffer>() + size + spare, buffer), start, 0..self.len())
    }

    #[inline(never)]
    pub(super) fn flatten(self, cx: &mut Realm) -> Units<'static> {
        let (owner, offset, unwritten) = self.find_room(cx);
        let data = owner.field::<u8>(size_of::<Buffer>() + offset);

        // Filling from the right keeps the list short for the usual rope, which leans left.
        let (mut pending, mut next, mut end) = (Vec::new(), Some(self), self.len());
        while let Some(part) = next.take().or_else(|| pending.pop()).filter(|_| end > unwritten.start) {
            let (left, right) = if part.flat_units().is_some() { (None, part) } else { part.split() };
            if let Some(units) = right.flat_units() {
                end -= units.len();
                if end < unwritten.end {
                    // SAFETY: the parts add up to the rope's length, for which the buffer has room, and no string
                    // covers the unwritten range, which ends between two parts.
                    unsafe { write_units(data, self.is_wide(), end, units) };
                }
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
