//! The methods that read and write numbers.

use jsmelt_builtins::bigint::require_linked;
use jsmelt_builtins::support::*;
use jsmelt_core::{ElementCodec, ElementType};

use super::view::{Bytes, out_of_bounds};
use super::{alias, member};
use crate::errors::{number_argument, out_of_range, wrong_type};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Signed,
    Unsigned,
    Float,
}

/// How a number lies in a buffer. An integer of eight bytes is a BigInt.
#[derive(Clone, Copy)]
struct Field {
    kind: Kind,
    size: usize,
    is_little_endian: bool,
}

/// In the table, for a size that is the last argument.
const GIVEN: usize = 0;

macro_rules! members {
    ($($name:literal $kind:ident $size:tt $little:literal $($alias:literal)?,)*) => {
        &[$(
            member(concat!("read", $name), 0, |cx, this, args| {
                Field { kind: Kind::$kind, size: $size, is_little_endian: $little }.read(cx, this, args)
            }),
            member(concat!("write", $name), 1, |cx, this, args| {
                Field { kind: Kind::$kind, size: $size, is_little_endian: $little }.write(cx, this, args)
            }),
            $(
                alias!(concat!("read", $alias), concat!("read", $name)),
                alias!(concat!("write", $alias), concat!("write", $name)),
            )?
        )*]
    };
}

pub const MEMBERS: &[Member] = members! {
    "Int8" Signed 1 true, "UInt8" Unsigned 1 true "Uint8",
    "Int16LE" Signed 2 true, "UInt16LE" Unsigned 2 true "Uint16LE",
    "Int16BE" Signed 2 false, "UInt16BE" Unsigned 2 false "Uint16BE",
    "Int32LE" Signed 4 true, "UInt32LE" Unsigned 4 true "Uint32LE",
    "Int32BE" Signed 4 false, "UInt32BE" Unsigned 4 false "Uint32BE",
    "IntLE" Signed GIVEN true, "UIntLE" Unsigned GIVEN true "UintLE",
    "IntBE" Signed GIVEN false, "UIntBE" Unsigned GIVEN false "UintBE",
    "BigInt64LE" Signed 8 true, "BigUInt64LE" Unsigned 8 true "BigUint64LE",
    "BigInt64BE" Signed 8 false, "BigUInt64BE" Unsigned 8 false "BigUint64BE",
    "FloatLE" Float 4 true, "FloatBE" Float 4 false,
    "DoubleLE" Float 8 true, "DoubleBE" Float 8 false,
};

impl Field {
    /// The element that it is the same as, for the usual cases.
    #[inline(always)]
    fn element(self) -> Option<ElementType> {
        Some(match (self.kind, self.size) {
            (Kind::Signed, 1) => ElementType::Int8,
            (Kind::Unsigned, 1) => ElementType::Uint8,
            (Kind::Signed, 2) => ElementType::Int16,
            (Kind::Unsigned, 2) => ElementType::Uint16,
            (Kind::Signed, 4) => ElementType::Int32,
            (Kind::Unsigned, 4) => ElementType::Uint32,
            (Kind::Float, 4) => ElementType::Float32,
            (Kind::Float, _) => ElementType::Float64,
            _ => return None,
        })
    }

    #[inline(always)]
    fn read(self, cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
        let usual = self.element().and_then(|element| {
            let offset = usize::try_from(args.get(0).as_int()?).ok()?;
            let bytes = Bytes::of(cx, this)?.read(cx).get(offset..offset + self.size)?;
            element.decode_number(element.reorder(element.read(bytes), self.is_little_endian))
        });
        usual.map_or_else(|| self.read_in_general(cx, this, args), Ok)
    }

    #[inline(always)]
    fn write(self, cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
        let usual = self.element().and_then(|element| {
            let (bits, offset) =
                (element.encode_number(args.get(0))?, usize::try_from(args.get(1).as_int()?).ok()?);
            let fits = self.kind == Kind::Float
                || element.decode_number(bits)?.as_number() == args.get(0).as_number();
            let bytes =
                Bytes::of(cx, this).filter(|_| fits)?.write(cx).get_mut(offset..offset + self.size)?;
            element.write(bytes, element.reorder(bits, self.is_little_endian));
            Some((offset + self.size).into())
        });
        usual.map_or_else(|| self.write_in_general(cx, this, args), Ok)
    }

    /// With its size, and the offset, which may be left out only if the size is fixed.
    fn complete(self, cx: &mut Realm, offset: Value, size: Value) -> Result<(Field, Value)> {
        if self.size != GIVEN {
            return Ok((self, offset.defined().unwrap_or(Value::int(0))));
        }
        match number_argument(cx, "byteLength", size)? {
            count if count.floor() != count => Err(out_of_range(cx, "byteLength", "an integer", size)),
            count @ 1.0..=6.0 => Ok((Field { size: count as usize, ..self }, offset)),
            _ => Err(out_of_range(cx, "byteLength", ">= 1 and <= 6", size)),
        }
    }

    fn locate(self, cx: &mut Realm, this: Value, offset: Value) -> Result<(Bytes, usize)> {
        let (bytes, start) = (Bytes::of_receiver(cx, this)?, number_argument(cx, "offset", offset)?);
        match bytes.len().checked_sub(self.size) {
            _ if start.floor() != start => Err(out_of_range(cx, "offset", "an integer", offset)),
            Some(last) if (0.0..=last as f64).contains(&start) => {
                let end = start as usize + self.size;
                Ok((bytes.part(start as usize, end), end))
            }
            Some(last) => Err(out_of_range(cx, "offset", &format!(">= 0 and <= {last}"), offset)),
            None => Err(out_of_bounds(cx, None)),
        }
    }

    fn shift_of(self, index: usize) -> usize {
        8 * if self.is_little_endian { index } else { self.size - 1 - index }
    }

    #[inline(never)]
    fn read_in_general(self, cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
        let (field, offset) = self.complete(cx, args.get(0), args.get(1))?;
        let bytes = field.locate(cx, this, offset)?.0.read(cx).iter().enumerate();
        let bits = bytes.fold(0, |bits, (index, &byte)| bits | u64::from(byte) << field.shift_of(index));
        let unused = 64 - 8 * field.size;
        let signed = (bits << unused).cast_signed() >> unused;
        Ok(match (field.element(), field.kind, field.size) {
            (Some(element), ..) => element.decode(cx, bits),
            (_, kind, 8) => {
                require_linked(cx)?;
                cx.bigint_from_i128(if kind == Kind::Signed { signed.into() } else { bits.into() }).into()
            }
            (_, kind, _) => (if kind == Kind::Signed { signed as f64 } else { bits as f64 }).into(),
        })
    }

    fn bits_of_bigint(self, cx: &mut Realm, value: Value) -> Result<u64> {
        if !value.is_bigint() {
            return Err(wrong_type(cx, "value", "of type bigint", value));
        }
        let number = value.to_bigint(cx)?;
        let bits = number.to_wrapped_u64();
        let (range, has_its_sign) = match self.kind {
            Kind::Signed => {
                (">= -(2n ** 63n) and < 2n ** 63n", number.is_negative() == (bits.cast_signed() < 0))
            }
            _ => (">= 0n and < 2n ** 64n", !number.is_negative()),
        };
        if number.limbs().len() <= 1 && has_its_sign {
            Ok(bits)
        } else {
            Err(out_of_range(cx, "value", range, value))
        }
    }

    fn bits_of_integer(self, cx: &mut Realm, value: Value) -> Result<u64> {
        let (number, is_signed) = (value.to_number(cx)?, self.kind == Kind::Signed);
        let width = if is_signed { 8 * self.size - 1 } else { 8 * self.size };
        let (least, most) = (if is_signed { -1_i64 << width } else { 0 }, (1_i64 << width) - 1);
        if number < least as f64 || number > most as f64 {
            let range = match self.size {
                ..=4 => format!(">= {least} and <= {most}"),
                _ if is_signed => format!(">= -(2 ** {width}) and < 2 ** {width}"),
                _ => format!(">= 0 and < 2 ** {width}"),
            };
            return Err(out_of_range(cx, "value", &range, number.into()));
        }
        Ok((number as i64).cast_unsigned())
    }

    #[inline(never)]
    fn write_in_general(self, cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
        let (field, offset) = self.complete(cx, args.get(1), args.get(2))?;
        let bits = match field.element().filter(|_| field.kind == Kind::Float) {
            Some(element) => element.encode(cx, args.get(0))?,
            None if field.size == 8 => field.bits_of_bigint(cx, args.get(0))?,
            None => field.bits_of_integer(cx, args.get(0))?,
        };
        let (bytes, end) = field.locate(cx, this, offset)?;
        for (index, byte) in bytes.write(cx).iter_mut().enumerate() {
            *byte = (bits >> field.shift_of(index)) as u8;
        }
        Ok(end.into())
    }
}
