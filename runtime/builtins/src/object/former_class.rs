//! The class that an object had before a script took its prototype away, which inspection still shows.

use crate::support::*;

/// The private name under which such an object holds its old constructor.
#[derive(Default)]
struct Mark(Option<jsmelt_core::Symbol>);
trace_fields!(Mark: 0);

/// `[[SetPrototypeOf]]`, at a script's request.
pub fn set_prototype(cx: &mut Realm, object: Object, prototype: Option<Object>) -> Result<bool> {
    let lost = object.stored_prototype().filter(|&old| prototype.is_none() && old != cx.object_prototype());
    let is_set = object.set_prototype_of(cx, prototype)?;
    if let Some(class) = lost.filter(|_| is_set).and_then(|old| old.peek(cx, "constructor")?.value()) {
        let name = cx.state::<Mark>().0.unwrap_or_else(|| {
            let description = cx.static_string("#class");
            cx.new_private_name(description)
        });
        cx.state::<Mark>().0 = Some(name);
        object.set_private(cx, name, Property::data(class, Attributes::NONE));
    }
    Ok(is_set)
}

pub fn of(cx: &mut Realm, object: Object) -> Option<Object> {
    let name = cx.state::<Mark>().0?;
    object.get_private(cx, name)?.value()?.as_object()
}
