//! `JSON`.

mod parse;
mod revive;
mod stringify;

pub use stringify::stringify;

use crate::support::*;

pub static JSON: Intrinsic = namespace(&[
    method("parse", 2, parse_with_reviver),
    method("stringify", 3, |cx, _, args| {
        Ok(stringify(cx, args.get(0), args.get(1), args.get(2))?.map_or(Value::UNDEFINED, Value::from))
    }),
    method("rawJSON", 1, raw_json),
    method("isRawJSON", 1, |_, _, args| Ok(args.get(0).downcast::<RawJson>().is_some().into())),
    tag("JSON"),
]);

/// Text that `stringify` writes as it is.
struct RawJson(JsString);
trace_fields!(RawJson: 0);
impl Payload for RawJson {}

/// `JSON.parse` with no reviver.
pub fn parse(cx: &mut Realm, text: JsString) -> Result<Value> {
    parse::parse(cx, text, None)
}

fn parse_with_reviver(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let text = args.get(0).to_string(cx)?;
    if args.get(1).is_callable() { revive::parse_and_revive(cx, text, args.get(1)) } else { parse(cx, text) }
}

fn raw_json(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let text = args.get(0).to_string(cx)?;
    let units = text.units(cx);
    if crate::text::trimmed(units, true, true).len() < units.len() || parse(cx, text)?.is_object() {
        return Err(cx.syntax_error("Invalid value for JSON.rawJSON"));
    }
    let raw = cx.new_instance(None, RawJson(text)).object();
    raw.init(cx, "rawJSON", text, Attributes::ALL);
    raw.set_integrity(cx, Integrity::Frozen).map(|_| raw.into())
}

/// Whether a unit cannot stand for itself in a string.
#[inline(always)]
fn ends_run(unit: impl Into<u16>) -> bool {
    let unit = unit.into();
    (unit < 0x20) | (unit == 0x22) | (unit == 0x5C)
}
