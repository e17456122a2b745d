//! `copy`, `fill` and the swaps.

use std::borrow::Cow;

use jsmelt_builtins::binary::copy_bytes;
use jsmelt_builtins::support::*;

use super::view::{Bytes, LONGEST, offset_argument};
use crate::encoding::Encoding;
use crate::errors::{coded, invalid_value, out_of_range, wrong_type};

/// Anything that is not a finite number is 0.
fn copy_index(
    cx: &mut Realm,
    name: &str,
    value: Value,
    default: usize,
    most: Option<usize>,
) -> Result<usize> {
    let Some(value) = value.defined() else { return Ok(default) };
    let index = Some(value.to_number(cx)?.floor()).filter(|index| index.is_finite()).unwrap_or(0.0);
    if index < 0.0 || most.is_some_and(|most| index > most as f64) {
        let range = most.map_or(">= 0".to_owned(), |most| format!(">= 0 && <= {most}"));
        return Err(out_of_range(cx, name, &range, index.into()));
    }
    Ok(index as usize)
}

pub fn copy(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let view = |cx: &mut Realm, name: &str, value: Value| {
        Bytes::of_any(cx, value).map_or_else(|| Bytes::of_argument(cx, name, value), Ok)
    };
    let length = view(cx, "source", this)?.len();
    view(cx, "target", args.get(0))?;
    let to = copy_index(cx, "targetStart", args.get(1), 0, None)?;
    let start = copy_index(cx, "sourceStart", args.get(2), 0, Some(length))?;
    let end = copy_index(cx, "sourceEnd", args.get(3), length, None)?;
    let target = view(cx, "target", args.get(0))?.part(to, LONGEST);
    let source = view(cx, "source", this)?.part(start, end).part(0, target.len());
    copy_bytes(cx, source.buffer, source.start..source.end, target.buffer, target.start);
    Ok(source.len().into())
}

/// Splits `[first[, second]][, encoding]`, which follow the first argument.
pub fn range_and_encoding(args: Args) -> [Value; 3] {
    match [args.get(1), args.get(2), args.get(3)] {
        [encoding, Value::UNDEFINED, _] if encoding.is_string() => {
            [Value::UNDEFINED, Value::UNDEFINED, encoding]
        }
        [first, encoding, _] if encoding.is_string() => [first, Value::UNDEFINED, encoding],
        all => all,
    }
}

fn pattern_of(cx: &mut Realm, value: Value, encoding: Value) -> Result<Cow<'static, [u8]>> {
    if let Some(text) = value.as_string() {
        if !encoding.is_nullish() && !encoding.is_string() {
            return Err(wrong_type(cx, "encoding", "of type string", encoding));
        }
        let encoding = Encoding::or_utf8(cx, encoding)?;
        return if text.is_empty() { Ok(Cow::Borrowed(&[0])) } else { encoding.encode(cx, text) };
    }
    Ok(match Bytes::of_any(cx, value) {
        Some(bytes) => bytes.read(cx).to_vec().into(),
        None => vec![value.to_int32(cx)? as u8].into(),
    })
}

pub fn fill(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let value = args.get(0);
    let [start, end, encoding] = if value.is_string() {
        range_and_encoding(args)
    } else {
        [args.get(1), args.get(2), Value::UNDEFINED]
    };
    let pattern = pattern_of(cx, value, encoding)?;
    let bytes = Bytes::of_receiver(cx, this)?;
    let from = offset_argument(cx, "offset", start, 0, LONGEST)?;
    let to = offset_argument(cx, "end", start.defined().map_or(start, |_| end), bytes.len(), bytes.len())?;
    match (bytes.part(from, to).write(cx), &*pattern) {
        ([], _) => {}
        (_, []) => return Err(invalid_value(cx, "value", "is invalid", value)),
        (space, &[byte]) => space.fill(byte),
        (space, _) => space.iter_mut().zip(pattern.iter().cycle()).for_each(|(place, &byte)| *place = byte),
    }
    Ok(this)
}

pub fn swap(cx: &mut Realm, this: Value, size: usize) -> Result<Value> {
    let bytes = Bytes::of_receiver(cx, this)?;
    if bytes.len() % size != 0 {
        let message = format!("Buffer size must be a multiple of {}-bits", 8 * size);
        return Err(coded(cx, ErrorKind::RangeError, "ERR_INVALID_BUFFER_SIZE", &message));
    }
    bytes.write(cx).chunks_exact_mut(size).for_each(<[u8]>::reverse);
    Ok(this)
}
