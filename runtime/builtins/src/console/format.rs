//! Joins the arguments of `console.log`, filling in the `%` placeholders of the first.

use super::inspection::inspect_in_style;
use super::style::Style;
use crate::json;
use crate::number::{parse_float, parse_int};
use crate::support::*;

/// What Node's `util.format` gives.
pub fn format(cx: &mut Realm, values: &[Value]) -> Result<String> {
    format_with_options(cx, Value::UNDEFINED, values)
}

/// What Node's `util.formatWithOptions` gives.
pub fn format_with_options(cx: &mut Realm, options: Value, values: &[Value]) -> Result<String> {
    let Some((first, mut rest)) = values.split_first() else { return Ok(String::new()) };
    let style = &Style::usual(cx)?.with_options(cx, options)?;
    let mut text = plain(cx, style, *first)?;
    if first.is_string() && !rest.is_empty() {
        text = fill(cx, style, &text, &mut rest)?;
    }
    for &value in rest {
        text.push(' ');
        text += &plain(cx, style, value)?;
        check_text(cx, text.len())?;
    }
    Ok(text)
}

fn plain(cx: &mut Realm, style: &Style, value: Value) -> Result<String> {
    if value.is_string() { value.to_rust_string(cx) } else { inspect_in_style(cx, value, *style) }
}

fn fill(cx: &mut Realm, style: &Style, template: &str, values: &mut &[Value]) -> Result<String> {
    let (mut text, mut characters) = (String::new(), template.chars().peekable());
    while let Some(character) = characters.next() {
        let is_placeholder = |next: &char| {
            character == '%' && (*next == '%' || ("sdifjoOc".contains(*next) && !values.is_empty()))
        };
        match characters.next_if(is_placeholder) {
            None | Some('%') => text.push(character),
            Some(letter) => {
                text += &convert(cx, *style, letter, values.split_off_first().copied().unwrap_or_default())?;
                check_text(cx, text.len())?;
            }
        }
    }
    Ok(text)
}

fn convert(cx: &mut Realm, mut style: Style, letter: char, value: Value) -> Result<String> {
    style.colors &= matches!(letter, 'o' | 'O');
    let shown = match letter {
        'c' => return Ok(String::new()),
        'j' => return json_text(cx, value),
        'o' => {
            (style.depth, style.show_hidden) = (4, true);
            value
        }
        's' if value.is_string() || value.is_callable() || has_scripted_conversion(cx, value) => {
            return value.to_rust_string(cx);
        }
        's' => {
            (style.depth, style.compact_levels, style.hanging) = (0, Style::DEFAULT.compact_levels, false);
            value
        }
        'd' | 'i' | 'f' if value.is_symbol() => Value::NAN,
        'd' if !value.is_bigint() => value.to_number(cx)?.into(),
        'i' if !value.is_bigint() => parse_int(cx, value, Value::UNDEFINED)?.into(),
        'f' => parse_float(cx, value)?.into(),
        _ => value,
    };
    inspect_in_style(cx, shown, style)
}

fn json_text(cx: &mut Realm, value: Value) -> Result<String> {
    if let Ok(json) = json::stringify(cx, value, Value::UNDEFINED, Value::UNDEFINED) {
        return Ok(json.map_or("undefined".into(), |json| json.to_rust_string(cx)));
    }
    let thrown = cx.catch()?;
    let is_circular = thrown.is_object() && thrown.to_rust_string(cx)?.contains("circular structure");
    if is_circular { Ok("[Circular]".to_owned()) } else { Err(cx.throw(thrown)) }
}

fn has_scripted_conversion(cx: &mut Realm, value: Value) -> bool {
    ["toString".to_key(cx), WellKnown::ToPrimitive.to_key(cx)].into_iter().any(|key| {
        let method = value.as_object().and_then(|object| object.peek(cx, key)?.value()?.as_object());
        method.is_some_and(|method| method.source_text(cx).is_some())
    })
}
