//! Banana Script's string functions, which work on bytes.

use std::cmp::Ordering;

use jsmelt_builtins::regexp;
use jsmelt_core::{Args, Member, Realm, Result, Value};
use jsmelt_regex::machine::Machine;
use jsmelt_regex::{Flags, Regex};

use super::operators::described;
use super::{Call, NULL, bytes_of, new_string};

pub static MEMBERS: &[Member] = &[
    Member::method("length", 1, length),
    Member::method("split", 2, split),
    Member::method("join", 2, join),
    Member::method("startswith", 2, |cx, _, args| has_any(cx, Call("startswith", args), <[u8]>::starts_with)),
    Member::method("endswith", 2, |cx, _, args| has_any(cx, Call("endswith", args), <[u8]>::ends_with)),
    Member::method("tolower", 1, |cx, _, args| recase(cx, Call("tolower", args), <[u8]>::to_ascii_lowercase)),
    Member::method("toupper", 1, |cx, _, args| recase(cx, Call("toupper", args), <[u8]>::to_ascii_uppercase)),
    Member::method("natural_compare", 2, natural_compare),
    Member::method("match", 2, find_match),
];

fn length(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    if let Some(string) = args.get(0).as_string() {
        return Ok(string.len().into());
    }
    let is_container = |value: Value| value.as_object().filter(|object| !object.is_callable());
    let container = Call("length", args).get(cx, 0, "a string, an array or an object", is_container)?;
    Ok(match container.array_length() {
        Some(length) => length.into(),
        None => container.own_keys(cx)?.len().into(),
    })
}

pub fn find(text: &[u8], wanted: &[u8]) -> Option<usize> {
    text.windows(wanted.len()).position(|window| window == wanted)
}

/// With no separator the string stays whole; an empty one parts every byte.
fn split(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let call = Call("split", args);
    let (text, separator) = (call.bytes(cx, 0)?, call.has(1).then(|| call.bytes(cx, 1)).transpose()?);
    let (pieces, mut rest) = (cx.new_list(), &text[..]);
    loop {
        let cut = match separator.as_deref() {
            Some([]) if rest.is_empty() => return Ok(pieces.into()),
            Some([]) => Some((1, 1)),
            Some(separator) => find(rest, separator).map(|at| (at, at + separator.len())),
            None => None,
        };
        let piece = new_string(cx, &rest[..cut.map_or(rest.len(), |(end, _)| end)])?;
        pieces.push(cx, piece);
        cx.tick()?;
        let Some((_, next)) = cut else { return Ok(pieces.into()) };
        rest = &rest[next..];
    }
}

fn join(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let call = Call("join", args);
    let (elements, separator, mut text) = (call.elements(cx, 0)?, call.bytes(cx, 1)?, Vec::new());
    for (index, element) in elements.iter().enumerate() {
        let Some(string) = element.as_string() else {
            return Err(cx.type_error(format_args!(
                "`join` takes strings, but element {index} is {}",
                described(element)
            )));
        };
        text.extend(if index > 0 { &separator[..] } else { &[] });
        text.extend(bytes_of(cx, string));
        cx.check_string_length(text.len())?;
    }
    new_string(cx, text)
}

fn has_any(cx: &mut Realm, call: Call, has: fn(&[u8], &[u8]) -> bool) -> Result<Value> {
    let text = call.bytes(cx, 0)?;
    (1..call.1.len())
        .try_fold(false, |found, index| Ok(has(&text, &call.bytes(cx, index)?) || found))
        .map(Value::bool)
}

fn recase(cx: &mut Realm, call: Call, convert: fn(&[u8]) -> Vec<u8>) -> Result<Value> {
    let text = call.bytes(cx, 0)?;
    new_string(cx, convert(&text))
}

/// Bytewise, except that runs of digits compare as numbers.
fn natural_compare(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    fn pieces(text: &[u8]) -> impl Iterator<Item = (u8, usize, &[u8])> {
        text.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(|piece| {
            let digits = &piece[piece.iter().take_while(|&&digit| digit == b'0').count()..];
            (if piece[0].is_ascii_digit() { b'0' } else { piece[0] }, digits.len(), digits)
        })
    }
    let call = Call("natural_compare", args);
    let (left, right) = (call.bytes(cx, 0)?, call.bytes(cx, 1)?);
    let order: Ordering = pieces(&left).cmp(pieces(&right)).then_with(|| left.cmp(&right));
    Ok(Value::int(order as i32))
}

fn find_match(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let call = Call("match", args);
    let (text, pattern) = (call.text(cx, 0)?, call.text(cx, 1)?);
    let unicode = Flags::parse([b'u'.into()]).unwrap_or_default();
    let read = |flags: Flags| Regex::new(pattern.encode_utf16().collect(), flags);
    // A character is a code point, unless the pattern has syntax that the `u` flag forbids.
    let regex = read(unicode).or_else(|_| read(Flags::default())).map_err(|cause| {
        cx.syntax_error(format_args!("`match` cannot use the pattern {pattern:?}: {cause}"))
    })?;
    let (units, mut machine) = (Vec::from_iter(text.encode_utf16()), Machine::default());
    machine.alert = cx.alert().clone();
    (machine.deadline, machine.memory_limit) = (cx.deadline(), cx.memory_limit());
    if !regex.find(&mut machine, &units, 0, false).map_err(|halt| regexp::halted(cx, halt))? {
        return Ok(NULL);
    }
    let groups = cx.new_list();
    for bounds in machine.registers.chunks(2).take(regex.groups.count) {
        let group = units.get(bounds[0] as usize..bounds[1] as usize).map(String::from_utf16_lossy);
        let value = group.map_or(Ok(NULL), |group| new_string(cx, group.as_bytes()))?;
        groups.push(cx, value);
    }
    Ok(groups.into())
}
