//! The languages that a context can have, and how each holds the values that come from Rust.

pub use jsmelt_abi::Dialect;
use jsmelt_core::{JsString, Key, Object, Realm, Result, ToKey, Units, Value};
use jsmelt_dialects::{banana, sjs, smalljs};

/// The operations on which the dialects differ.
pub(crate) trait Semantics {
    fn install(self, cx: &mut Realm) -> Result<Value>;
    fn null(self) -> Value;
    fn string(self, cx: &mut Realm, text: &str) -> Result<Value>;
    /// A string as Rust text, unless it has a lone surrogate or is bytes that are not UTF-8.
    fn text(self, cx: &mut Realm, string: JsString) -> Option<String>;
    /// A value as a message shows it.
    fn describe(self, cx: &mut Realm, value: Value) -> String;
    fn key(self, cx: &mut Realm, name: &str) -> Key;
    /// The string that scripts know a key by.
    fn key_name(self, cx: &mut Realm, key: Key) -> Result<Value>;
    fn get(self, cx: &mut Realm, object: Object, key: Key) -> Result<Value>;
    /// Assigns as a script of this dialect would.
    fn set(self, cx: &mut Realm, object: Object, key: Key, value: Value) -> Result<()>;
    /// Gives a new object a field. In JavaScript no setter runs, so `__proto__` is only a name.
    fn define(self, cx: &mut Realm, object: Object, key: Key, value: Value) -> Result<()>;
    fn call(self, cx: &mut Realm, callee: Value, this: Value, arguments: &[Value]) -> Result<Value>;
}

impl Semantics for Dialect {
    fn install(self, cx: &mut Realm) -> Result<Value> {
        match self {
            Dialect::Js => Ok(Value::UNDEFINED),
            Dialect::Sjs => sjs::install(cx),
            Dialect::SmallJs => smalljs::install(cx),
            Dialect::Banana => banana::install(cx),
        }
    }

    fn null(self) -> Value {
        if self == Dialect::Banana { Value::UNDEFINED } else { Value::NULL }
    }

    fn string(self, cx: &mut Realm, text: &str) -> Result<Value> {
        if self == Dialect::Banana {
            return banana::new_string(cx, text);
        }
        cx.check_string_length(text.len())?;
        Ok(cx.new_string(text).into())
    }

    fn text(self, cx: &mut Realm, string: JsString) -> Option<String> {
        match string.units(cx) {
            _ if self == Dialect::Banana => String::from_utf8(banana::bytes_of(cx, string)).ok(),
            Units::Utf16(units) => String::from_utf16(units).ok(),
            Units::Latin1(_) => Some(string.to_rust_string(cx)),
        }
    }

    fn describe(self, cx: &mut Realm, value: Value) -> String {
        value.as_string().and_then(|string| self.text(cx, string)).unwrap_or_else(|| value.describe(cx))
    }

    #[inline]
    fn key(self, cx: &mut Realm, name: &str) -> Key {
        match self {
            Dialect::Banana => banana::key(cx, name.as_bytes()),
            _ if name.is_ascii() => Units::Latin1(name.as_bytes()).to_key(cx),
            _ => cx.new_string(name).to_key(cx),
        }
    }

    fn key_name(self, cx: &mut Realm, key: Key) -> Result<Value> {
        if self == Dialect::Banana { banana::name(cx, key) } else { Ok(key.to_value(cx)) }
    }

    #[inline]
    fn get(self, cx: &mut Realm, object: Object, key: Key) -> Result<Value> {
        if self == Dialect::SmallJs { smalljs::get_field(cx, object, key) } else { object.get(cx, key) }
    }

    fn set(self, cx: &mut Realm, object: Object, key: Key, value: Value) -> Result<()> {
        match self {
            Dialect::Js | Dialect::Sjs => object.set(cx, key, value),
            Dialect::SmallJs => smalljs::set_field(cx, object, key, value),
            Dialect::Banana => banana::store(cx, object, key, value),
        }
    }

    #[inline]
    fn define(self, cx: &mut Realm, object: Object, key: Key, value: Value) -> Result<()> {
        match self {
            Dialect::Js | Dialect::Sjs => object.create_data_property(cx, key, value),
            _ => self.set(cx, object, key, value),
        }
    }

    #[inline]
    fn call(self, cx: &mut Realm, callee: Value, this: Value, arguments: &[Value]) -> Result<Value> {
        if self == Dialect::SmallJs {
            smalljs::check_call(cx, callee, arguments.len().into())?;
        }
        callee.call(cx, this, arguments)
    }
}
