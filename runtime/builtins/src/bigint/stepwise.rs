//! The operations that take more than linear time, cut into pieces between which a limit can stop them. dashu's own
//! are quicker, so a program that nothing can stop uses those.

use dashu_int::ops::{BitTest, DivRem};
use dashu_int::{IBig, Sign, UBig};
use jsmelt_core::{Embedding, Realm, Result};

/// dashu takes a few milliseconds over numbers of this size.
const PIECE_BITS: usize = 1 << 18;
/// A quotient that is estimated from so many more bits of the divisor than it has itself is at most one too large.
const GUARD_BITS: usize = 64;

fn is_one_step(cx: &mut Realm, bits: usize) -> bool {
    bits <= PIECE_BITS || cx.deadline().is_none() && Embedding::of(cx).is_none()
}

/// Karatsuba's method.
fn product(cx: &mut Realm, a: &UBig, b: &UBig) -> Result<UBig> {
    cx.tick()?;
    let (long, short) = if a.bit_len() < b.bit_len() { (b, a) } else { (a, b) };
    if is_one_step(cx, long.bit_len()) {
        return Ok(a * b);
    }
    let half = long.bit_len() / 2;
    let ((low, high), (other_low, other_high)) =
        (long.clone().split_bits(half), short.clone().split_bits(half));
    if other_high.is_zero() {
        return Ok((product(cx, &high, short)? << half) + product(cx, &low, short)?);
    }
    let (bottom, top) = (product(cx, &low, &other_low)?, product(cx, &high, &other_high)?);
    let middle = product(cx, &(low + high), &(other_low + other_high))? - &bottom - &top;
    Ok((((top << half) + middle) << half) + bottom)
}

fn division(cx: &mut Realm, a: UBig, b: &UBig) -> Result<(UBig, UBig)> {
    cx.tick()?;
    if is_one_step(cx, a.bit_len()) || a < *b {
        return Ok(a.div_rem(b));
    }
    let excess = a.bit_len() - b.bit_len();
    if b.bit_len() > excess + 2 * GUARD_BITS {
        let cut = b.bit_len() - excess - GUARD_BITS;
        let mut quotient = division(cx, &a >> cut, &(b >> cut))?.0;
        let mut multiple = product(cx, &quotient, b)?;
        while multiple > a {
            (quotient, multiple) = (quotient - UBig::ONE, multiple - b);
        }
        return Ok((quotient, a - multiple));
    }
    let (low, high) = a.split_bits(excess / 2);
    let (upper, remainder) = division(cx, high, b)?;
    let (lower, remainder) = division(cx, (remainder << (excess / 2)) + low, b)?;
    Ok(((upper << (excess / 2)) + lower, remainder))
}

fn raised(cx: &mut Realm, base: &UBig, exponent: usize) -> Result<UBig> {
    if exponent < 2 || is_one_step(cx, base.bit_len() * exponent) {
        return Ok(base.pow(exponent));
    }
    let root = raised(cx, base, exponent / 2)?;
    let square = product(cx, &root, &root)?;
    if exponent.is_multiple_of(2) { Ok(square) } else { product(cx, &square, base) }
}

pub fn multiply(cx: &mut Realm, a: IBig, b: IBig) -> Result<IBig> {
    let ((sign, a), (other_sign, b)) = (a.into_parts(), b.into_parts());
    Ok(IBig::from_parts(sign * other_sign, product(cx, &a, &b)?))
}

/// The quotient, rounded towards zero, and the remainder.
pub fn divide(cx: &mut Realm, a: IBig, b: IBig) -> Result<(IBig, IBig)> {
    let ((sign, a), (other_sign, b)) = (a.into_parts(), b.into_parts());
    let (quotient, remainder) = division(cx, a, &b)?;
    Ok((IBig::from_parts(sign * other_sign, quotient), IBig::from_parts(sign, remainder)))
}

pub fn power(cx: &mut Realm, base: IBig, exponent: usize) -> Result<IBig> {
    let (sign, base) = base.into_parts();
    let sign = if exponent.is_multiple_of(2) { Sign::Positive } else { sign };
    Ok(IBig::from_parts(sign, raised(cx, &base, exponent)?))
}

pub fn to_text(cx: &mut Realm, number: IBig, radix: u32) -> Result<String> {
    fn write(cx: &mut Realm, number: UBig, radix: u32, width: usize, text: &mut String) -> Result<()> {
        if radix.is_power_of_two() || is_one_step(cx, number.bit_len()) {
            let digits = number.in_radix(radix).to_string();
            text.extend(std::iter::repeat_n('0', width.saturating_sub(digits.len())));
            text.push_str(&digits);
            return Ok(());
        }
        let count = number.bit_len() / (radix.ilog2() as usize + 1) / 2;
        let divisor = raised(cx, &radix.into(), count)?;
        let (high, low) = division(cx, number, &divisor)?;
        write(cx, high, radix, width.saturating_sub(count), text)?;
        write(cx, low, radix, count, text)
    }
    let (sign, number) = number.into_parts();
    let mut text = String::from(if sign == Sign::Negative { "-" } else { "" });
    write(cx, number, radix, 0, &mut text).map(|()| text)
}

/// `None` unless `digits` has some. They must all be digits of the radix.
pub fn parse(cx: &mut Realm, digits: &str, radix: u32) -> Result<Option<UBig>> {
    if radix.is_power_of_two() || is_one_step(cx, 4 * digits.len()) {
        return Ok(UBig::from_str_radix(digits, radix).ok());
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let scale = raised(cx, &radix.into(), low.len())?;
    let (high, low) =
        (parse(cx, high, radix)?.unwrap_or_default(), parse(cx, low, radix)?.unwrap_or_default());
    Ok(Some(product(cx, &high, &scale)? + low))
}
