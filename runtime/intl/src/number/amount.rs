//! The exact value of a number, a BigInt or a numeric string.

use fixed_decimal::{Decimal, FloatPrecision};
use jsmelt_builtins::support::*;

/// A `Decimal` has room for twice as many, which leaves some for percentages and rounding.
const MOST_DIGITS: usize = 16_000;

#[derive(Clone)]
pub enum Amount {
    Finite(Decimal),
    Infinite { is_negative: bool },
    NotANumber,
}

impl From<f64> for Amount {
    /// As in Node, a double stands for the shortest decimal that names it.
    fn from(number: f64) -> Amount {
        if f64::from(number as i32).to_bits() == number.to_bits() {
            return Amount::Finite((number as i32).into());
        }
        match Decimal::try_from_f64(number, FloatPrecision::RoundTrip) {
            Ok(decimal) => Amount::Finite(decimal),
            Err(_) if number.is_nan() => Amount::NotANumber,
            Err(_) => Amount::Infinite { is_negative: number < 0.0 },
        }
    }
}

/// Of text that is known to be a number other than zero, within the range of doubles.
fn parse_exactly(text: &str) -> Option<Decimal> {
    let text =
        text.trim_matches(|it: char| u16::try_from(it).is_ok_and(number::is_space)).to_ascii_lowercase();
    if let Some((digits, radix)) = [("0x", 16), ("0o", 8), ("0b", 2)]
        .into_iter()
        .find_map(|(start, radix)| Some((text.strip_prefix(start)?, radix)))
    {
        return u128::from_str_radix(digits, radix).ok().map(Decimal::from);
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let (sign, mantissa) = mantissa.split_at(usize::from(mantissa.starts_with(['+', '-'])));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mut decimal =
        Decimal::try_from_str(&format!("{}0{whole}.{fraction}0", sign.trim_start_matches('+'))).ok()?;
    decimal.trim_start();
    decimal.trim_end();
    decimal.multiply_pow10(exponent.parse().ok()?);
    decimal.trim_start();
    Some(decimal).filter(|it| !it.is_zero())
}

impl Amount {
    /// ToIntlMathematicalValue.
    pub fn read(cx: &mut Realm, value: Value) -> Result<Amount> {
        let value = value.to_primitive(cx, Hint::Number)?;
        if value.is_bigint() {
            let text = Some(value.to_rust_string(cx)?).filter(|text| text.len() <= MOST_DIGITS);
            let decimal = text.and_then(|text| Decimal::try_from_str(&text).ok());
            return decimal
                .map(Amount::Finite)
                .ok_or_else(|| cx.range_error("The BigInt has too many digits to format"));
        }
        let number = value.to_number(cx)?;
        let text =
            value.as_string().filter(|text| number.is_finite() && number != 0.0 && text.len() <= MOST_DIGITS);
        Ok(text
            .and_then(|text| parse_exactly(&text.to_rust_string(cx)))
            .map_or_else(|| number.into(), Amount::Finite))
    }

    pub fn read_range(cx: &mut Realm, args: Args) -> Result<[Amount; 2]> {
        if args.get(0).is_undefined() || args.get(1).is_undefined() {
            return Err(cx.type_error("A range needs a start and an end"));
        }
        let ends = [Amount::read(cx, args.get(0))?, Amount::read(cx, args.get(1))?];
        match ends.iter().any(|end| matches!(end, Amount::NotANumber)) {
            true => Err(cx.range_error("A range cannot start or end with NaN")),
            false => Ok(ends),
        }
    }
}
