//! What makes an array an array: its `length`.

use super::flag;
use crate::heap::Kind;
use crate::{Attributes, Descriptor, Key, Object, Property, Realm, Result, Value};

/// Setting a larger `length` than this reserves no room.
const MOST_PREALLOCATED: u32 = 1 << 25;

impl Realm {
    /// ArrayCreate. Without a prototype, it has `Array.prototype`.
    pub fn array_with_length(&mut self, length: u64, prototype: Option<Object>) -> Result<Object> {
        let length = u32::try_from(length).map_err(|_| self.range_error("Invalid array length"))?;
        let room = if length <= MOST_PREALLOCATED { length as usize } else { 0 };
        self.check_memory(room * 8)?;
        let array = self.list_with_capacity(if length == 0 { 3 } else { room }).into_array();
        if prototype.is_some() && prototype != array.stored_prototype() {
            array.store_prototype(self, prototype);
        }
        array.extend_length(self, length);
        Ok(array)
    }
}

impl Object {
    /// The `length` of an array.
    #[inline]
    pub fn array_length(self) -> Option<u32> {
        match self.kind() {
            Kind::Array => Some(self.list_len()),
            Kind::SparseArray => Some(self.shape().dictionary.array_length.get()),
            _ => None,
        }
    }

    pub(crate) fn length_property(self, length: u32) -> Property {
        Property::data(
            length.into(),
            Attributes::NONE.with(Attributes::WRITABLE, !self.has_flag(flag::LENGTH_LOCKED)),
        )
    }

    fn extend_length(self, cx: &mut Realm, length: u32) {
        if self.kind() == Kind::Array && length <= MOST_PREALLOCATED.max(self.dense_len()) {
            self.resize_dense(cx, length);
        } else {
            self.store_sparse_length(cx, length);
        }
    }

    pub(crate) fn store_sparse_length(self, cx: &mut Realm, length: u32) {
        self.become_dictionary(cx).dictionary.array_length.set(length);
        self.header().kind.set(if length == self.dense_len() { Kind::Array } else { Kind::SparseArray });
    }

    /// ArraySetLength.
    pub(crate) fn define_length(self, cx: &mut Realm, mut descriptor: Descriptor) -> Result<bool> {
        let mut wanted = None;
        if let Some(value) = descriptor.value {
            let length = value.to_uint32(cx)?;
            if f64::from(length) != value.to_number(cx)? {
                return Err(cx.range_error("Invalid array length"));
            }
            (wanted, descriptor.value) = (Some(length), Some(Value::from(length)));
        }
        let old = self.array_length().unwrap_or(0);
        let Some(property) = descriptor.apply_to(cx, Some(self.length_property(old)), false) else {
            return Ok(false);
        };
        let wanted = wanted.unwrap_or(old);
        if wanted >= old {
            cx.check_memory(if wanted <= MOST_PREALLOCATED { wanted as usize * 8 } else { 0 })?;
            self.extend_length(cx, wanted);
        } else {
            self.shorten(cx, wanted);
        }
        self.header().set_flag(flag::LENGTH_LOCKED, !property.attributes.writable());
        Ok(self.array_length() == Some(wanted))
    }

    /// Deletes the indices from `length` on, or as many from the end as are configurable.
    fn shorten(self, cx: &mut Realm, mut length: u32) {
        if self.has_flag(flag::SEALED) {
            let last = self.dense_elements().iter().rposition(|value| !value.is_empty());
            length = length.max(last.map_or(0, |last| last as u32 + 1));
        }
        for index in self.sparse_indices().into_iter().rev().take_while(move |&index| index >= length) {
            let key = Key::index(index);
            match self.shape().find(key) {
                Some(found) if found.attributes.configurable() => self.remove_slot(cx, key, found),
                _ => {
                    length = index + 1;
                    break;
                }
            }
        }
        self.header().length.set(self.dense_len().min(length));
        if self.kind() == Kind::SparseArray {
            self.store_sparse_length(cx, length);
        }
    }
}
