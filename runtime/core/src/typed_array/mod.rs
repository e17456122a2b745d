//! Array buffers, and the typed arrays that view them.

mod element;
mod exotic;

pub use element::{ElementCodec, f16_bits, f16_value};
pub use jsmelt_abi::ElementType;

use crate::heap::Kind;
use crate::{Exotic, Instance, Object, Payload, Realm, Result, Value, trace_fields};

/// The payload of an `ArrayBuffer` or a `SharedArrayBuffer`.
#[derive(Default)]
pub struct ArrayBuffer {
    /// Empty once detached.
    pub bytes: Vec<u8>,
    /// Present if it can be resized.
    pub max_length: Option<usize>,
    pub is_detached: bool,
    pub is_shared: bool,
}

trace_fields!(ArrayBuffer);

impl Payload for ArrayBuffer {
    fn external_bytes(&self) -> usize {
        self.bytes.capacity()
    }
}

/// The payload of a typed array. Its instances come from [`Realm::new_typed_array`].
#[derive(Clone, Copy)]
pub struct TypedArray {
    pub buffer: Instance<ArrayBuffer>,
    pub element: ElementType,
    pub byte_offset: usize,
    /// In elements. `None` follows the buffer's length.
    pub fixed_length: Option<usize>,
}

trace_fields!(TypedArray: buffer);

impl Payload for TypedArray {
    const EXOTIC: Option<&'static Exotic> = Some(&exotic::TYPED_ARRAY);
}

/// The payload of a `DataView`.
#[derive(Clone, Copy)]
pub struct DataView {
    pub buffer: Instance<ArrayBuffer>,
    pub offset: usize,
    /// `None` follows the buffer's length.
    pub fixed_length: Option<usize>,
}

trace_fields!(DataView: buffer);

impl Payload for DataView {}

impl DataView {
    /// `None` if it does not fit in a buffer of this length.
    #[inline(always)]
    pub fn length_within(self, buffer_length: usize) -> Option<usize> {
        let room = buffer_length.checked_sub(self.offset)?;
        Some(self.fixed_length.unwrap_or(room)).filter(|&length| length <= room)
    }
}

impl Realm {
    pub fn new_typed_array(&mut self, prototype: Object, view: TypedArray) -> Instance<TypedArray> {
        self.new_instance_of_kind(
            Kind::TypedArray,
            Some(prototype),
            view,
            crate::object::instance::NOT_CALLABLE,
        )
    }
}

impl Object {
    #[inline(always)]
    pub fn as_typed_array(self) -> Option<Instance<TypedArray>> {
        // SAFETY: only `new_typed_array` makes objects of this kind.
        (self.kind() == Kind::TypedArray).then(|| unsafe { Instance::assume(self) })
    }
}

impl Instance<TypedArray> {
    /// The number of elements, unless the buffer is detached or has shrunk from under the view.
    #[inline(always)]
    pub fn length(self, cx: &Realm) -> Option<usize> {
        let view = self.read(cx);
        let buffer = view.buffer.read(cx);
        let room = buffer.bytes.len().checked_sub(view.byte_offset)? >> view.element.shift();
        Some(view.fixed_length.unwrap_or(room)).filter(|&length| length <= room && !buffer.is_detached)
    }

    /// Where an element starts in the buffer.
    #[inline(always)]
    fn position(self, cx: &Realm, index: usize) -> Option<usize> {
        let view = self.read(cx);
        (index < self.length(cx)?).then(|| view.byte_offset + (index << view.element.shift()))
    }

    /// The `N` bytes of an element, in an array of fixed length whose elements are that wide.
    #[inline(always)]
    fn fixed_element<const N: usize>(self, cx: &mut Realm, index: usize) -> Option<&mut [u8; N]> {
        let &TypedArray { buffer, byte_offset, fixed_length, .. } = self.read(cx);
        let length = fixed_length.filter(|&length| index < length)?;
        buffer.write_untraced(cx).bytes.get_mut(byte_offset..byte_offset + length * N)?[index * N..]
            .first_chunk_mut()
    }

    /// The quick case of `get_element`. Its tests are ones that a processor predicts, as a jump table is not.
    #[inline(always)]
    pub fn get_common(self, cx: &mut Realm, index: usize) -> Option<Value> {
        let element = self.read(cx).element;
        if element == ElementType::Uint8 {
            self.fixed_element(cx, index).map(|&mut [byte]| Value::int(byte.into()))
        } else if element == ElementType::Int32 {
            self.fixed_element(cx, index).map(|bytes| Value::int(i32::from_ne_bytes(*bytes)))
        } else if element == ElementType::Float64 {
            element.decode_number(u64::from_ne_bytes(*self.fixed_element(cx, index)?))
        } else if element == ElementType::Float32 {
            element.decode_number(u32::from_ne_bytes(*self.fixed_element(cx, index)?).into())
        } else {
            None
        }
    }

    /// The quick case of `set_element`.
    #[inline(always)]
    pub(crate) fn set_common(self, cx: &mut Realm, index: usize, value: Value) -> Option<()> {
        let (element, int) = (self.read(cx).element, value.as_int()?);
        if element == ElementType::Uint8 {
            self.fixed_element(cx, index).map(|bytes| *bytes = [int as u8])
        } else if element == ElementType::Int32 {
            self.fixed_element(cx, index).map(|bytes| *bytes = int.to_ne_bytes())
        } else {
            None
        }
    }

    /// `None` out of bounds.
    #[inline]
    pub fn get_element(self, cx: &mut Realm, index: usize) -> Option<Value> {
        let (position, &TypedArray { buffer, element, .. }) = (self.position(cx, index)?, self.read(cx));
        let bits = element.read(&buffer.read(cx).bytes[position..]);
        Some(element.decode(cx, bits))
    }

    /// Converts the value, then stores it if the index is in bounds.
    #[inline]
    pub fn set_element(self, cx: &mut Realm, index: usize, value: Value) -> Result<()> {
        let &TypedArray { buffer, element, .. } = self.read(cx);
        let bits = element.encode(cx, value)?;
        if let Some(position) = self.position(cx, index) {
            element.write(&mut buffer.write_untraced(cx).bytes[position..], bits);
        }
        Ok(())
    }
}
