//! The bytes of a typed array or a `DataView`, as `Buffer`'s methods reach them.

use jsmelt_builtins::binary::DataView;
use jsmelt_builtins::support::*;
use jsmelt_core::{ArrayBuffer, ElementType, TypedArray};

use crate::encoding::Encoding;
use crate::errors::{coded, integer_argument, wrong_type};

/// A range that is in bounds until a script runs. So a method converts its arguments first, and takes this last.
#[derive(Clone, Copy)]
pub struct Bytes {
    pub buffer: Instance<ArrayBuffer>,
    pub start: usize,
    pub end: usize,
}

impl Bytes {
    #[inline(always)]
    fn of_array(cx: &Realm, array: Instance<TypedArray>) -> Bytes {
        let &TypedArray { buffer, element, byte_offset: start, .. } = array.read(cx);
        match array.length(cx) {
            Some(length) => Bytes { buffer, start, end: start + length * element.size() },
            None => Bytes { buffer, start: 0, end: 0 },
        }
    }

    /// Of a `Uint8Array`. One that is detached is empty.
    #[inline(always)]
    pub fn of(cx: &Realm, value: Value) -> Option<Bytes> {
        let array = value.as_object()?.as_typed_array()?;
        (array.read(cx).element == ElementType::Uint8).then(|| Bytes::of_array(cx, array))
    }

    /// Of any typed array or `DataView`.
    pub fn of_any(cx: &Realm, value: Value) -> Option<Bytes> {
        if let Some(array) = value.as_object()?.as_typed_array() {
            return Some(Bytes::of_array(cx, array));
        }
        let view = *value.downcast::<DataView>()?.read(cx);
        let length = view.length_within(view.buffer.read(cx).bytes.len());
        let (start, end) = length.map_or((0, 0), |length| (view.offset, view.offset + length));
        Some(Bytes { buffer: view.buffer, start, end })
    }

    pub fn of_argument(cx: &mut Realm, name: &str, value: Value) -> Result<Bytes> {
        Bytes::of(cx, value).ok_or_else(|| wrong_type(cx, name, "an instance of Buffer or Uint8Array", value))
    }

    pub fn of_view(cx: &mut Realm, name: &str, value: Value) -> Result<Bytes> {
        Bytes::of_any(cx, value)
            .ok_or_else(|| wrong_type(cx, name, "an instance of Buffer, TypedArray, or DataView", value))
    }

    pub fn of_receiver(cx: &mut Realm, this: Value) -> Result<Bytes> {
        Bytes::of_view(cx, "buffer", this)
    }

    pub fn len(self) -> usize {
        self.end - self.start
    }

    /// As much of a range as there is.
    pub fn part(self, from: usize, to: usize) -> Bytes {
        let start = self.start + from.min(self.len());
        Bytes { start, end: (self.start + to.min(self.len())).max(start), ..self }
    }

    #[inline(always)]
    pub fn read(self, cx: &Realm) -> &[u8] {
        self.buffer.read(cx).bytes.get(self.start..self.end).unwrap_or_default()
    }

    #[inline(always)]
    pub fn write(self, cx: &mut Realm) -> &mut [u8] {
        self.buffer.write_untraced(cx).bytes.get_mut(self.start..self.end).unwrap_or_default()
    }

    pub fn decode(self, cx: &mut Realm, encoding: Encoding) -> Result<Value> {
        // The realm lends one thing at a time. No script runs meanwhile.
        let bytes = std::mem::take(&mut self.buffer.write_untraced(cx).bytes);
        let text = encoding.decode(cx, bytes.get(self.start..self.end).unwrap_or_default());
        self.buffer.write_untraced(cx).bytes = bytes;
        text.map_err(|throw| super::text::too_long(cx, throw))
    }

    pub fn into_array(self, cx: &mut Realm, prototype: Object) -> Value {
        let (buffer, fixed_length) = (self.buffer, Some(self.len()));
        let view = TypedArray { buffer, element: ElementType::Uint8, byte_offset: self.start, fixed_length };
        cx.new_typed_array(prototype, view).into()
    }
}

/// An optional position that must be a whole number up to `most`. It runs no script unless it throws.
pub fn offset_argument(
    cx: &mut Realm,
    name: &str,
    value: Value,
    default: usize,
    most: usize,
) -> Result<usize> {
    match value.as_int() {
        Some(offset) if (0..=most as i64).contains(&offset.into()) => Ok(offset as usize),
        None if value.is_undefined() => Ok(default),
        _ => integer_argument(cx, name, value, 0, most as i64).map(|offset| offset as usize),
    }
}

#[cold]
pub fn out_of_bounds(cx: &mut Realm, name: Option<&str>) -> Throw {
    let message = match name {
        Some(name) => &format!("\"{name}\" is outside of buffer bounds"),
        None => "Attempt to access memory outside buffer bounds",
    };
    coded(cx, ErrorKind::RangeError, "ERR_BUFFER_OUT_OF_BOUNDS", message)
}

/// What a position may be at most, where no buffer limits it.
pub const LONGEST: usize = MAX_SAFE_INTEGER as usize;
