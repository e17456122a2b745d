//! How an object departs from the ordinary internal methods.

use super::flag;
use super::shape::Class;
use crate::{Descriptor, Key, Keys, Object, Property, Realm, Result, Scope, Value};

type KeyHook<T> = fn(&mut Realm, Object, Key) -> Result<T>;
type DefineHook = fn(&mut Realm, Object, Key, Descriptor) -> Result<bool>;
type BindingHook = fn(&mut Realm, Object, Key) -> Option<Scope>;
type GetHook = fn(&mut Realm, Object, Key, Value) -> Result<Value>;
type SetHook = fn(&mut Realm, Object, Key, Value, Value) -> Result<bool>;
type SetPrototypeHook = fn(&mut Realm, Object, Option<Object>) -> Result<bool>;
type Hook<T> = fn(&mut Realm, Object) -> Result<T>;

/// Replacements for internal methods. A missing one is the ordinary algorithm, built on the others,
/// and a hook reaches that through the `ordinary_` methods of [`Object`]. Declare it as a `static`,
/// because its address tells shapes apart.
pub struct Exotic {
    /// The keys that the hooks want to see. All others are ordinary, and can be cached.
    pub intercepts: fn(Key) -> bool,
    pub get_own_property: Option<KeyHook<Option<Property>>>,
    pub define_own_property: Option<DefineHook>,
    pub has_property: Option<KeyHook<bool>>,
    /// The scope whose first slot a read of this key gives, from now until [`Realm::flush_caches`].
    pub binding: Option<BindingHook>,
    /// Takes the receiver last.
    pub get: Option<GetHook>,
    /// Takes the value, then the receiver.
    pub set: Option<SetHook>,
    pub delete: Option<KeyHook<bool>>,
    pub own_keys: Option<Hook<Keys>>,
    pub get_prototype_of: Option<Hook<Option<Object>>>,
    pub set_prototype_of: Option<SetPrototypeHook>,
    pub is_extensible: Option<Hook<bool>>,
    pub prevent_extensions: Option<Hook<bool>>,
}

impl Exotic {
    /// Sees every key and replaces nothing: the base for `..`.
    pub const ORDINARY: Exotic = Exotic {
        intercepts: |_| true,
        get_own_property: None,
        define_own_property: None,
        has_property: None,
        binding: None,
        get: None,
        set: None,
        delete: None,
        own_keys: None,
        get_prototype_of: None,
        set_prototype_of: None,
        is_extensible: None,
        prevent_extensions: None,
    };
}

impl Object {
    #[inline]
    pub fn exotic(self) -> Option<&'static Exotic> {
        match self.shape().class {
            Class::Exotic(exotic) => Some(exotic),
            _ => None,
        }
    }

    /// The hooks, if they want to see this key.
    #[inline]
    pub(crate) fn hooks_for(self, key: Key) -> Option<&'static Exotic> {
        if self.has_flag(flag::EXOTIC) {
            self.exotic().filter(|exotic| (exotic.intercepts)(key))
        } else {
            None
        }
    }
}
