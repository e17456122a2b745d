//! Comparing buffers, and searching in them.

use std::borrow::Cow;

use jsmelt_builtins::support::*;
use memchr::memmem;

use super::view::{Bytes, LONGEST, offset_argument};
use crate::encoding::Encoding;
use crate::errors::wrong_type;

fn order(cx: &Realm, first: Bytes, second: Bytes) -> Value {
    Value::int(first.read(cx).cmp(second.read(cx)) as i32)
}

pub fn compare_pair(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let first = Bytes::of_argument(cx, "buf1", args.get(0))?;
    Bytes::of_argument(cx, "buf2", args.get(1)).map(|second| order(cx, first, second))
}

pub fn equals(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let other = Bytes::of_argument(cx, "otherBuffer", args.get(0))?;
    Bytes::of_receiver(cx, this).map(|own| (own.read(cx) == other.read(cx)).into())
}

pub fn compare(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (target, source) = (Bytes::of_argument(cx, "target", args.get(0))?, Bytes::of_receiver(cx, this)?);
    let mut part = |bytes: Bytes, first: usize, [start, end]: [&str; 2]| -> Result<Bytes> {
        let start = offset_argument(cx, start, args.get(first), 0, LONGEST)?;
        offset_argument(cx, end, args.get(first + 1), bytes.len(), bytes.len())
            .map(|end| bytes.part(start, end))
    };
    let target = part(target, 1, ["targetStart", "targetEnd"])?;
    let source = part(source, 3, ["sourceStart", "sourceEnd"])?;
    Ok(order(cx, source, target))
}

/// The first or the last match that starts at a multiple of `unit`.
fn find(bytes: &[u8], wanted: &[u8], start: usize, unit: usize, is_backward: bool) -> Option<usize> {
    let mut start = start - start % unit;
    loop {
        let before = || &bytes[..bytes.len().min(start + wanted.len())];
        let index = match (is_backward, wanted) {
            (false, &[byte]) => start + memchr::memchr(byte, bytes.get(start..)?)?,
            (false, _) => start + memmem::find(bytes.get(start..)?, wanted)?,
            (true, _) => memmem::rfind(before(), wanted)?,
        };
        if index % unit == 0 {
            return Some(index);
        }
        start = if is_backward { index - 1 } else { index + 1 };
    }
}

/// Takes `value[, start[, end]][, encoding]`.
pub fn search(cx: &mut Realm, this: Value, args: Args, is_backward: bool) -> Result<Option<usize>> {
    let value = args.get(0);
    let [start, end, encoding] = match [args.get(1), args.get(2), args.get(3)] {
        [encoding, ..] if encoding.is_string() => [Value::UNDEFINED, Value::UNDEFINED, encoding],
        [start, encoding, _] if encoding.is_string() => [start, Value::UNDEFINED, encoding],
        all => all,
    };
    let start = start.to_number(cx)?.trunc();
    let end = end.defined().map_or(Ok(f64::INFINITY), |end| end.to_integer(cx))?;
    let byte;
    let wanted = if value.is_number() {
        byte = [value.to_int32(cx)? as u8];
        Cow::Borrowed(&byte[..])
    } else if let Some(text) = value.as_string() {
        Encoding::or_utf8(cx, encoding)?.encode(cx, text)?
    } else if let Some(bytes) = Bytes::of(cx, value) {
        bytes.read(cx).to_vec().into()
    } else {
        let expected = "one of type number or string or an instance of Buffer or Uint8Array";
        return Err(wrong_type(cx, "value", expected, value));
    };
    let unit =
        if !value.is_number() && Encoding::named(cx, encoding) == Some(Encoding::Utf16) { 2 } else { 1 };
    let whole = Bytes::of_receiver(cx, this)?;
    let (bytes, length) = (whole.part(0, end as usize).read(cx), whole.len() as f64);
    let start = match start {
        _ if start.is_nan() && is_backward => length,
        ..0.0 => length + start,
        _ => start,
    };
    let index = (start as usize).min(bytes.len());
    Ok(match wanted.len() {
        0 => Some(index),
        count if count < unit || is_backward && start < 0.0 => None,
        count => find(bytes, &wanted[..count - count % unit], index, unit, is_backward),
    })
}
