//! Layouts: the lists of names that the compiler predicts for the objects of a constructor or a literal.
//!
//! An object gets its layout at birth and keeps it for life. Slot `k` belongs to the `k`th name: it holds
//! the value if that is an own data property, and otherwise a hole. The shape still records order and
//! attributes, and other names get later slots, so no script can make an offset wrong.

use std::cell::{Cell, OnceCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::{Class, ShapeRef};
use super::{keep_alive, write_values};
use crate::heap::{CellRef, Header, Kind, SMALLEST_OBJECT, SizeClass};
use crate::{Attributes, Key, Object, Realm, Symbol, ToKey, Value};

pub(crate) const FIRST_FIELD: usize = size_of::<(Header, ShapeRef)>();
pub const MOST_FIELDS: usize = 512;
/// Ids are negative as lengths, so that a test for a dense element fails on them.
const FIRST_ID: u32 = 1 << 31 | 1;
/// The ids that the primary table may take. Those of other tables follow.
const PRIMARY_IDS: u32 = 1 << 20;
/// So that a claim holds an id and a slot.
const SLOT_BITS: u32 = MOST_FIELDS.ilog2();
/// How many times a layout gains room for names that were not predicted, and how much each time.
const MOST_WIDENINGS: usize = 8;
const SLOTS_PER_WIDENING: usize = 2;

/// A layout, as emitted. In a table, those that extend it come straight after it.
pub struct LayoutSpec {
    pub names: &'static [&'static str],
    /// The slots whose names are private, each with the position of the layout that has it first.
    pub privates: &'static [(u32, u32)],
}

/// The layouts of one compilation.
pub struct LayoutTable {
    pub layouts: &'static [LayoutSpec],
    /// It is that of an executable's own scripts. A realm has only one such, so its ids are constants.
    pub is_primary: bool,
}

pub static NO_LAYOUTS: LayoutTable = LayoutTable { layouts: &[], is_primary: false };

/// How emitted code names a layout.
#[derive(Clone, Copy)]
pub struct LayoutRef {
    pub position: u32,
    /// It and those that extend it.
    pub family: u32,
    pub fields: u32,
    /// As its table says.
    pub is_primary: bool,
}

/// The layout that a constructor gives its objects.
#[derive(Clone, Copy)]
pub enum InstanceLayout {
    None,
    Own(LayoutRef),
    /// Several classes share this constructor, which leaves the work to their method of this name.
    OfMethod(&'static str),
}

/// A [`LayoutTable`] in one realm.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Layouts {
    first_id: u64,
    first: *const Layout,
}

pub(crate) struct Layout {
    /// The shape of a literal with every field, while that is known and has this layout.
    literal: Cell<Option<(ShapeRef, &'static Form)>>,
    /// The same shape, if its form is the first.
    first_literal: Cell<Option<ShapeRef>>,
    spec: &'static LayoutSpec,
    id: u32,
    first_id: u32,
    slots: OnceCell<FxHashMap<Key, u32>>,
    forms: [OnceCell<Box<Form>>; MOST_WIDENINGS + 1],
    widenings: Cell<u8>,
    is_abandoned: Cell<bool>,
}

/// A layout, in a cell of one size.
pub struct Form {
    header: Header,
    pub(crate) size: SizeClass,
    /// The slots in the cell.
    pub(crate) slots: u32,
    layout: *const Layout,
}

#[derive(Default)]
pub(crate) struct Registry {
    tables: FxHashMap<*const LayoutTable, Box<[Layout]>>,
    count: u32,
    has_primary: bool,
    /// The private slots that belong to a name.
    claims: FxHashSet<u32>,
}

/// What a private name holds once a slot is its own. Each evaluation of a class makes new names, and only
/// the first gets the slots.
#[inline(always)]
fn claim(id: u32, slot: u32) -> u32 {
    id << SLOT_BITS | slot
}

impl Layouts {
    #[inline(always)]
    fn id(self, layout: LayoutRef) -> u32 {
        (if layout.is_primary { FIRST_ID } else { self.first_id as u32 }) + layout.position
    }

    pub(crate) fn to_words(self) -> [u64; 2] {
        [self.first_id, self.first as u64]
    }

    #[inline(always)]
    pub(crate) fn get(self, layout: LayoutRef) -> &'static Layout {
        // SAFETY: emitted code names only the layouts of its own table, which live as long as the realm.
        unsafe { &*self.first.add(layout.position as usize) }
    }

    /// Whether an object has this layout, or one that extends it.
    #[inline(always)]
    pub(crate) fn covers(self, layout: LayoutRef, object: Object) -> bool {
        object.header().length.get().wrapping_sub(self.id(layout)) < layout.family
    }

    /// Whether a private slot, which `layout` has first, belongs to this name.
    #[inline(always)]
    pub(crate) fn is_slot_of(self, layout: LayoutRef, slot: u32, name: Value) -> bool {
        name.as_symbol().is_some_and(|name| name.0.header().length.get() == claim(self.id(layout), slot))
    }
}

/// The cell for so many slots, and its header.
#[inline(always)]
fn cell_for(id: u32, slots: usize) -> (SizeClass, u32, Header) {
    let size = SizeClass::fitting((FIRST_FIELD + slots * size_of::<Value>()).max(SMALLEST_OBJECT));
    let room = ((size.bytes() - FIRST_FIELD) / size_of::<Value>()) as u32;
    (size, room, Header::new(Kind::Ordinary, 0, if room > 255 { 255 } else { room as u8 }, id))
}

impl Layout {
    pub fn field_count(&self) -> u32 {
        self.spec.names.len() as u32
    }

    fn set_literal(&self, literal: Option<(ShapeRef, &'static Form)>) {
        self.literal.set(literal);
        self.first_literal.set(literal.filter(|(_, form)| form.is_first()).map(|(shape, _)| shape));
    }

    /// That of a public name.
    pub fn slot_of(&self, name: &str) -> Option<usize> {
        let is_public = |slot: usize| self.spec.privates.iter().all(|private| private.0 as usize != slot);
        (0..self.spec.names.len()).find(|&slot| self.spec.names[slot] == name && is_public(slot))
    }
}

impl Form {
    #[inline(always)]
    pub(crate) fn layout(&self) -> &'static Layout {
        // SAFETY: the layout owns this form, and lives as long as the realm.
        unsafe { &*self.layout }
    }

    /// Whether it has not been widened, so that its size and header are known at build time.
    pub(crate) fn is_first(&self) -> bool {
        self.layout().forms[0].get().is_some_and(|first| std::ptr::eq(&**first, self))
    }

    /// # Safety
    /// `cell` must be fresh and of this form's size, and `shape` of this form. The caller must fill the
    /// slots that the shape counts before it allocates.
    #[inline(always)]
    pub(crate) unsafe fn start(&self, cell: CellRef, shape: ShapeRef) -> Object {
        // SAFETY: the caller vouches for the room.
        unsafe {
            cell.field::<Header>(0).copy_from_nonoverlapping(&self.header, 1);
            cell.field::<ShapeRef>(size_of::<Header>()).write(shape);
        }
        Object(cell)
    }
}

impl Object {
    #[inline(always)]
    pub(crate) fn has_layout(self) -> bool {
        self.header().length.get().cast_signed() < 0
    }

    /// # Safety
    /// The object must have a layout with these fields.
    #[inline(always)]
    pub(crate) unsafe fn clear_fields(self, fields: std::ops::Range<usize>) {
        for field in fields {
            // SAFETY: the caller vouches for it. Volatile, as vectorising so short a loop only makes it larger.
            unsafe { self.0.field::<Value>(FIRST_FIELD).add(field).write_volatile(Value::EMPTY) };
        }
    }
}

impl Realm {
    pub(crate) fn layouts_of(&mut self, table: &'static LayoutTable) -> Layouts {
        let Registry { tables, count, has_primary, .. } = &mut self.layouts;
        let layouts = tables.entry(table).or_insert_with(|| {
            let first_id = if table.is_primary {
                assert!(!std::mem::replace(has_primary, true), "a realm runs one executable's scripts");
                FIRST_ID
            } else {
                FIRST_ID + PRIMARY_IDS + std::mem::replace(count, *count + table.layouts.len() as u32)
            };
            assert!(
                (*count as usize).max(table.layouts.len()) < PRIMARY_IDS as usize,
                "no program has a million layouts"
            );
            let layout = |(id, spec): (u32, &'static LayoutSpec)| {
                assert!(spec.names.len() <= MOST_FIELDS, "the compiler bounds a layout");
                Layout {
                    literal: Cell::new(None),
                    first_literal: Cell::new(None),
                    spec,
                    id,
                    first_id,
                    slots: OnceCell::new(),
                    forms: Default::default(),
                    widenings: Cell::new(0),
                    is_abandoned: Cell::new(false),
                }
            };
            (first_id..).zip(table.layouts).map(layout).collect()
        });
        Layouts {
            first_id: layouts.first().map_or(FIRST_ID, |first| first.id).into(),
            first: layouts.as_ptr(),
        }
    }

    /// The slot that a layout has for a key.
    pub(crate) fn field_slot(&mut self, layout: &Layout, key: Key) -> Option<u32> {
        match key.as_symbol() {
            Some(name) => self.private_slot(layout, name),
            None => layout.slots.get()?.get(&key).copied(),
        }
    }

    fn private_slot(&mut self, layout: &Layout, name: Symbol) -> Option<u32> {
        let (held, description) = (&name.0.header().length, name.description()?.flat_units()?);
        let claims = &mut self.layouts.claims;
        layout.spec.privates.iter().filter(|_| name.is_private()).find_map(|&(slot, declarer)| {
            let claim = claim(layout.first_id + declarer, slot);
            if held.get() == 0 && description.is(layout.spec.names[slot as usize]) && claims.insert(claim) {
                held.set(claim);
            }
            (held.get() == claim).then_some(slot)
        })
    }

    /// The form that a layout's objects get from now on, unless it has been abandoned.
    fn current_form(&mut self, layout: &'static Layout) -> Option<&'static Form> {
        let LayoutSpec { names, privates } = *layout.spec;
        layout.slots.get_or_init(|| {
            let public =
                (0..).zip(names).filter(|(slot, _)| !privates.iter().any(|private| private.0 == *slot));
            public.map(|(slot, name)| (name.to_key(self), slot)).collect()
        });
        let widenings = usize::from(layout.widenings.get());
        let form = layout.forms[widenings].get_or_init(|| {
            let (size, slots, header) = cell_for(layout.id, names.len() + widenings * SLOTS_PER_WIDENING);
            Box::new(Form { header, size, slots, layout })
        });
        (!layout.is_abandoned.get()).then_some(form)
    }

    /// Gives later objects room for more names than were predicted.
    pub(super) fn widen_layout(&mut self, outgrown: &'static Form, prototype: Option<Object>) {
        let layout = outgrown.layout();
        let widenings = usize::from(layout.widenings.get());
        let is_current = layout.forms[widenings].get().is_some_and(|form| std::ptr::eq(&**form, outgrown));
        if is_current && widenings < MOST_WIDENINGS {
            layout.widenings.set(layout.widenings.get() + 1);
            layout.set_literal(None);
        }
        self.renew_instance_root(layout, prototype);
    }

    /// An object with a layout keeps its indices in a dictionary, so later ones are better off with none.
    pub(super) fn abandon_layout(&mut self, form: &'static Form, prototype: Option<Object>) {
        form.layout().is_abandoned.set(true);
        form.layout().set_literal(None);
        self.renew_instance_root(form.layout(), prototype);
    }

    fn renew_instance_root(&mut self, layout: &'static Layout, prototype: Option<Object>) {
        let gives_it = |prototype: &Object| {
            prototype.shape().dictionary.instance_form.get().is_some_and(|form| form.layout().id == layout.id)
        };
        if let Some(prototype) = prototype.filter(gives_it) {
            self.set_instance_root(prototype, Some(layout));
        }
    }

    fn set_instance_root(&mut self, prototype: Object, layout: Option<&'static Layout>) {
        let form = layout.and_then(|layout| self.current_form(layout));
        let root = self.root_shape(Some(prototype), form.map_or(Class::Ordinary, Class::Record));
        let traits = &prototype.shape().dictionary;
        traits.instance_form.set(form);
        let old = traits.instance_root.replace(Some(root));
        if !old.is_some_and(|old| std::ptr::eq(old, root)) && traits.has_blueprints.take() {
            self.caches.flush();
        }
    }

    /// The first constructor with a layout to use a prototype gives that layout to all its later instances.
    /// Says whether `constructor` is such a one.
    #[inline(always)]
    pub(crate) fn choose_layout(&mut self, constructor: Object, prototype: Object) -> bool {
        let has_layout = constructor.code().is_some_and(|code| !matches!(code.layout, InstanceLayout::None));
        if has_layout && prototype.shape().dictionary.instance_root.get().is_none() {
            self.adopt_layout(constructor, prototype);
        }
        has_layout
    }

    #[cold]
    #[inline(never)]
    fn adopt_layout(&mut self, constructor: Object, prototype: Object) {
        let code = constructor.code().and_then(|code| match code.layout {
            InstanceLayout::OfMethod(name) => prototype.peek(self, name)?.value()?.as_object()?.code(),
            _ => Some(code),
        });
        let layout = code.and_then(|code| match code.layout {
            InstanceLayout::Own(layout) => Some(self.layouts_of(code.sites.layouts).get(layout)),
            _ => None,
        });
        self.set_instance_root(prototype, layout);
    }

    /// An ordinary object with no property yet, of the layout that has been chosen for `prototype`.
    #[inline]
    pub(crate) fn new_heir(&mut self, prototype: Object) -> Object {
        let traits = &prototype.shape().dictionary;
        let Some((form, root)) = traits.instance_form.get().zip(traits.instance_root.get()) else {
            return self.new_object_of_kind(Kind::Ordinary, Some(prototype));
        };
        let cell = self.allocate_in(form.size);
        // The prototype keeps the root alive through the allocation.
        keep_alive(Some(prototype));
        // SAFETY: the cell, the root and the count are all the form's.
        unsafe {
            let object = form.start(cell, root);
            object.clear_fields(0..root.used.get() as usize);
            object
        }
    }

    /// The same, if the layout is the predicted one and no collection is due.
    #[inline(always)]
    pub(crate) fn try_new_heir(
        &mut self,
        prototype: Object,
        layouts: Layouts,
        layout: LayoutRef,
    ) -> Option<Object> {
        let traits = &prototype.shape().dictionary;
        let form =
            traits.instance_form.get().filter(|form| form.header.length.get() == layouts.id(layout))?;
        let (root, cell) = (traits.instance_root.get()?, self.try_allocate_in(form.size)?);
        // SAFETY: the cell and the root are the form's, and emitted code states its layouts' sizes truly.
        unsafe {
            let object = form.start(cell, root);
            object.clear_fields(0..layout.fields as usize);
            Some(object)
        }
    }

    /// An object in the first form of a layout, unless that would take a collection.
    ///
    /// # Safety
    /// `shape` must be of that form, and count just these slots, which are the layout's fields.
    #[inline(always)]
    pub(crate) unsafe fn try_new_record(
        &mut self,
        layouts: Layouts,
        layout: LayoutRef,
        shape: ShapeRef,
        fields: &[Value],
    ) -> Option<Object> {
        let (size, _, header) = cell_for(layouts.id(layout), fields.len());
        let cell = self.try_allocate_in(size)?;
        // SAFETY: the fresh cell has room for all three.
        unsafe {
            cell.field::<Header>(0).write(header);
            cell.field::<ShapeRef>(size_of::<Header>()).write(shape);
            write_values(cell.field(FIRST_FIELD), fields);
        }
        Some(Object(cell))
    }

    /// A literal with a value for each of the layout's names, in their order.
    #[inline(always)]
    pub(crate) fn new_literal(&mut self, layouts: Layouts, layout: LayoutRef, values: &[Value]) -> Object {
        let values = &values[..layout.fields as usize];
        if let Some(shape) = layouts.get(layout).first_literal.get()
            // SAFETY: that shape is of the first form, and counts a slot for each name.
            && let Some(object) = unsafe { self.try_new_record(layouts, layout, shape, values) }
        {
            return object;
        }
        self.new_literal_slowly(layouts.get(layout), values)
    }

    #[cold]
    #[inline(never)]
    fn new_literal_slowly(&mut self, layout: &'static Layout, values: &[Value]) -> Object {
        let Some((shape, form)) = layout.literal.get().or_else(|| self.literal_form(layout)) else {
            let object = self.new_object_for_data(values.len());
            for (name, &value) in layout.spec.names.iter().zip(values) {
                let key = name.to_key(self);
                object.try_add_cached(self, key, value);
            }
            return object;
        };
        let cell = self.allocate_in(form.size);
        // SAFETY: the shape is the form's, is permanent, and counts a slot for each value.
        unsafe {
            write_values(cell.field(FIRST_FIELD), values);
            form.start(cell, shape)
        }
    }

    fn literal_form(&mut self, layout: &'static Layout) -> Option<(ShapeRef, &'static Form)> {
        // This interns the names, so nothing is collected while only we hold the shapes.
        let form = self.current_form(layout)?;
        let root = self.root_shape(Some(self.object_prototype()), Class::Record(form));
        let shape = layout.spec.names.iter().fold(root, |shape, name| {
            let key = name.to_key(self);
            self.child_shape(shape, key, Attributes::ALL)
        });
        self.shapes.permanent.push(shape);
        layout.set_literal(Some((shape, form)));
        layout.literal.get()
    }
}
