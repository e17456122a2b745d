//! The methods that turn bytes into text and back.

use jsmelt_builtins::console::{self, custom_inspection_key};
use jsmelt_builtins::support::*;
use jsmelt_core::ArrayBuffer;

use super::changing::range_and_encoding;
use super::view::{Bytes, LONGEST, offset_argument, out_of_bounds};
use super::{alias, member};
use crate::encoding::Encoding;
use crate::errors::{coded, number_argument, out_of_range, wrong_type};

macro_rules! members {
    ($($name:literal $encoding:ident)*) => {
        &[
            member("toString", 3, to_string),
            alias!("toLocaleString", "toString"),
            member("write", 4, write),
            $(
                member(concat!($name, "Slice"), 2, |cx, this, args| {
                    slice(cx, this, Encoding::$encoding, args.get(0), args.get(1))
                }),
                member(concat!($name, "Write"), 3, |cx, this, args| write_as(cx, this, args, Encoding::$encoding)),
            )*
        ]
    };
}

pub const MEMBERS: &[Member] = members! {
    "ascii" Ascii "base64" Base64 "base64url" Base64Url "hex" Hex "latin1" Latin1 "ucs2" Utf16 "utf8" Utf8
};

/// Gives Node's error in the place of that for a string of an invalid length.
#[cold]
pub fn too_long(cx: &mut Realm, throw: Throw) -> Throw {
    let message = "Cannot create a string longer than 0x1fffffe8 characters";
    cx.catch().map_or(throw, |_| coded(cx, ErrorKind::Error, "ERR_STRING_TOO_LONG", message))
}

pub fn decode(cx: &mut Realm, bytes: &[u8], encoding: Encoding) -> Result<Value> {
    encoding.decode(cx, bytes).map_err(|throw| too_long(cx, throw))
}

fn slice(cx: &mut Realm, this: Value, encoding: Encoding, start: Value, end: Value) -> Result<Value> {
    let start = start.to_integer(cx)? as usize;
    let end = end.defined().map_or(Ok(f64::INFINITY), |end| end.to_integer(cx))? as usize;
    Bytes::of_receiver(cx, this)?.part(start, end).decode(cx, encoding)
}

fn to_string(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let encoding = args.get(0).defined().map_or(Ok(Encoding::Utf8), |name| Encoding::of(cx, name))?;
    slice(cx, this, encoding, args.get(1), args.get(2))
}

/// Only whole characters are written.
fn put(cx: &mut Realm, space: Bytes, text: Value, encoding: Encoding) -> Result<Value> {
    let text = text.as_string().ok_or_else(|| wrong_type(cx, "string", "of type string", text))?;
    let bytes = encoding.encode(cx, text)?;
    let space = space.write(cx);
    let mut count = bytes.len().min(space.len());
    while encoding == Encoding::Utf8 && bytes.get(count).is_some_and(|byte| byte >> 6 == 2) {
        count -= 1;
    }
    count -= if encoding == Encoding::Utf16 { count % 2 } else { 0 };
    space[..count].copy_from_slice(&bytes[..count]);
    Ok(count.into())
}

fn write(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let [offset, length, encoding] = range_and_encoding(args);
    let encoding = Encoding::or_utf8(cx, encoding)?;
    let bytes = Bytes::of_receiver(cx, this)?;
    let offset = offset_argument(cx, "offset", offset, 0, bytes.len())?;
    let length = offset_argument(cx, "length", length, bytes.len(), bytes.len())?;
    put(cx, bytes.part(offset, offset + length), args.get(0), encoding)
}

fn write_as(cx: &mut Realm, this: Value, args: Args, encoding: Encoding) -> Result<Value> {
    let offset = args.get(1).to_integer(cx)?;
    let length = args.get(2).defined().map(|length| length.to_integer(cx)).transpose()?;
    let bytes = Bytes::of_receiver(cx, this)?;
    if !(0.0..=bytes.len() as f64).contains(&offset) {
        return Err(out_of_bounds(cx, Some("offset")));
    }
    let rest = bytes.part(offset as usize, LONGEST);
    if length.is_some_and(|length| !(0.0..=rest.len() as f64).contains(&length)) {
        return Err(out_of_bounds(cx, Some("length")));
    }
    put(cx, rest.part(0, length.map_or(LONGEST, |length| length as usize)), args.get(0), encoding)
}

pub fn byte_length(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let value = args.get(0);
    if let Some(text) = value.as_string() {
        let encoding = Encoding::named(cx, args.get(1)).unwrap_or(Encoding::Utf8);
        return Ok(encoding.byte_count(text.units(cx)).into());
    }
    let of_memory = value.downcast::<ArrayBuffer>().map(|memory| memory.read(cx).bytes.len());
    let length = of_memory.or_else(|| Bytes::of_any(cx, value).map(Bytes::len)).map(Value::from);
    length.ok_or_else(|| {
        wrong_type(cx, "string", "of type string or an instance of Buffer or ArrayBuffer", value)
    })
}

/// `buffer.INSPECT_MAX_BYTES`.
struct ShownBytes(f64);
trace_fields!(ShownBytes);

impl Default for ShownBytes {
    fn default() -> Self {
        ShownBytes(50.0)
    }
}

pub fn shown_bytes(cx: &mut Realm, _: Value, _: Args) -> Result<Value> {
    Ok(cx.state::<ShownBytes>().0.into())
}

pub fn set_shown_bytes(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    match number_argument(cx, "INSPECT_MAX_BYTES", args.get(0))? {
        count @ 0.0.. => cx.state::<ShownBytes>().0 = count,
        _ => return Err(out_of_range(cx, "INSPECT_MAX_BYTES", ">= 0", args.get(0))),
    }
    Ok(Value::UNDEFINED)
}

fn inspect(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let bytes = Bytes::of_receiver(cx, this)?;
    let shown = bytes.part(0, cx.state::<ShownBytes>().0 as usize);
    check_text(cx, 3 * shown.len())?;
    let mut text = String::new();
    for byte in shown.read(cx) {
        text += &format!(" {byte:02x}");
    }
    match bytes.len() - shown.len() {
        0 => {}
        rest => text += &format!(" ... {rest} more byte{}", if rest > 1 { "s" } else { "" }),
    }
    let object = this.to_object(cx)?;
    for key in object.own_named_keys(cx).iter().filter(|key| !key.is_symbol()) {
        if is_enumerable(cx, object, key)? {
            let value = object.get(cx, key)?;
            let value = console::inspect_with_options(cx, this, Args::new(&[value, args.get(1)]))?;
            let separator = if text.is_empty() { "" } else { "," };
            text += &format!("{separator} {}: {}", key.describe(cx), value.describe(cx));
        }
    }
    let constructor = object.get(cx, "constructor")?;
    let name =
        if constructor.is_callable() { constructor.get_property(cx, "name")?.as_string() } else { None };
    let name = name.map_or("Buffer".to_owned(), |name| name.to_rust_string(cx));
    text_value(cx, &format!("<{name} {}>", text.trim_start()))
}

pub fn add_inspection(cx: &mut Realm, prototype: Object) {
    let function = cx.new_native("inspect", 2, inspect);
    prototype.init(cx, "inspect", function, Attributes::ALL);
    // It fails only when the script is being stopped.
    if let Ok(key) = custom_inspection_key(cx) {
        prototype.init(cx, key, function, Attributes::ALL);
    }
}
