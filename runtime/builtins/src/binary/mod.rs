//! Binary data: buffers, typed arrays, `DataView` and `Atomics`.

mod atomics;
mod base64;
mod buffer;
mod bytes_as_text;
mod data_view;
mod elements;
mod methods;
mod typed_array;

pub(crate) use atomics::expire_wait;
pub use buffer::{copy_bytes, zeroed};
pub use bytes_as_text::hex_text;
pub use jsmelt_core::DataView;
pub(crate) use methods::VALUES;
pub use typed_array::uint8::{CONSTRUCTOR as UINT8_ARRAY, PROTOTYPE as UINT8_PROTOTYPE};

use crate::support::*;

pub(crate) static GLOBALS: [Member; 16] = [
    link("ArrayBuffer", &buffer::ARRAY_BUFFER),
    link("SharedArrayBuffer", &buffer::SHARED_ARRAY_BUFFER),
    link("Atomics", &atomics::ATOMICS),
    link("DataView", &data_view::CONSTRUCTOR),
    link("Int8Array", &typed_array::int8::CONSTRUCTOR),
    link("Uint8Array", &typed_array::uint8::CONSTRUCTOR),
    link("Uint8ClampedArray", &typed_array::uint8_clamped::CONSTRUCTOR),
    link("Int16Array", &typed_array::int16::CONSTRUCTOR),
    link("Uint16Array", &typed_array::uint16::CONSTRUCTOR),
    link("Int32Array", &typed_array::int32::CONSTRUCTOR),
    link("Uint32Array", &typed_array::uint32::CONSTRUCTOR),
    link("Float16Array", &typed_array::float16::CONSTRUCTOR),
    link("Float32Array", &typed_array::float32::CONSTRUCTOR),
    link("Float64Array", &typed_array::float64::CONSTRUCTOR),
    link("BigInt64Array", &typed_array::big_int64::CONSTRUCTOR),
    link("BigUint64Array", &typed_array::big_uint64::CONSTRUCTOR),
];

/// The bytes that a typed array views.
#[inline]
pub fn bytes_of(cx: &mut Realm, array: Value) -> Result<&mut [u8]> {
    Ok(typed_array::View::of(cx, array)?.bytes(cx))
}

/// Runs `work` on the bytes that a typed array views. It must run no script, as the buffer is empty meanwhile.
#[inline]
pub fn lend_bytes<T>(cx: &mut Realm, array: Value, work: impl FnOnce(&mut Realm, &[u8]) -> T) -> Result<T> {
    let view = typed_array::View::of(cx, array)?;
    let bytes = std::mem::take(&mut view.buffer.write_untraced(cx).bytes);
    let outcome = work(cx, &bytes[view.byte_range(0..view.length)]);
    view.buffer.write_untraced(cx).bytes = bytes;
    Ok(outcome)
}

/// A `Uint8Array` that takes over `bytes`.
pub fn new_bytes(cx: &mut Realm, bytes: Vec<u8>) -> Value {
    new_elements(cx, jsmelt_core::ElementType::Uint8, bytes)
}

/// A typed array of any kind that takes over `bytes`.
pub fn new_elements(cx: &mut Realm, element: jsmelt_core::ElementType, bytes: Vec<u8>) -> Value {
    typed_array::View::from_bytes(cx, element, bytes).array.into()
}

/// A `Uint8Array` with another prototype.
pub fn new_bytes_with_prototype(cx: &mut Realm, prototype: Object, bytes: Vec<u8>) -> Value {
    typed_array::View::over(cx, prototype, jsmelt_core::ElementType::Uint8, bytes).array.into()
}

/// The buffer's length, unless it is detached.
#[inline]
fn attached_length(cx: &mut Realm, buffer: Instance<jsmelt_core::ArrayBuffer>) -> Result<usize> {
    if buffer.read(cx).is_detached { Err(detached(cx)) } else { Ok(buffer.read(cx).bytes.len()) }
}

#[inline]
fn index_argument(cx: &mut Realm, value: Value, message: &str) -> Result<usize> {
    value.to_index(cx, message).map(|index| index as usize)
}

fn optional_index(cx: &mut Realm, value: Value, message: &str) -> Result<Option<usize>> {
    value.defined().map(|value| index_argument(cx, value, message)).transpose()
}
