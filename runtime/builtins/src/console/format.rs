//! Joins the arguments of `console.log`, filling in the `%` placeholders of the first.

use super::inspection::{inspect, inspect_to_depth};
use crate::json;
use crate::number::{parse_float, parse_int};
use crate::support::*;

/// What Node's `util.format` gives.
pub fn format(cx: &mut Realm, values: &[Value]) -> Result<String> {
    let Some((first, mut rest)) = values.split_first() else { return Ok(String::new()) };
    let mut text = plain(cx, *first)?;
    if first.is_string() && !rest.is_empty() {
        text = fill(cx, &text, &mut rest)?;
    }
    for &value in rest {
        text.push(' ');
        text += &plain(cx, value)?;
    }
    Ok(text)
}

fn plain(cx: &mut Realm, value: Value) -> Result<String> {
    if value.is_string() { value.to_rust_string(cx) } else { inspect(cx, value) }
}

fn fill(cx: &mut Realm, template: &str, values: &mut &[Value]) -> Result<String> {
    let (mut text, mut characters) = (String::new(), template.chars().peekable());
    while let Some(character) = characters.next() {
        let is_placeholder = |next: &char| {
            character == '%' && (*next == '%' || ("sdifjoOc".contains(*next) && !values.is_empty()))
        };
        match characters.next_if(is_placeholder) {
            None | Some('%') => text.push(character),
            Some(letter) => {
                text += &convert(cx, letter, values.split_off_first().copied().unwrap_or_default())?
            }
        }
    }
    Ok(text)
}

fn convert(cx: &mut Realm, letter: char, value: Value) -> Result<String> {
    let shown = match letter {
        'c' => return Ok(String::new()),
        'j' => {
            return Ok(json::stringify(cx, value, Value::UNDEFINED, Value::UNDEFINED)?
                .map_or("undefined".into(), |json| json.to_rust_string(cx)));
        }
        'o' => return inspect_to_depth(cx, value, 4),
        's' if value.is_string() || value.is_callable() || has_scripted_to_string(cx, value) => {
            return value.to_rust_string(cx);
        }
        's' => return inspect_to_depth(cx, value, 0),
        'd' | 'i' | 'f' if value.is_symbol() => Value::NAN,
        'd' if !value.is_bigint() => value.to_number(cx)?.into(),
        'i' if !value.is_bigint() => parse_int(cx, value, Value::UNDEFINED)?.into(),
        'f' => parse_float(cx, value)?.into(),
        _ => value,
    };
    inspect(cx, shown)
}

fn has_scripted_to_string(cx: &mut Realm, value: Value) -> bool {
    let method = value.as_object().and_then(|object| object.peek(cx, "toString")?.value()?.as_object());
    method.is_some_and(|method| method.source_text(cx).is_some())
}
