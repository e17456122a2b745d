//! The `arguments` object of a sloppy function, whose elements alias the parameters.

use super::as_list;
use crate::support::*;

pub fn mapped_arguments(
    cx: &mut Realm,
    values: Value,
    callee: Value,
    scope: Value,
    slots: Value,
) -> Result<Value> {
    let (values, slots) = (as_list(values), as_list(slots));
    slots.truncate(values.len().min(slots.len()));
    let object =
        cx.new_instance(Some(cx.object_prototype()), Mapping { scope: scope.scope(), slots }).object();
    for (index, value) in (0..).zip(values.iter()) {
        object.write_property(cx, Key::index(index), Property::data(value, Attributes::ALL));
    }
    let iterator = cx.intrinsic(&crate::array::VALUES);
    object.init(cx, "length", values.len(), Attributes::HIDDEN);
    object.init(cx, "callee", callee, Attributes::HIDDEN);
    object.init(cx, WellKnown::Iterator, iterator, Attributes::HIDDEN);
    Ok(object.into())
}
