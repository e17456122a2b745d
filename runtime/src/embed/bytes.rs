//! Bytes that become a `Uint8Array` with no copy.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use jsmelt_builtins::binary;
use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};
use serde::{Serialize, Serializer, ser};

use crate::Error;
use crate::embed::convert::{BYTES_NAME, Parcel};

const MOVED: &str = "these bytes have already moved into a script";

/// A `Vec<u8>` that moves into a script as a `Uint8Array`, with no copy. It can do so once.
///
/// From a script it takes a copy of an `ArrayBuffer` or of any view of one. To borrow or move those bytes instead, use a
/// [`TypedArray`](crate::TypedArray).
///
/// ```
/// use jsmelt::{Bytes, js};
///
/// let reversed: Bytes = js!(@{Bytes::from(vec![1, 2, 3])}.reverse())?;
/// assert_eq!(reversed.into_vec(), [3, 2, 1]);
/// # Ok::<(), jsmelt::Error>(())
/// ```
pub struct Bytes(Arc<Mutex<Option<Vec<u8>>>>);

impl Bytes {
    /// The bytes, or none once they have moved.
    pub fn into_vec(self) -> Vec<u8> {
        self.lock().take().unwrap_or_default()
    }

    fn lock(&self) -> MutexGuard<'_, Option<Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T: Into<Vec<u8>>> From<T> for Bytes {
    fn from(bytes: T) -> Self {
        Bytes(Arc::new(Mutex::new(Some(bytes.into()))))
    }
}

impl fmt::Debug for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.lock() {
            Some(bytes) => write!(f, "Bytes({} bytes)", bytes.len()),
            None => f.write_str("Bytes(moved)"),
        }
    }
}

/// What any other serializer gets.
struct Copied<'a>(&'a Bytes);

impl Serialize for Copied<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0.lock().as_ref().ok_or_else(|| ser::Error::custom(MOVED))?)
    }
}

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let shared = Bytes(Arc::clone(&self.0));
        let parcel = Parcel::maker(move |session| {
            session.require_javascript("typed arrays")?;
            let size = shared.lock().as_ref().map(Vec::capacity).ok_or_else(|| Error::conversion(MOVED))?;
            session.cx.check_memory(size)?;
            Ok(binary::new_bytes(session.cx, shared.into_vec()))
        });
        parcel.send_or(serializer, &Copied(self))
    }
}

struct AnyBytes;

impl<'de> Visitor<'de> for AnyBytes {
    type Value = Vec<u8>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("bytes")
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
        Ok(bytes.to_vec())
    }

    fn visit_byte_buf<E: de::Error>(self, bytes: Vec<u8>) -> Result<Vec<u8>, E> {
        Ok(bytes)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Vec<u8>, A::Error> {
        Vec::deserialize(de::value::SeqAccessDeserializer::new(items))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Vec<u8>, D::Error> {
        deserializer.deserialize_byte_buf(self)
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(BYTES_NAME, AnyBytes).map(Bytes::from)
    }
}

/// What a parameter `&[u8]` borrows from.
#[derive(serde::Deserialize)]
#[serde(from = "Bytes")]
pub struct ByteSlice(Vec<u8>);

impl From<Bytes> for ByteSlice {
    fn from(bytes: Bytes) -> Self {
        ByteSlice(bytes.into_vec())
    }
}

impl std::ops::Deref for ByteSlice {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}
