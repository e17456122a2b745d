//! The operators on BigInts. dashu does the work, except where the operands are so small that
//! converting them would cost more than the operation.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use jsmelt_core::{BigInt, MAX_BIGINT_LIMBS, NumericOp, Realm, Result, Throw, Units};

use crate::text;

pub const MAX_BITS: usize = 64 * MAX_BIGINT_LIMBS;
/// Operands up to this many limbs are added and multiplied in place.
const SHORT: usize = 8;

pub fn load(number: BigInt) -> IBig {
    IBig::from_parts(Sign::from(number.is_negative()), UBig::from_words(number.limbs()))
}

pub fn store(cx: &mut Realm, number: &IBig) -> Result<BigInt> {
    let (sign, limbs) = number.as_sign_words();
    cx.new_bigint(sign == Sign::Negative, limbs)
}

pub fn too_big(cx: &mut Realm) -> Throw {
    cx.range_error("Maximum BigInt size exceeded")
}

fn as_i64(number: BigInt) -> Option<i64> {
    matches!(number.limbs(), [] | [..0x8000_0000_0000_0000]).then(|| number.to_wrapped_u64().cast_signed())
}

fn small_binary(op: NumericOp, left: i64, right: i64) -> Option<i128> {
    let wide = i128::from(left);
    Some(match op {
        NumericOp::Add => wide + i128::from(right),
        NumericOp::Subtract => wide - i128::from(right),
        NumericOp::Multiply => wide * i128::from(right),
        NumericOp::Divide => left.checked_div(right)?.into(),
        NumericOp::Remainder => left.checked_rem(right)?.into(),
        NumericOp::BitAnd => (left & right).into(),
        NumericOp::BitOr => (left | right).into(),
        NumericOp::BitXor => (left ^ right).into(),
        NumericOp::ShiftLeft if (0..64).contains(&right) => wide << right,
        NumericOp::ShiftRight if right >= 0 => wide >> right.min(64),
        _ => return None,
    })
}

fn short_sum(cx: &mut Realm, left: BigInt, right: BigInt, right_is_negative: bool) -> Result<BigInt> {
    let (a, b) = (left.limbs(), right.limbs());
    let left_is_larger = a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev())).is_ge();
    let (large, small, negative) =
        if left_is_larger { (a, b, left.is_negative()) } else { (b, a, right_is_negative) };
    let step = if left.is_negative() == right_is_negative { u64::carrying_add } else { u64::borrowing_sub };
    let (mut sum, mut carry) = ([0; SHORT + 1], false);
    for (index, &limb) in large.iter().enumerate() {
        (sum[index], carry) = step(limb, small.get(index).copied().unwrap_or(0), carry);
    }
    sum[large.len()] = carry.into();
    cx.new_bigint(negative, &sum[..=large.len()])
}

fn short_product(cx: &mut Realm, left: BigInt, right: BigInt) -> Result<BigInt> {
    let (a, b) = (left.limbs(), right.limbs());
    let mut product = [0; 2 * SHORT];
    for (row, &multiplier) in a.iter().enumerate() {
        let mut carry = 0;
        for (slot, &limb) in product[row..].iter_mut().zip(b) {
            (*slot, carry) = multiplier.carrying_mul_add(limb, carry, *slot);
        }
        product[row + b.len()] = carry;
    }
    cx.new_bigint(left.is_negative() != right.is_negative(), &product[..a.len() + b.len()])
}

pub fn binary(cx: &mut Realm, op: NumericOp, left: BigInt, right: BigInt) -> Result<BigInt> {
    if let Some(result) =
        as_i64(left).zip(as_i64(right)).and_then(|(left, right)| small_binary(op, left, right))
    {
        return Ok(cx.bigint_from_i128(result));
    }
    let is_short = left.limbs().len().max(right.limbs().len()) <= SHORT;
    let result = match op {
        NumericOp::Add if is_short => return short_sum(cx, left, right, right.is_negative()),
        NumericOp::Subtract if is_short => return short_sum(cx, left, right, !right.is_negative()),
        NumericOp::Multiply if is_short => return short_product(cx, left, right),
        NumericOp::Multiply if left.limbs().len() + right.limbs().len() > MAX_BIGINT_LIMBS + 1 => {
            return Err(too_big(cx));
        }
        NumericOp::Divide | NumericOp::Remainder if right.is_zero() => {
            return Err(cx.range_error("Division by zero"));
        }
        NumericOp::Add => load(left) + load(right),
        NumericOp::Subtract => load(left) - load(right),
        NumericOp::Multiply => load(left) * load(right),
        NumericOp::Divide => load(left) / load(right),
        NumericOp::Remainder => load(left) % load(right),
        NumericOp::BitAnd => load(left) & load(right),
        NumericOp::BitOr => load(left) | load(right),
        NumericOp::BitXor => load(left) ^ load(right),
        NumericOp::Exponent => power(cx, load(left), right)?,
        NumericOp::ShiftLeft => shift(cx, load(left), right, !right.is_negative())?,
        NumericOp::ShiftRight => shift(cx, load(left), right, right.is_negative())?,
        NumericOp::ShiftRightUnsigned => {
            return Err(cx.type_error("BigInts have no unsigned right shift, use >> instead"));
        }
    };
    store(cx, &result)
}

/// The magnitude, or something past every limit.
fn count(number: BigInt) -> usize {
    match *number.limbs() {
        [] => 0,
        [limb] => limb.min(2 * MAX_BITS as u64) as usize,
        _ => 2 * MAX_BITS,
    }
}

fn shift(cx: &mut Realm, number: IBig, by: BigInt, leftward: bool) -> Result<IBig> {
    match count(by) {
        _ if number.is_zero() => Ok(number),
        bits if !leftward => Ok(number >> bits),
        bits if bits + number.bit_len() > MAX_BITS => Err(too_big(cx)),
        bits => Ok(number << bits),
    }
}

fn power(cx: &mut Realm, base: IBig, exponent: BigInt) -> Result<IBig> {
    if exponent.is_negative() {
        return Err(cx.range_error("Exponent must be non-negative"));
    }
    match (&base).unsigned_abs().bit_len() {
        _ if exponent.is_zero() => Ok(IBig::ONE),
        0 | 1 => Ok(base.pow(2 - (exponent.limbs()[0] & 1) as usize)),
        bits if (bits - 1) * count(exponent) >= MAX_BITS => Err(too_big(cx)),
        _ => Ok(base.pow(count(exponent))),
    }
}

/// StringToBigInt.
pub fn parse(cx: &mut Realm, units: Units) -> Result<Option<BigInt>> {
    let bytes = text::to_bytes(units.slice(text::trimmed(units, true, true)));
    let (sign, radix, digits) = match &*bytes {
        [] => return Ok(Some(cx.bigint_from_i128(0))),
        [b'0', b'x' | b'X', digits @ ..] => (Sign::Positive, 16, digits),
        [b'0', b'o' | b'O', digits @ ..] => (Sign::Positive, 8, digits),
        [b'0', b'b' | b'B', digits @ ..] => (Sign::Positive, 2, digits),
        [b'-', digits @ ..] => (Sign::Negative, 10, digits),
        [b'+', digits @ ..] | digits => (Sign::Positive, 10, digits),
    };
    let digits =
        str::from_utf8(digits).ok().filter(|digits| digits.chars().all(|digit| digit.is_digit(radix)));
    let magnitude = digits.and_then(|digits| UBig::from_str_radix(digits, radix).ok());
    magnitude.map(|magnitude| store(cx, &IBig::from_parts(sign, magnitude))).transpose()
}

/// The exact value of a finite, whole number.
pub fn from_f64(number: f64) -> IBig {
    if number.abs() < 2f64.powi(63) {
        return IBig::from(number as i64);
    }
    let mantissa = number.to_bits() & ((1 << 52) - 1) | 1 << 52;
    let exponent = (number.abs().to_bits() >> 52) as usize - 1075;
    IBig::from_parts(Sign::from(number < 0.0), UBig::from(mantissa) << exponent)
}

pub fn compare_to_number(left: BigInt, right: f64) -> Option<Ordering> {
    if !right.is_finite() {
        return 0f64.partial_cmp(&right);
    }
    Some(load(left).cmp(&from_f64(right.trunc())).then(0f64.partial_cmp(&right.fract())?))
}
