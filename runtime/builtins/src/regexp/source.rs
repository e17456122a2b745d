//! Escaping text for use in a pattern, and a pattern for use in a literal.

use std::fmt::Write;

use crate::support::*;

/// EscapeRegExpPattern.
pub fn escape_source(source: Units) -> StringBuilder {
    let mut text = StringBuilder::new();
    text.push_str(if source.is_empty() { "(?:)" } else { "" });
    let (mut is_escaped, mut in_class) = (false, false);
    for unit in source.iter() {
        let spelled = match unit {
            0x0A => Some("n"),
            0x0D => Some("r"),
            0x2028 => Some("u2028"),
            0x2029 => Some("u2029"),
            0x2F if !in_class => Some("/"),
            _ => None,
        };
        match spelled {
            Some(spelled) => {
                [if is_escaped { "" } else { "\\" }, spelled].iter().for_each(|part| text.push_str(part))
            }
            None => text.push_unit(unit),
        }
        if !is_escaped && matches!(unit, 0x5B | 0x5D) {
            in_class = unit == 0x5B;
        }
        is_escaped = !is_escaped && unit == 0x5C;
    }
    text
}

/// `RegExp.escape`.
pub fn escape(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let units = args.get(0).as_string().ok_or_else(|| cx.not_a(args.get(0), None, "string"))?.units(cx);
    let (mut escaped, mut index) = (StringBuilder::new(), 0);
    while let Some((code, width)) = units.code_point_at(index) {
        let character = char::from_u32(code);
        let is_blank = width == 1 && number::is_space(code as u16);
        // Writing to a builder cannot fail.
        let _ = match character {
            Some(plain) if index > 0 && plain.is_ascii_alphanumeric() => escaped.write_char(plain),
            Some(' ') => escaped.write_str("\\x20"),
            Some(control @ '\t'..='\r') => {
                write!(escaped, "\\{}", char::from(b"tnvfr"[control as usize - 9]))
            }
            Some(syntax) if "^$\\.*+?()[]{}|/".contains(syntax) => write!(escaped, "\\{syntax}"),
            Some(first) if index == 0 && first.is_ascii_alphanumeric() => write!(escaped, "\\x{code:02x}"),
            Some(plain) if !is_blank && !",-=<>#&!%:;@~'`\"".contains(plain) => escaped.write_char(plain),
            _ if code <= 0xFF => write!(escaped, "\\x{code:02x}"),
            _ => write!(escaped, "\\u{code:04x}"),
        };
        index += width;
        check_growth(cx, &escaped)?;
    }
    escaped.finish(cx).map(Value::from)
}
