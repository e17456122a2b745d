//! The ways to make a `Buffer`.

use jsmelt_builtins::binary::{copy_bytes, zeroed};
use jsmelt_builtins::support::*;
use jsmelt_core::ArrayBuffer;

use super::view::{Bytes, LONGEST, offset_argument, out_of_bounds};
use super::{changing, construct_plainly, new_buffer};
use crate::encoding::Encoding;
use crate::errors::{number_argument, out_of_range, wrong_type};
use crate::hooks::deprecate;

pub fn construct(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let warning = "Buffer() is deprecated due to security and usability issues. \
        Please use the Buffer.alloc(), Buffer.allocUnsafe(), or Buffer.from() methods instead.";
    deprecate(cx, "DEP0005", warning)?;
    match args.get(0).is_number() {
        true if args.get(1).is_string() => Err(wrong_type(cx, "string", "of type string", args.get(0))),
        true => allocate(cx, this, args),
        false => from(cx, this, args),
    }
}

fn of_zeros(cx: &mut Realm, length: usize) -> Result<Value> {
    zeroed(cx, length).map(|bytes| new_buffer(cx, bytes))
}

pub fn allocate(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let size = number_argument(cx, "size", args.get(0))?;
    if !(0.0..=LONGEST as f64).contains(&size) {
        return Err(out_of_range(cx, "size", &format!(">= 0 && <= {LONGEST}"), args.get(0)));
    }
    of_zeros(cx, size as usize)
}

pub fn allocate_and_fill(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let buffer = allocate(cx, this, args)?;
    let length = Bytes::of_receiver(cx, buffer)?.len();
    if length == 0 || !args.get(1).to_boolean() {
        return Ok(buffer);
    }
    changing::fill(cx, buffer, Args::new(&[args.get(1), Value::int(0), length.into(), args.get(2)]))
}

pub fn of(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let list = cx.list_from(args.as_slice()).into();
    construct_plainly(cx, &[list])
}

fn from_text(cx: &mut Realm, text: JsString, encoding: Value) -> Result<Value> {
    let encoding = if encoding.is_string() { Encoding::or_utf8(cx, encoding)? } else { Encoding::Utf8 };
    let bytes = encoding.encode(cx, text)?.into_owned();
    Ok(new_buffer(cx, bytes))
}

fn over_memory(cx: &mut Realm, memory: Instance<ArrayBuffer>, offset: Value, length: Value) -> Result<Value> {
    let offset = offset.to_integer(cx)?;
    let length = length.defined().map(|length| length.to_integer(cx)).transpose()?;
    let room = memory.read(cx).bytes.len() as f64 - offset;
    if room < 0.0 || length.is_some_and(|length| length > room) {
        return Err(out_of_bounds(cx, Some(if room < 0.0 { "offset" } else { "length" })));
    }
    let length = length.map_or(Value::UNDEFINED, |length| length.max(0.0).into());
    construct_plainly(cx, &[memory.into(), offset.into(), length])
}

pub fn from(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (source, second) = (args.get(0), args.get(1));
    if let Some(text) = source.as_string() {
        return from_text(cx, text, second);
    }
    if let Some(memory) = source.downcast() {
        return over_memory(cx, memory, second, args.get(2));
    }
    if Bytes::of(cx, source).is_some() {
        return construct_plainly(cx, &[source]);
    }
    if source.is_object() && !source.is_callable() {
        let inner = source.find_method(cx, "valueOf")?.map_or(Ok(source), |it| it.call(cx, source, &[]))?;
        if inner != source && (inner.is_string() || inner.is_object()) {
            cx.check_stack()?;
            return from(cx, Value::UNDEFINED, Args::new(&[inner, second, args.get(2)]));
        }
        if let Some(buffer) = from_object(cx, source, second)? {
            return Ok(buffer);
        }
    }
    let expected = "of type string or an instance of Buffer, ArrayBuffer, or Array or an Array-like Object";
    Err(wrong_type(cx, "first argument", expected, source))
}

fn from_object(cx: &mut Realm, source: Value, encoding: Value) -> Result<Option<Value>> {
    let length = source.get_property(cx, "length")?;
    if !length.is_undefined() || source.get_property(cx, "buffer")?.downcast::<ArrayBuffer>().is_some() {
        return construct_plainly(cx, &[if length.is_number() { source } else { Value::int(0) }]).map(Some);
    }
    if source.get_property(cx, "type")?.as_string().is_some_and(|name| name.units(cx).is("Buffer")) {
        let data = source.get_property(cx, "data")?;
        if data.as_object().is_some_and(Object::is_array) {
            return construct_plainly(cx, &[data]).map(Some);
        }
    }
    let Some(convert) = source.find_method(cx, WellKnown::ToPrimitive)? else { return Ok(None) };
    let hint = cx.static_string("string").into();
    convert.call(cx, source, &[hint])?.as_string().map(|text| from_text(cx, text, encoding)).transpose()
}

pub fn copy_bytes_from(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let Some(array) = args.get(0).as_object().and_then(Object::as_typed_array) else {
        return Err(wrong_type(cx, "view", "an instance of TypedArray", args.get(0)));
    };
    let offset = offset_argument(cx, "offset", args.get(1), 0, LONGEST)?;
    let length = offset_argument(cx, "length", args.get(2), LONGEST, LONGEST)?;
    let size = array.read(cx).element.size();
    let part = Bytes::of_receiver(cx, args.get(0))?.part(offset * size, (offset + length) * size);
    let buffer = of_zeros(cx, part.len())?;
    Bytes::of_receiver(cx, buffer).map(|room| append(cx, room, part))?;
    Ok(buffer)
}

/// Copies what fits, and gives the room that is left.
fn append(cx: &mut Realm, room: Bytes, part: Bytes) -> Bytes {
    let part = part.part(0, room.len());
    copy_bytes(cx, part.buffer, part.start..part.end, room.buffer, room.start);
    room.part(part.len(), LONGEST)
}

pub fn concatenate(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    if !jsmelt_builtins::is_array(cx, args.get(0))? {
        return Err(wrong_type(cx, "list", "an instance of Array", args.get(0)));
    }
    let list = args.get(0).to_object(cx)?.to_list(cx)?;
    let mut total = 0;
    for (index, item) in list.iter().enumerate() {
        let part =
            Bytes::of(cx, item).map_or_else(|| Bytes::of_argument(cx, &format!("list[{index}]"), item), Ok);
        total += part?.len();
    }
    let length =
        if list.is_empty() { 0 } else { offset_argument(cx, "length", args.get(1), total, LONGEST)? };
    let buffer = of_zeros(cx, length)?;
    let mut room = Bytes::of_receiver(cx, buffer)?;
    for item in list.iter() {
        room = Bytes::of(cx, item).map_or(room, |part| append(cx, room, part));
    }
    Ok(buffer)
}
