//! `toLocaleLowerCase` and `toLocaleUpperCase`. The receiver is a string.

use icu_casemap::CaseMapper;
use icu_locale::LanguageIdentifier;
use jsmelt_builtins::support::*;

use crate::locale::{default_locale, locale_list};

type Change = fn(&str, &LanguageIdentifier) -> String;

/// The languages with rules of their own.
const TAILORED: [&str; 5] = ["az", "el", "hy", "lt", "tr"];

/// Gives `undefined` where the common rules hold.
fn change_case(cx: &mut Realm, this: Value, args: Args, change: Change) -> Result<Value> {
    let asked = locale_list(cx, args.get(0))?.into_iter().next();
    let language = asked.map_or_else(|| default_locale().clone(), |locale| locale.id);
    if !TAILORED.contains(&language.language.as_str()) {
        return Ok(Value::UNDEFINED);
    }
    let units = this.to_string(cx)?.units(cx);
    check_text(cx, units.len() * 3)?;
    let mut changed = StringBuilder::new();
    let mut run = String::new();
    for decoded in char::decode_utf16(units.iter()) {
        match decoded {
            Ok(character) => run.push(character),
            Err(lone) => {
                changed.push_str(&change(&std::mem::take(&mut run), &language));
                changed.push_unit(lone.unpaired_surrogate());
            }
        }
    }
    changed.push_str(&change(&run, &language));
    changed.finish(cx).map(Value::from)
}

pub fn lower(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    change_case(cx, this, args, |text, language| {
        CaseMapper::new().lowercase_to_string(text, language).into_owned()
    })
}

pub fn upper(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    change_case(cx, this, args, |text, language| {
        CaseMapper::new().uppercase_to_string(text, language).into_owned()
    })
}
