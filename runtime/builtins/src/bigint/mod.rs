//! `BigInt`.

mod arithmetic;
mod stepwise;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use jsmelt_core::{BigInt, BigIntOps};

use crate::linking::Hook;
use crate::number::{format, quick, radix_argument};
use crate::support::*;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "BigInt",
    1,
    construct,
    &PROTOTYPE,
    &[
        method("asUintN", 2, |cx, _, args| wrap_to_width(cx, args, false)),
        method("asIntN", 2, |cx, _, args| wrap_to_width(cx, args, true)),
    ]
);

/// Every program refers to this object, so its members come through a hook.
pub static PROTOTYPE: Intrinsic = extending!(
    |cx| {
        let prototype = cx.new_object();
        if let Some(fill) = Hook::FillBigIntPrototype.find(cx) {
            let filled = fill(cx, prototype.into(), Args::new(&[]));
            debug_assert!(filled.is_ok());
        }
        prototype
    },
    &[]
);

static MEMBERS: [Member; 5] = [
    link("constructor", &CONSTRUCTOR),
    method("toLocaleString", 0, to_locale_string),
    method("toString", 0, |cx, this, args| {
        let (number, radix) = (this_bigint(cx, this)?, radix_argument(cx, args.get(0))?);
        to_text(cx, number, radix).map(Value::from)
    }),
    method("valueOf", 0, |cx, this, _| this_bigint(cx, this).map(Value::from)),
    tag("BigInt"),
];

pub(crate) static OPERATIONS: BigIntOps = BigIntOps {
    binary: arithmetic::binary,
    to_decimal: |cx, number| to_text(cx, number, 10),
    parse: arithmetic::parse,
    compare_to_number: arithmetic::compare_to_number,
};

pub(crate) fn fill_prototype(cx: &mut Realm, prototype: Value, _: Args) -> Result<Value> {
    prototype.to_object(cx)?.install(cx, &MEMBERS);
    Ok(prototype)
}

const KEPT_LITERALS: usize = 61;

/// The latest values, by the address of their digits.
struct Literals([(Value, Value); KEPT_LITERALS]);

trace_fields!(Literals: 0);

impl Default for Literals {
    fn default() -> Literals {
        Literals([Default::default(); _])
    }
}

/// Evaluates a literal, given without its `n`.
#[inline]
pub fn literal(cx: &mut Realm, digits: Value) -> Result<Value> {
    #[cold]
    fn parse(cx: &mut Realm, digits: Value, position: usize) -> Result<Value> {
        let number = digits.to_bigint(cx)?.into();
        cx.state::<Literals>().0[position] = (digits, number);
        Ok(number)
    }
    let position = (digits.bits() >> 4) as usize % KEPT_LITERALS;
    match cx.state::<Literals>().0[position] {
        (known, number) if known == digits => Ok(number),
        _ => parse(cx, digits, position),
    }
}

/// ToBigInt, unless the result does not fit.
pub fn to_i128(cx: &mut Realm, value: Value) -> Result<Option<i128>> {
    Ok(i128::try_from(arithmetic::load(value.to_bigint(cx)?)).ok())
}

fn construct(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    if !cx.new_target().is_undefined() {
        return Err(cx.type_error("BigInt is not a constructor"));
    }
    let primitive = args.get(0).to_primitive(cx, Hint::Number)?;
    match primitive.as_number() {
        Some(number) if number.abs() < 1e18 && number::is_integer(number) => {
            Ok(cx.bigint_from_i128((number as i64).into()))
        }
        Some(number) if number::is_integer(number) => arithmetic::store(cx, &arithmetic::from_f64(number)),
        Some(number) => Err(cx.range_error(format_args!(
            "The number {} cannot be converted to a BigInt because it is not an integer",
            number::to_decimal(number)
        ))),
        None => primitive.to_bigint(cx),
    }
    .map(Value::from)
}

fn this_bigint(cx: &mut Realm, this: Value) -> Result<BigInt> {
    primitive_receiver(cx, this, "BigInt", Value::as_bigint)
}

fn to_text(cx: &mut Realm, number: BigInt, radix: u32) -> Result<JsString> {
    if let &[magnitude] = number.limbs() {
        return quick::whole(number.is_negative(), magnitude, radix).finish(cx)?.to_string(cx);
    }
    if let (16, [rest @ .., top]) = (radix, number.limbs()) {
        let (sign, head) = (usize::from(number.is_negative()), (top.ilog2() / 4 + 1) as usize);
        return cx.string_with(sign + head + 16 * rest.len(), |text| {
            text[0] = b'-';
            for (digits, limb) in text[sign..].rchunks_mut(16).zip(number.limbs()) {
                for (digit, place) in digits.iter_mut().rev().zip(0..) {
                    *digit = b"0123456789abcdef"[(limb >> (4 * place) & 15) as usize];
                }
            }
        });
    }
    let text = stepwise::to_text(cx, arithmetic::load(number), radix)?;
    cx.string_from_units(Units::Latin1(text.as_bytes()))
}

fn to_locale_string(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let number = this_bigint(cx, this)?;
    if let Some(text) = crate::linking::Hook::FormatNumber.call_if_linked(cx, number.into(), args.as_slice())
    {
        return text;
    }
    let number = arithmetic::load(number);
    let text = stepwise::to_text(cx, number, 10)?;
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    text_value(cx, &[sign, &format::group_thousands(digits)].concat())
}

fn wrap_to_width(cx: &mut Realm, args: Args, signed: bool) -> Result<Value> {
    let bits = args.get(0).to_index(cx, "Invalid value: not (convertible to) a safe integer")? as usize;
    let number = args.get(1).to_bigint(cx)?;
    if (1..=64).contains(&bits) {
        let (high, unused) = (number.to_wrapped_u64() << (64 - bits), 64 - bits);
        return Ok(cx
            .bigint_from_i128(if signed {
                (high.cast_signed() >> unused).into()
            } else {
                (high >> unused).into()
            })
            .into());
    }
    if bits > 64 * number.limbs().len() && (signed || !number.is_negative()) {
        return Ok(number.into());
    }
    if bits > arithmetic::MAX_BITS {
        return Err(arithmetic::too_big(cx));
    }
    let modulus = IBig::ONE << bits;
    let wrapped = arithmetic::load(number) & (&modulus - IBig::ONE);
    let is_negative = signed && bits > 0 && wrapped.bit(bits - 1);
    arithmetic::store(cx, &if is_negative { wrapped - modulus } else { wrapped }).map(Value::from)
}

/// For a function that makes a BigInt, and that a program can reach without naming any.
pub fn require_linked(cx: &mut Realm) -> Result<()> {
    if crate::linking::Hook::FillBigIntPrototype.find(cx).is_some() {
        return Ok(());
    }
    Err(crate::linking::not_linked(cx))
}
