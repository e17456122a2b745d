//! Calls whose callee the compiler has predicted: a test of the closure, and a Rust call with the arguments
//! in registers.

use super::{Frame, Function};
use crate::site::{ConstantSite, LoadSite};
use crate::{Code, LayoutRef, Layouts, Realm, Result, Value};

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

/// Runs a call of a constructor, after making its receiver.
#[macro_export]
macro_rules! construct {
    ($instance:ident = $receiver:expr, $call:expr) => {
        match $receiver {
            Ok($instance) => match $call {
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
        self.call_described(cx, line, Some(description), this, args)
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

    /// The receiver that `new` makes when this is `new.target`. The site is for `prototype`.
    #[inline(never)]
    pub fn new_receiver(self, cx: &mut Realm, line: u32, site: &LoadSite) -> Result<Value> {
        let prototype = site.load(cx, line, self)?;
        Ok(cx.new_receiver(self.known_object(), prototype).into())
    }

    /// The same, made in line if it has the predicted layout.
    #[inline(always)]
    pub fn new_record(
        self,
        cx: &mut Realm,
        line: u32,
        site: &ConstantSite,
        layouts: Layouts,
        layout: LayoutRef,
    ) -> Result<Value> {
        let prototype = site.cached_constant(self).and_then(Value::as_object);
        if let Some(prototype) = prototype
            && let Some(receiver) = cx.try_new_heir(prototype, layouts, layout)
        {
            return Ok(receiver.into());
        }
        self.new_record_slowly(cx, line, site)
    }

    #[cold]
    #[inline(never)]
    fn new_record_slowly(self, cx: &mut Realm, line: u32, site: &ConstantSite) -> Result<Value> {
        let prototype = self.constant(cx, line, site)?;
        Ok(cx.new_receiver(self.known_object(), prototype).into())
    }
}
