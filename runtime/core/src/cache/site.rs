//! What the kinds of site have in common.
//!
//! Nothing constructs a site: see [`super::module`]. So every field must be valid as zeros, and a kind with
//! a name or names is `repr(C)`, ends with them, and is padded to the common size.

use std::cell::Cell;

use super::{Access, Action, Entry};
use crate::{Key, Object, Realm, ToKey, Value};

/// A site that keeps missing takes a newer entry this often, in case its first shape was a rare one.
const MISSES_PER_REFILL: u8 = 64;

/// The address of a shape, which is only compared. Zero while a site is empty.
pub(crate) type ShapeAddress = Cell<usize>;

/// The last field of a site with a list of names.
pub(super) type SiteNames = &'static &'static [&'static str];

/// The last field of a site for one property.
#[repr(C)]
pub(crate) struct SiteName {
    /// The atom of `text`, once needed.
    pub(super) atom: Cell<Option<Value>>,
    text: &'static &'static str,
}

impl SiteName {
    /// The name of a property site is never an index.
    #[inline(always)]
    pub(crate) fn key(&self, cx: &mut Realm) -> Key {
        Key::decode(match self.atom.get() {
            Some(atom) => atom,
            None => self.intern(cx),
        })
    }

    #[cold]
    #[inline(never)]
    fn intern(&self, cx: &mut Realm) -> Value {
        let atom = cx.permanent_atom(self.text).into();
        self.atom.set(Some(atom));
        atom
    }
}

/// Whether a field of a site holds this very value. No value is zero, so it is one comparison.
#[inline(always)]
pub(super) fn is_held(field: &Cell<Option<Value>>, value: Value) -> bool {
    field.get().map_or(0, Value::bits) == value.bits()
}

/// A site that a flush empties.
pub(crate) trait Site: 'static {
    /// Whether the next flush will clear it.
    fn listed(&self) -> &Cell<bool>;

    fn clear(&self);

    /// Makes sure that the next flush clears this site.
    fn enlist(&self, cx: &mut Realm)
    where
        Self: Sized,
    {
        if !self.listed().replace(true) {
            // SAFETY: sites are made only by `sites_of`, and live as long as the realm with the list.
            cx.caches.filled_sites.push(unsafe { &*std::ptr::from_ref(self) });
        }
    }
}

/// A site whose entry is for receivers of one shape.
pub(crate) trait ShapeSite: Site + Sized {
    fn shape(&self) -> &ShapeAddress;

    fn misses(&self) -> &Cell<u8>;

    #[inline(always)]
    fn wants(&self, entry: &Entry) -> bool {
        (self.is_due() || self.shape().get() == 0) && entry.cacheable && !entry.overflows
    }

    /// Counts a miss, and says whether it is time to replace an entry.
    #[inline(always)]
    fn is_due(&self) -> bool {
        self.misses().set(self.misses().get().wrapping_add(1));
        self.misses().get().is_multiple_of(MISSES_PER_REFILL)
    }

    /// Counts a miss, unless the site is empty or due to take a newer entry.
    #[inline(always)]
    fn keeps_its_entry(&self) -> bool {
        let misses = self.misses().get().wrapping_add(1);
        let keeps = self.shape().get() != 0 && !misses.is_multiple_of(MISSES_PER_REFILL);
        if keeps {
            self.misses().set(misses);
        }
        keeps
    }

    /// Says which shape the site's other fields are now for.
    #[inline(always)]
    fn fill_for(&self, cx: &mut Realm, shape: usize) {
        self.shape().set(shape);
        self.enlist(cx);
    }

    #[inline(always)]
    fn matching(&self, receiver: Value) -> Option<Object> {
        match receiver.as_object() {
            Some(object) if object.shape().address() == self.shape().get() => Some(object),
            _ => None,
        }
    }
}

/// A [`ShapeSite`] for the property of one name.
pub(crate) trait PropertySite: ShapeSite {
    fn name(&self) -> &SiteName;

    /// The usual miss of a site that meets several shapes: the table has the answer, and the site has
    /// nothing to learn. It calls nothing, so that its callers need save no registers.
    #[inline(always)]
    fn load_from_table(&self, cx: &Realm, receiver: Value, takes_inherited: bool) -> Option<Value> {
        let key = Key::decode(self.name().atom.get()?);
        let Some(object) = receiver.as_object() else {
            // A site holds no primitive's property, as only objects have shapes.
            let prototype = cx.known_primitive_prototype(receiver)?;
            return prototype.get_from_table(cx, key).filter(|_| key != cx.common.length);
        };
        let entry = cx.caches.table.find(object.shape().address(), key, Access::Load)?;
        if entry.reads_slot() {
            (!takes_inherited && entry.target != 0 || entry.overflows || self.keeps_its_entry())
                .then(|| entry.slot_value(object))
        } else {
            (entry.action == Action::Binding).then(|| entry.bound_value())
        }
    }
}

/// Implements one of the traits above and those that it needs, by the fields of the same names. A flush
/// clears the fields in brackets.
macro_rules! impl_site {
    (Site for $type:ty [$($field:ident),+]) => {
        impl $crate::cache::site::Site for $type {
            #[inline(always)]
            fn listed(&self) -> &std::cell::Cell<bool> {
                &self.listed
            }

            fn clear(&self) {
                $(self.$field.take();)+
                self.listed.set(false);
            }
        }
    };
    (ShapeSite for $type:ty [$($field:ident),+]) => {
        impl_site!(Site for $type [$($field),+]);
        impl $crate::cache::site::ShapeSite for $type {
            #[inline(always)]
            fn shape(&self) -> &$crate::cache::site::ShapeAddress {
                &self.shape
            }

            #[inline(always)]
            fn misses(&self) -> &std::cell::Cell<u8> {
                &self.misses
            }
        }
    };
    (PropertySite for $type:ty [$($field:ident),+]) => {
        impl_site!(ShapeSite for $type [$($field),+]);
        impl $crate::cache::site::PropertySite for $type {
            #[inline(always)]
            fn name(&self) -> &$crate::cache::site::SiteName {
                &self.name
            }
        }
    };
}
pub(super) use impl_site;

impl Value {
    /// The key for a value that needs no conversion, and so runs no script.
    #[inline(always)]
    pub(crate) fn as_key(self, cx: &mut Realm) -> Option<Key> {
        match self.as_int() {
            Some(index) if index >= 0 => Some(Key::index(index.cast_unsigned())),
            _ => self.as_string().map(|string| string.to_key(cx)),
        }
    }
}
