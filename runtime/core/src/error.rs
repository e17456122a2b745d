//! Throwing and catching, error objects and their stack traces.

use std::fmt::{Display, Write};

use crate::backtrace::activations;
use crate::heap::Kind;
use crate::{
    Attributes, Content, JsString, Key, Object, Property, Realm, Termination, Unpacked, Value, number,
    trace_fields,
};

/// The most calls in a stack trace, as in V8, unless a script asks for another number.
pub const TRACE_DEPTH: usize = 10;

/// Says that something was thrown. The realm holds what.
#[derive(Debug)]
pub struct Throw(pub(crate) ());

pub type Result<T> = std::result::Result<T, Throw>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Error,
    EvalError,
    RangeError,
    ReferenceError,
    SyntaxError,
    TypeError,
    URIError,
}

#[derive(Default)]
pub(crate) struct Pending {
    exception: Value,
    /// The function that threw, and its line.
    thrower: Option<Object>,
    line: u32,
    pub termination: Option<Termination>,
}

trace_fields!(Pending: exception, thrower);

macro_rules! error_shorthands {
    ($($method:ident $kind:ident)*) => {$(
        #[cold]
        pub fn $method(&mut self, message: impl Display) -> Throw {
            self.throw_new(ErrorKind::$kind, &message)
        }
    )*};
}

impl Realm {
    #[cold]
    pub fn throw(&mut self, exception: Value) -> Throw {
        let thrower = self.frames().next().map(|(callee, _)| callee);
        (self.pending.exception, self.pending.thrower, self.pending.line) = (exception, thrower, self.line);
        Throw(())
    }

    /// Takes what was thrown, unless the script is being stopped.
    #[cold]
    pub fn catch(&mut self) -> Result<Value> {
        if self.pending.termination.is_some() {
            Err(Throw(()))
        } else {
            Ok(std::mem::take(&mut self.pending.exception))
        }
    }

    /// A stack trace line for the last `throw`, since a thrown primitive has no `stack`.
    pub fn throw_location(&mut self) -> Option<String> {
        Some(activations(self.pending.thrower?, self.pending.line).next()?.lines().next()?.to_string())
    }

    error_shorthands! {
        type_error TypeError range_error RangeError reference_error ReferenceError syntax_error SyntaxError
    }

    #[cold]
    pub fn throw_new(&mut self, kind: ErrorKind, message: &dyn Display) -> Throw {
        let error = self.new_error(kind, &message.to_string());
        self.throw(error.into())
    }

    pub fn new_error(&mut self, kind: ErrorKind, message: &str) -> Object {
        let prototype = self.intrinsic((self.library.error_prototype)(kind));
        let message = self.new_string(&message[..message.floor_char_boundary(1 << 20)]);
        self.new_error_object(prototype, Some(message), None)
    }

    /// An object with error data and a `stack`, which leaves out the calls up to and including `skip`.
    pub fn new_error_object(
        &mut self,
        prototype: Object,
        message: Option<JsString>,
        skip: Option<Object>,
    ) -> Object {
        let error = self.new_object_of_kind(Kind::Error, Some(prototype));
        error.init(self, "stack", Value::UNDEFINED, Attributes::HIDDEN);
        if let Some(message) = message {
            error.init(self, "message", message, Attributes::HIDDEN);
        }
        let stack = self.stack_text(error, skip, TRACE_DEPTH);
        error.init(self, "stack", stack, Attributes::HIDDEN);
        error
    }

    /// What `stack` holds: the error's name and message, then a line for each call.
    pub fn stack_text(&mut self, error: Object, skip: Option<Object>, depth: usize) -> JsString {
        let mut part = |key: &'static str| error.peek(self, key)?.value()?.as_string();
        let (name, message) = (part("name"), part("message"));
        let mut text = name.map_or_else(|| "Error".to_owned(), |name| name.to_rust_string(self));
        if let Some(message) = message.filter(|message| !message.is_empty()) {
            let units = message.units(self);
            let _ = write!(
                text,
                "{}{}",
                if text.is_empty() { "" } else { ": " },
                units.slice(0..units.len().min(1 << 20))
            );
        }
        text.truncate(text.floor_char_boundary(1 << 22));
        for line in self.trace_lines(skip, depth) {
            let _ = write!(text, "\n{line}");
        }
        self.new_string(&text)
    }

    /// The `ReferenceError` for a binding in its dead zone.
    #[cold]
    pub fn uninitialized(&mut self, name: &str) -> Throw {
        if name == "this" {
            return self.reference_error("Must call super constructor in derived class before accessing 'this' or returning from derived constructor");
        }
        self.reference_error(format_args!("Cannot access '{name}' before initialization"))
    }

    /// The `TypeError` for a property of `undefined` or `null`.
    #[cold]
    pub fn nullish_access(&mut self, base: Value, key: Option<Key>, is_store: bool) -> Throw {
        let (verb, gerund) = if is_store { ("set", "setting") } else { ("read", "reading") };
        let detail = key.map(|key| format!(" ({gerund} '{}')", key.describe(self))).unwrap_or_default();
        let base = base.describe(self);
        self.type_error(format_args!("Cannot {verb} properties of {base}{detail}"))
    }

    /// The `TypeError` for an assignment that did not take place.
    #[cold]
    pub fn failed_assignment(&mut self, base: Value, key: Key) -> Throw {
        let (name, owner, kind) = (key.describe(self), base.describe(self), base.type_name());
        let found = base.to_object(self).ok().and_then(|object| object.peek(self, key));
        let is_exotic = base.as_object().and_then(Object::exotic).is_some_and(|exotic| exotic.set.is_some());
        self.type_error(match found {
            Some(Property { content: Content::Accessor { .. }, .. }) => {
                format!("Cannot set property {name} of {owner} which has only a getter")
            }
            Some(property) if !property.attributes.writable() => {
                format!("Cannot assign to read only property '{name}' of {kind} '{owner}'")
            }
            _ if is_exotic => format!("Cannot assign to property '{name}' of {owner}"),
            _ if base.is_object() => format!("Cannot add property {name}, object is not extensible"),
            _ => format!("Cannot create property '{name}' on {kind} '{owner}'"),
        })
    }
}

impl Value {
    /// How an error message shows a value. It runs no script.
    pub fn describe(self, cx: &mut Realm) -> String {
        match self.unpack() {
            Unpacked::Undefined => "undefined".to_owned(),
            Unpacked::Null => "null".to_owned(),
            Unpacked::Bool(truth) => truth.to_string(),
            Unpacked::Number(number) => number::to_decimal(number),
            Unpacked::String(string) => string.to_rust_string(cx),
            Unpacked::BigInt(_) => self.to_string(cx).map(|text| text.to_rust_string(cx)).unwrap_or_default(),
            Unpacked::Symbol(symbol) => {
                let description =
                    symbol.description().map(|text| text.to_rust_string(cx)).unwrap_or_default();
                if symbol.is_private() { description } else { format!("Symbol({description})") }
            }
            Unpacked::Object(object) if object.is_array() => "[object Array]".to_owned(),
            Unpacked::Object(object) => match (object.source_text(cx), object.initial_name(cx)) {
                (Some(source), _) => source.to_rust_string(cx),
                (_, Some(name)) => format!("function {}() {{ [native code] }}", name.units(cx)),
                _ => constructor_name(cx, object)
                    .map_or_else(|| "[object Object]".to_owned(), |name| format!("#<{name}>")),
            },
        }
    }

    /// As `describe`, with a string in quotes.
    pub fn describe_quoted(self, cx: &mut Realm) -> String {
        let text = self.describe(cx);
        if self.is_string() { format!("\"{text}\"") } else { text }
    }
}

fn constructor_name(cx: &mut Realm, object: Object) -> Option<String> {
    let constructor = object.peek(cx, "constructor")?.value()?.as_object()?;
    Some(constructor.peek(cx, "name")?.value()?.as_string()?.to_rust_string(cx))
}
