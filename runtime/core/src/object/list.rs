//! The collected list that built-ins use where other code would use a `Vec`.

use super::elements::{Extent, MOST_DENSE};
use super::{ObjectCell, flag};
use crate::heap::Kind;
use crate::{Object, Realm, Result, Value};

/// Longer lists start with a buffer, so that growing leaves little waste behind.
const MOST_INLINE_ELEMENTS: usize = 27;
const FIRST_ROOM: usize = 3;
/// Making a longer literal in line would take more code than its call saves time.
const LONGEST_LITERAL: usize = 4;

/// A dense array, changed directly. [`Value::EMPTY`] is a hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct List(pub(crate) Object);

impl Realm {
    pub fn new_list(&mut self) -> List {
        self.list_with_room(FIRST_ROOM)
    }

    /// The capacity is only a hint.
    #[inline]
    pub fn list_with_capacity(&mut self, capacity: usize) -> List {
        if capacity <= MOST_INLINE_ELEMENTS {
            return self.list_with_room(capacity | 1);
        }
        let list = self.list_with_room(1);
        list.0.reserve_dense(self, capacity.min(MOST_DENSE as usize) as u32);
        list
    }

    /// With room for so many elements in its own cell.
    #[inline(always)]
    fn list_with_room(&mut self, room: usize) -> List {
        let head = ObjectCell::new(Kind::Array, 0, self.common.array_shape);
        let array = Object(self.allocate(size_of::<(ObjectCell, Extent)>() + room * 8, head));
        // SAFETY: the cell has room for the extent and its elements.
        unsafe {
            array.place_elements(
                array.0.field(size_of::<ObjectCell>()),
                Extent { capacity: room as u32, shifted: 0 },
            )
        };
        List(array)
    }

    /// As `list_from`, for a literal. Where the length is a constant, this is a few stores.
    #[inline(always)]
    pub(crate) fn literal_list(&mut self, values: &[Value]) -> List {
        if values.len() > LONGEST_LITERAL { self.list_from(values) } else { self.short_list(values) }
    }

    #[inline(always)]
    fn short_list(&mut self, values: &[Value]) -> List {
        let list = self.list_with_room(if values.is_empty() { FIRST_ROOM } else { values.len() | 1 });
        // SAFETY: the fresh list has room for the values, and is young, so it needs no barrier.
        unsafe { super::write_values(list.0.cell().elements.get(), values) };
        list.0.header().length.set(values.len() as u32);
        list
    }

    #[inline]
    pub fn list_from(&mut self, values: &[Value]) -> List {
        if values.len() <= LONGEST_LITERAL {
            return self.short_list(values);
        }
        let list = self.list_with_capacity(values.len());
        list.extend_from_slice(self, values);
        list
    }

    /// An empty list with the kind and shape of `model`, which has three named properties. It takes
    /// one cell if it is small.
    #[inline]
    pub fn list_like(&mut self, model: List, slots: [Value; 3], capacity: usize) -> List {
        #[repr(C)]
        struct Head(ObjectCell, [Value; 3]);
        let List(model) = model;
        assert!(
            model.shape().used.get() as usize == slots.len() && !model.shape().is_dictionary,
            "the model has another shape"
        );
        let inline = if capacity <= MOST_INLINE_ELEMENTS { capacity } else { 0 };
        let head = Head(ObjectCell::new(model.kind(), 0, model.shape()), slots);
        let object = Object(self.allocate(size_of::<(Head, Extent)>() + inline * 8, head));
        super::keep_alive(Some(model));
        object.cell().slots.set(object.0.field(size_of::<ObjectCell>()));
        // SAFETY: the cell has room for the extent and its elements.
        unsafe {
            object.place_elements(
                object.0.field(size_of::<Head>()),
                Extent { capacity: inline as u32, shifted: 0 },
            )
        };
        List(object)
    }

    /// CreateArrayFromList.
    #[inline]
    pub fn new_array(&mut self, values: &[Value]) -> Object {
        self.list_from(values).into_array()
    }

    /// Throws unless a list may be this long. Call it where a script decides the length.
    #[inline]
    pub fn check_list_length(&mut self, length: u64) -> Result<()> {
        if length > MOST_DENSE.into() {
            return Err(self.range_error("Invalid array length"));
        }
        self.check_memory(length as usize * 8)
    }
}

impl Object {
    /// This array as a list, if changing it directly is all that any assignment or deletion would
    /// do, and a hole reads as `undefined`. That holds only until a script runs.
    #[inline]
    pub fn as_list(self) -> Option<List> {
        let unusual = flag::NOT_EXTENSIBLE | flag::SPARSE | flag::LENGTH_LOCKED;
        (self.kind() == Kind::Array && !self.has_flag(unusual) && !self.may_inherit_indices())
            .then_some(List(self))
    }

    /// The dense elements, holes included. They are valid to read until the object changes.
    #[inline]
    pub fn dense_elements(self) -> &'static [Value] {
        let elements = self.elements();
        // SAFETY: `Cell<Value>` is laid out as `Value`, and a pointer into a buffer keeps it alive.
        unsafe { std::slice::from_raw_parts(elements.as_ptr().cast(), elements.len()) }
    }
}

impl List {
    /// Takes back a list that was stored as a value, and that no script has seen.
    #[inline]
    pub fn from_value(value: Value) -> Option<List> {
        value.as_object().filter(|object| object.kind() == Kind::Array).map(List)
    }

    /// The same object, for scripts to have.
    #[inline(always)]
    pub fn into_array(self) -> Object {
        self.0
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.list_len() as usize
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// `None` past the end. A hole is [`Value::EMPTY`].
    #[inline]
    pub fn get(self, index: usize) -> Option<Value> {
        self.0.elements().get(index).map(std::cell::Cell::get)
    }

    /// # Panics
    /// Past the end.
    #[inline]
    pub fn set(self, cx: &mut Realm, index: usize, value: Value) {
        self.as_mut_slice(cx)[index] = value;
    }

    /// The list must not change while the slice is in use.
    #[inline]
    pub fn as_slice(self) -> &'static [Value] {
        self.0.dense_elements()
    }

    /// Borrows the realm, because nothing may be allocated between the barrier and a store.
    #[inline]
    pub fn as_mut_slice(self, cx: &mut Realm) -> &mut [Value] {
        cx.heap.barrier(self.0.0);
        // SAFETY: this many elements are valid, and nothing else can change them while `cx` is borrowed.
        unsafe { std::slice::from_raw_parts_mut(self.0.cell().elements.get(), self.len()) }
    }

    /// Reads each element when it is reached, so the list may change meanwhile.
    pub fn iter(self) -> impl Iterator<Item = Value> {
        (0..).map_while(move |index| self.get(index))
    }

    #[inline]
    pub fn push(self, cx: &mut Realm, value: Value) {
        self.extend_from_slice(cx, &[value]);
    }

    #[inline(always)]
    pub fn extend_from_slice(self, cx: &mut Realm, values: &[Value]) {
        let length = u32::try_from(self.len() + values.len()).expect("callers bound the length of a list");
        self.0.reserve_dense(cx, length);
        // SAFETY: there is room, and the new elements lie beyond any that `values` could borrow.
        unsafe {
            let end = self.0.cell().elements.get().add(self.len());
            if values.len() <= LONGEST_LITERAL {
                super::write_values(end, values)
            } else {
                end.copy_from_nonoverlapping(values.as_ptr(), values.len())
            }
        };
        self.0.header().length.set(length);
        cx.heap.barrier(self.0.0);
    }

    #[inline]
    pub fn pop(self) -> Option<Value> {
        let last = self.get(self.len().checked_sub(1)?);
        self.truncate(self.len() - 1);
        last
    }

    /// Removes the first element in constant time.
    pub fn shift(self) -> Option<Value> {
        self.0.shift_dense()
    }

    #[inline]
    pub fn truncate(self, length: usize) {
        self.0.header().length.set(length.min(self.len()) as u32);
    }

    /// Drops elements, or adds holes.
    pub fn resize(self, cx: &mut Realm, length: usize) -> Result<()> {
        cx.check_list_length(length as u64)?;
        self.0.resize_dense(cx, length as u32);
        Ok(())
    }
}

impl From<List> for Value {
    #[inline(always)]
    fn from(list: List) -> Value {
        list.0.into()
    }
}
