//! The vocabulary of emitted code.
//!
//! Each operation exists twice under one name. [`Inline`] puts its quick case in the caller, for
//! code that may be hot; [`OutOfLine`] is a plain call, which compiles several times faster.

pub(crate) mod access;
mod arithmetic;
mod fields;

use std::cmp::Ordering;

use arithmetic::{binary, bitwise, relation};
pub use fields::Record;

use crate::{LayoutRef, Layouts, NumericOp, Realm, Result, Site, Value, number};

/// The last argument of an assignment.
pub const STRICT: bool = true;
pub const SLOPPY: bool = false;

/// Reads a `bool` that has several readers. Where one block both branches on the result of `==` and
/// uses it as a value, rustc 1.95 can drop the comparison (rust-lang/rust#158206).
#[inline(always)]
pub fn holds(truth: bool) -> bool {
    u8::from(truth) > 0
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

macro_rules! both_ways {
    ($target:ty as $inline:ident, $out_of_line:ident;
     $($(#[$doc:meta])* fn $name:ident($this:tt: $this_type:ty $(, $parameter:ident: $type:ty)*) -> $result:ty $body:block)*) => {
        both_ways!(@one #[inline(always)] $target as $inline; $($(#[$doc])* $name($this: $this_type $(, $parameter: $type)*) $result $body)*);
        both_ways!(@one #[inline(never)] $target as $out_of_line; $($(#[$doc])* $name($this: $this_type $(, $parameter: $type)*) $result $body)*);
    };
    (@one #[$inlining:meta] $target:ty as $trait:ident;
     $($(#[$doc:meta])* $name:ident($this:tt: $this_type:ty $(, $parameter:ident: $type:ty)*) $result:ty $body:block)*) => {
        /// The operations of emitted code.
        #[allow(clippy::needless_arbitrary_self_type)]
        pub trait $trait {
            $($(#[$doc])* fn $name($this: $this_type $(, $parameter: $type)*) -> $result;)*
        }

        #[allow(clippy::needless_arbitrary_self_type)]
        impl $trait for $target {
            $(#[$inlining] fn $name($this: $this_type $(, $parameter: $type)*) -> $result $body)*
        }
    };
}

both_ways! {
    Value as Inline, OutOfLine;

    fn get(self: Self, cx: &mut Realm, site: &Site) -> Result<Value> { site.load_own(cx, self) }
    /// As `get`, for a property that is probably inherited.
    fn get_method(self: Self, cx: &mut Realm, site: &Site) -> Result<Value> { site.load_any(cx, self) }
    fn get_length(self: Self, cx: &mut Realm, site: &Site) -> Result<Value> { access::get_length(cx, self, site) }
    fn set(self: Self, cx: &mut Realm, site: &Site, value: Value, strict: bool) -> Result<()> { site.store(cx, self, value, strict) }
    fn get_at(self: Self, cx: &mut Realm, key: Value) -> Result<Value> { access::get_keyed(cx, self, key) }
    fn set_at(self: Self, cx: &mut Realm, key: Value, value: Value, strict: bool) -> Result<()> { access::set_keyed(cx, self, key, value, strict) }
    /// `description` names the callee if it is not a function.
    fn call_as(self: Self, cx: &mut Realm, description: &str, this: Value, args: &[Value]) -> Result<Value> {
        self.call_described(cx, Some(description), this, args)
    }
    /// The site is for `prototype`.
    fn new_as(self: Self, cx: &mut Realm, description: &str, site: &Site, args: &[Value]) -> Result<Value> {
        access::construct(cx, self, description, site, args)
    }
    /// The site is for `prototype`.
    fn instance_of(self: Self, cx: &mut Realm, site: &Site, target: Value) -> Result<bool> { access::instance_of(cx, self, site, target) }
    /// The receiver as sloppy code sees it.
    fn sloppy_this(self: Self, cx: &mut Realm) -> Value { if self.is_object() { self } else { access::coerce_this(cx, self) } }
    fn check_initialized(self: Self, cx: &mut Realm, name: &str) -> Result<()> { if self.is_empty() { Err(cx.uninitialized(name)) } else { Ok(()) } }
    /// Reads a slot of this scope. Here and in the next two, the IR must have been verified.
    fn slot(self: Self, _cx: &Realm, slot: u32) -> Value {
        // SAFETY: whoever has a realm has promised that, and the verifier proves that the slot exists.
        unsafe { self.known_scope().known_slot(slot).get() }
    }
    fn set_slot(self: Self, cx: &mut Realm, slot: u32, value: Value) -> () {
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
    fn number_of(self: Self, cx: &mut Realm) -> Result<f64> { self.to_number(cx) }
    fn int32_of(self: Self, cx: &mut Realm) -> Result<i32> { self.to_int32(cx) }
    fn plus(self: Self, cx: &mut Realm) -> Result<Value> { if self.is_number() { Ok(self) } else { self.to_number(cx).map(Value::number) } }
    fn numeric_of(self: Self, cx: &mut Realm) -> Result<Value> { if self.is_number() { Ok(self) } else { self.to_numeric(cx) } }
    fn increment(self: Self, cx: &mut Realm) -> Result<Value> { arithmetic::step(cx, self, 1) }
    fn decrement(self: Self, cx: &mut Realm) -> Result<Value> { arithmetic::step(cx, self, -1) }
    fn negate(self: Self, cx: &mut Realm) -> Result<Value> { arithmetic::negate(cx, self) }
    fn bit_not(self: Self, cx: &mut Realm) -> Result<Value> {
        match self.as_int() {
            Some(int) => Ok(Value::int(!int)),
            None => self.numeric_with(cx, NumericOp::BitXor, -1),
        }
    }

    fn add(self: Self, cx: &mut Realm, right: Value) -> Result<Value> { binary(cx, NumericOp::Add, self, right) }
    fn sub(self: Self, cx: &mut Realm, right: Value) -> Result<Value> { binary(cx, NumericOp::Subtract, self, right) }
    fn mul(self: Self, cx: &mut Realm, right: Value) -> Result<Value> { binary(cx, NumericOp::Multiply, self, right) }
    fn div(self: Self, cx: &mut Realm, right: Value) -> Result<Value> { binary(cx, NumericOp::Divide, self, right) }
    fn rem(self: Self, cx: &mut Realm, right: Value) -> Result<Value> { binary(cx, NumericOp::Remainder, self, right) }
    fn pow(self: Self, cx: &mut Realm, right: Value) -> Result<Value> { self.numeric(cx, NumericOp::Exponent, right) }
    fn bit_and(self: Self, cx: &mut Realm, right: Value) -> Result<Value> { bitwise(cx, NumericOp::BitAnd, self, right) }
    fn bit_or(self: Self, cx: &mut Realm, right: Value) -> Result<Value> { bitwise(cx, NumericOp::BitOr, self, right) }
    fn bit_xor(self: Self, cx: &mut Realm, right: Value) -> Result<Value> { bitwise(cx, NumericOp::BitXor, self, right) }
    fn shl(self: Self, cx: &mut Realm, right: Value) -> Result<Value> { bitwise(cx, NumericOp::ShiftLeft, self, right) }
    fn shr(self: Self, cx: &mut Realm, right: Value) -> Result<Value> { bitwise(cx, NumericOp::ShiftRight, self, right) }
    fn shr_unsigned(self: Self, cx: &mut Realm, right: Value) -> Result<Value> { bitwise(cx, NumericOp::ShiftRightUnsigned, self, right) }

    fn less(self: Self, cx: &mut Realm, right: Value) -> Result<bool> { relation(cx, self, right, i32::lt, f64::lt, Ordering::is_lt) }
    fn less_or_equal(self: Self, cx: &mut Realm, right: Value) -> Result<bool> { relation(cx, self, right, i32::le, f64::le, Ordering::is_le) }
    fn greater(self: Self, cx: &mut Realm, right: Value) -> Result<bool> { relation(cx, self, right, i32::gt, f64::gt, Ordering::is_gt) }
    fn greater_or_equal(self: Self, cx: &mut Realm, right: Value) -> Result<bool> { relation(cx, self, right, i32::ge, f64::ge, Ordering::is_ge) }
    /// `===`.
    fn is(self: Self, cx: &mut Realm, right: Value) -> bool { self.strictly_equals(cx, right) }
    /// `==`.
    fn equals(self: Self, cx: &mut Realm, right: Value) -> Result<bool> { arithmetic::equals(cx, self, right) }
    /// The integer that `switch` compares with its cases.
    fn case(self: Self) -> Option<i32> { self.as_int().or_else(|| number::exact_int32(self.as_number()? + 0.0)) }
}

both_ways! {
    Realm as InlineRealm, OutOfLineRealm;

    fn global(self: &mut Self, site: &Site) -> Result<Value> { site.load_global(self, false) }
    /// The operand of `typeof`, which may be missing.
    fn global_if_any(self: &mut Self, site: &Site) -> Result<Value> { site.load_global(self, true) }
    fn set_global(self: &mut Self, site: &Site, value: Value, strict: bool) -> Result<()> { site.store_global(self, value, strict) }
    fn scope(self: &mut Self, parent: Value, size: u32, empty: u32) -> Value { self.new_scope(parent, size, empty).into() }
    fn array(self: &mut Self, elements: &[Value]) -> Value {
        if elements.is_empty() { self.new_list().into() } else { self.list_from(elements).into() }
    }
    /// An object literal whose names are those of the layout.
    fn record(self: &mut Self, layouts: Layouts, layout: LayoutRef, values: &[Value]) -> Value { self.new_literal(layouts, layout, values).into() }
    /// `names` must be distinct, not indices, and as many as `values`.
    fn object(self: &mut Self, site: &Site, names: &'static [&'static str], values: &[Value]) -> Value {
        if names.is_empty() { self.new_object().into() } else { site.new_object(self, names, &values[..names.len()]) }
    }
}
