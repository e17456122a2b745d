//! Property keys.

use crate::heap::CellRef;
use crate::value::INT_TAG;
use crate::{JsString, Realm, Symbol, Units, Value, WellKnown};

/// An array index, an atom that is not one, or a symbol. Equal keys have equal bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Key(Value);

impl Key {
    /// `index` must be below `u32::MAX`; [`ToKey`] takes any number.
    #[inline(always)]
    pub fn index(index: u32) -> Key {
        debug_assert!(index != u32::MAX);
        Key(Value::from_bits(INT_TAG | u64::from(index)))
    }

    /// The key that a value is already, if it is an interned name or a symbol.
    #[inline(always)]
    pub(crate) fn of_name(value: Value) -> Option<Key> {
        (value.as_string().is_some_and(JsString::is_name) || value.is_symbol()).then_some(Key(value))
    }

    #[inline(always)]
    pub fn as_index(self) -> Option<u32> {
        self.0.as_int().map(i32::cast_unsigned)
    }

    /// The text of a key that is neither an index nor a symbol.
    #[inline]
    pub fn as_name(self) -> Option<JsString> {
        self.0.as_string()
    }

    #[inline]
    pub fn as_symbol(self) -> Option<Symbol> {
        self.0.as_symbol()
    }

    pub fn is_symbol(self) -> bool {
        self.0.is_symbol()
    }

    pub(crate) fn is_private(self) -> bool {
        self.as_symbol().is_some_and(Symbol::is_private)
    }

    /// Whether this is the name `text`.
    #[inline]
    pub fn is(self, text: &str) -> bool {
        self.as_name().and_then(JsString::flat_units) == Some(Units::Latin1(text.as_bytes()))
    }

    /// The string or symbol that scripts see.
    #[inline]
    pub fn to_value(self, cx: &mut Realm) -> Value {
        self.as_index().map_or(self.0, |index| cx.number_to_string(index.into()).into())
    }

    /// How an error message names the key.
    pub fn describe(self, cx: &mut Realm) -> String {
        let value = self.to_value(cx);
        value.describe(cx)
    }

    /// The key in a form that a [`List`](crate::List) or a slot can hold; not for scripts.
    #[inline(always)]
    pub fn encoded(self) -> Value {
        self.0
    }

    /// Reverses [`Key::encoded`].
    #[inline(always)]
    pub fn decode(encoded: Value) -> Key {
        Key(encoded)
    }

    #[inline(always)]
    pub(crate) fn bits(self) -> u64 {
        self.0.bits()
    }

    pub(crate) fn cell(self) -> Option<CellRef> {
        self.0.as_cell()
    }
}

/// What can name a property without running a script.
pub trait ToKey {
    fn to_key(self, cx: &mut Realm) -> Key;
}

#[inline(never)]
fn key_of_text(cx: &mut Realm, string: JsString) -> Key {
    string.units(cx).as_array_index().map_or_else(|| Key(string.intern(cx).into()), Key::index)
}

macro_rules! to_key {
    ($($source:ty => |$name:ident, $cx:tt| $key:expr,)*) => {$(
        impl ToKey for $source {
            #[inline]
            fn to_key(self, $cx: &mut Realm) -> Key {
                let $name = self;
                $key
            }
        }
    )*};
}

to_key! {
    Key => |key, _| key,
    Symbol => |symbol, _| Key(symbol.into()),
    WellKnown => |which, cx| Key(cx.symbol(which).into()),
    &'static str => |text, cx| cx.static_string(text).to_key(cx),
    JsString => |string, cx| if string.is_name() { Key(string.into()) } else { key_of_text(cx, string) },
    Units<'_> => |units, cx| units.as_array_index().map_or_else(|| Key(cx.intern(units).into()), Key::index),
    u32 => |index, cx| u64::from(index).to_key(cx),
    usize => |index, cx| (index as u64).to_key(cx),
    u64 => |index, cx| if index < u64::from(u32::MAX) {
        Key::index(index as u32)
    } else {
        cx.number_to_string(index as f64).to_key(cx)
    },
}
