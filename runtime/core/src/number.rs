//! Arithmetic on doubles where the language differs from Rust, and numbers as text.

pub(crate) use crate::platform::truncate;
use crate::{JsString, Realm, Units};

/// The int32 with the same value, which -0 has not.
#[inline(always)]
pub fn exact_int32(number: f64) -> Option<i32> {
    let int = truncate(number) as i32;
    if f64::from(int).to_bits() == number.to_bits() { Some(int) } else { None }
}

/// ToInt32.
#[inline(always)]
pub fn to_int32(number: f64) -> i32 {
    match truncate(number) {
        i64::MIN | i64::MAX => wrap_huge(number),
        whole => whole as i32,
    }
}

#[cold]
fn wrap_huge(number: f64) -> i32 {
    (number % 4_294_967_296.0) as i64 as i32
}

/// The `%` operator.
#[inline]
pub fn remainder(dividend: f64, divisor: f64) -> f64 {
    let (whole_dividend, whole_divisor) = (truncate(dividend), truncate(divisor));
    let positive = |whole: i64, number: f64| whole > 0 && whole < i64::MAX && whole as f64 == number;
    if positive(whole_dividend, dividend) && positive(whole_divisor, divisor) {
        (whole_dividend % whole_divisor) as f64
    } else {
        dividend % divisor
    }
}

/// The `**` operator.
pub fn exponentiate(base: f64, exponent: f64) -> f64 {
    if exponent.is_nan() || exponent.is_infinite() && base.abs() == 1.0 {
        f64::NAN
    } else {
        base.powf(exponent)
    }
}

/// White space or a line terminator.
pub fn is_space(unit: u16) -> bool {
    matches!(unit, 9..=13 | 32 | 0xA0 | 0x1680 | 0x2000..=0x200A | 0x2028 | 0x2029 | 0x202F | 0x205F | 0x3000 | 0xFEFF)
}

/// StringToNumber.
pub fn parse(units: Units) -> f64 {
    if let Units::Latin1(bytes) = units
        && let Some(whole) = parse_short_digits(bytes)
    {
        return whole;
    }
    let Some(start) = units.iter().position(|unit| !is_space(unit)) else { return 0.0 };
    let end = units.iter().rposition(|unit| !is_space(unit)).map_or(start, |last| last + 1);
    let trimmed = units.slice(start..end);
    match trimmed.as_ascii() {
        Some(text) => parse_literal(text),
        None => parse_literal(&trimmed.to_string()),
    }
    .unwrap_or(f64::NAN)
}

/// Decimal digits alone, so few that a double holds them exactly.
#[inline]
pub fn parse_short_digits(text: &[u8]) -> Option<f64> {
    let append = |whole: i64, byte: &u8| byte.is_ascii_digit().then(|| whole * 10 + i64::from(byte - b'0'));
    (1..=15).contains(&text.len()).then(|| text.iter().try_fold(0, append))?.map(|whole| whole as f64)
}

fn parse_literal(text: &str) -> Option<f64> {
    match text.as_bytes() {
        [b'0', b'x' | b'X', _, ..] => parse_binary_digits(&text[2..], 4),
        [b'0', b'o' | b'O', _, ..] => parse_binary_digits(&text[2..], 3),
        [b'0', b'b' | b'B', _, ..] => parse_binary_digits(&text[2..], 1),
        b"Infinity" | b"+Infinity" => Some(f64::INFINITY),
        b"-Infinity" => Some(f64::NEG_INFINITY),
        // Rust's parser would also take "inf" and "nan".
        bytes if bytes.iter().all(|byte| b"0123456789+-.eE".contains(byte)) => text.parse().ok(),
        _ => None,
    }
}

/// Digits of `bits` bits each, rounded once.
pub fn parse_binary_digits(digits: &str, bits: u32) -> Option<f64> {
    let (mut leading, mut dropped_bits) = (0_u128, 0_u32);
    for character in digits.chars() {
        let digit = u128::from(character.to_digit(1 << bits)?);
        if leading >> 100 == 0 {
            leading = leading << bits | digit;
        } else {
            // All that matters of the far digits is whether they break a tie.
            leading |= u128::from(digit != 0);
            dropped_bits = (dropped_bits + bits).min(2048);
        }
    }
    Some(leading as f64 * 2_f64.powi(dropped_bits.cast_signed()))
}

/// Passes the decimal text of a number to `consume`.
#[inline]
pub fn with_decimal<R>(number: f64, consume: impl FnOnce(&[u8]) -> R) -> R {
    let Some(int) = exact_int32(number) else {
        return consume(ryu_js::Buffer::new().format(number).as_bytes());
    };
    let (mut text, mut start, mut rest) = ([b'-'; 11], 11, int.unsigned_abs());
    loop {
        start -= 1;
        text[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
        if rest == 0 {
            return consume(&text[start - usize::from(int < 0)..]);
        }
    }
}

/// The decimal text of a number.
pub fn to_decimal(number: f64) -> String {
    with_decimal(number, |text| Units::Latin1(text).to_string())
}

impl Realm {
    pub fn number_to_string(&mut self, number: f64) -> JsString {
        with_decimal(number, |text| self.copy_units(Units::Latin1(text)))
    }
}
