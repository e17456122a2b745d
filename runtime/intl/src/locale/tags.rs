//! Parses language tags into their canonical form.

use icu_locale::extensions::transform;
use icu_locale::extensions::unicode::{self, Key as ExtensionKey};
use icu_locale::{Locale, LocaleCanonicalizer};
use jsmelt_builtins::support::*;

use crate::options::array_of_texts;

/// No tag in use comes near it, and the parser's time grows with the square of the number of subtags.
const LONGEST_TAG: usize = 4096;

/// What an `Intl.Locale` holds.
pub struct Tag(pub Locale);
trace_fields!(Tag);
impl Payload for Tag {}

/// The old values of keys, which ICU4X leaves as they are.
pub fn canonical_keyword<'a>(key: &str, value: &'a str) -> &'a str {
    match (key, value) {
        ("ca", "ethiopic-amete-alem") => "ethioaa",
        ("ca", "islamicc") => "islamic-civil",
        ("kb" | "kc" | "kh" | "kk" | "kn", "yes") | (_, "true") => "",
        ("ks", "primary") => "level1",
        ("ks", "tertiary") => "level3",
        ("ms", "imperial") => "uksystem",
        ("tz", "cnckg" | "cnhrb") => "cnsha",
        ("tz", "eire") => "iedub",
        ("tz", "est") => "papty",
        ("tz", "gmt0") => "gmt",
        ("tz", "uct" | "zulu") => "utc",
        _ => value,
    }
}

pub fn keyword(locale: &Locale, key: &str) -> Option<String> {
    let key = ExtensionKey::try_from_str(key).ok()?;
    locale.extensions.unicode.keywords.get(&key).map(ToString::to_string)
}

pub fn set_keyword(locale: &mut Locale, key: &str, value: &str) {
    let value = unicode::Value::try_from_str(canonical_keyword(key, value));
    if let (Ok(key), Ok(value)) = (ExtensionKey::try_from_str(key), value) {
        locale.extensions.unicode.keywords.set(key, value);
    }
}

pub fn canonicalize(locale: &mut Locale) {
    LocaleCanonicalizer::new_common().canonicalize(locale);
    for (key, value) in locale.extensions.unicode.keywords.clone().iter() {
        set_keyword(locale, key.as_str(), &value.to_string());
    }
    let (fields, mechanism) = (&mut locale.extensions.transform.fields, transform::key!("m0"));
    if fields.get(&mechanism).is_some_and(|value| value.to_string() == "names")
        && let Ok(value) = "prprname".parse()
    {
        fields.set(mechanism, value);
    }
}

pub fn parse(text: &str) -> Option<Locale> {
    let mut locale = Locale::try_from_str(Some(text).filter(|text| text.len() <= LONGEST_TAG)?).ok()?;
    canonicalize(&mut locale);
    Some(locale)
}

/// A string, an `Intl.Locale`, or an object that turns into a string.
pub fn to_locale(cx: &mut Realm, value: Value) -> Result<Locale> {
    if let Some(tag) = value.downcast::<Tag>() {
        return Ok(tag.read(cx).0.clone());
    }
    if !value.is_string() && !value.is_object() {
        return Err(cx.type_error("Language ID should be string or object."));
    }
    let text = value.to_rust_string(cx)?;
    parse(&text).ok_or_else(|| cx.range_error("Incorrect locale information provided"))
}

/// CanonicalizeLocaleList.
pub fn locale_list(cx: &mut Realm, locales: Value) -> Result<Vec<Locale>> {
    if locales.is_undefined() {
        return Ok(Vec::new());
    }
    if locales.is_string() || locales.downcast::<Tag>().is_some() {
        return Ok(vec![to_locale(cx, locales)?]);
    }
    let list = locales.to_object(cx)?;
    let mut found = Vec::new();
    for index in 0..list.length_of_array_like(cx)? {
        cx.tick()?;
        if list.has_property(cx, index)? {
            let locale = list.get(cx, index).and_then(|item| to_locale(cx, item))?;
            found.extend((!found.contains(&locale)).then_some(locale));
        }
    }
    Ok(found)
}

pub fn get_canonical_locales(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let locales = locale_list(cx, args.get(0))?;
    array_of_texts(cx, locales.iter().map(Locale::to_string))
}
