//! Shapes: what objects with the same prototype and the same properties have in common.
//!
//! Shared shapes form a tree for each prototype, and never change. A *dictionary* belongs to one
//! object and changes with it. Shapes live outside the heap, and only a major collection frees them,
//! after it has flushed the caches, so a cached address never names a different shape.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::layout::Form;
use super::table::{Entry, Table};
use crate::cache::ShapeCache;
use crate::{Attributes, Exotic, Key, Object, Realm, Trace, Tracer};

/// An object with more properties than this becomes a dictionary.
pub const MOST_SHARED_PROPERTIES: u32 = 128;
/// A shape with this many children is probably the start of many maps with unrelated keys.
const MOST_TRANSITIONS: usize = 1024;
pub const ENTRY_BYTES: usize = 32;
const SHAPE_BYTES: usize = size_of::<Shape>() + size_of::<Table>() + 64;

pub type ShapeRef = &'static Shape;

/// Objects of different classes never share a shape, since they look up some keys differently.
#[derive(Clone, Copy)]
pub enum Class {
    Ordinary,
    Array,
    /// A function whose `length`, `name` and `prototype` do not exist yet.
    LazyFunction,
    Exotic(&'static Exotic),
    /// An ordinary object with a layout.
    Record(&'static Form),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Transition {
    Add(Key, Attributes),
    /// From the ordinary root to that of another class.
    Class(usize),
}

#[repr(C)]
pub struct Shape {
    pub cache: ShapeCache,
    /// The entries that it has of its table.
    pub count: Cell<u32>,
    /// The slots in use. Those of a layout's fields always are.
    pub used: Cell<u32>,
    marked: Cell<bool>,
    pub is_dictionary: bool,
    /// It is shared, and every property is public data with all three attributes.
    pub is_plain_data: bool,
    pub prototype: Cell<Option<Object>>,
    pub class: Class,
    /// A line of shared shapes uses one table, of which each sees the first `count` entries.
    pub table: Rc<RefCell<Table>>,
    pub parent: Option<ShapeRef>,
    transitions: RefCell<FxHashMap<Transition, ShapeRef>>,
    pub dictionary: Dictionary,
}

/// What only a dictionary keeps.
#[derive(Clone, Default)]
pub struct Dictionary {
    pub array_length: Cell<u32>,
    /// A cache names this shape.
    pub cached: Cell<bool>,
    /// A cache relies on what this prototype has or lacks.
    pub watched: Cell<bool>,
    /// A property has been deleted, so it is probably used as a map.
    pub has_lost_keys: Cell<bool>,
    /// A bit for each slot, modulo 64, whose value a cache may replace unseen.
    cached_stores: Cell<u64>,
    /// Caches hold the addresses of its slots.
    pub is_global: Cell<bool>,
    /// No property that came from a table has changed, nor has the prototype.
    pub pristine: Cell<bool>,
    /// For a prototype: the empty shape of its heirs, and how many slots to give a new one.
    pub heir_root: Cell<Option<ShapeRef>>,
    pub heir_slots: Cell<u8>,
    /// For a prototype: the shape with which `new` starts its heirs, once a constructor has chosen one.
    pub instance_root: Cell<Option<ShapeRef>>,
    /// The form of that shape, if it has a layout.
    pub instance_form: Cell<Option<&'static Form>>,
    /// A site may rely on `heir_slots` or `instance_root`.
    pub has_blueprints: Cell<bool>,
}

impl Dictionary {
    pub fn note_cached_store(&self, slot: u32) {
        self.cached_stores.set(self.cached_stores.get() | 1 << (slot % u64::BITS));
    }

    /// Says whether a cache may store to a slot. If so, the caller must flush them all.
    pub fn take_cached_stores(&self, slot: u32) -> bool {
        let may_store = self.cached_stores.get() >> (slot % u64::BITS) & 1 != 0;
        if may_store {
            self.cached_stores.set(0);
        }
        may_store
    }
}

/// Where an object keeps a property.
#[derive(Clone, Copy)]
pub struct Found {
    pub slot: u32,
    pub attributes: Attributes,
}

impl Shape {
    fn new(prototype: Option<Object>, class: Class, table: Rc<RefCell<Table>>) -> Shape {
        let count = table.borrow().entries.len() as u32;
        Shape {
            cache: ShapeCache::default(),
            count: Cell::new(count),
            used: Cell::new(if let Class::Record(form) = class { form.layout().field_count() } else { 0 }),
            marked: Cell::new(false),
            is_dictionary: false,
            is_plain_data: count == 0,
            prototype: Cell::new(prototype),
            class,
            table,
            parent: None,
            transitions: RefCell::default(),
            dictionary: Dictionary::default(),
        }
    }

    #[inline(always)]
    pub fn address(&self) -> usize {
        std::ptr::from_ref(self) as usize
    }

    #[inline]
    pub fn find(&self, key: Key) -> Option<Found> {
        let table = self.table.borrow();
        let position = table.find(key).filter(|&position| position < self.count.get())?;
        let Entry { slot, attributes, .. } = table.entries[position as usize];
        Some(Found { slot, attributes })
    }

    pub fn last_key(&self) -> Option<Key> {
        self.table.borrow().entries[self.count.get().checked_sub(1)? as usize].key
    }

    #[inline(always)]
    pub fn form(&self) -> Option<&'static Form> {
        if let Class::Record(form) = self.class { Some(form) } else { None }
    }

    pub fn entries(&self) -> Vec<Entry> {
        self.table.borrow().entries[..self.count.get() as usize].to_vec()
    }

    pub fn has_room_for_child(&self) -> bool {
        self.count.get() < MOST_SHARED_PROPERTIES && self.transitions.borrow().len() < MOST_TRANSITIONS
    }

    pub fn child(&self, key: Key, attributes: Attributes) -> Option<ShapeRef> {
        self.transitions.borrow().get(&Transition::Add(key, attributes)).copied()
    }

    /// Keeps alive what an object of this shape needs.
    #[inline]
    pub fn trace(&self, tracer: &mut Tracer) {
        if self.is_dictionary {
            self.trace_dictionary(tracer);
        } else if tracer.is_major && !self.marked.get() {
            self.mark_line(tracer);
        }
    }

    fn trace_dictionary(&self, tracer: &mut Tracer) {
        self.prototype.get().trace(tracer);
        self.table.borrow().entries.iter().for_each(|entry| entry.key.trace(tracer));
        if tracer.is_major {
            self.marked.set(true);
            self.dictionary.heir_root.get().inspect(|root| root.mark_line(tracer));
            self.dictionary.instance_root.get().inspect(|root| root.mark_line(tracer));
        }
    }

    fn mark_line(&self, tracer: &mut Tracer) {
        let line = std::iter::successors(Some(self), |shape| shape.parent);
        line.take_while(|shape| !shape.marked.replace(true)).for_each(|shape| shape.trace_own(tracer));
    }

    /// Visits what a shared shape adds to its parent.
    fn trace_own(&self, tracer: &mut Tracer) {
        match self.last_key() {
            Some(key) => key.trace(tracer),
            None => self.prototype.get().trace(tracer),
        }
    }
}

/// Owns the shapes of a realm.
pub struct Shapes {
    all: Vec<*mut Shape>,
    /// The shapes before this position have been through a collection.
    old: usize,
    pub null_root: ShapeRef,
    /// Shapes that the realm itself refers to.
    pub permanent: Vec<ShapeRef>,
}

impl Shapes {
    pub fn new() -> Shapes {
        let mut all = Vec::new();
        let null_root = own(&mut all, Shape::new(None, Class::Ordinary, Rc::default()));
        Shapes { all, old: 0, null_root, permanent: vec![null_root] }
    }

    fn iter(&self, first: usize) -> impl Iterator<Item = &Shape> {
        // SAFETY: the list owns these boxes.
        self.all[first..].iter().map(|&shape| unsafe { &*shape })
    }

    /// A minor collection does not mark shapes, so it keeps whatever the new shared ones refer to.
    pub fn trace_roots(&mut self, tracer: &mut Tracer) {
        if tracer.is_major {
            self.permanent.iter().for_each(|shape| shape.trace(tracer));
        } else {
            self.iter(self.old)
                .filter(|shape| !shape.is_dictionary)
                .for_each(|shape| shape.trace_own(tracer));
        }
        self.old = self.all.len();
    }

    /// Frees the unmarked shapes, and returns about how many bytes the rest take.
    pub fn sweep(&mut self) -> usize {
        let mut bytes = 0;
        for shape in self.iter(0).filter(|shape| shape.marked.get()) {
            shape.transitions.borrow_mut().retain(|_, child| child.marked.get());
            bytes +=
                SHAPE_BYTES + ENTRY_BYTES * if shape.is_dictionary { shape.count.get() as usize } else { 1 };
        }
        // SAFETY: the list owns these boxes, and no live object, shape or cache names an unmarked one.
        self.all.retain(|&shape| unsafe {
            let live = (*shape).marked.replace(false);
            if !live {
                drop(Box::from_raw(shape));
            }
            live
        });
        self.old = self.all.len();
        bytes
    }
}

fn own(all: &mut Vec<*mut Shape>, shape: Shape) -> ShapeRef {
    let pointer = Box::into_raw(Box::new(shape));
    all.push(pointer);
    // SAFETY: the box lives until a collection finds no user, and callers store the shape in an
    // object, or pin it, before they allocate.
    unsafe { &*pointer }
}

impl Drop for Shapes {
    fn drop(&mut self) {
        // SAFETY: the list owns these boxes, and the realm is gone.
        self.all.drain(..).for_each(|shape| drop(unsafe { Box::from_raw(shape) }));
    }
}

impl Realm {
    fn adopt_shape(&mut self, shape: Shape, new_entries: usize) -> ShapeRef {
        self.count_shape_bytes(SHAPE_BYTES + new_entries * ENTRY_BYTES);
        own(&mut self.shapes.all, shape)
    }

    pub(crate) fn count_shape_bytes(&mut self, bytes: usize) {
        self.heap.shape_bytes += bytes;
        self.note_external_bytes(bytes);
    }

    /// The empty shape of ordinary objects with this prototype. It lives as long as the prototype.
    #[inline]
    pub(crate) fn ordinary_root(&mut self, prototype: Option<Object>) -> ShapeRef {
        let Some(prototype) = prototype else { return self.shapes.null_root };
        prototype.shape().dictionary.heir_root.get().unwrap_or_else(|| self.new_root(prototype))
    }

    #[cold]
    fn new_root(&mut self, prototype: Object) -> ShapeRef {
        prototype.become_prototype(self);
        let root = self.adopt_shape(Shape::new(Some(prototype), Class::Ordinary, Rc::default()), 0);
        prototype.shape().dictionary.heir_root.set(Some(root));
        prototype.shape().dictionary.heir_slots.set(2);
        root
    }

    pub(crate) fn root_shape(&mut self, prototype: Option<Object>, class: Class) -> ShapeRef {
        let ordinary = self.ordinary_root(prototype);
        let transition = Transition::Class(match class {
            Class::Ordinary => return ordinary,
            Class::Array => 1,
            Class::LazyFunction => 2,
            Class::Exotic(exotic) => std::ptr::from_ref(exotic) as usize,
            Class::Record(form) => std::ptr::from_ref(form) as usize,
        });
        ordinary.transitions.borrow_mut().entry(transition).or_insert_with(|| {
            self.adopt_shape(
                Shape { parent: Some(ordinary), ..Shape::new(prototype, class, Rc::default()) },
                0,
            )
        })
    }

    /// The slot that a new property of an object of this shape gets.
    #[inline]
    pub(crate) fn next_slot(&mut self, shape: ShapeRef, key: Key, attributes: Attributes) -> u32 {
        let form = shape.form().filter(|_| !attributes.has(Attributes::ACCESSOR));
        form.and_then(|form| self.field_slot(form.layout(), key)).unwrap_or(shape.used.get())
    }

    /// The shared shape with one more property.
    pub(crate) fn child_shape(&mut self, parent: ShapeRef, key: Key, attributes: Attributes) -> ShapeRef {
        parent.transitions.borrow_mut().entry(Transition::Add(key, attributes)).or_insert_with(|| {
            let copied =
                if parent.table.borrow().entries.len() == parent.count.get() as usize { 0 } else { 1 };
            let table = match copied {
                0 => Rc::clone(&parent.table),
                _ => Rc::new(RefCell::new(Table::from_entries(parent.entries()))),
            };
            let slot = self.next_slot(parent, key, attributes);
            table.borrow_mut().push(key, attributes, slot);
            let is_plain_data = parent.is_plain_data && attributes == Attributes::ALL && !key.is_private();
            let child = Shape {
                parent: Some(parent),
                used: Cell::new(parent.used.get().max(slot + 1)),
                is_plain_data,
                ..Shape::new(parent.prototype.get(), parent.class, table)
            };
            self.adopt_shape(child, 1 + copied * parent.count.get() as usize)
        })
    }

    /// The shared shape that has the keys of `model` under `root`.
    pub(crate) fn extend_shape(
        &mut self,
        root: ShapeRef,
        model: ShapeRef,
        attributes: impl Fn(&Entry) -> Attributes,
    ) -> ShapeRef {
        let add = |shape, entry: &Entry| {
            entry.key.map_or(shape, |key| self.child_shape(shape, key, attributes(entry)))
        };
        model.entries().iter().fold(root, add)
    }

    /// A dictionary like `model`, with a new identity. It takes over the table of a dictionary.
    pub(crate) fn dictionary_like(&mut self, model: ShapeRef) -> ShapeRef {
        let (table, new_entries) = if model.is_dictionary {
            (model.table.take(), 0)
        } else {
            (Table::from_entries(model.entries()), model.count.get() as usize)
        };
        let base = Shape::new(model.prototype.get(), model.class, Rc::new(RefCell::new(table)));
        let dictionary =
            Dictionary { cached: Cell::new(false), cached_stores: Cell::new(0), ..model.dictionary.clone() };
        let used = model.used.clone();
        self.adopt_shape(
            Shape { is_dictionary: true, is_plain_data: false, used, dictionary, ..base },
            new_entries,
        )
    }
}
