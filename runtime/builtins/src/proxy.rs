//! `Proxy`: each internal method calls a trap, then checks the answer against the target.

use jsmelt_core::{Callable, Exotic};
use rustc_hash::FxHashSet;

use crate::descriptor;
use crate::support::*;

pub static CONSTRUCTOR: Intrinsic = extending!(
    |cx| cx
        .new_constructor("Proxy", 2, |cx, _, args| require_new(cx, "Proxy").and_then(|()| create(cx, args))),
    &[method("revocable", 2, revocable)]
);

/// The target and the handler, until it is revoked.
struct Proxy(Option<(Object, Object)>);
trace_fields!(Proxy: 0);

impl Payload for Proxy {
    const EXOTIC: Option<&'static Exotic> = Some(&EXOTIC);
}

impl Callable for Proxy {
    const CALL: NativeFn = call;
}

static EXOTIC: Exotic = Exotic {
    binding: None,
    intercepts: |_| true,
    get_own_property: Some(get_own_property),
    define_own_property: Some(define_own_property),
    has_property: Some(has_property),
    get: Some(get),
    set: Some(set),
    delete: Some(delete),
    own_keys: Some(own_keys),
    get_prototype_of: Some(get_prototype_of),
    set_prototype_of: Some(set_prototype_of),
    is_extensible: Some(is_extensible),
    prevent_extensions: Some(prevent_extensions),
};

fn create(cx: &mut Realm, args: Args) -> Result<Value> {
    let Some((target, handler)) = args.get(0).as_object().zip(args.get(1).as_object()) else {
        return Err(cx.type_error("Cannot create proxy with a non-object as target or handler"));
    };
    let proxy = Proxy(Some((target, handler)));
    Ok(if target.is_callable() {
        cx.new_callable(None, proxy, target.is_constructor())
    } else {
        cx.new_instance(None, proxy)
    }
    .into())
}

fn revocable(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let revoke: NativeFn = |cx, _, _| {
        if let Some(proxy) = cx.captured().downcast::<Proxy>() {
            proxy.write(cx).0 = None;
        }
        Ok(Value::UNDEFINED)
    };
    let proxy = create(cx, args)?;
    let revoke = cx.new_closure("", 0, revoke, proxy);
    Ok(record_of(cx, [("proxy", proxy), ("revoke", revoke.into())]).into())
}

/// A proxy's target, which is `Some(None)` once it is revoked.
pub fn peek_target(cx: &Realm, object: Object) -> Option<Option<Object>> {
    Some(peek(cx, object)?.map(|(target, _)| target))
}

/// The same with the handler.
pub(crate) fn peek(cx: &Realm, object: Object) -> Option<Option<(Object, Object)>> {
    Some(object.downcast::<Proxy>()?.read(cx).0)
}

/// The target, if this is a proxy. A revoked one throws.
fn target_of(cx: &mut Realm, object: Object) -> Result<Option<Object>> {
    peek_target(cx, object).map(|target| target.ok_or_else(|| revoked(cx, "IsArray"))).transpose()
}

/// IsArray, which sees through proxies.
pub fn is_array(cx: &mut Realm, value: Value) -> Result<bool> {
    let mut next = value.as_object();
    while let Some(object) = next {
        if object.is_array() {
            return Ok(true);
        }
        next = target_of(cx, object)?;
    }
    Ok(false)
}

fn revoked(cx: &mut Realm, operation: &str) -> Throw {
    cx.type_error(format_args!("Cannot perform '{operation}' on a proxy that has been revoked"))
}

/// One operation on a proxy.
struct Trap {
    name: &'static str,
    target: Object,
    handler: Object,
    function: Option<Value>,
}

impl Trap {
    fn find(cx: &mut Realm, proxy: Object, name: &'static str) -> Result<Trap> {
        let (target, handler) =
            proxy.downcast::<Proxy>().and_then(|proxy| proxy.read(cx).0).ok_or_else(|| revoked(cx, name))?;
        Ok(Trap { name, target, handler, function: Value::from(handler).find_method(cx, name)? })
    }

    /// The trap's answer, if there is a trap. It gets the target, then the key, then `rest`.
    fn ask(&self, cx: &mut Realm, key: Option<Key>, rest: &[Value]) -> Result<Option<Value>> {
        let Some(function) = self.function else { return Ok(None) };
        let mut arguments = [
            self.target.into(),
            key.map_or(Value::UNDEFINED, |key| key.to_value(cx)),
            Value::UNDEFINED,
            Value::UNDEFINED,
        ];
        let start = 1 + usize::from(key.is_some());
        arguments[start..start + rest.len()].copy_from_slice(rest);
        function.call(cx, self.handler.into(), &arguments[..start + rest.len()]).map(Some)
    }

    fn ask_whether(&self, cx: &mut Realm, key: Option<Key>, rest: &[Value]) -> Result<Option<bool>> {
        Ok(self.ask(cx, key, rest)?.map(Value::to_boolean))
    }

    fn require(&self, cx: &mut Realm, holds: bool, violation: &str) -> Result<()> {
        if holds {
            Ok(())
        } else {
            Err(cx.type_error(format_args!("'{}' on proxy: trap {violation}", self.name)))
        }
    }

    /// Checks that the target could lose the property, which it has if `actual` is present.
    fn require_removable(&self, cx: &mut Realm, actual: Option<Property>) -> Result<()> {
        let holds = actual.map_or(Ok(true), |actual| {
            Ok(actual.attributes.configurable() && self.target.is_extensible(cx)?)
        })?;
        self.require(cx, holds, "denied a property that the target cannot lose")
    }

    /// Checks a descriptor that the trap reported or accepted against the target's property.
    fn require_compatible(
        &self,
        cx: &mut Realm,
        claimed: Descriptor,
        actual: Option<Property>,
        extensible: bool,
    ) -> Result<()> {
        let fixed = actual.filter(|actual| !actual.attributes.configurable());
        let holds = claimed.apply_to(cx, actual, extensible).is_some()
            && (claimed.configurable != Some(false) || fixed.is_some())
            && (claimed.writable != Some(false) || !fixed.is_some_and(|fixed| fixed.attributes.writable()));
        self.require(cx, holds, "gave or took a descriptor that is incompatible with the target's property")
    }

    /// Checks a value that was read or written against a property of the target that cannot change.
    fn require_consistent(&self, cx: &mut Realm, key: Key, value: Value, is_write: bool) -> Result<()> {
        let actual = self.target.get_own_property(cx, key)?;
        let fixed =
            actual.filter(|actual| !actual.attributes.has(Attributes::CONFIGURABLE | Attributes::WRITABLE));
        let holds = match fixed.map(|fixed| fixed.content) {
            Some(Content::Data(constant)) => constant.same_value(cx, value),
            Some(Content::Accessor { set, .. }) if is_write => !set.is_undefined(),
            Some(Content::Accessor { get, .. }) => !get.is_undefined() || value.is_undefined(),
            None => true,
        };
        self.require(cx, holds, "contradicted a property of the target that cannot change")
    }

    fn require_prototype(&self, cx: &mut Realm, prototype: Option<Object>) -> Result<()> {
        let holds = self.target.is_extensible(cx)? || self.target.get_prototype_of(cx)? == prototype;
        self.require(cx, holds, "contradicted the prototype of a target that is not extensible")
    }

    fn require_extensibility(&self, cx: &mut Realm, claimed: bool) -> Result<()> {
        let holds = self.target.is_extensible(cx)? == claimed;
        self.require(cx, holds, "result does not reflect the extensibility of the target")
    }
}

fn get_prototype_of(cx: &mut Realm, proxy: Object) -> Result<Option<Object>> {
    let trap = Trap::find(cx, proxy, "getPrototypeOf")?;
    let Some(answer) = trap.ask(cx, None, &[])? else { return trap.target.get_prototype_of(cx) };
    trap.require(cx, answer.is_object() || answer.is_null(), "returned neither object nor null")?;
    trap.require_prototype(cx, answer.as_object()).map(|()| answer.as_object())
}

fn set_prototype_of(cx: &mut Realm, proxy: Object, prototype: Option<Object>) -> Result<bool> {
    let trap = Trap::find(cx, proxy, "setPrototypeOf")?;
    match trap.ask_whether(cx, None, &[prototype.map_or(Value::NULL, Value::from)])? {
        None => trap.target.set_prototype_of(cx, prototype),
        Some(done) => Ok(done && trap.require_prototype(cx, prototype).map(|()| true)?),
    }
}

fn is_extensible(cx: &mut Realm, proxy: Object) -> Result<bool> {
    let trap = Trap::find(cx, proxy, "isExtensible")?;
    match trap.ask_whether(cx, None, &[])? {
        None => trap.target.is_extensible(cx),
        Some(claimed) => trap.require_extensibility(cx, claimed).map(|()| claimed),
    }
}

fn prevent_extensions(cx: &mut Realm, proxy: Object) -> Result<bool> {
    let trap = Trap::find(cx, proxy, "preventExtensions")?;
    match trap.ask_whether(cx, None, &[])? {
        None => trap.target.prevent_extensions(cx),
        Some(done) => Ok(done && trap.require_extensibility(cx, false).map(|()| true)?),
    }
}

fn get_own_property(cx: &mut Realm, proxy: Object, key: Key) -> Result<Option<Property>> {
    let trap = Trap::find(cx, proxy, "getOwnPropertyDescriptor")?;
    let Some(answer) = trap.ask(cx, Some(key), &[])? else { return trap.target.get_own_property(cx, key) };
    trap.require(cx, answer.is_object() || answer.is_undefined(), "returned neither object nor undefined")?;
    let actual = trap.target.get_own_property(cx, key)?;
    if answer.is_undefined() {
        return trap.require_removable(cx, actual).map(|()| None);
    }
    let (extensible, claimed) =
        (trap.target.is_extensible(cx)?, descriptor::from_value(cx, answer)?.complete());
    trap.require_compatible(cx, claimed.into(), actual, extensible).map(|()| Some(claimed))
}

fn define_own_property(cx: &mut Realm, proxy: Object, key: Key, wanted: Descriptor) -> Result<bool> {
    let trap = Trap::find(cx, proxy, "defineProperty")?;
    let as_object = descriptor::to_value(cx, wanted);
    match trap.ask_whether(cx, Some(key), &[as_object])? {
        None => trap.target.define_own_property(cx, key, wanted),
        Some(false) => Ok(false),
        Some(true) => {
            let (actual, extensible) =
                (trap.target.get_own_property(cx, key)?, trap.target.is_extensible(cx)?);
            trap.require_compatible(cx, wanted, actual, extensible).map(|()| true)
        }
    }
}

/// `has` and `deleteProperty`, whose answer `absent` says that the property is not there.
fn ask_presence(
    cx: &mut Realm,
    trap: Trap,
    key: Key,
    absent: bool,
    forward: fn(Object, &mut Realm, Key) -> Result<bool>,
) -> Result<bool> {
    let Some(answer) = trap.ask_whether(cx, Some(key), &[])? else { return forward(trap.target, cx, key) };
    if answer == absent {
        let actual = trap.target.get_own_property(cx, key)?;
        trap.require_removable(cx, actual)?;
    }
    Ok(answer)
}

fn has_property(cx: &mut Realm, proxy: Object, key: Key) -> Result<bool> {
    Trap::find(cx, proxy, "has").and_then(|trap| ask_presence(cx, trap, key, false, Object::has_property))
}

fn delete(cx: &mut Realm, proxy: Object, key: Key) -> Result<bool> {
    Trap::find(cx, proxy, "deleteProperty").and_then(|trap| ask_presence(cx, trap, key, true, Object::delete))
}

fn get(cx: &mut Realm, proxy: Object, key: Key, receiver: Value) -> Result<Value> {
    let trap = Trap::find(cx, proxy, "get")?;
    match trap.ask(cx, Some(key), &[receiver])? {
        None => trap.target.get_with_receiver(cx, key, receiver),
        Some(value) => trap.require_consistent(cx, key, value, false).map(|()| value),
    }
}

fn set(cx: &mut Realm, proxy: Object, key: Key, value: Value, receiver: Value) -> Result<bool> {
    let trap = Trap::find(cx, proxy, "set")?;
    match trap.ask_whether(cx, Some(key), &[value, receiver])? {
        None => trap.target.set_with_receiver(cx, key, value, receiver),
        Some(done) => Ok(done && trap.require_consistent(cx, key, value, true).map(|()| true)?),
    }
}

fn own_keys(cx: &mut Realm, proxy: Object) -> Result<Keys> {
    let trap = Trap::find(cx, proxy, "ownKeys")?;
    let Some(answer) = trap.ask(cx, None, &[])? else { return trap.target.own_keys(cx) };
    let keys = Keys::new(cx);
    for &name in spread(cx, answer)? {
        trap.require(
            cx,
            name.is_string() || name.is_symbol(),
            "returned a key that is not a string or symbol",
        )?;
        let key = name.to_property_key(cx)?;
        keys.push(cx, key);
    }
    // `keys` keeps these alive.
    let mut unmatched: FxHashSet<Key> = keys.iter().collect();
    trap.require(cx, unmatched.len() == keys.len(), "returned duplicate entries")?;
    let (extensible, mut is_complete) = (trap.target.is_extensible(cx)?, true);
    for key in trap.target.own_keys(cx)?.iter() {
        let is_fixed =
            trap.target.own_attributes(cx, key)?.is_some_and(|attributes| !attributes.configurable());
        is_complete &= unmatched.remove(&key) || (extensible && !is_fixed);
    }
    trap.require(cx, is_complete, "left out a key that the target cannot lose")?;
    trap.require(cx, extensible || unmatched.is_empty(), "added keys to a target that is not extensible")
        .map(|()| keys)
}

fn call(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let new_target = cx.new_target().as_object();
    let trap = Trap::find(cx, cx.callee(), if new_target.is_some() { "construct" } else { "apply" })?;
    let list = trap.function.map_or(Value::UNDEFINED, |_| cx.new_array(args.as_slice()).into());
    let Some(new_target) = new_target else {
        return trap
            .ask(cx, None, &[this, list])?
            .map_or_else(|| trap.target.call(cx, this, args.as_slice()), Ok);
    };
    match trap.ask(cx, None, &[list, new_target.into()])? {
        None => trap.target.construct(cx, args.as_slice(), new_target).map(Value::from),
        Some(made) => trap.require(cx, made.is_object(), "did not return an object").map(|()| made),
    }
}
