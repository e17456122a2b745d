//! `Boolean`.

use crate::support::*;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Boolean",
    1,
    |cx, _, args| wrap_if_new(cx, args.get(0).to_boolean().into(), &PROTOTYPE),
    &PROTOTYPE,
    &[]
);

pub static PROTOTYPE: Intrinsic = extending!(
    |cx| wrapper_prototype(cx, Value::FALSE),
    &[
        link("constructor", &CONSTRUCTOR),
        method("toString", 0, |cx, this, _| this_boolean(cx, this)?.to_string(cx).map(Value::from)),
        method("valueOf", 0, |cx, this, _| this_boolean(cx, this)),
    ]
);

fn this_boolean(cx: &mut Realm, this: Value) -> Result<Value> {
    primitive_receiver(cx, this, "Boolean", Value::as_bool).map(Value::from)
}
