//! The NaN-boxed value.
//!
//! | Top 16 bits | Meaning |
//! |---|---|
//! | 0 | an object's address, or one of five small constants |
//! | 1, 2, 3 | the address of a string, a symbol, a BigInt |
//! | 4 | the address of a scope, which scripts never see |
//! | 5 | the address of a static table row, in a slot that nobody has read yet |
//! | 6 | an int32 |
//! | 7 and up | a double's bits plus `7 << 48` |
//!
//! No value is zero, so `Result<Value>` and `Option<Value>` fit one register.

use std::cell::Cell;
use std::num::NonZeroU64;

use crate::heap::CellRef;
use crate::{BigInt, JsString, Object, Scope, Symbol};

pub(crate) const ADDRESS_MASK: u64 = (1 << 48) - 1;
pub(crate) const STRING_TAG: u64 = 1 << 48;
pub(crate) const SYMBOL_TAG: u64 = 2 << 48;
const BIGINT_TAG: u64 = 3 << 48;
const SCOPE_TAG: u64 = 4 << 48;
pub(crate) const MEMBER_TAG: u64 = 5 << 48;
pub(crate) const INT_TAG: u64 = 6 << 48;
pub(crate) const DOUBLE_OFFSET: u64 = 7 << 48;
/// The small constants lie below this, and every cell above.
const LOWEST_ADDRESS: u64 = 16;

/// Any script value. `==` compares representations, so it is only right for constants, objects and
/// symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(NonZeroU64);

/// A [`Value`] taken apart for matching.
#[derive(Clone, Copy)]
pub enum Unpacked {
    Undefined,
    Null,
    Bool(bool),
    Number(f64),
    String(JsString),
    Symbol(Symbol),
    BigInt(BigInt),
    Object(Object),
}

impl Value {
    /// An array hole, or a binding in its dead zone. Scripts never see it.
    pub const EMPTY: Value = Value::from_bits(1);
    pub const UNDEFINED: Value = Value::from_bits(2);
    pub const NULL: Value = Value::from_bits(3);
    pub const FALSE: Value = Value::from_bits(4);
    pub const TRUE: Value = Value::from_bits(5);
    pub const NAN: Value = Value::double(f64::NAN);

    #[inline(always)]
    pub(crate) const fn from_bits(bits: u64) -> Value {
        // SAFETY: every encoding in the table above has a tag or a non-null address.
        Value(unsafe { NonZeroU64::new_unchecked(bits) })
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0.get()
    }

    #[inline(always)]
    pub const fn int(number: i32) -> Value {
        Value::from_bits(INT_TAG | number as u32 as u64)
    }

    #[inline(always)]
    pub const fn bool(truth: bool) -> Value {
        Value::from_bits(4 | truth as u64)
    }

    /// Boxes the result of arithmetic on script numbers, whose NaNs carry no payload. Any other
    /// double must go through [`Value::number`].
    #[inline(always)]
    pub(crate) const fn double(number: f64) -> Value {
        Value::from_bits(number.to_bits().wrapping_add(DOUBLE_OFFSET))
    }

    /// Boxes any double, as an int32 where that is exact.
    #[inline]
    pub fn number(number: f64) -> Value {
        match crate::number::exact_int32(number) {
            Some(int) => Value::int(int),
            None if number.is_nan() => Value::NAN,
            None => Value::double(number),
        }
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self == Value::EMPTY
    }

    #[inline(always)]
    pub fn is_undefined(self) -> bool {
        self == Value::UNDEFINED
    }

    #[inline(always)]
    pub fn is_null(self) -> bool {
        self == Value::NULL
    }

    #[inline(always)]
    pub fn is_nullish(self) -> bool {
        self.bits() & !1 == 2
    }

    #[inline(always)]
    pub fn is_bool(self) -> bool {
        self.bits() & !1 == 4
    }

    #[inline(always)]
    pub fn is_int(self) -> bool {
        self.has_tag(INT_TAG)
    }

    #[inline(always)]
    pub fn is_double(self) -> bool {
        self.bits() >= DOUBLE_OFFSET
    }

    #[inline(always)]
    pub fn is_number(self) -> bool {
        self.bits() >= INT_TAG
    }

    #[inline(always)]
    pub fn is_string(self) -> bool {
        self.has_tag(STRING_TAG)
    }

    #[inline(always)]
    pub fn is_symbol(self) -> bool {
        self.has_tag(SYMBOL_TAG)
    }

    #[inline(always)]
    pub fn is_bigint(self) -> bool {
        self.has_tag(BIGINT_TAG)
    }

    #[inline(always)]
    pub fn is_object(self) -> bool {
        self.bits().wrapping_sub(LOWEST_ADDRESS) >> 48 == 0
    }

    #[inline(always)]
    pub fn is_callable(self) -> bool {
        self.as_object().is_some_and(Object::is_callable)
    }

    pub fn is_constructor(self) -> bool {
        self.as_object().is_some_and(Object::is_constructor)
    }

    #[inline(always)]
    pub fn as_bool(self) -> Option<bool> {
        if self.is_bool() { Some(self == Value::TRUE) } else { None }
    }

    /// The number, if it is stored as an int32. A whole number may also be stored as a double.
    #[inline(always)]
    pub fn as_int(self) -> Option<i32> {
        if self.is_int() { Some(self.bits() as i32) } else { None }
    }

    /// The int32 that the IR says this is.
    #[inline(always)]
    pub fn int32(self) -> i32 {
        debug_assert!(self.is_int());
        self.bits() as i32
    }

    /// The double that this is known to be.
    #[inline(always)]
    pub(crate) fn known_double(self) -> f64 {
        debug_assert!(self.is_double());
        f64::from_bits(self.bits().wrapping_sub(DOUBLE_OFFSET))
    }

    /// Whether `typeof` says `"object"`.
    #[inline(always)]
    pub fn has_object_type(self) -> bool {
        self.as_object().map_or(self.is_null(), |object| !object.is_callable())
    }

    #[inline(always)]
    pub fn as_number(self) -> Option<f64> {
        if self.is_double() {
            Some(f64::from_bits(self.bits() - DOUBLE_OFFSET))
        } else if self.is_number() {
            Some(f64::from(self.bits() as i32))
        } else {
            None
        }
    }

    /// As `as_number`, for a slot or an element that probably holds a double. Any other value decodes as a NaN, so one
    /// comparison stands for the test of the tag.
    #[inline(always)]
    pub(crate) fn number_in(place: &Cell<Value>) -> Option<f64> {
        let number = crate::platform::offset_double(place.get().bits(), DOUBLE_OFFSET.wrapping_neg());
        if number.is_nan() {
            std::hint::cold_path();
            // SAFETY: this is a reference. Volatile, or the first load would go to a general register too.
            return unsafe { place.as_ptr().read_volatile() }.as_number();
        }
        Some(number)
    }

    #[inline(always)]
    pub fn as_object(self) -> Option<Object> {
        if self.is_object() { Some(Object(CellRef::at(self.bits() as usize))) } else { None }
    }

    #[inline(always)]
    pub fn as_string(self) -> Option<JsString> {
        if self.is_string() { Some(JsString(self.untag())) } else { None }
    }

    #[inline]
    pub fn as_symbol(self) -> Option<Symbol> {
        if self.is_symbol() { Some(Symbol(self.untag())) } else { None }
    }

    #[inline]
    pub fn as_bigint(self) -> Option<BigInt> {
        if self.is_bigint() { Some(BigInt(self.untag())) } else { None }
    }

    #[inline(always)]
    pub fn as_scope(self) -> Option<Scope> {
        if self.has_tag(SCOPE_TAG) { Some(Scope(self.untag())) } else { None }
    }

    /// The object that a guard has shown this to be.
    #[inline(always)]
    pub(crate) fn known_object(self) -> Object {
        debug_assert!(self.is_object());
        Object(CellRef::at(self.bits() as usize))
    }

    /// # Panics
    /// If this is not a scope.
    #[inline(always)]
    pub fn scope(self) -> Scope {
        self.as_scope().expect("the value is a scope")
    }

    /// # Safety
    /// This must be a scope.
    #[inline(always)]
    pub(crate) unsafe fn known_scope(self) -> Scope {
        debug_assert!(self.has_tag(SCOPE_TAG));
        Scope(self.untag())
    }

    /// Internal values read as `undefined`.
    #[inline]
    pub fn unpack(self) -> Unpacked {
        if let Some(number) = self.as_number() {
            return Unpacked::Number(number);
        }
        match self.bits() & !ADDRESS_MASK {
            STRING_TAG => Unpacked::String(JsString(self.untag())),
            SYMBOL_TAG => Unpacked::Symbol(Symbol(self.untag())),
            BIGINT_TAG => Unpacked::BigInt(BigInt(self.untag())),
            _ if self.is_object() => Unpacked::Object(Object(self.untag())),
            _ if self.is_bool() => Unpacked::Bool(self == Value::TRUE),
            _ if self.is_null() => Unpacked::Null,
            _ => Unpacked::Undefined,
        }
    }

    /// The heap cell that this points to.
    #[inline(always)]
    pub(crate) fn as_cell(self) -> Option<CellRef> {
        let is_cell = self.bits().wrapping_sub(LOWEST_ADDRESS) < MEMBER_TAG - LOWEST_ADDRESS;
        if is_cell { Some(self.untag()) } else { None }
    }

    #[inline(always)]
    fn has_tag(self, tag: u64) -> bool {
        self.bits() >> 48 == tag >> 48
    }

    #[inline(always)]
    fn untag(self) -> CellRef {
        CellRef::at((self.bits() & ADDRESS_MASK) as usize)
    }
}

impl Default for Value {
    fn default() -> Self {
        Value::UNDEFINED
    }
}

macro_rules! into_value {
    ($($source:ty => |$name:ident| $value:expr,)*) => {$(
        impl From<$source> for Value {
            #[inline(always)]
            fn from($name: $source) -> Value {
                $value
            }
        }
    )*};
}

into_value! {
    bool => |truth| Value::bool(truth),
    i32 => |number| Value::int(number),
    u32 => |number| Value::from(i64::from(number)),
    i64 => |number| match i32::try_from(number) {
        Ok(int) => Value::int(int),
        Err(_) => {
            std::hint::cold_path();
            Value::double(number as f64)
        }
    },
    u64 => |number| match i32::try_from(number) {
        Ok(int) => Value::int(int),
        Err(_) => {
            std::hint::cold_path();
            Value::double(number as f64)
        }
    },
    usize => |number| Value::from(number as u64),
    f64 => |number| Value::number(number),
    Object => |object| Value::from_bits(object.0.address() as u64),
    JsString => |string| Value::from_bits(string.0.address() as u64 | STRING_TAG),
    Symbol => |symbol| Value::from_bits(symbol.0.address() as u64 | SYMBOL_TAG),
    BigInt => |bigint| Value::from_bits(bigint.0.address() as u64 | BIGINT_TAG),
    Scope => |scope| Value::from_bits(scope.0.address() as u64 | SCOPE_TAG),
}
