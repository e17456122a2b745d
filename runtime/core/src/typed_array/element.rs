//! Conversions between values and the bits of the elements of typed arrays.

use jsmelt_abi::ElementType;

use crate::{Realm, Result, Value, number};

/// The methods of [`ElementType`] that deal in values.
pub trait ElementCodec {
    fn decode(self, cx: &mut Realm, bits: u64) -> Value;
    /// `None` for the types of BigInts.
    fn decode_number(self, bits: u64) -> Option<Value>;
    /// `None` unless the value is a number, and the type holds those.
    fn encode_number(self, value: Value) -> Option<u64>;
    /// Converts between the machine's byte order and another.
    fn reorder(self, bits: u64, little_endian: bool) -> u64;
    /// Converts any value, which may run a script. Bits beyond the element's size mean nothing.
    fn encode(self, cx: &mut Realm, value: Value) -> Result<u64>;
}

impl ElementCodec for ElementType {
    #[inline(always)]
    fn decode(self, cx: &mut Realm, bits: u64) -> Value {
        self.decode_number(bits).unwrap_or_else(|| {
            cx.bigint_from_i128(if self == ElementType::BigInt64 {
                bits.cast_signed().into()
            } else {
                bits.into()
            })
            .into()
        })
    }

    #[inline(always)]
    fn decode_number(self, bits: u64) -> Option<Value> {
        // A NaN's payload could forge a pointer.
        let float = |number: f64| if number.is_nan() { Value::NAN } else { Value::double(number) };
        Some(match self {
            ElementType::Int8 => Value::int((bits as i8).into()),
            ElementType::Uint8 | ElementType::Uint8Clamped => Value::int((bits as u8).into()),
            ElementType::Int16 => Value::int((bits as i16).into()),
            ElementType::Uint16 => Value::int((bits as u16).into()),
            ElementType::Int32 => Value::int(bits as i32),
            ElementType::Uint32 => Value::from(bits as u32),
            ElementType::Float16 => float(f16_value(bits as u16)),
            ElementType::Float32 => float(f32::from_bits(bits as u32).into()),
            ElementType::Float64 => float(f64::from_bits(bits)),
            ElementType::BigInt64 | ElementType::BigUint64 => return None,
        })
    }

    #[inline(always)]
    fn encode(self, cx: &mut Realm, value: Value) -> Result<u64> {
        #[inline(never)]
        fn convert(element: ElementType, cx: &mut Realm, value: Value) -> Result<u64> {
            if element.is_bigint() {
                return Ok(value.to_bigint(cx)?.to_wrapped_u64());
            }
            Ok(element.encode_number(value.to_number(cx)?.into()).unwrap_or_default())
        }
        self.encode_number(value).map_or_else(|| convert(self, cx, value), Ok)
    }

    #[inline(always)]
    fn encode_number(self, value: Value) -> Option<u64> {
        Some(match self {
            ElementType::Uint8Clamped => (value.as_number()?.round_ties_even() as u8).into(),
            ElementType::Float16 => f16_bits(value.as_number()?).into(),
            ElementType::Float32 => (value.as_number()? as f32).to_bits().into(),
            ElementType::Float64 => value.as_number()?.to_bits(),
            ElementType::BigInt64 | ElementType::BigUint64 => return None,
            _ => value.as_int().or_else(|| value.as_number().map(number::to_int32))?.cast_unsigned().into(),
        })
    }

    #[inline(always)]
    fn reorder(self, bits: u64, little_endian: bool) -> u64 {
        if little_endian == cfg!(target_endian = "little") {
            bits
        } else {
            bits.swap_bytes() >> (64 - 8 * self.size())
        }
    }
}

/// Rounds once to half precision; going through `f32` would round twice.
pub fn f16_bits(number: f64) -> u16 {
    let (sign, magnitude) = (if number.is_sign_negative() { 0x8000 } else { 0 }, number.abs());
    if number.is_nan() {
        return 0x7E00;
    }
    if magnitude >= 65520.0 {
        return sign | 0x7C00;
    }
    let exponent = ((magnitude.to_bits() >> 52) as i32 - 1023).max(-14);
    // The leading 1 of a normal number, and any carry from rounding, add to the exponent field.
    let steps = (magnitude * 2_f64.powi(10 - exponent)).round_ties_even() as u16;
    sign | ((((exponent + 14) as u16) << 10) + steps)
}

pub fn f16_value(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 0x3FF));
    let magnitude = match exponent {
        0 => fraction * 2_f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2_f64.powi(exponent - 25),
    };
    if bits & 0x8000 == 0 { magnitude } else { -magnitude }
}
