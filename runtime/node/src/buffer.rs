//! The usual cases of `Buffer`'s methods. Each does nothing and gives `None` where the method in `node:buffer` is
//! needed, which alone knows the odd arguments and the errors.

use std::ops::Range;

use jsmelt_builtins::binary::{copy_bytes, lend_bytes, new_bytes_with_prototype};
use jsmelt_builtins::support::*;
use jsmelt_core::{ArrayBuffer, ElementCodec, ElementType, NativeSpec, TypedArray};

use crate::encoding::Encoding;

/// Where a method keeps the one that it stands for, and the prototype of buffers.
const FALLBACK: u32 = 0;
const PROTOTYPE: u32 = 1;

/// A `Uint8Array` that is in bounds. It is valid until a script runs.
struct Bytes {
    buffer: Instance<ArrayBuffer>,
    range: Range<usize>,
}

impl Bytes {
    #[inline(always)]
    fn of(cx: &Realm, value: Value) -> Option<Bytes> {
        let array = value.as_object()?.as_typed_array()?;
        let &TypedArray { buffer, element, byte_offset, .. } = array.read(cx);
        (element == ElementType::Uint8)
            .then_some(Bytes { buffer, range: byte_offset..byte_offset + array.length(cx)? })
    }

    #[inline(always)]
    fn read<'a>(&self, cx: &'a Realm) -> &'a [u8] {
        &self.buffer.read(cx).bytes[self.range.clone()]
    }

    #[inline(always)]
    fn write<'a>(&self, cx: &'a mut Realm) -> &'a mut [u8] {
        &mut self.buffer.write_untraced(cx).bytes[self.range.clone()]
    }

    /// The part between two optional positions.
    fn part(&self, start: Value, end: Value) -> Option<Range<usize>> {
        let (start, end) = (index_or(start, 0)?, index_or(end, self.range.len())?.min(self.range.len()));
        (start <= end).then_some(start..end)
    }
}

#[inline(always)]
fn index_or(value: Value, default: usize) -> Option<usize> {
    if value.is_undefined() { Some(default) } else { value.as_int()?.try_into().ok() }
}

fn captured(cx: &Realm, position: u32) -> Value {
    cx.captured().scope().get(position)
}

macro_rules! or_fallback {
    ($usual:expr) => {
        |cx, this, args| match ($usual)(cx, this, args) {
            Some(outcome) => outcome,
            None => captured(cx, FALLBACK).call(cx, this, args.as_slice()),
        }
    };
}

macro_rules! accessors {
    ($name:expr, $($suffix:literal $element:ident $little:literal,)*) => {
        match $name {
            $(
                concat!("read", $suffix) => Some::<NativeFn>(or_fallback!(|cx, this, args| read(cx, this, args, ElementType::$element, $little))),
                concat!("write", $suffix) => Some::<NativeFn>(or_fallback!(|cx, this, args| write(cx, this, args, ElementType::$element, $little))),
            )*
            _ => None,
        }
    };
}

fn method_named(name: &str) -> Option<NativeFn> {
    Some(match name {
        "allocate" => or_fallback!(allocate),
        "compare" => {
            or_fallback!(|cx, this, args| order(cx, this, args).map(|order| Ok(Value::int(order as i32))))
        }
        "copy" => or_fallback!(copy),
        "equals" => {
            or_fallback!(|cx, this, args| order(cx, this, args).map(|order| Ok(order.is_eq().into())))
        }
        "fill" => or_fallback!(fill),
        "fromText" => or_fallback!(from_text),
        "includes" => {
            or_fallback!(|cx, this, args| search(cx, this, args).map(|index| Ok(index.is_some().into())))
        }
        "indexOf" => {
            or_fallback!(|cx, this, args| search(cx, this, args).map(|index| Ok(index_or_missing(index))))
        }
        "slice" | "subarray" => or_fallback!(subarray),
        "toString" => or_fallback!(to_string),
        "write" => or_fallback!(write_text),
        _ => accessors!(
            &*name.replace("Uint", "UInt"),
            "Int8" Int8 true, "UInt8" Uint8 true,
            "Int16LE" Int16 true, "Int16BE" Int16 false, "UInt16LE" Uint16 true, "UInt16BE" Uint16 false,
            "Int32LE" Int32 true, "Int32BE" Int32 false, "UInt32LE" Uint32 true, "UInt32BE" Uint32 false,
            "FloatLE" Float32 true, "FloatBE" Float32 false, "DoubleLE" Float64 true, "DoubleBE" Float64 false,
        )?,
    })
}

/// Takes the name of a method, the method, and the prototype of buffers. Gives a quicker method, if there is one.
pub fn accelerate(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (name, fallback) = (args.get(0).to_string(cx)?, args.get(1));
    let Some(function) = method_named(&name.units(cx).to_utf8()) else { return Ok(fallback) };
    let length = fallback.get_property(cx, "length")?.to_uint32(cx)?;
    let captures = cx.new_record(&[fallback, args.get(2)]);
    Ok(cx.new_function(NativeSpec::method(name, length, function), captures.into()).into())
}

type Usual = Option<Result<Value>>;

#[inline(always)]
fn read(cx: &mut Realm, this: Value, args: Args, element: ElementType, little_endian: bool) -> Usual {
    let offset = index_or(args.get(0), 0)?;
    let bytes = Bytes::of(cx, this)?.read(cx).get(offset..offset + element.size())?;
    element.decode_number(element.reorder(element.read(bytes), little_endian)).map(Ok)
}

#[inline(always)]
fn write(cx: &mut Realm, this: Value, args: Args, element: ElementType, little_endian: bool) -> Usual {
    let (bits, offset) = (element.encode_number(args.get(0))?, index_or(args.get(1), 0)?);
    let is_float = matches!(element, ElementType::Float32 | ElementType::Float64);
    (is_float || element.decode_number(bits)?.as_number() == args.get(0).as_number()).then_some(())?;
    let bytes = Bytes::of(cx, this)?.write(cx).get_mut(offset..offset + element.size())?;
    element.write(bytes, element.reorder(bits, little_endian));
    Some(Ok((offset + element.size()).into()))
}

fn new_buffer(cx: &mut Realm, bytes: Vec<u8>) -> Usual {
    let prototype = captured(cx, PROTOTYPE).as_object()?;
    Some(Ok(new_bytes_with_prototype(cx, prototype, bytes)))
}

/// Only a larger buffer needs to ask whether there is room for it.
fn allocate(cx: &mut Realm, _: Value, args: Args) -> Usual {
    new_buffer(cx, vec![0; u16::try_from(args.get(0).as_int()?).ok()?.into()])
}

fn from_text(cx: &mut Realm, _: Value, args: Args) -> Usual {
    let (text, encoding) = (args.get(0).as_string()?, Encoding::named(cx, args.get(1))?);
    let bytes = encoding.encode(text.units(cx)).into_owned();
    new_buffer(cx, bytes)
}

fn subarray(cx: &mut Realm, this: Value, args: Args) -> Usual {
    let (bytes, prototype) = (Bytes::of(cx, this)?, captured(cx, PROTOTYPE).as_object()?);
    let part = bytes.part(args.get(0), args.get(1))?;
    let (byte_offset, fixed_length) = (bytes.range.start + part.start, Some(part.len()));
    let view = TypedArray { buffer: bytes.buffer, element: ElementType::Uint8, byte_offset, fixed_length };
    Some(Ok(cx.new_typed_array(prototype, view).into()))
}

fn to_string(cx: &mut Realm, this: Value, args: Args) -> Usual {
    let (encoding, part) =
        (Encoding::named(cx, args.get(0))?, Bytes::of(cx, this)?.part(args.get(1), args.get(2))?);
    lend_bytes(cx, this, |cx, bytes| encoding.decode(cx, &bytes[part])).ok()
}

fn order(cx: &mut Realm, this: Value, args: Args) -> Option<std::cmp::Ordering> {
    let other = Bytes::of(cx, args.get(0)).filter(|_| args.len() == 1)?;
    Some(Bytes::of(cx, this)?.read(cx).cmp(other.read(cx)))
}

fn copy(cx: &mut Realm, this: Value, args: Args) -> Usual {
    let (source, target) = (Bytes::of(cx, this)?, Bytes::of(cx, args.get(0))?);
    let (to, from) = (target.part(args.get(1), Value::UNDEFINED)?, source.part(args.get(2), args.get(3))?);
    let (start, count) = (source.range.start + from.start, from.len().min(to.len()));
    copy_bytes(cx, source.buffer, start..start + count, target.buffer, target.range.start + to.start);
    Some(Ok(count.into()))
}

fn fill(cx: &mut Realm, this: Value, args: Args) -> Usual {
    let byte = args.get(0).as_int().filter(|_| args.len() == 1)? as u8;
    Bytes::of(cx, this)?.write(cx).fill(byte);
    Some(Ok(this))
}

fn search(cx: &mut Realm, this: Value, args: Args) -> Option<Option<usize>> {
    let (bytes, wanted) = (Bytes::of(cx, this).filter(|_| args.len() <= 2)?, args.get(0));
    let start = bytes.part(args.get(1), Value::UNDEFINED)?.start;
    let text = wanted.as_string().map(|text| text.units(cx).to_utf8());
    let rest = &bytes.read(cx)[start..];
    let found = match (wanted.as_int(), text) {
        (Some(byte), _) => memchr::memchr(byte as u8, rest),
        (_, Some(text)) => memchr::memmem::find(rest, text.as_bytes()),
        _ => memchr::memmem::find(rest, Bytes::of(cx, wanted)?.read(cx)),
    };
    Some(found.map(|index| start + index))
}

/// Text in UTF-8 that fits whole.
fn write_text(cx: &mut Realm, this: Value, args: Args) -> Usual {
    let text = args.get(0).as_string().filter(|_| args.len() <= 2)?.units(cx).to_utf8();
    let offset = index_or(args.get(1), 0)?;
    Bytes::of(cx, this)?.write(cx).get_mut(offset..offset + text.len())?.copy_from_slice(text.as_bytes());
    Some(Ok(text.len().into()))
}
