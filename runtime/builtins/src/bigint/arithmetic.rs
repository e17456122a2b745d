//! The operators on BigInts. dashu does the work, except where converting the operands would cost as much as the
//! operation: on small ones, and where it takes one pass over the limbs.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use jsmelt_core::{BigInt, MAX_BIGINT_LIMBS, NumericOp, Realm, Result, Throw, Units, Value};

use super::stepwise;
use crate::text;

pub const MAX_BITS: usize = 64 * MAX_BIGINT_LIMBS;
/// Operands up to this many limbs are multiplied in place.
const SHORT: usize = 24;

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

/// The value, if it is less than 2¹²⁶ from zero, so that a sum of two fits too.
#[inline(always)]
pub fn as_i128(number: BigInt) -> Option<i128> {
    let magnitude = match *number.limbs() {
        [] => 0,
        [low] => low.into(),
        [low, high] if high >> 62 == 0 => i128::from(high) << 64 | i128::from(low),
        _ => return None,
    };
    Some(if number.is_negative() { -magnitude } else { magnitude })
}

#[inline(always)]
fn small_binary(op: NumericOp, left: i128, right: i128) -> Option<i128> {
    // Dividing 128 bits is a call.
    let narrow = || u64::try_from(left).ok().zip(u64::try_from(right).ok());
    let bits = |number: i128| 128 - number.unsigned_abs().leading_zeros();
    Some(match op {
        NumericOp::Add => left + right,
        NumericOp::Subtract => left - right,
        NumericOp::Multiply if bits(left) + bits(right) < 128 => left * right,
        NumericOp::Divide if let Some((left, right)) = narrow() => left.checked_div(right)?.into(),
        NumericOp::Divide => left.checked_div(right)?,
        NumericOp::Remainder if let Some((left, right)) = narrow() => left.checked_rem(right)?.into(),
        NumericOp::Remainder => left.checked_rem(right)?,
        NumericOp::Exponent => left.checked_pow(right.try_into().ok()?)?,
        NumericOp::BitAnd => left & right,
        NumericOp::BitOr => left | right,
        NumericOp::BitXor => left ^ right,
        NumericOp::ShiftLeft if (0..i128::from(128 - bits(left))).contains(&right) => left << right,
        NumericOp::ShiftRight if right >= 0 => left >> right.min(127),
        _ => return None,
    })
}

fn sum(cx: &mut Realm, left: BigInt, right: BigInt, right_is_negative: bool) -> Result<BigInt> {
    #[inline(always)]
    fn ripple(
        target: &mut [u64],
        large: &[u64],
        small: &[u64],
        step: impl Fn(u64, u64, bool) -> (u64, bool),
    ) {
        let mut carry = false;
        for ((limb, &a), &b) in target.iter_mut().zip(large).zip(small) {
            (*limb, carry) = step(a, b, carry);
        }
        for (limb, &a) in target.iter_mut().zip(large).skip(small.len()) {
            (*limb, carry) = step(a, 0, carry);
        }
        target[large.len()] = carry.into();
    }
    let (a, b) = (left.limbs(), right.limbs());
    let left_is_larger = a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev())).is_ge();
    let (large, small, negative) =
        if left_is_larger { (a, b, left.is_negative()) } else { (b, a, right_is_negative) };
    cx.bigint_with(negative, large.len() + 1, |target| match left.is_negative() == right_is_negative {
        true => ripple(target, large, small, u64::carrying_add),
        false => ripple(target, large, small, u64::borrowing_sub),
    })
}

fn short_product(cx: &mut Realm, left: BigInt, right: BigInt) -> Result<BigInt> {
    let (a, b) = (left.limbs(), right.limbs());
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    cx.bigint_with(left.is_negative() != right.is_negative(), a.len() + b.len(), |product| {
        for (row, &multiplier) in short.iter().enumerate() {
            let mut carry = 0;
            for (slot, &limb) in product[row..].iter_mut().zip(long) {
                (*slot, carry) = multiplier.carrying_mul_add(limb, carry, *slot);
            }
            product[row + long.len()] = carry;
        }
    })
}

/// A bitwise operator on two numbers that are not negative. `count` limbs hold the result.
#[inline(always)]
fn combine(
    cx: &mut Realm,
    [a, b]: [&[u64]; 2],
    count: usize,
    operate: impl Fn(u64, u64) -> u64,
) -> Result<BigInt> {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    cx.bigint_with(false, count, |target| {
        target.copy_from_slice(&long[..count]);
        target.iter_mut().zip(short).for_each(|(limb, &other)| *limb = operate(*limb, other));
    })
}

pub fn binary(cx: &mut Realm, op: NumericOp, left: BigInt, right: BigInt) -> Result<Value> {
    if let (Some(left), Some(right)) = (as_i128(left), as_i128(right))
        && let Some(result) = small_binary(op, left, right)
    {
        return Ok(cx.bigint_from_i128(result).into());
    }
    large_binary(cx, op, left, right).map(Value::from)
}

#[inline(never)]
fn large_binary(cx: &mut Realm, op: NumericOp, left: BigInt, right: BigInt) -> Result<BigInt> {
    let (limbs, is_natural) = ([left.limbs(), right.limbs()], !left.is_negative() && !right.is_negative());
    let (shorter, longer) = (limbs[0].len().min(limbs[1].len()), limbs[0].len().max(limbs[1].len()));
    let result = match op {
        NumericOp::Add => return sum(cx, left, right, right.is_negative()),
        NumericOp::Subtract => return sum(cx, left, right, !right.is_negative()),
        NumericOp::Multiply if shorter <= SHORT => return short_product(cx, left, right),
        NumericOp::BitAnd if is_natural => return combine(cx, limbs, shorter, |a, b| a & b),
        NumericOp::BitOr if is_natural => return combine(cx, limbs, longer, |a, b| a | b),
        NumericOp::BitXor if is_natural => return combine(cx, limbs, longer, |a, b| a ^ b),
        NumericOp::Multiply if left.limbs().len() + right.limbs().len() > MAX_BIGINT_LIMBS + 1 => {
            return Err(too_big(cx));
        }
        NumericOp::Divide | NumericOp::Remainder if right.is_zero() => {
            return Err(cx.range_error("Division by zero"));
        }

        NumericOp::Multiply => stepwise::multiply(cx, load(left), load(right))?,
        NumericOp::Divide => stepwise::divide(cx, load(left), load(right))?.0,
        NumericOp::Remainder => stepwise::divide(cx, load(left), load(right))?.1,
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
        bits => cx.check_memory(bits / 8).map(|()| number << bits),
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
        bits => {
            cx.check_memory((bits - 1) * count(exponent) / 8)?;
            stepwise::power(cx, base, count(exponent))
        }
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
    let magnitude = digits.map_or(Ok(None), |digits| stepwise::parse(cx, digits, radix))?;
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
