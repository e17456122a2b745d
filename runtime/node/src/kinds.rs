//! What a value really is and holds, whatever its prototype and its tag say.

use jsmelt_builtins::binary::DataView;
use jsmelt_builtins::collections::weak::{WeakMap, WeakRef, WeakSet};
use jsmelt_builtins::collections::{Map, MapIterator, Set, SetIterator};
use jsmelt_builtins::support::*;
use jsmelt_builtins::{call_sites, console, date, language, promise, regexp};
use jsmelt_core::ArrayBuffer;
use unicode_width::UnicodeWidthChar;

pub static KINDS: Intrinsic = namespace(&[
    method("kindOf", 1, |cx, _, args| {
        let name = args.get(0).as_object().map_or("Primitive", |object| kind_of(cx, object));
        Ok(cx.static_string(name).into())
    }),
    // The primitive in a wrapper, or the time of a date.
    method("unwrap", 1, |cx, _, args| {
        let object = args.get(0).to_object(cx)?;
        let time = object.downcast::<date::Date>().map(|date| date.read(cx).0.into());
        Ok(time.or_else(|| object.wrapped_primitive(cx)).unwrap_or_default())
    }),
    // The own keys of an array or a typed array, without its indices.
    method("namedKeys", 1, |cx, _, args| {
        Ok(args.get(0).to_object(cx)?.own_named_keys(cx).into_array(cx)?.into())
    }),
    method("textWidth", 1, |cx, _, args| {
        Ok(args.get(0).to_rust_string(cx)?.chars().filter_map(|it| it.width()).sum::<usize>().into())
    }),
    // Takes how many, and the function whose caller is the first.
    method("callSites", 2, |cx, _, args| {
        let count = args.get(0).to_uint32(cx)? as usize;
        call_sites::list(cx, args.get(1).as_object(), count)
    }),
    method("tableText", 2, |cx, _, args| {
        console::table_text(cx, args)?.map_or(Ok(Value::UNDEFINED), |text| text_value(cx, &text))
    }),
    method("durationText", 1, |cx, _, args| {
        args.get(0)
            .to_number(cx)
            .and_then(|milliseconds| text_value(cx, &console::duration_text(milliseconds / 1e3)))
    }),
    method("formatWithOptions", 1, |cx, _, args| {
        console::format_with_options(cx, args.get(0), args.rest(1)).and_then(|text| text_value(cx, &text))
    }),
]);

fn kind_of(cx: &Realm, object: Object) -> &'static str {
    if let Some(buffer) = object.downcast::<ArrayBuffer>() {
        return if buffer.read(cx).is_shared { "SharedArrayBuffer" } else { "ArrayBuffer" };
    }
    match () {
        () if object.is_array() => "Array",
        () if console::proxy_target(cx, object).is_some() => "Proxy",
        () if object.is_callable() => "Function",
        () if object.is_error() => "Error",
        () if object.as_typed_array().is_some() => "TypedArray",
        () if object.downcast::<DataView>().is_some() => "DataView",
        () if object.downcast::<date::Date>().is_some() => "Date",
        () if object.downcast::<regexp::RegExp>().is_some() => "RegExp",
        () if object.downcast::<Map>().is_some() => "Map",
        () if object.downcast::<Set>().is_some() => "Set",
        () if object.downcast::<MapIterator>().is_some() => "MapIterator",
        () if object.downcast::<SetIterator>().is_some() => "SetIterator",
        () if object.downcast::<WeakMap>().is_some() => "WeakMap",
        () if object.downcast::<WeakSet>().is_some() => "WeakSet",
        () if object.downcast::<WeakRef>().is_some() => "WeakRef",
        () if object.wrapped_primitive(cx).is_some() => "Wrapper",
        () if promise::inspect_state(cx, object).is_some() => "Promise",
        () if language::is_generator(object) => "Generator",
        () if language::is_namespace(object) => "Module",
        () if is_arguments(object) => "Arguments",
        () => "Object",
    }
}
