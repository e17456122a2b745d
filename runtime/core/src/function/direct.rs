//! Calls whose callee the compiler has predicted: a test of the closure, a frame, and a Rust call with the
//! arguments in registers.

use super::{Frame, Function};
use crate::cache::Role;
use crate::{Code, LayoutRef, Layouts, Realm, Result, Site, Value};

/// Runs a call of an emitted function within a frame.
#[macro_export]
macro_rules! enter {
    ($cx:ident, $frame:expr, $call:expr) => {{
        let frame = $frame;
        frame.push($cx);
        let result = $call;
        frame.pop($cx);
        result
    }};
}

/// The same for a constructor, after making its receiver.
#[macro_export]
macro_rules! construct {
    ($cx:ident, $instance:ident = $receiver:expr, $frame:expr, $call:expr) => {
        match $receiver {
            Ok($instance) => match $crate::enter!($cx, $frame, $call) {
                Ok(result) if !result.is_object() => Ok($instance),
                outcome => outcome,
            },
            thrown => thrown,
        }
    };
}

impl Value {
    /// Whether this is a closure of `code`. The methods below that take a closure need that to hold.
    #[inline(always)]
    pub fn runs(self, code: &'static Code) -> bool {
        crate::fast::is_closure_of(self, code)
    }

    /// The call of a callee that was not predicted. `description` names it if it is not a function.
    #[inline(never)]
    pub fn call_at(
        self,
        cx: &mut Realm,
        line: u32,
        description: &str,
        this: Value,
        args: &[Value],
    ) -> Result<Value> {
        cx.line = line;
        self.call_described(cx, Some(description), this, args)
    }

    #[inline(always)]
    pub fn function(self, _: &Realm) -> Function {
        Function(self.known_object())
    }

    /// The frame for a call of this closure from a line.
    #[inline(always)]
    pub fn called_at(self, cx: &Realm, line: u32) -> Frame {
        Frame::new(cx, self.known_object(), line, None)
    }

    /// The same for `new` and `super`. `new_target` must be an object.
    #[inline(always)]
    pub fn constructed_at(self, cx: &Realm, line: u32, new_target: Value) -> Frame {
        Frame::new(cx, self.known_object(), line, Some(new_target.known_object()))
    }

    /// The receiver that `new` makes when this is `new.target`. The site is for `prototype`.
    #[inline(never)]
    pub fn new_receiver(self, cx: &mut Realm, line: u32, site: &Site) -> Result<Value> {
        cx.line = line;
        let prototype = site.load_own(cx, self)?;
        Ok(cx.new_receiver(self.known_object(), prototype).into())
    }

    /// The same, made in line if it has the predicted layout.
    #[inline(always)]
    pub fn new_record(
        self,
        cx: &mut Realm,
        line: u32,
        site: &Site,
        layouts: Layouts,
        layout: LayoutRef,
    ) -> Result<Value> {
        let prototype = site.cached_own(self).and_then(Value::as_object);
        match prototype.and_then(|prototype| cx.try_new_heir(prototype, layouts, layout)) {
            Some(receiver) => Ok(receiver.into()),
            None => {
                std::hint::cold_path();
                self.new_receiver(cx, line, site)
            }
        }
    }

    /// Reads a property that is probably an inherited method. Only own entries fill the site.
    #[inline(always)]
    pub fn method(self, cx: &mut Realm, line: u32, site: &Site, selector: u32) -> Result<Value> {
        match site.inherited(self, selector, Role::Method) {
            Some(method) => Ok(method),
            None => self.method_missed(cx, line, site, selector),
        }
    }

    #[cold]
    #[inline(never)]
    fn method_missed(self, cx: &mut Realm, line: u32, site: &Site, selector: u32) -> Result<Value> {
        cx.line = line;
        let learn = || site.learn_inherited(cx, self.as_object()?, selector, Role::Method);
        site.cached_own(self).or_else(learn).map_or_else(|| site.load_own(cx, self), Ok)
    }

    /// The getter or setter that this inherits, or else `undefined`. Finding it runs no script.
    #[inline(always)]
    pub fn accessor(self, cx: &mut Realm, site: &Site, selector: u32, role: Role) -> Value {
        site.inherited(self, selector, role).unwrap_or_else(|| self.accessor_missed(cx, site, selector, role))
    }

    #[cold]
    #[inline(never)]
    fn accessor_missed(self, cx: &mut Realm, site: &Site, selector: u32, role: Role) -> Value {
        let object = self.as_object().filter(|_| site.cached_own(self).is_none());
        object.and_then(|object| site.learn_inherited(cx, object, selector, role)).unwrap_or_default()
    }
}
