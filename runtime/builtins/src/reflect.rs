//! `Reflect`.

use crate::support::*;
use crate::{descriptor, object};

pub static REFLECT: Intrinsic = namespace(&[
    method("defineProperty", 3, |cx, _, args| {
        let ((target, key), descriptor) =
            (target_and_key(cx, args)?, descriptor::from_value(cx, args.get(2))?);
        target.define_own_property(cx, key, descriptor).map(Value::from)
    }),
    method("deleteProperty", 2, |cx, _, args| {
        let (target, key) = target_and_key(cx, args)?;
        target.delete(cx, key).map(Value::from)
    }),
    method("apply", 3, |cx, _, args| {
        let (function, arguments) = (args.get(0).require_callable(cx)?, spread(cx, args.get(2))?);
        function.call(cx, args.get(1), arguments)
    }),
    method("construct", 2, |cx, _, args| {
        let (constructor, new_target) =
            (require_constructor(cx, args.get(0))?, require_constructor(cx, or_target(args, 2))?);
        let arguments = spread(cx, args.get(1))?;
        constructor.construct(cx, arguments, new_target).map(Value::from)
    }),
    method("get", 2, |cx, _, args| {
        let (target, key) = target_and_key(cx, args)?;
        target.get_with_receiver(cx, key, or_target(args, 2))
    }),
    method("getOwnPropertyDescriptor", 2, |cx, _, args| {
        let (target, key) = target_and_key(cx, args)?;
        descriptor::of_property(cx, target, key)
    }),
    method("getPrototypeOf", 1, |cx, _, args| {
        target(cx, args).and_then(|target| object::prototype_of(cx, target.into()))
    }),
    method("has", 2, |cx, _, args| {
        let (target, key) = target_and_key(cx, args)?;
        target.has_property(cx, key).map(Value::from)
    }),
    method("isExtensible", 1, |cx, _, args| target(cx, args)?.is_extensible(cx).map(Value::from)),
    method("ownKeys", 1, |cx, _, args| Ok(target(cx, args)?.own_keys(cx)?.into_array(cx)?.into())),
    method("preventExtensions", 1, |cx, _, args| target(cx, args)?.prevent_extensions(cx).map(Value::from)),
    method("set", 3, |cx, _, args| {
        let (target, key) = target_and_key(cx, args)?;
        target.set_with_receiver(cx, key, args.get(2), or_target(args, 3)).map(Value::from)
    }),
    method("setPrototypeOf", 2, |cx, _, args| {
        let (target, prototype) = (target(cx, args)?, object::to_prototype(cx, args.get(1))?);
        object::former_class::set_prototype(cx, target, prototype).map(Value::from)
    }),
    tag("Reflect"),
]);

fn target(cx: &mut Realm, args: Args) -> Result<Object> {
    args.get(0).as_object().ok_or_else(|| {
        let method = cx.callee().initial_name(cx).map(|name| name.to_rust_string(cx)).unwrap_or_default();
        cx.type_error(format_args!("Reflect.{method} called on non-object"))
    })
}

fn target_and_key(cx: &mut Realm, args: Args) -> Result<(Object, Key)> {
    Ok((target(cx, args)?, args.get(1).to_property_key(cx)?))
}

/// An argument that defaults to the target only if it is absent.
fn or_target(args: Args, index: usize) -> Value {
    args.get(if index < args.len() { index } else { 0 })
}
