//! Reads of methods, getters and setters that the compiler expects an object to inherit.

use std::ops::Deref;

use crate::cache::{Dispatch, Load, PropertySite, Role, ShapeSite};
use crate::site::{LoadSite, WaySite};
use crate::{Code, Realm, Result, Value};

/// A value that is about to be called, with its code at hand.
#[derive(Clone, Copy)]
pub struct Callee {
    pub(crate) value: Value,
    /// Null unless it is a closure.
    pub(crate) code: *const Code,
}

impl Deref for Callee {
    type Target = Value;

    #[inline(always)]
    fn deref(&self) -> &Value {
        &self.value
    }
}

impl Callee {
    /// What a variable holds before it is assigned.
    pub const PLACEHOLDER: Callee = Callee { value: Value::UNDEFINED, code: std::ptr::null() };

    #[inline(always)]
    pub(crate) fn of(value: Value) -> Callee {
        let code = value.as_object().and_then(crate::Object::code);
        Callee { value, code: code.map_or(std::ptr::null(), std::ptr::from_ref) }
    }

    /// As [`Value::runs`].
    #[inline(always)]
    pub fn runs(self, code: &'static Code) -> bool {
        std::ptr::eq(self.code, code)
    }
}

impl Value {
    /// Reads a method of objects of several classes. Only own entries fill the site.
    #[inline(always)]
    pub fn method(self, cx: &mut Realm, line: u32, site: &LoadSite, selector: u32) -> Result<Callee> {
        match site.name().inherited(self, selector, Role::Method) {
            Some(method) => Ok(method),
            None => self.method_missed(cx, line, site, selector),
        }
    }

    #[cold]
    #[inline(never)]
    fn method_missed(self, cx: &mut Realm, line: u32, site: &LoadSite, selector: u32) -> Result<Callee> {
        let learn = || site.learn_inherited(cx, self.as_object()?, selector, Role::Method);
        site.cached(self).or_else(learn).map_or_else(|| site.load(cx, line, self), Ok).map(Callee::of)
    }

    /// Reads a method of objects of one class, which is expected to be a closure of `code`. Only that fills the site.
    #[inline(always)]
    pub fn sole_method(
        self,
        cx: &mut Realm,
        line: u32,
        site: &WaySite,
        selector: u32,
        code: &'static Code,
    ) -> Result<Callee> {
        match site.held_method(self) {
            Some(value) => Ok(Callee { value, code }),
            None => self.sole_method_missed(cx, line, site, selector, code),
        }
    }

    #[cold]
    #[inline(never)]
    fn sole_method_missed(
        self,
        cx: &mut Realm,
        line: u32,
        site: &WaySite,
        selector: u32,
        code: &'static Code,
    ) -> Result<Callee> {
        let Some(method) = site.name().inherited(self, selector, Role::Method) else {
            return self.unknown_method(cx.at(line), site, selector);
        };
        if method.runs(code) && (site.is_due() || site.shape().get() == 0) {
            site.hold_method(cx, self.known_object(), method.value);
        }
        Ok(method)
    }

    #[inline(never)]
    fn unknown_method(self, cx: &mut Realm, site: &WaySite, selector: u32) -> Result<Callee> {
        let key = site.name().key(cx);
        let inherited =
            self.as_object().and_then(|object| site.learn_inherited(cx, object, selector, Role::Method));
        inherited.map_or_else(|| self.get_property(cx, key), Ok).map(Callee::of)
    }

    /// The getter or setter that this inherits, or else `undefined`. Finding it runs no script.
    #[inline(always)]
    pub fn accessor(self, cx: &mut Realm, site: &LoadSite, selector: u32, role: Role) -> Callee {
        match site.name().inherited(self, selector, role) {
            Some(accessor) => accessor,
            None => self.accessor_missed(cx, site, selector, role),
        }
    }

    #[cold]
    #[inline(never)]
    fn accessor_missed(self, cx: &mut Realm, site: &LoadSite, selector: u32, role: Role) -> Callee {
        let object = self.as_object().filter(|_| site.cached(self).is_none());
        Callee::of(
            object.and_then(|object| site.learn_inherited(cx, object, selector, role)).unwrap_or_default(),
        )
    }
}
