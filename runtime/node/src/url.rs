//! URL parsing, for the `URL` class.

use ::url::{Url, quirks};
use jsmelt_builtins::support::*;

pub static URL: Intrinsic = namespace(&[
    method("parse", 2, parse),
    method("change", 3, change),
    method("domainToASCII", 1, |cx, _, args| convert_domain(cx, args, quirks::domain_to_ascii)),
    method("domainToUnicode", 1, |cx, _, args| convert_domain(cx, args, quirks::domain_to_unicode)),
]);

fn convert_domain(cx: &mut Realm, args: Args, convert: fn(&str) -> String) -> Result<Value> {
    let domain = args.get(0).to_rust_string(cx)?;
    text_value(cx, &convert(&domain))
}

type Getter = fn(&Url) -> &str;

const FIELDS: [(&str, Getter); 10] = [
    ("href", quirks::href),
    ("protocol", quirks::protocol),
    ("username", quirks::username),
    ("password", quirks::password),
    ("host", quirks::host),
    ("hostname", quirks::hostname),
    ("port", quirks::port),
    ("pathname", quirks::pathname),
    ("search", quirks::search),
    ("hash", quirks::hash),
];

/// An object with each part of the URL, or `null`.
fn describe(cx: &mut Realm, url: Option<Url>) -> Result<Value> {
    let Some(url) = url else { return Ok(Value::NULL) };
    let (parts, origin) = (cx.new_object(), quirks::origin(&url));
    for (name, text) in
        FIELDS.map(|(name, get)| (name, get(&url))).into_iter().chain([("origin", origin.as_str())])
    {
        let text = text_value(cx, text)?;
        add_field(cx, parts, name, text);
    }
    Ok(parts.into())
}

fn parse(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let text = args.get(0).to_rust_string(cx)?;
    let url = match args.get(1).defined() {
        Some(base) => Url::parse(&base.to_rust_string(cx)?).and_then(|base| base.join(&text)),
        None => Url::parse(&text),
    };
    describe(cx, url.ok())
}

/// Takes a URL, the name of a part, and its new text.
fn change(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let Ok(mut url) = Url::parse(&args.get(0).to_rust_string(cx)?) else { return Ok(Value::NULL) };
    let (part, text) = (args.get(1).to_rust_string(cx)?, args.get(2).to_rust_string(cx)?);
    // A setter ignores text that it cannot use.
    match part.as_str() {
        "protocol" => quirks::set_protocol(&mut url, &text).unwrap_or_default(),
        "username" => quirks::set_username(&mut url, &text).unwrap_or_default(),
        "password" => quirks::set_password(&mut url, &text).unwrap_or_default(),
        "host" => quirks::set_host(&mut url, &text).unwrap_or_default(),
        "hostname" => quirks::set_hostname(&mut url, &text).unwrap_or_default(),
        "port" => quirks::set_port(&mut url, &text).unwrap_or_default(),
        "pathname" => quirks::set_pathname(&mut url, &text),
        "search" => quirks::set_search(&mut url, &text),
        _ => quirks::set_hash(&mut url, &text),
    }
    describe(cx, Some(url))
}
