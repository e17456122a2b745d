//! What inlined calls need.

use crate::site::{AdditionsSite, BlueprintSite, BuiltinSite, ConstantSite};
use crate::{Code, Function, LayoutRef, Layouts, Realm, Value};

#[inline(always)]
pub fn is_closure_of(callee: Value, code: &'static Code) -> bool {
    callee.as_object().and_then(crate::Object::code).is_some_and(|own| std::ptr::eq(own, code))
}

/// What a closure captured, once `is_closure_of` has vouched for it.
#[inline(always)]
pub fn scope_of(_: &Realm, closure: Value) -> Value {
    Function(closure.known_object()).scope()
}

#[inline(always)]
pub fn coerce_this(cx: &mut Realm, this: Value) -> Value {
    crate::emitted::access::sloppy_this(cx, this)
}

/// The empty value unless the index is that of an argument.
#[inline(always)]
pub fn argument(args: &[Value], index: Value) -> Value {
    index.as_int().and_then(|index| args.get(index as usize)).copied().unwrap_or(Value::EMPTY)
}

/// The arguments object of an inlined function. Strict code gives `undefined` as the callee.
pub fn arguments_from(cx: &mut Realm, array: Value, callee: Value) -> Value {
    cx.new_arguments(
        crate::Args::new(array.known_object().dense_elements()),
        callee.is_object().then_some(callee),
    )
    .into()
}

/// The `prototype` of a `new.target`, which gets the constructor's layout for its heirs.
#[inline(always)]
pub fn heir_prototype(cx: &mut Realm, site: &ConstantSite, constructor: Value) -> Option<Value> {
    #[cold]
    #[inline(never)]
    fn missed(cx: &mut Realm, site: &ConstantSite, constructor: Value) -> Option<Value> {
        let prototype = super::constant_missed(cx, site, constructor)?;
        cx.choose_layout(constructor.as_object()?, prototype.as_object()?);
        Some(prototype)
    }
    match site.cached_constant(constructor) {
        None => missed(cx, site, constructor),
        found => found,
    }
}

/// The receiver that `new` makes for a function with this `prototype`.
#[inline(always)]
pub fn new_this(cx: &mut Realm, prototype: Value) -> Value {
    match prototype.as_object() {
        Some(prototype) => cx.new_heir(prototype).into(),
        None => plain_object(cx),
    }
}

#[cold]
#[inline(never)]
fn plain_object(cx: &mut Realm) -> Value {
    cx.new_object().into()
}

/// Guards that assigning the site's names to an heir of `prototype` would only add them.
#[inline(always)]
pub fn may_add(cx: &mut Realm, site: &AdditionsSite, prototype: Value) -> Option<()> {
    site.may_add(cx, prototype)
}

/// An heir of `prototype` with a value for each of the site's names.
#[inline(always)]
pub fn instance(cx: &mut Realm, site: &BlueprintSite, prototype: Value, values: &[Value]) -> Value {
    site.instantiate(cx, prototype, values)
}

/// The same, with a value or a hole for each field of the layout that it is predicted to get.
#[inline(always)]
pub fn record_instance<const N: usize>(
    cx: &mut Realm,
    site: &BlueprintSite,
    prototype: Value,
    fields: [Value; N],
    layout: (Layouts, LayoutRef),
) -> Value {
    site.instantiate_record(cx, prototype, fields, layout)
}

#[cold]
#[inline(never)]
pub fn instance_for_exit(cx: &mut Realm, site: &BlueprintSite, prototype: Value, values: &[Value]) -> Value {
    site.instantiate(cx, prototype, values)
}

/// A scope with a slot for each value.
#[inline(always)]
pub fn scope(cx: &mut Realm, parent: Value, values: &[Value]) -> Value {
    cx.fill_scope(parent, values.len() as u32, |slot| values[slot as usize]).into()
}

/// Whether `callee` is the built-in that the site names, such as `Math.floor`.
#[inline(always)]
pub fn is_builtin(cx: &mut Realm, site: &BuiltinSite, callee: Value) -> bool {
    site.is(cx, callee)
}

/// Calls a recognised built-in that, given numbers, only computes one.
#[inline(always)]
pub fn compute(cx: &mut Realm, callee: Value, first: Value, second: Value) -> Option<Value> {
    (callee.as_object()?.native()?.function)(cx, Value::UNDEFINED, crate::Args::new(&[first, second])).ok()
}

/// Calls a recognised method of a string, which runs no script unless an argument is an object.
#[inline(always)]
pub fn call_on_string(
    cx: &mut Realm,
    callee: Value,
    string: Value,
    first: Value,
    second: Value,
) -> Option<Value> {
    let native = callee
        .as_object()?
        .native()
        .filter(|_| string.is_string() && !first.is_object() && !second.is_object())?;
    (native.function)(cx, string, crate::Args::new(&[first, second])).ok()
}
