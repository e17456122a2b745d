//! `Function`.

use crate::evaluator::dynamic_function;
use crate::support::*;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Function",
    1,
    |cx, _, args| dynamic_function(cx, "function", &PROTOTYPE, args),
    &PROTOTYPE,
    &[]
);

pub static PROTOTYPE: Intrinsic = extending!(
    |cx| cx.function_prototype(),
    &[
        Member::new(Name::Text("arguments"), Definition::AccessorOf(&THROW_TYPE_ERROR)),
        Member::new(Name::Text("caller"), Definition::AccessorOf(&THROW_TYPE_ERROR)),
        link("constructor", &CONSTRUCTOR),
        method("apply", 2, apply),
        method("bind", 1, bind),
        method("call", 1, |cx, this, args| this.call(cx, args.get(0), args.rest(1))),
        method("toString", 0, to_string),
        symbol_method(WellKnown::HasInstance, 1, has_instance).with(Attributes::NONE),
    ]
);

pub static THROW_TYPE_ERROR: Intrinsic = Intrinsic {
    create: |cx| {
        let thrower = cx.new_native("", 0, refuse_access);
        let frozen = thrower.set_integrity(cx, Integrity::Frozen);
        debug_assert!(matches!(frozen, Ok(true)));
        thrower
    },
    members: &[],
};

/// Old code probes `f.caller` and `f.arguments` of sloppy functions, so reading those does not throw.
fn refuse_access(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    if args.is_empty() && this.as_object().is_some_and(Object::is_sloppy_function) {
        return Ok(Value::UNDEFINED);
    }
    Err(cx.type_error(
        "'caller', 'callee', and 'arguments' properties may not be accessed on strict mode functions or the \
         arguments objects for calls to them",
    ))
}

fn apply(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    /// Up to this many arguments are copied to the stack, not to a list.
    const FEW: usize = 8;
    let function = this.require_callable(cx)?;
    if args.get(1).is_nullish() {
        return function.call(cx, args.get(0), &[]);
    }
    let source = require_object(cx, args.get(1), "CreateListFromArrayLike")?;
    let length = source.length_of_array_like(cx)?;
    let mut few = [Value::UNDEFINED; FEW];
    let element =
        |cx: &mut Realm, index: u64| source.dense_get(index as u32).map_or_else(|| source.get(cx, index), Ok);
    let values = match few.get_mut(..length as usize) {
        Some(values) => {
            for (index, value) in (0..).zip(values.iter_mut()) {
                *value = element(cx, index)?;
            }
            &*values
        }
        None => crate::array::build(cx, length, element)?.as_slice(),
    };
    function.call(cx, args.get(0), values)
}

fn bind(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let target = this.as_object().filter(|target| target.is_callable());
    let target = target.ok_or_else(|| cx.type_error("Bind must be called on a function"))?;
    cx.bind(target, args.get(0), args.rest(1)).map(Value::from)
}

fn to_string(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let function = this.as_object().filter(|function| function.is_callable());
    let function = function
        .ok_or_else(|| cx.type_error("Function.prototype.toString requires that 'this' be a Function"))?;
    if let Some(source) = function.source_text(cx) {
        return Ok(source.into());
    }
    // A name such as `get $&` would not parse where the text puts it.
    let is_plain = |unit: u16| {
        u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_alphanumeric() || b" $_.[]".contains(&byte))
    };
    let name = function.initial_name(cx).filter(|_| function.bound_target(cx).is_none());
    let name = name.filter(|name| name.units(cx).iter().all(is_plain));
    let name = name.unwrap_or_else(|| cx.empty_string());
    surround(cx, "function ", name, "() { [native code] }")
}

fn has_instance(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    this.ordinary_has_instance(cx, args.get(0)).map(Value::from)
}
