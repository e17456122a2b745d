//! The bytes behind typed arrays and `DataView`s.

use crate::object::keep_alive;
use crate::{DataView, ElementCodec, ElementType, Object, Realm, Value};

/// The elements of a typed array, or the bytes of a `DataView`. It is valid until a script runs.
#[derive(Clone, Copy)]
pub struct View {
    data: *mut u8,
    length: usize,
    owner: Option<Object>,
}

impl View {
    pub const EMPTY: View = View { data: std::ptr::null_mut(), length: 0, owner: None };

    #[inline(always)]
    fn pointer<T>(self, index: i32) -> Option<*mut T> {
        let index = index.cast_unsigned() as usize;
        keep_alive(self.owner);
        if index < self.length { Some(self.data.cast::<T>().wrapping_add(index)) } else { None }
    }

    #[inline(always)]
    fn read<T>(self, index: i32) -> Option<T> {
        // SAFETY: the index is in bounds, and callers use the element type that the view was made for.
        self.pointer::<T>(index).map(|element| unsafe { element.read_unaligned() })
    }

    #[inline(always)]
    fn write<T>(self, index: i32, value: T) {
        if let Some(element) = self.pointer::<T>(index) {
            // SAFETY: as for `read`.
            unsafe { element.write_unaligned(value) };
        }
    }
}

/// `element` is an [`ElementType`] as a number, here and below.
#[inline(always)]
pub fn view(cx: &mut Realm, base: Value, element: i32) -> Option<View> {
    let array =
        base.as_object()?.as_typed_array().filter(|array| array.read(cx).element as i32 == element)?;
    // Longer ones would let a negative index pass for a large one.
    let length = array.length(cx).filter(|&length| length <= i32::MAX as usize)?;
    let crate::TypedArray { buffer, byte_offset, .. } = *array.read(cx);
    Some(View {
        data: buffer.write_untraced(cx).bytes.as_mut_ptr().wrapping_add(byte_offset),
        length,
        owner: Some(array.object()),
    })
}

/// The view, for an access whose index has been proved to be within it.
#[inline(always)]
pub fn unbounded(_: &Realm, view: View) -> View {
    View { length: usize::MAX, ..view }
}

const INT8: i32 = ElementType::Int8 as i32;
const CLAMPED: i32 = ElementType::Uint8Clamped as i32;
const INT16: i32 = ElementType::Int16 as i32;
const UINT16: i32 = ElementType::Uint16 as i32;
const INT32: i32 = ElementType::Int32 as i32;
const FLOAT32: i32 = ElementType::Float32 as i32;
const FLOAT64: i32 = ElementType::Float64 as i32;

#[inline(always)]
pub fn load_whole(view: View, element: i32, index: i32) -> Option<i64> {
    match element {
        INT8 => view.read::<i8>(index).map(i64::from),
        ..=CLAMPED => view.read::<u8>(index).map(i64::from),
        INT16 => view.read::<i16>(index).map(i64::from),
        UINT16 => view.read::<u16>(index).map(i64::from),
        INT32 => view.read::<i32>(index).map(i64::from),
        _ => view.read::<u32>(index).map(i64::from),
    }
}

#[inline(always)]
pub fn load_float(view: View, element: i32, index: i32) -> Option<f64> {
    Some(canonical(if element == FLOAT32 {
        view.read::<f32>(index)?.into()
    } else {
        view.read::<f64>(index)?
    }))
}

/// A NaN's payload could forge a pointer.
#[inline(always)]
fn canonical(number: f64) -> f64 {
    if number.is_nan() {
        std::hint::cold_path();
        return f64::NAN;
    }
    number
}

#[inline(always)]
pub fn store_int(view: View, element: i32, index: i32, value: i32) {
    match element {
        ..=CLAMPED => view.write(index, value as u8),
        INT16 | UINT16 => view.write(index, value as u16),
        _ => view.write(index, value),
    }
}

#[inline(always)]
pub fn store_float(view: View, element: i32, index: i32, value: f64) {
    match element {
        CLAMPED => view.write(index, value.round_ties_even() as u8),
        FLOAT32 => view.write(index, value as f32),
        _ => view.write(index, value),
    }
}

#[inline(always)]
pub fn data_view(cx: &mut Realm, base: Value) -> Option<View> {
    let owner = base.downcast::<DataView>()?;
    let view = *owner.read(cx);
    let bytes = &mut view.buffer.write_untraced(cx).bytes;
    let length = view.length_within(bytes.len())?;
    Some(View { data: bytes.as_mut_ptr().wrapping_add(view.offset), length, owner: Some(owner.object()) })
}

/// Passes the bytes of an element of a `DataView` to `work`, if they are in bounds.
#[inline(always)]
fn with_bytes<T>(
    view: View,
    element: i32,
    offset: i32,
    work: impl FnOnce(ElementType, &mut [u8]) -> T,
) -> Option<T> {
    let element = match element {
        INT8 => ElementType::Int8,
        ..=CLAMPED => ElementType::Uint8,
        INT16 => ElementType::Int16,
        UINT16 => ElementType::Uint16,
        INT32 => ElementType::Int32,
        FLOAT32 => ElementType::Float32,
        FLOAT64 => ElementType::Float64,
        _ => ElementType::Uint32,
    };
    let offset = usize::try_from(offset).ok().filter(|offset| offset + element.size() <= view.length)?;
    // SAFETY: the bytes are within the view, and nothing else borrows its buffer meanwhile.
    let outcome =
        work(element, unsafe { std::slice::from_raw_parts_mut(view.data.add(offset), element.size()) });
    keep_alive(view.owner);
    Some(outcome)
}

#[inline(always)]
pub fn read_whole(view: View, element: i32, offset: i32, little_endian: bool) -> Option<i64> {
    with_bytes(view, element, offset, |element, bytes| {
        let (bits, unused) = (element.reorder(element.read(bytes), little_endian), 64 - 8 * element.size());
        let is_signed = matches!(element, ElementType::Int8 | ElementType::Int16 | ElementType::Int32);
        if is_signed { (bits << unused).cast_signed() >> unused } else { bits.cast_signed() }
    })
}

#[inline(always)]
pub fn read_float(view: View, element: i32, offset: i32, little_endian: bool) -> Option<f64> {
    let bits = with_bytes(view, element, offset, |element, bytes| {
        element.reorder(element.read(bytes), little_endian)
    })?;
    Some(canonical(if element == FLOAT32 {
        f32::from_bits(bits as u32).into()
    } else {
        f64::from_bits(bits)
    }))
}

#[inline(always)]
fn write_bits(view: View, element: i32, offset: i32, little_endian: bool, bits: u64) -> Option<()> {
    with_bytes(view, element, offset, |element, bytes| {
        element.write(bytes, element.reorder(bits, little_endian))
    })
}

#[inline(always)]
pub fn write_int(view: View, element: i32, offset: i32, little_endian: bool, value: i32) -> Option<()> {
    write_bits(view, element, offset, little_endian, value.cast_unsigned().into())
}

#[inline(always)]
pub fn write_float(view: View, element: i32, offset: i32, little_endian: bool, value: f64) -> Option<()> {
    let bits = if element == FLOAT32 { (value as f32).to_bits().into() } else { value.to_bits() };
    write_bits(view, element, offset, little_endian, bits)
}
