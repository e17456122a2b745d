//! The string methods that need Unicode's decomposition tables.

use std::vec::IntoIter;

use unicode_normalization::{
    IsNormalized, UnicodeNormalization, is_nfc_quick, is_nfd_quick, is_nfkc_quick, is_nfkd_quick,
};

use super::collation::Collator;
use super::this_string;
use crate::support::*;
use crate::text;

/// A name, a quick test that may find text to be in that form already, and the conversion.
type Form = (&'static str, fn(IntoIter<char>) -> IsNormalized, fn(&str, Emit) -> Result<()>);
type Emit<'a> = &'a mut dyn FnMut(char) -> Result<()>;

const FORMS: [Form; 4] = [
    ("NFC", is_nfc_quick, |text, emit| text.nfc().try_for_each(emit)),
    ("NFD", is_nfd_quick, |text, emit| text.nfd().try_for_each(emit)),
    ("NFKC", is_nfkc_quick, |text, emit| text.nfkc().try_for_each(emit)),
    ("NFKD", is_nfkd_quick, |text, emit| text.nfkd().try_for_each(emit)),
];

/// A run of combining marks is held whole, to be sorted.
const BYTES_PER_MARK: usize = 16;

pub fn normalize(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let string = this_string(cx, this)?;
    let form = string_or(cx, args.get(0), "NFC")?.units(cx);
    let &(_, is_normal, convert) = FORMS
        .iter()
        .find(|(name, ..)| form.is(name))
        .ok_or_else(|| cx.range_error("The normalization form should be one of NFC, NFD, NFKC, NFKD."))?;
    let units = string.units(cx);
    // ASCII is the same in every form, and only keeps the other characters apart.
    cx.check_memory(2 * units.iter().filter(|&unit| unit >= 0x80).count() * size_of::<char>())?;
    let mut others = Vec::new();
    text::with_slice!(units, |units| for run in
        units.split(|&unit| Into::<u16>::into(unit) < 0x80).filter(|run| !run.is_empty())
    {
        others.extend(text::Unit::view(run).to_utf8().chars().chain([' ']));
    });
    let count = others.len();
    if is_normal(others.into_iter()) == IsNormalized::Yes {
        return Ok(string.into());
    }
    cx.check_memory(count * BYTES_PER_MARK)?;
    let (mut rest, mut result) = (units, StringBuilder::new());
    while !rest.is_empty() {
        let length = rest.well_formed_length();
        convert(&rest.slice(0..length).to_utf8(), &mut |character| {
            result.push_code_point(character.into());
            check_growth(cx, &result)
        })?;
        rest.get(length).into_iter().for_each(|lone| result.push_unit(lone));
        rest = rest.slice(rest.len().min(length + 1)..rest.len());
    }
    result.finish(cx).map(Value::from)
}

pub fn locale_compare(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (first, second) = (this_string(cx, this)?, args.get(0).to_string(cx)?);
    let collator = args.get(2).as_object().map_or(Ok(Collator::DEFAULT), |options| collator(cx, options))?;
    if first == second {
        return Ok(Value::int(0));
    }
    let (first, second) = (first.units(cx), second.units(cx));
    Ok(Value::int(collator.compare(cx, first, second)? as i32))
}

fn collator(cx: &mut Realm, options: Object) -> Result<Collator> {
    let numeric = options.get(cx, "numeric")?.to_boolean();
    let mut word = |name: &'static str| Result::Ok(options.get(cx, name)?.to_string(cx)?.units(cx));
    let (upper_first, sensitivity) = (word("caseFirst")?.is("upper"), word("sensitivity")?);
    let is_base = sensitivity.is("base");
    Ok(Collator {
        numeric,
        accents: !is_base && !sensitivity.is("case"),
        case: !is_base && !sensitivity.is("accent"),
        upper_first,
    })
}
