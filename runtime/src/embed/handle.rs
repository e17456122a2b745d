//! Rooted handles: script values that Rust can keep anywhere, for as long as it likes.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use jsmelt_core as raw;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::dialect::Semantics;
use crate::embed::arguments::ToScript;
use crate::embed::convert::{self, Parcel, Wanted};
use crate::embed::roots::Root;
use crate::embed::session::{Attempt, Session};
use crate::{Arguments, Context, Result, Trace, Tracer};

/// Any script value, kept alive while a clone of this handle exists.
///
/// Handles go wherever a `Serialize` or `DeserializeOwned` value does, inside structs too, and pass
/// by reference. One that is used with another context, or after its own is dropped, gives an error.
///
/// ```
/// use jsmelt::{Context, Value, js};
///
/// let mut cx = Context::new();
/// let token: Value = js! { in cx; globalThis.secret = Symbol() }?;
/// assert_eq!(token.type_name(&mut cx)?, "symbol");
/// assert!(js! { in cx; @{token} === secret }?);
/// # Ok::<(), jsmelt::Error>(())
/// ```
#[derive(Clone)]
pub struct Value(Rc<Root>);

/// A handle to an object. It dereferences to a [`Value`].
///
/// ```
/// use jsmelt::{Context, Object, js};
///
/// let mut cx = Context::new();
/// let counter: Object = js! { in cx; ({ count: 1, add(n) { return this.count += n } }) }?;
/// counter.set(&mut cx, "count", 40)?;
/// assert_eq!(counter.call_method::<u32>(&mut cx, "add", (2,))?, 42);
/// assert_eq!(counter.keys(&mut cx)?, ["count", "add"]);
/// # Ok::<(), jsmelt::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Object(Value);

/// A handle to an array. It dereferences to an [`Object`].
///
/// ```
/// use jsmelt::{Array, Context, js};
///
/// let mut cx = Context::new();
/// let squares: Array = js! { in cx; [1, 4] }?;
/// squares.push(&mut cx, 9)?;
/// assert_eq!(squares.iter::<u32>(&mut cx).sum::<jsmelt::Result<u32>>()?, 14);
/// # Ok::<(), jsmelt::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Array(Object);

/// A handle to a function, which Rust can call now or later. It dereferences to an [`Object`].
///
/// ```
/// use jsmelt::{Context, Function, js};
///
/// let mut cx = Context::new();
/// let greet: Function = js! { in cx; (name, times) => name.repeat(times) }?;
/// assert_eq!(greet.call::<String>(&mut cx, ("ho", 3))?, "hohoho");
/// # Ok::<(), jsmelt::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Function(Object);

/// The items of an iterable, each converted to `T`. It ends after the first error.
pub struct Iter<'a, T> {
    cx: &'a mut Context,
    state: IterState,
    item: std::marker::PhantomData<fn() -> T>,
}

enum IterState {
    Fresh(Value),
    Indexed(Value, u32),
    Iterator(Value),
    Done,
}

impl Value {
    #[inline]
    fn enter<T>(
        &self,
        cx: &mut Context,
        body: impl FnOnce(&mut Session, raw::Value) -> Attempt<T>,
    ) -> Result<T> {
        cx.shared.enter(|session| session.value(&self.0).and_then(|value| body(session, value)))
    }

    /// Converts the value to a Rust type, or to another kind of handle.
    pub fn to<T: DeserializeOwned>(&self, cx: &mut Context) -> Result<T> {
        self.enter(cx, |session, value| session.export(value))
    }

    /// What JavaScript's `typeof` gives.
    pub fn type_name(&self, cx: &mut Context) -> Result<&'static str> {
        self.enter(cx, |_, value| Ok(value.type_name()))
    }

    /// Whether the two are `===`.
    pub fn is(&self, cx: &mut Context, other: &Value) -> Result<bool> {
        self.enter(cx, |session, value| Ok(value.strictly_equals(session.cx, session.value(&other.0)?)))
    }

    /// Walks an array, or anything else that `for … of` takes, one item at a time.
    pub fn iter<'a, T: DeserializeOwned>(&self, cx: &'a mut Context) -> Iter<'a, T> {
        Iter { cx, state: IterState::Fresh(self.clone()), item: std::marker::PhantomData }
    }
}

impl Object {
    pub(crate) fn of(root: Rc<Root>) -> Object {
        Object(Value(root))
    }

    #[inline]
    pub(crate) fn enter<T>(
        &self,
        cx: &mut Context,
        body: impl FnOnce(&mut Session, raw::Object) -> Attempt<T>,
    ) -> Result<T> {
        self.0.enter(cx, |session, value| {
            let object = value.to_object(session.cx)?;
            body(session, object)
        })
    }

    /// Reads a property. A missing one is `undefined`, which an `Option` takes as `None`.
    pub fn get<T: DeserializeOwned>(&self, cx: &mut Context, name: &str) -> Result<T> {
        self.enter(cx, |session, object| {
            session.get(object, name).and_then(|value| convert::to_rust(session, value, name))
        })
    }

    /// Assigns to a property.
    pub fn set(&self, cx: &mut Context, name: &str, value: impl Serialize) -> Result<()> {
        self.set_member(cx, name, &value)
    }

    /// Whether it has or inherits a property.
    pub fn has(&self, cx: &mut Context, name: &str) -> Result<bool> {
        self.enter(cx, |session, object| {
            let key = session.dialect().key(session.cx, name);
            Ok(object.has_property(session.cx, key)?)
        })
    }

    /// Removes a property, if it has one of that name.
    pub fn delete(&self, cx: &mut Context, name: &str) -> Result<()> {
        self.enter(cx, |session, object| {
            let key = session.dialect().key(session.cx, name);
            Ok(object.delete_or_throw(session.cx, key)?)
        })
    }

    /// The names that `Object.keys` gives.
    pub fn keys(&self, cx: &mut Context) -> Result<Vec<String>> {
        self.enter(cx, |session, object| {
            let keys = object.enumerable_keys(session.cx)?;
            let name = |key| {
                session
                    .dialect()
                    .key_name(session.cx, key)
                    .map_err(Into::into)
                    .and_then(|name| session.export(name))
            };
            keys.iter().map(name).collect()
        })
    }

    /// Calls one of its methods.
    pub fn call_method<T: DeserializeOwned>(
        &self,
        cx: &mut Context,
        name: &str,
        arguments: impl Arguments,
    ) -> Result<T> {
        self.enter(cx, |session, object| {
            let method = session.get(object, name)?;
            if !method.is_callable() {
                return Err(session.cx.not_a(method, Some(name), "function").into());
            }
            session.call(method, object.into(), arguments)
        })
    }

    #[doc(hidden)]
    pub fn set_member(&self, cx: &mut Context, name: &str, value: &dyn ToScript) -> Result<()> {
        self.enter(cx, |session, object| {
            let (key, value) = (session.dialect().key(session.cx, name), value.to_script(session)?);
            Ok(session.dialect().set(session.cx, object, key, value)?)
        })
    }
}

impl Array {
    /// Its `length`.
    pub fn len(&self, cx: &mut Context) -> Result<usize> {
        self.0.enter(cx, |_, array| Ok(array.array_length().unwrap_or_default() as usize))
    }

    /// Whether its `length` is 0.
    pub fn is_empty(&self, cx: &mut Context) -> Result<bool> {
        Ok(self.len(cx)? == 0)
    }

    /// Reads an element. One past the end is `undefined`, which an `Option` takes as `None`.
    pub fn get<T: DeserializeOwned>(&self, cx: &mut Context, index: usize) -> Result<T> {
        self.0.enter(cx, |session, array| {
            let element = array.get(session.cx, index)?;
            session.export(element)
        })
    }

    /// Assigns to an element, growing the array if need be.
    pub fn set(&self, cx: &mut Context, index: usize, value: impl Serialize) -> Result<()> {
        self.0.enter(cx, |session, array| {
            let value = session.import(&value)?;
            Ok(array.set(session.cx, index, value)?)
        })
    }

    /// Adds an element at the end.
    pub fn push(&self, cx: &mut Context, value: impl Serialize) -> Result<()> {
        let end = self.len(cx)?;
        self.set(cx, end, value)
    }
}

impl Function {
    /// Calls it with no receiver.
    #[inline]
    pub fn call<T: DeserializeOwned>(&self, cx: &mut Context, arguments: impl Arguments) -> Result<T> {
        self.0.0.enter(cx, |session, function| session.call(function, raw::Value::UNDEFINED, arguments))
    }

    /// Calls it with a value for `this`.
    pub fn call_on<T: DeserializeOwned>(
        &self,
        cx: &mut Context,
        this: impl Serialize,
        arguments: impl Arguments,
    ) -> Result<T> {
        self.0.0.enter(cx, |session, function| {
            session.import(&this).and_then(|this| session.call(function, this, arguments))
        })
    }

    /// Calls it as `new` does.
    pub fn construct<T: DeserializeOwned>(&self, cx: &mut Context, arguments: impl Arguments) -> Result<T> {
        self.0.enter(cx, |session, function| {
            let construct = |session: &mut Session, values: &[raw::Value]| {
                Ok(function.construct(session.cx, values, function)?)
            };
            let object = arguments.visit(|arguments| session.with_arguments(arguments, construct))?;
            session.export(object.into())
        })
    }
}

impl Session<'_> {
    fn get(&mut self, object: raw::Object, name: &str) -> Attempt<raw::Value> {
        let key = self.dialect().key(self.cx, name);
        Ok(self.dialect().get(self.cx, object, key)?)
    }

    #[inline]
    fn call<T: DeserializeOwned>(
        &mut self,
        callee: raw::Value,
        this: raw::Value,
        arguments: impl Arguments,
    ) -> Attempt<T> {
        let call = |session: &mut Self, values: &[raw::Value]| {
            Ok(session.dialect().call(session.cx, callee, this, values)?)
        };
        let result = arguments.visit(|arguments| self.with_arguments(arguments, call))?;
        self.export(result)
    }

    /// The next item, and the state to go on from.
    fn step(&mut self, state: IterState) -> Attempt<Option<(raw::Value, IterState)>> {
        match state {
            IterState::Fresh(handle) => {
                let iterable = self.value(&handle.0)?;
                if iterable.as_object().is_some_and(raw::Object::is_array) {
                    return self.step(IterState::Indexed(handle, 0));
                }
                let iterator = convert::iterator_of(self.cx, iterable)?;
                let iterator = iterator.ok_or_else(|| self.cx.type_error("this value is not iterable"))?;
                self.step(IterState::Iterator(Value(self.root(iterator))))
            }
            IterState::Indexed(handle, index) => {
                let array = self.value(&handle.0)?.to_object(self.cx)?;
                let element =
                    (Some(index) < array.array_length()).then(|| array.get(self.cx, index)).transpose()?;
                Ok(element.map(|element| (element, IterState::Indexed(handle, index + 1))))
            }
            IterState::Iterator(handle) => {
                let item = convert::next_item(self.cx, self.value(&handle.0)?)?;
                Ok(item.map(|item| (item, IterState::Iterator(handle))))
            }
            IterState::Done => Ok(None),
        }
    }
}

impl<T: DeserializeOwned> Iterator for Iter<'_, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        let state = std::mem::replace(&mut self.state, IterState::Done);
        let step = self.cx.shared.enter(|session| match session.step(state)? {
            Some((item, state)) => Ok(Some((session.export(item)?, state))),
            None => Ok(None),
        });
        Some(step.transpose()?.map(|(item, state)| {
            self.state = state;
            item
        }))
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Value(..)")
    }
}

impl Trace for Value {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.0);
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        Parcel::Handle(Rc::clone(&self.0)).send(serializer)
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        Wanted::Value.receive(deserializer).map(Value)
    }
}

macro_rules! narrower_handles {
    ($($handle:ident($wider:ident) = $wrap:expr;)*) => {$(
        impl Deref for $handle {
            type Target = $wider;

            fn deref(&self) -> &$wider {
                &self.0
            }
        }

        impl From<$handle> for Value {
            fn from(handle: $handle) -> Value {
                Value::clone(&handle)
            }
        }

        impl Trace for $handle {
            fn trace(&self, tracer: &mut Tracer) {
                self.0.trace(tracer);
            }
        }

        impl Serialize for $handle {
            fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                self.0.serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $handle {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                Wanted::$handle.receive(deserializer).map(Value).map($wrap).map($handle)
            }
        }
    )*};
}

narrower_handles! {
    Object(Value) = std::convert::identity;
    Array(Object) = Object;
    Function(Object) = Object;
}
