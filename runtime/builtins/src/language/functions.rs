//! Function names, calls with spread arguments, and what the kinds of function that suspend share.

use jsmelt_core::{Attributes, Intrinsic, Member, Object, Realm, Result, Value};

use super::{DONE, as_list, as_text};

pub fn set_function_name(cx: &mut Realm, function: Value, key: Value, prefix: Value) -> Result<Value> {
    let name = match key.as_symbol().map(|symbol| symbol.description()) {
        None => key.to_string(cx)?.into(),
        Some(None) => cx.empty_string().into(),
        Some(Some(description)) => {
            let (open, close) = (cx.static_string("["), cx.static_string("]"));
            Value::from(open).add_any(cx, description.into())?.add_any(cx, close.into())?
        }
    };
    let name = prefix.add_any(cx, name)?;
    function.to_object(cx)?.init(cx, "name", name, Attributes::CONFIGURABLE);
    DONE
}

pub fn call_spread(
    cx: &mut Realm,
    callee: Value,
    this: Value,
    arguments: Value,
    description: Value,
) -> Result<Value> {
    if !callee.is_callable() {
        let description = as_text(description).to_rust_string(cx);
        return Err(cx.not_a(callee, Some(&description), "function"));
    }
    callee.call(cx, this, as_list(arguments).as_slice())
}

pub fn new_spread(cx: &mut Realm, callee: Value, arguments: Value, description: Value) -> Result<Value> {
    let Some(constructor) = callee.as_object().filter(|object| object.is_constructor()) else {
        let description = as_text(description).to_rust_string(cx);
        return Err(cx.not_a(callee, Some(&description), "constructor"));
    };
    constructor.construct(cx, as_list(arguments).as_slice(), constructor).map(Value::from)
}

/// Declares the constructor of one kind of function, and the prototype of such functions.
macro_rules! function_kind {
    ($constructor:ident, $prototype:ident, $name:literal, $keywords:literal $(, $instances:expr)?) => {
        static $constructor: Intrinsic = Intrinsic {
            create: |cx| {
                let constructor = cx.new_constructor($name, 1, |cx, _, args| crate::evaluator::dynamic_function(cx, $keywords, &$prototype, args));
                let parent = cx.intrinsic(&crate::function::CONSTRUCTOR);
                constructor.store_prototype(cx, Some(parent));
                constructor
            },
            members: &[Member::object("prototype", &$prototype).with(Attributes::NONE)],
        };

        static $prototype: Intrinsic = Intrinsic {
            create: |cx| cx.new_object_with_prototype(Some(cx.function_prototype())),
            members: &[
                $(Member::object("prototype", $instances).with(Attributes::CONFIGURABLE),)?
                Member::object("constructor", &$constructor).with(Attributes::CONFIGURABLE),
                Member::tag($name),
            ],
        };
    };
}

pub(super) use function_kind;

function_kind!(ASYNC_FUNCTION, ASYNC_FUNCTION_PROTOTYPE, "AsyncFunction", "async function");

pub(super) fn set_kind(
    cx: &mut Realm,
    function: Value,
    prototype: &'static Intrinsic,
    instances: Option<&'static Intrinsic>,
) -> Result<Value> {
    let (function, prototype) = (function.to_object(cx)?, cx.intrinsic(prototype));
    function.store_prototype(cx, Some(prototype));
    if let Some(instances) = instances {
        let instances = cx.intrinsic(instances);
        let own = cx.new_object_with_prototype(Some(instances));
        function.init(cx, "prototype", own, Attributes::WRITABLE);
    }
    DONE
}

pub fn make_async_function(cx: &mut Realm, function: Value) -> Result<Value> {
    set_kind(cx, function, &ASYNC_FUNCTION_PROTOTYPE, None)
}

/// The prototype for the generator that a call of `function` returns.
pub(super) fn instance_prototype(
    cx: &mut Realm,
    function: Value,
    fallback: &'static Intrinsic,
) -> Result<Object> {
    Ok(function.get_property(cx, "prototype")?.as_object().unwrap_or_else(|| cx.intrinsic(fallback)))
}
