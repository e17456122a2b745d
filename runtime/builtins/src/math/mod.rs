//! `Math`.

mod exact_sum;

use std::f64::consts;
use std::hash::{BuildHasher, RandomState};

use exact_sum::ExactSum;
use jsmelt_core::number::{floor, round};
use jsmelt_core::{f16_bits, f16_value};

use crate::iterator;
use crate::support::*;

/// A function of one number.
macro_rules! unary {
    ($name:literal, $function:expr) => {
        method($name, 1, |cx, _, args| args.get(0).to_number(cx).map($function).map(Value::number))
    };
}

/// As `unary`, for a function that leaves an integer as it is.
macro_rules! rounding {
    ($name:literal, $function:expr) => {
        method($name, 1, |cx, _, args| match args.get(0) {
            integer if integer.is_int() => Ok(integer),
            other => other.to_number(cx).map($function).map(Value::number),
        })
    };
}

pub static MATH: Intrinsic = namespace(&[
    unary!("abs", f64::abs),
    unary!("acos", f64::acos),
    unary!("acosh", |x| if x > 1e300 { x.ln() + consts::LN_2 } else { x.acosh() }),
    unary!("asin", f64::asin),
    unary!("asinh", |x| if x.abs() > 1e300 { (x.abs().ln() + consts::LN_2).copysign(x) } else { x.asinh() }),
    unary!("atan", f64::atan),
    unary!("atanh", |x| x.abs().atanh().copysign(x)),
    method("atan2", 2, |cx, _, args| Ok(args.get(0).to_number(cx)?.atan2(args.get(1).to_number(cx)?).into())),
    rounding!("ceil", |x| -floor(-x)),
    unary!("cbrt", f64::cbrt),
    unary!("expm1", f64::exp_m1),
    method("clz32", 1, |cx, _, args| Ok(args.get(0).to_uint32(cx)?.leading_zeros().into())),
    unary!("cos", f64::cos),
    unary!("cosh", f64::cosh),
    unary!("exp", f64::exp),
    rounding!("floor", floor),
    unary!("fround", |x| f64::from(x as f32)),
    method("hypot", 2, hypot),
    method("imul", 2, |cx, _, args| {
        Ok(args.get(0).to_int32(cx)?.wrapping_mul(args.get(1).to_int32(cx)?).into())
    }),
    unary!("log", f64::ln),
    unary!("log1p", f64::ln_1p),
    unary!("log2", f64::log2),
    unary!("log10", f64::log10),
    method("max", 2, |cx, _, args| {
        extreme(cx, args, f64::NEG_INFINITY, |next, best| next.total_cmp(&best).is_gt())
    }),
    method("min", 2, |cx, _, args| {
        extreme(cx, args, f64::INFINITY, |next, best| next.total_cmp(&best).is_lt())
    }),
    method("pow", 2, |cx, _, args| {
        Ok(number::exponentiate(args.get(0).to_number(cx)?, args.get(1).to_number(cx)?).into())
    }),
    method("random", 0, |cx, _, _| Ok(Value::number(cx.state::<Random>().next()))),
    rounding!("round", round),
    unary!("sign", |x| if x == 0.0 { x } else { x.signum() }),
    unary!("sin", f64::sin),
    unary!("sinh", f64::sinh),
    unary!("sqrt", f64::sqrt),
    unary!("tan", f64::tan),
    unary!("tanh", f64::tanh),
    rounding!("trunc", number::trunc),
    constant("E", consts::E),
    constant("LN10", consts::LN_10),
    constant("LN2", consts::LN_2),
    constant("LOG10E", consts::LOG10_E),
    constant("LOG2E", consts::LOG2_E),
    constant("PI", consts::PI),
    constant("SQRT1_2", consts::FRAC_1_SQRT_2),
    constant("SQRT2", consts::SQRT_2),
    unary!("f16round", |x| f16_value(f16_bits(x))),
    method("sumPrecise", 1, sum_precise),
    tag("Math"),
]);

#[inline]
fn extreme(cx: &mut Realm, args: Args, mut best: f64, beats: impl Fn(f64, f64) -> bool) -> Result<Value> {
    for value in args.as_slice() {
        let next = value.to_number(cx)?;
        if next.is_nan() || (!best.is_nan() && beats(next, best)) {
            best = next;
        }
    }
    Ok(best.into())
}

fn hypot(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    args.as_slice()
        .iter()
        .try_fold(0f64, |length, side| Ok(length.hypot(side.to_number(cx)?)))
        .map(Value::from)
}

fn sum_precise(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let mut sum = ExactSum::new();
    iterator::for_each(cx, args.get(0), |cx, term| {
        term.as_number().map(|term| sum.add(term)).ok_or_else(|| cx.not_a(term, None, "number"))
    })?;
    Ok(sum.total().into())
}

/// A counter, scrambled by a folded multiplication. It is not for secrets.
struct Random(u64);
trace_fields!(Random);

impl Default for Random {
    fn default() -> Self {
        Random(RandomState::new().hash_one(0))
    }
}

impl Random {
    fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0xA076_1D64_78BD_642F);
        let (low, high) = self.0.carrying_mul(self.0 ^ 0xE703_7ED1_A0B4_28DB, 0);
        ((low ^ high) >> 11) as f64 / (1u64 << 53) as f64
    }
}
