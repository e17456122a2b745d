//! Arithmetic on doubles where the language differs from Rust, and numbers as text.

pub(crate) use crate::platform::truncate;
use crate::{JsString, Realm, Units};

/// That of `-0.0000012345678901234567` is the longest text of a number.
const LONGEST_DECIMAL: usize = 25;
/// The text of each whole number below this is made only once.
const SMALL_NUMBERS: usize = 1024;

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

/// Whether a number has no fraction. Without SSE4.1, `fract` is a call.
#[inline(always)]
pub fn is_integer(number: f64) -> bool {
    if number.abs() < 2_f64.powi(53) { truncate(number) as f64 == number } else { number.is_finite() }
}

/// `Math.floor`. Without SSE4.1, Rust's own is a call.
#[inline(always)]
pub fn floor(number: f64) -> f64 {
    let whole = trunc(number);
    if whole > number { whole - 1.0 } else { whole }
}

#[inline(always)]
pub fn trunc(number: f64) -> f64 {
    if number.abs() < 2_f64.powi(53) { (truncate(number) as f64).copysign(number) } else { number }
}

/// `Math.round`, which takes a half towards positive infinity. Adding a half first would round twice.
#[inline(always)]
pub fn round(number: f64) -> f64 {
    let below = floor(number);
    (below + f64::from(u8::from(number - below >= 0.5))).copysign(number)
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
#[inline]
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
    let mut text = [b'-'; LONGEST_DECIMAL];
    let Some(int) = exact_int32(number) else {
        let length = write_double(number, &mut text);
        return consume(&text[..length]);
    };
    let (mut start, mut rest) = (LONGEST_DECIMAL, int.unsigned_abs());
    loop {
        start -= 1;
        text[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
        if rest == 0 {
            return consume(&text[start - usize::from(int < 0)..]);
        }
    }
}

/// Returns the length. zmij finds the digits, but has its own idea of when to write an exponent.
#[inline(never)]
fn write_double(number: f64, text: &mut [u8; LONGEST_DECIMAL]) -> usize {
    let (mut buffer, mut length) = (zmij::Buffer::new(), 0);
    let mut put = |part: &str| {
        text[length..length + part.len()].copy_from_slice(part.as_bytes());
        length += part.len();
    };
    if (1e-4..1e15).contains(&number.abs()) {
        let plain = buffer.format_finite(number);
        put(plain.strip_suffix(".0").unwrap_or(plain));
        return length;
    }
    put(if number < 0.0 { "-" } else { "" });
    if !number.is_finite() || number == 0.0 {
        put(if number.is_nan() {
            "NaN"
        } else if number == 0.0 {
            "0"
        } else {
            "Infinity"
        });
        return length;
    }
    let (digits, exponent) = shortest_digits(number.abs());
    let (zeros, whole) = ("00000000000000000000", (exponent + 1).max(0) as usize);
    match exponent {
        0..21 if digits.len() <= whole => [&digits, &zeros[..whole - digits.len()]].into_iter().for_each(put),
        0..21 => [&digits[..whole], ".", &digits[whole..]].into_iter().for_each(put),
        -6..0 => ["0.", &zeros[..(-exponent - 1) as usize], &digits].into_iter().for_each(put),
        _ => {
            let point = if digits.len() > 1 { "." } else { "" };
            [&digits[..1], point, &digits[1..], &format!("e{exponent:+}")].into_iter().for_each(put);
        }
    }
    length
}

/// The fewest digits that identify a positive, finite number, and the power of ten of the first.
pub fn shortest_digits(magnitude: f64) -> (String, i32) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(magnitude);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all = [whole, fraction].concat();
    let leading_zeros = all.len() - all.trim_start_matches('0').len();
    let exponent = exponent.parse().unwrap_or(0) + whole.len() as i32 - 1 - leading_zeros as i32;
    (all.trim_matches('0').to_owned(), exponent)
}

/// The decimal text of a number.
pub fn to_decimal(number: f64) -> String {
    with_decimal(number, |text| Units::Latin1(text).to_string())
}

impl Realm {
    pub fn number_to_string(&mut self, number: f64) -> JsString {
        let write = |cx: &mut Realm| with_decimal(number, |text| cx.copy_units(Units::Latin1(text)));
        let Some(small) = exact_int32(number).map(|int| int as usize).filter(|&int| int < SMALL_NUMBERS)
        else {
            return write(self);
        };
        if let Some(&Some(known)) = self.atoms.small_numbers.get(small) {
            return known;
        }
        let string = write(self).intern(self);
        self.keep_forever(string.into());
        self.atoms.small_numbers.resize(self.atoms.small_numbers.len().max(small + 1), None);
        *self.atoms.small_numbers[small].insert(string)
    }
}
