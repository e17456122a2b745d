//! The string methods that need Unicode's decomposition tables.

use unicode_normalization::UnicodeNormalization;

use super::collation::Collator;
use super::this_string;
use crate::support::*;
use crate::text;

pub fn normalize(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let string = this_string(cx, this)?;
    let convert: fn(&str) -> String = match &*string_or(cx, args.get(0), "NFC")?.to_rust_string(cx) {
        "NFC" => |text| text.nfc().collect(),
        "NFD" => |text| text.nfd().collect(),
        "NFKC" => |text| text.nfkc().collect(),
        "NFKD" => |text| text.nfkd().collect(),
        _ => return Err(cx.range_error("The normalization form should be one of NFC, NFD, NFKC, NFKD.")),
    };
    match string.units(cx) {
        units if units.as_ascii().is_some() => Ok(string.into()),
        units => units_value(cx, Units::Utf16(&text::map_well_formed(units, convert))),
    }
}

pub fn locale_compare(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (first, second) = (this_string(cx, this)?.to_rust_string(cx), args.get(0).to_rust_string(cx)?);
    let options = args.get(2).as_object();
    let numeric = option(cx, options, "numeric")?.to_boolean();
    let upper_first = option(cx, options, "caseFirst")?.to_rust_string(cx)? == "upper";
    let (accents, case) = match &*option(cx, options, "sensitivity")?.to_rust_string(cx)? {
        "base" => (false, false),
        "accent" => (true, false),
        "case" => (false, true),
        _ => (true, true),
    };
    Ok(Value::int(Collator { numeric, accents, case, upper_first }.compare(&first, &second) as i32))
}
