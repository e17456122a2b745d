//! `process.env`, which turns whatever it is given into a string.

use std::env;
use std::ffi::OsString;

use jsmelt_builtins::date::choose_zone;
use jsmelt_builtins::support::*;
use jsmelt_core::{Embedding, Exotic, HostEnvironment, require_system};

use crate::errors::coded;
use crate::os_text;

pub static ENVIRONMENT: Intrinsic = namespace(&[method("variables", 0, |cx, _, _| variables(cx))]);

struct Variables {
    /// Only then does `TZ` choose the time zone, which other contexts share.
    is_real: bool,
}

trace_fields!(Variables);

impl Payload for Variables {
    const EXOTIC: Option<&'static Exotic> = Some(&HOOKS);
}

static HOOKS: Exotic =
    Exotic { define_own_property: Some(define), set: Some(set), delete: Some(delete), ..Exotic::ORDINARY };

fn variables(cx: &mut Realm) -> Result<Value> {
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
    let is_plain = [descriptor.writable, descriptor.enumerable, descriptor.configurable] == [Some(true); 3];
    let rule = match descriptor.value {
        Some(value) if is_plain => return store(cx, variables, name, value),
        _ if descriptor.get.or(descriptor.set).is_some() => "does not accept an accessor(getter/setter)",
        _ => "only accepts a configurable, writable, and enumerable data",
    };
    let message = format!("'process.env' {rule} descriptor");
    Err(coded(cx, ErrorKind::TypeError, "ERR_INVALID_OBJECT_DEFINE_PROPERTY", &message))
}

fn set(cx: &mut Realm, variables: Object, name: Key, value: Value, receiver: Value) -> Result<bool> {
    match receiver == variables.into() {
        true => store(cx, variables, name, value),
        false => variables.ordinary_set(cx, name, value, receiver),
    }
}

fn store(cx: &mut Realm, variables: Object, name: Key, value: Value) -> Result<bool> {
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
