//! Lists of Rust values on their way into a call.

use jsmelt_core::Value;
use serde::Serialize;

use crate::embed::session::{Attempt, Session};

/// `Serialize`, in a form that can be a trait object.
#[doc(hidden)]
pub trait ToScript {
    fn to_script(&self, session: &mut Session) -> Attempt<Value>;
}

impl<T: Serialize> ToScript for T {
    #[inline]
    fn to_script(&self, session: &mut Session) -> Attempt<Value> {
        session.import(self)
    }
}

/// The arguments of a call into a script: a tuple of up to eight `Serialize` values, or a slice of
/// any length. One argument is written `(value,)`, and none `()`.
pub trait Arguments {
    #[doc(hidden)]
    fn visit<R>(&self, visitor: impl FnOnce(&[&dyn ToScript]) -> R) -> R;
}

impl<T: Serialize> Arguments for &[T] {
    fn visit<R>(&self, visitor: impl FnOnce(&[&dyn ToScript]) -> R) -> R {
        visitor(&self.iter().map(|value| value as &dyn ToScript).collect::<Vec<_>>())
    }
}

/// An optional argument, which is `undefined` when it is absent, and not `null`.
#[doc(hidden)]
pub struct OrUndefined<T>(pub Option<T>);

impl<T: Serialize> ToScript for OrUndefined<T> {
    fn to_script(&self, session: &mut Session) -> Attempt<Value> {
        self.0.as_ref().map_or(Ok(Value::UNDEFINED), |value| session.import(value))
    }
}

/// The arguments of a generated function: its named ones, and then the rest.
#[doc(hidden)]
pub struct Prepared<'a>(Vec<&'a dyn ToScript>);

#[doc(hidden)]
impl<'a> Prepared<'a> {
    pub fn new(named: &[&'a dyn ToScript], rest: &'a [impl Serialize]) -> Self {
        Prepared(named.iter().copied().chain(rest.iter().map(|value| value as &dyn ToScript)).collect())
    }
}

impl Arguments for Prepared<'_> {
    fn visit<R>(&self, visitor: impl FnOnce(&[&dyn ToScript]) -> R) -> R {
        visitor(&self.0)
    }
}

/// Calls a macro with each list of up to eight type names and their positions.
macro_rules! for_each_arity {
    ($apply:ident) => {
        $apply!();
        $apply!(A 0);
        $apply!(A 0 B 1);
        $apply!(A 0 B 1 C 2);
        $apply!(A 0 B 1 C 2 D 3);
        $apply!(A 0 B 1 C 2 D 3 E 4);
        $apply!(A 0 B 1 C 2 D 3 E 4 F 5);
        $apply!(A 0 B 1 C 2 D 3 E 4 F 5 G 6);
        $apply!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7);
    };
}
pub(crate) use for_each_arity;

macro_rules! tuple_arguments {
    ($($type:ident $index:tt)*) => {
        impl<$($type: Serialize),*> Arguments for ($($type,)*) {
            #[inline]
            fn visit<R>(&self, visitor: impl FnOnce(&[&dyn ToScript]) -> R) -> R {
                visitor(&[$(&self.$index),*])
            }
        }
    };
}

for_each_arity!(tuple_arguments);

impl Session<'_> {
    /// Converts `arguments` into a place that the collector sees: the stack, or for many, a list.
    #[inline]
    pub(crate) fn with_arguments<R>(
        &mut self,
        arguments: &[&dyn ToScript],
        body: impl FnOnce(&mut Self, &[Value]) -> Attempt<R>,
    ) -> Attempt<R> {
        let mut few = [Value::UNDEFINED; 8];
        if let Some(values) = few.get_mut(..arguments.len()) {
            for (value, argument) in values.iter_mut().zip(arguments) {
                *value = ToScript::to_script(*argument, self)?;
            }
            return body(self, values);
        }
        let many = self.cx.new_list();
        for argument in arguments {
            let value = ToScript::to_script(*argument, self)?;
            many.push(self.cx, value);
        }
        body(self, many.as_slice())
    }
}
