//! `Symbol`.

use jsmelt_core::Symbol;

use crate::support::*;

macro_rules! well_known {
    ($name:literal, $symbol:ident) => {
        computed($name, |cx| Ok(cx.symbol(WellKnown::$symbol).into())).with(Attributes::NONE)
    };
}

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Symbol",
    0,
    construct,
    &PROTOTYPE,
    &[
        method("for", 1, registered),
        method("keyFor", 1, key_for),
        well_known!("asyncDispose", AsyncDispose),
        well_known!("asyncIterator", AsyncIterator),
        well_known!("dispose", Dispose),
        well_known!("hasInstance", HasInstance),
        well_known!("isConcatSpreadable", IsConcatSpreadable),
        well_known!("iterator", Iterator),
        well_known!("match", Match),
        well_known!("matchAll", MatchAll),
        well_known!("replace", Replace),
        well_known!("search", Search),
        well_known!("species", Species),
        well_known!("split", Split),
        well_known!("toPrimitive", ToPrimitive),
        well_known!("toStringTag", ToStringTag),
        well_known!("unscopables", Unscopables),
    ]
);

pub static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("toString", 0, |cx, this, _| {
        this_symbol(cx, this).and_then(|symbol| descriptive_string(cx, symbol))
    }),
    method("valueOf", 0, value_of),
    getter("description", |cx, this, _| {
        Ok(this_symbol(cx, this)?.description().map_or(Value::UNDEFINED, Value::from))
    }),
    tag("Symbol"),
    symbol_method(WellKnown::ToPrimitive, 1, value_of).with(Attributes::CONFIGURABLE),
]);

/// The symbols of `Symbol.for`, as the properties of an object that no script sees.
static REGISTRY: Intrinsic = extending!(|cx| cx.new_object_with_prototype(None), &[]);

fn construct(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    if !cx.new_target().is_undefined() {
        return Err(cx.type_error("Symbol is not a constructor"));
    }
    let description = args.get(0).defined().map(|description| description.to_string(cx)).transpose()?;
    Ok(cx.new_symbol(description).into())
}

/// The symbol that `Symbol.for` gives for `name`.
pub fn for_name(cx: &mut Realm, name: JsString) -> Result<Symbol> {
    let registry = cx.intrinsic(&REGISTRY);
    Ok(registry.get(cx, name)?.as_symbol().unwrap_or_else(|| {
        let symbol = cx.new_symbol(Some(name));
        symbol.mark_registered();
        registry.init(cx, name, symbol, Attributes::ALL);
        symbol
    }))
}

fn registered(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let name = args.get(0).to_string(cx)?;
    for_name(cx, name).map(Value::from)
}

fn key_for(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let symbol = args.get(0).as_symbol().ok_or_else(|| cx.not_a(args.get(0), None, "symbol"))?;
    Ok(symbol.description().filter(|_| symbol.is_registered()).map_or(Value::UNDEFINED, Value::from))
}

fn this_symbol(cx: &mut Realm, this: Value) -> Result<Symbol> {
    primitive_receiver(cx, this, "Symbol", Value::as_symbol)
}

fn value_of(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    this_symbol(cx, this).map(Value::from)
}

/// SymbolDescriptiveString.
pub fn descriptive_string(cx: &mut Realm, symbol: Symbol) -> Result<Value> {
    let description = symbol.description().unwrap_or_else(|| cx.empty_string());
    surround(cx, "Symbol(", description, ")")
}
