//! The prefix parsing of `parseInt` and `parseFloat`. Both take text with no leading white space.

fn split_sign(text: &[u8]) -> (f64, &[u8]) {
    match text {
        [b'-', rest @ ..] => (-1.0, rest),
        [b'+', rest @ ..] => (1.0, rest),
        _ => (1.0, text),
    }
}

fn decimal(text: &[u8]) -> f64 {
    str::from_utf8(text).ok().and_then(|text| text.parse().ok()).unwrap_or(f64::NAN)
}

/// A `radix` of 0 means 10, or 16 after `0x`.
pub fn parse_int(text: &[u8], radix: i32) -> f64 {
    let (sign, text) = split_sign(text);
    let (radix, text) = match (radix, text) {
        (0 | 16, [b'0', b'x' | b'X', rest @ ..]) => (16, rest),
        (0, _) => (10, text),
        (2..=36, _) => (radix as u32, text),
        _ => return f64::NAN,
    };
    let digits = text.iter().map_while(|&byte| char::from(byte).to_digit(radix));
    match digits.clone().count() {
        0 => f64::NAN,
        count @ 16.. if radix == 10 => sign * decimal(&text[..count]),
        _ => sign * accumulate(digits, radix),
    }
}

/// Correctly rounded where the radix is a power of two: digits that no longer fit only decide
/// whether the rest was zero.
fn accumulate(digits: impl Iterator<Item = u32>, radix: u32) -> f64 {
    let mut leading = 0u128;
    let mut scale = 1.0;
    for digit in digits {
        if leading < 1 << 120 {
            leading = leading * u128::from(radix) + u128::from(digit);
        } else {
            leading |= u128::from(digit != 0);
            scale *= f64::from(radix);
        }
    }
    leading as f64 * scale
}

pub fn parse_float(text: &[u8]) -> f64 {
    let (sign, text) = split_sign(text);
    if text.starts_with(b"Infinity") {
        return sign * f64::INFINITY;
    }
    let digits_end =
        |from: usize| from + text[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = digits_end(0);
    if text.get(end) == Some(&b'.') {
        end = digits_end(end + 1);
    }
    if let Some(b'e' | b'E') = text.get(end) {
        let exponent = end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-')));
        if digits_end(exponent) > exponent {
            end = digits_end(exponent);
        }
    }
    sign * decimal(&text[..end])
}
