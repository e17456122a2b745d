//! `process.env`, which turns whatever it is given into a string.

use std::env;
use std::ffi::OsString;

use jsmelt_builtins::date::choose_zone;
use jsmelt_builtins::support::*;
use jsmelt_core::{Embedding, Exotic, HostEnvironment, require_system};

use crate::os_text;

struct Variables {
    /// Only then does `TZ` choose the time zone, which other contexts share.
    is_real: bool,
}

trace_fields!(Variables);

impl Payload for Variables {
    const EXOTIC: Option<&'static Exotic> = Some(&HOOKS);
}

static HOOKS: Exotic = Exotic { define_own_property: Some(define), delete: Some(delete), ..Exotic::ORDINARY };

pub fn variables(cx: &mut Realm) -> Result<Value> {
    let given = cx.state::<HostEnvironment>().0.clone();
    let variables = Variables { is_real: given.is_none() };
    let pairs: Vec<(OsString, OsString)> = match given {
        Some(pairs) => pairs.into_iter().map(|(name, value)| (name.into(), value.into())).collect(),
        None => require_system(cx, "environment").map(|()| env::vars_os().collect())?,
    };
    let variables = cx.new_instance(Some(cx.object_prototype()), variables).object();
    for (name, value) in pairs {
        let (name, value) = (os_text(cx, name)?.to_property_key(cx)?, os_text(cx, value)?);
        variables.write_property(cx, name, Property::data(value, Attributes::ALL));
    }
    Ok(variables.into())
}

/// Whether `process` can load with nothing in it but the host's variables.
pub fn is_all_there_is(cx: &mut Realm) -> bool {
    cx.state::<HostEnvironment>().0.is_some() && Embedding::of(cx).is_some_and(|it| !it.allow_system)
}

fn is_zone(cx: &Realm, variables: Object, name: Key) -> bool {
    name.is("TZ") && variables.downcast::<Variables>().is_some_and(|it| it.read(cx).is_real)
}

fn define(cx: &mut Realm, variables: Object, name: Key, descriptor: Descriptor) -> Result<bool> {
    let is_restricted =
        [descriptor.writable, descriptor.enumerable, descriptor.configurable].contains(&Some(false));
    let Some(value) = descriptor.value.filter(|_| !is_restricted) else {
        let message = "'process.env' only accepts a configurable, writable, and enumerable data descriptor";
        let error = cx.new_error(ErrorKind::TypeError, message);
        let code = cx.static_string("ERR_INVALID_OBJECT_DEFINE_PROPERTY");
        add_field(cx, error, "code", code.into());
        return Err(cx.throw(error.into()));
    };
    let is_nameless = name.to_value(cx).to_string(cx)?.is_empty();
    let text = value.to_string(cx)?;
    if is_zone(cx, variables, name) {
        choose_zone(Some(text.to_rust_string(cx).into()));
    }
    if !is_nameless {
        variables.write_property(cx, name, Property::data(text.into(), Attributes::ALL));
    }
    Ok(true)
}

fn delete(cx: &mut Realm, variables: Object, name: Key) -> Result<bool> {
    if is_zone(cx, variables, name) {
        choose_zone(None);
    }
    variables.ordinary_delete(cx, name)
}
