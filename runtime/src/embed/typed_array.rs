//! Handles to typed arrays, whose elements Rust borrows in place.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use bytemuck::Pod;
use jsmelt_builtins::binary;
use jsmelt_core::{self as core, ElementType, Realm};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::embed::convert::{self, Parcel};
use crate::{Context, Object, Result, Trace, Tracer};

/// A handle to a typed array with elements of type `T`. It dereferences to an [`Object`].
///
/// ```
/// use jsmelt::{Context, TypedArray, js};
///
/// let mut cx = Context::new();
/// let samples: TypedArray<f32> = js! { in cx; globalThis.samples = Float32Array.of(1, 2) }?;
/// samples.write(&mut cx, |slice| slice.reverse())?;
/// assert_eq!(samples.read(&mut cx, |slice| slice.iter().sum::<f32>())?, 3.0);
/// assert_eq!(js! { in cx; samples[0] }.ok(), Some(2));
/// # Ok::<(), jsmelt::Error>(())
/// ```
pub struct TypedArray<T>(Object, PhantomData<fn() -> T>);

/// The type of a typed array's elements. `u8` also serves a `Uint8ClampedArray`, and `u16` gives the bits of a `Float16Array`.
pub trait Element: Pod {
    #[doc(hidden)]
    const TYPE: ElementType;
}

macro_rules! elements {
    ($($type:ty = $element:ident),*) => {$(
        impl Element for $type {
            const TYPE: ElementType = ElementType::$element;
        }
    )*};
}

elements!(i8 = Int8, u8 = Uint8, i16 = Int16, u16 = Uint16, i32 = Int32, u32 = Uint32);
elements!(f32 = Float32, f64 = Float64, i64 = BigInt64, u64 = BigUint64);

fn has_elements<T: Element>(cx: &Realm, value: core::Value) -> bool {
    value.as_object().and_then(core::Object::as_typed_array).is_some_and(|array| {
        match array.read(cx).element {
            ElementType::Uint8Clamped => T::TYPE == ElementType::Uint8,
            ElementType::Float16 => T::TYPE == ElementType::Uint16,
            element => T::TYPE == element,
        }
    })
}

impl<T: Element> TypedArray<T> {
    /// Makes one with a copy of `elements`. [`Bytes`](crate::Bytes) makes a `Uint8Array` with no copy.
    pub fn from_slice(cx: &mut Context, elements: &[T]) -> Result<Self> {
        cx.shared.enter(|session| {
            session.cx.check_memory(size_of_val(elements))?;
            let array = binary::new_elements(session.cx, T::TYPE, bytemuck::cast_slice(elements).to_vec());
            session.export(array)
        })
    }

    /// Lends its elements to `body`. No script can run meanwhile: a use of the context from `body` is an error.
    pub fn read<R>(&self, cx: &mut Context, body: impl FnOnce(&[T]) -> R) -> Result<R> {
        self.write(cx, |elements| body(elements))
    }

    /// As [`read`](Self::read), to change them.
    pub fn write<R>(&self, cx: &mut Context, body: impl FnOnce(&mut [T]) -> R) -> Result<R> {
        self.0.enter(cx, |session, array| {
            let bytes = binary::bytes_of(session.cx, array.into())?;
            if let Ok(elements) = bytemuck::try_cast_slice_mut(bytes) {
                return Ok(body(elements));
            }
            // An allocator need not align a buffer of bytes.
            let mut copy =
                Vec::from_iter(bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned));
            let result = body(&mut copy);
            bytes.copy_from_slice(bytemuck::cast_slice(&copy));
            Ok(result)
        })
    }

    /// Copies its elements.
    pub fn to_vec(&self, cx: &mut Context) -> Result<Vec<T>> {
        self.read(cx, <[T]>::to_vec)
    }
}

impl TypedArray<u8> {
    /// Moves its bytes out with no copy, and detaches its buffer, as `transfer` does. If it views only a part of
    /// its buffer, or a shared one, the bytes are copied, and the buffer stays.
    pub fn take(&self, cx: &mut Context) -> Result<Vec<u8>> {
        self.0.enter(cx, |session, array| {
            let cx = &mut *session.cx;
            let length = binary::bytes_of(cx, array.into())?.len();
            match array.as_typed_array().map(|array| array.read(cx).buffer.write_untraced(cx)) {
                Some(buffer) if buffer.bytes.len() == length && !buffer.is_shared => {
                    buffer.is_detached = true;
                    Ok(std::mem::take(&mut buffer.bytes))
                }
                _ => Ok(binary::bytes_of(cx, array.into())?.to_vec()),
            }
        })
    }
}

impl<T> Clone for TypedArray<T> {
    fn clone(&self) -> Self {
        TypedArray(self.0.clone(), PhantomData)
    }
}

impl<T> Deref for TypedArray<T> {
    type Target = Object;

    fn deref(&self) -> &Object {
        &self.0
    }
}

impl<T> fmt::Debug for TypedArray<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("TypedArray(..)")
    }
}

impl<T> Trace for TypedArray<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl<T> Serialize for TypedArray<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, T: Element> Deserialize<'de> for TypedArray<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let object = convert::receive(
            deserializer,
            &format_args!("a typed array of {:?}", T::TYPE),
            |session, value| {
                Ok(has_elements::<T>(session.cx, value)
                    .then(|| Parcel::data(Object::of(session.root(value)))))
            },
        );
        object.map(|object| TypedArray(object, PhantomData))
    }
}
