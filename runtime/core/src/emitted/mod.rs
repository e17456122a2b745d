//! The vocabulary of emitted code.
//!
//! Each operation exists twice under one name. [`Inline`] puts its quick case in the caller, for
//! code that may be hot; [`OutOfLine`] is a plain call, which compiles several times faster.

pub(crate) mod access;
pub(crate) mod arithmetic;
mod fields;
pub mod intrinsics;
mod methods;

use std::cmp::Ordering;

use arithmetic::{binary, bitwise, relation};
pub use fields::Record;
pub use methods::Callee;

use crate::site::{GlobalSite, InheritedSite, LengthSite, LiteralSite, LoadSite, SetGlobalSite, StoreSite};
use crate::{LayoutRef, Layouts, NumericOp, Realm, Result, Value, number};

/// The last argument of an assignment.
pub const STRICT: bool = true;
pub const SLOPPY: bool = false;

/// Reads a `bool` that has several readers. Where one block both branches on the result of `==` and
/// uses it as a value, rustc 1.95 can drop the comparison (rust-lang/rust#158206).
#[inline(always)]
pub fn holds(truth: bool) -> bool {
    u8::from(truth) > 0
}

impl Realm {
    /// Stores the line that the running function has reached, before something that may throw or call.
    #[inline(always)]
    pub fn at(&mut self, line: u32) -> &mut Realm {
        self.line = line;
        self
    }
}

impl Value {
    /// Boxes the result of arithmetic on script numbers. A NaN with a payload would forge a pointer,
    /// so any other double must go through [`Value::number`]. The realm shows that the caller is
    /// trusted, and comes last because computing the number may borrow it.
    #[inline(always)]
    pub fn boxed(number: f64, _: &Realm) -> Value {
        Value::double(number)
    }
}

/// A method with `@line` may throw. [`Inline`] takes that line as a parameter, and stores it only on its slow
/// path. The callers of [`OutOfLine`] have stored it, in the realm that the brackets name.
macro_rules! both_ways {
    ($target:ty as $inline:ident, $out_of_line:ident;
     $($(#[$doc:meta])* fn $name:ident($this:tt: $this_type:ty $(, $cx:ident: $cx_type:ty)? $(; $(@$line:ident[$realm:tt])? $(, $parameter:ident: $type:ty)*)?)
       -> $result:ty $body:block)*) => {
        /// The operations of emitted code.
        #[allow(clippy::needless_arbitrary_self_type)]
        pub trait $inline {
            $($(#[$doc])* fn $name($this: $this_type $(, $cx: $cx_type)? $($(, $line: u32)? $(, $parameter: $type)*)?) -> $result;)*
        }

        #[allow(clippy::needless_arbitrary_self_type)]
        impl $inline for $target {
            $(#[inline(always)]
            fn $name($this: $this_type $(, $cx: $cx_type)? $($(, $line: u32)? $(, $parameter: $type)*)?) -> $result $body)*
        }

        /// The operations of emitted code.
        #[allow(clippy::needless_arbitrary_self_type)]
        pub trait $out_of_line {
            $($(#[$doc])* fn $name($this: $this_type $(, $cx: $cx_type)? $($(, $parameter: $type)*)?) -> $result;)*
        }

        #[allow(clippy::needless_arbitrary_self_type)]
        impl $out_of_line for $target {
            $(#[inline(never)]
            fn $name($this: $this_type $(, $cx: $cx_type)? $($(, $parameter: $type)*)?) -> $result {
                $($(let $line = $realm.line;)?)?
                $body
            })*
        }
    };
}

both_ways! {
    Value as Inline, OutOfLine;

    fn get(self: Self, cx: &mut Realm; @line[cx], site: &LoadSite) -> Result<Value> { site.load(cx, line, self) }
    /// As `get`, for a property that is probably inherited.
    fn get_method(self: Self, cx: &mut Realm; @line[cx], site: &InheritedSite) -> Result<Value> { site.load(cx, line, self) }
    fn get_length(self: Self, cx: &mut Realm; @line[cx], site: &LengthSite) -> Result<Value> { access::get_length(cx, line, self, site) }
    fn set(self: Self, cx: &mut Realm; @line[cx], site: &StoreSite, value: Value, strict: bool) -> Result<()> { site.store(cx, line, self, value, strict) }
    fn get_at(self: Self, cx: &mut Realm; @line[cx], key: Value) -> Result<Value> { access::get_keyed(cx, line, self, key) }
    fn set_at(self: Self, cx: &mut Realm; @line[cx], key: Value, value: Value, strict: bool) -> Result<()> { access::set_keyed(cx, line, self, key, value, strict) }
    /// `description` names the callee if it is not a function.
    fn call_as(self: Self, cx: &mut Realm; @line[cx], description: &str, this: Value, args: &[Value]) -> Result<Value> {
        self.call_described(cx, line, Some(description), this, args)
    }
    /// The site is for `prototype`.
    fn new_as(self: Self, cx: &mut Realm; @line[cx], description: &str, site: &LoadSite, args: &[Value]) -> Result<Value> {
        access::construct(cx.at(line), self, description, site, args)
    }
    /// The site is for `prototype`.
    fn instance_of(self: Self, cx: &mut Realm; @line[cx], site: &LoadSite, target: Value) -> Result<bool> { access::instance_of(cx.at(line), self, site, target) }
    /// The receiver as sloppy code sees it.
    fn sloppy_this(self: Self, cx: &mut Realm) -> Value { access::sloppy_this(cx, self) }
    fn check_initialized(self: Self, cx: &mut Realm; @line[cx], name: &str) -> Result<()> { if self.is_empty() { Err(cx.at(line).uninitialized(name)) } else { Ok(()) } }
    /// Reads a slot of this scope. Here and in the next two, the IR must have been verified.
    fn slot(self: Self, _cx: &Realm; , slot: u32) -> Value {
        // SAFETY: whoever has a realm has promised that, and the verifier proves that the slot exists.
        unsafe { self.known_scope().known_slot(slot).get() }
    }
    fn set_slot(self: Self, cx: &mut Realm; , slot: u32, value: Value) -> () {
        // SAFETY: as for `slot`.
        let (scope, slot) = unsafe { (self.known_scope(), self.known_scope().known_slot(slot)) };
        slot.set(value);
        cx.heap.barrier(scope.0);
    }
    fn parent_scope(self: Self, _cx: &Realm) -> Value {
        // SAFETY: as for `slot`.
        unsafe { self.known_scope() }.parent()
    }
    fn clone_scope(self: Self, cx: &mut Realm) -> Value { self.scope().duplicate(cx).into() }

    fn truthy(self: Self) -> bool { self.to_boolean() }
    fn type_of(self: Self, cx: &mut Realm) -> Value { cx.static_string(self.type_name()).into() }
    /// Unary `+`, and the operands of typed arithmetic.
    fn number_of(self: Self, cx: &mut Realm; @line[cx]) -> Result<f64> { arithmetic::number(cx, line, self) }
    fn int32_of(self: Self, cx: &mut Realm; @line[cx]) -> Result<i32> { self.as_int().map_or_else(|| self.to_int32(cx.at(line)), Ok) }
    fn plus(self: Self, cx: &mut Realm; @line[cx]) -> Result<Value> { if self.is_number() { Ok(self) } else { self.to_number(cx.at(line)).map(Value::number) } }
    fn numeric_of(self: Self, cx: &mut Realm; @line[cx]) -> Result<Value> { if self.is_number() { Ok(self) } else { self.to_numeric(cx.at(line)) } }
    fn increment(self: Self, cx: &mut Realm; @line[cx]) -> Result<Value> { arithmetic::step(cx, line, self, 1) }
    fn decrement(self: Self, cx: &mut Realm; @line[cx]) -> Result<Value> { arithmetic::step(cx, line, self, -1) }
    fn negate(self: Self, cx: &mut Realm; @line[cx]) -> Result<Value> { arithmetic::negate(cx, line, self) }
    fn bit_not(self: Self, cx: &mut Realm; @line[cx]) -> Result<Value> {
        match self.as_int() {
            Some(int) => Ok(Value::int(!int)),
            None => self.numeric_with(cx.at(line), NumericOp::BitXor, -1),
        }
    }

    fn add(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { binary(cx, line, NumericOp::Add, self, right) }
    /// As `add`, for operands that are probably doubles.
    fn add_doubles(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { arithmetic::add_doubles(cx, line, self, right) }
    fn sub(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { binary(cx, line, NumericOp::Subtract, self, right) }
    fn mul(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { binary(cx, line, NumericOp::Multiply, self, right) }
    fn div(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { binary(cx, line, NumericOp::Divide, self, right) }
    fn rem(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { binary(cx, line, NumericOp::Remainder, self, right) }
    fn pow(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { self.numeric(cx.at(line), NumericOp::Exponent, right) }
    fn bit_and(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { bitwise(cx, line, NumericOp::BitAnd, self, right) }
    fn bit_or(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { bitwise(cx, line, NumericOp::BitOr, self, right) }
    fn bit_xor(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { bitwise(cx, line, NumericOp::BitXor, self, right) }
    fn shl(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { bitwise(cx, line, NumericOp::ShiftLeft, self, right) }
    fn shr(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { bitwise(cx, line, NumericOp::ShiftRight, self, right) }
    fn shr_unsigned(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<Value> { bitwise(cx, line, NumericOp::ShiftRightUnsigned, self, right) }

    fn less(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<bool> { relation(cx, line, self, right, i32::lt, f64::lt, Ordering::is_lt) }
    fn less_or_equal(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<bool> { relation(cx, line, self, right, i32::le, f64::le, Ordering::is_le) }
    fn greater(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<bool> { relation(cx, line, self, right, i32::gt, f64::gt, Ordering::is_gt) }
    fn greater_or_equal(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<bool> { relation(cx, line, self, right, i32::ge, f64::ge, Ordering::is_ge) }
    /// `===`.
    fn is(self: Self, cx: &mut Realm; , right: Value) -> bool { self.strictly_equals(cx, right) }
    /// `==`.
    fn equals(self: Self, cx: &mut Realm; @line[cx], right: Value) -> Result<bool> { arithmetic::equals(cx, line, self, right) }
    /// The integer that `switch` compares with its cases.
    fn case(self: Self) -> Option<i32> { self.as_int().or_else(|| number::exact_int32(self.as_number()? + 0.0)) }
}

both_ways! {
    Realm as InlineRealm, OutOfLineRealm;

    fn global(self: &mut Self; @line[self], site: &GlobalSite) -> Result<Value> { site.load(self, line, false) }
    /// The operand of `typeof`, which may be missing.
    fn global_if_any(self: &mut Self; @line[self], site: &GlobalSite) -> Result<Value> { site.load(self, line, true) }
    fn set_global(self: &mut Self; @line[self], site: &SetGlobalSite, value: Value, strict: bool) -> Result<()> { site.store(self, line, value, strict) }
    fn scope(self: &mut Self; , parent: Value, size: u32, empty: u32) -> Value { self.new_scope(parent, size, empty).into() }
    fn array(self: &mut Self; , elements: &[Value]) -> Value {
        self.literal_list(elements).into()
    }
    /// An object literal whose names are those of the layout.
    fn record(self: &mut Self; , layouts: Layouts, layout: LayoutRef, values: &[Value]) -> Value { self.new_literal(layouts, layout, values).into() }
    /// `names` must be distinct, not indices, and as many as `values`.
    fn object(self: &mut Self; , site: &LiteralSite, names: &'static [&'static str], values: &[Value]) -> Value {
        if names.is_empty() { self.new_object().into() } else { site.new_object(self, names, &values[..names.len()]) }
    }
}
