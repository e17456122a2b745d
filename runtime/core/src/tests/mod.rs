//! Tests of the heap and of objects, in a realm with no library.

mod heap;
mod layouts;
mod objects;

use crate::{CoreLibrary, Intrinsic, Object, Realm, Value};

static OBJECT: Intrinsic = Intrinsic { create: |cx| cx.object_prototype(), members: &[] };
static FUNCTION: Intrinsic = Intrinsic { create: |cx| cx.function_prototype(), members: &[] };
static ARRAY: Intrinsic = Intrinsic { create: |cx| cx.array_prototype(), members: &[] };
static OTHER: Intrinsic = Intrinsic { create: Realm::new_object, members: &[] };
static LIBRARY: CoreLibrary = CoreLibrary {
    globals: &[],
    object_prototype: &OBJECT,
    function_prototype: &FUNCTION,
    array_prototype: &ARRAY,
    string_prototype: &OTHER,
    number_prototype: &OTHER,
    boolean_prototype: &OTHER,
    symbol_prototype: &OTHER,
    bigint_prototype: &OTHER,
    math: &OTHER,
    error_prototype: |_| &OTHER,
    throw_type_error: &OTHER,
    array_values: &OTHER,
};

fn in_realm(test: impl FnOnce(&mut Realm)) {
    Realm::new(&LIBRARY, crate::trust!(unsafe)).enter(test);
}

fn keys(cx: &mut Realm, object: Object) -> String {
    Vec::from_iter(object.own_keys(cx).unwrap().iter().map(|key| key.describe(cx))).join(" ")
}

/// Allocates enough for several minor collections, which reuse whatever they find dead.
fn churn(cx: &mut Realm) {
    for _ in 0..300_000 {
        cx.new_array(&[Value::NULL; 3]);
        cx.new_object();
    }
}
