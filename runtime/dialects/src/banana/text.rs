//! Banana Script's text forms, and the functions that print and format with them.

use jsmelt_core::{Args, Member, Object, Realm, Result, Unpacked, Value, number};

use super::strings::find;
use super::{Call, NULL, bytes_of, key, name, new_string};
use crate::host;

pub static MEMBERS: &[Member] = &[
    Member::method("print", 0, print),
    Member::method("tostring", 1, |cx, _, args| convert(cx, args, Form::Shallow)),
    Member::method("todump", 1, |cx, _, args| convert(cx, args, Form::Deep)),
    Member::method("tojson", 1, |cx, _, args| convert(cx, args, Form::Json)),
    Member::method("format", 1, format),
    Member::method("dump", 0, dump),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Shallow,
    Deep,
    Json,
}

struct Writer {
    form: Form,
    text: Vec<u8>,
    /// The containers being written, which callers up the stack keep alive.
    open: Vec<Object>,
}

fn text_of(cx: &mut Realm, value: Value, form: Form) -> Result<Vec<u8>> {
    let mut writer = Writer { form, text: Vec::new(), open: Vec::new() };
    writer.value(cx, value).map(|()| writer.text)
}

/// A value's `todump` form, as a message can hold it.
pub fn in_full(cx: &mut Realm, value: Value) -> Result<String> {
    Ok(String::from_utf8_lossy(&text_of(cx, value, Form::Deep)?).into_owned())
}

impl Writer {
    fn put(&mut self, text: impl AsRef<[u8]>) {
        self.text.extend(text.as_ref());
    }

    fn value(&mut self, cx: &mut Realm, value: Value) -> Result<()> {
        let is_json = self.form == Form::Json;
        match value.unpack() {
            Unpacked::Bool(truth) => self.put(truth.to_string()),
            Unpacked::Number(number) if !is_json => self.put(general_format(number)),
            Unpacked::Number(number) if number.is_finite() => self.put(number::to_decimal(number)),
            Unpacked::String(string) => self.string(&bytes_of(cx, string)),
            Unpacked::Object(object) if !object.is_callable() => self.container(cx, object)?,
            Unpacked::Object(function) if !is_json => {
                let is_built_in = function.native().is_some_and(|spec| spec.source.is_none());
                self.put(if is_built_in { "<c_function>" } else { "<function>" });
            }
            _ => self.put("null"),
        }
        cx.check_string_length(self.text.len())?;
        cx.tick()
    }

    fn string(&mut self, bytes: &[u8]) {
        if self.form != Form::Json {
            let quote: &[u8] = if self.open.is_empty() { b"" } else { b"'" };
            return self.put([quote, bytes, quote].concat());
        }
        self.put("\"");
        for &byte in bytes {
            match byte {
                b'"' | b'\\' | b'\n' | b'\r' | b'\t' => self.text.extend(byte.escape_ascii()),
                ..b' ' => self.put(format!("\\u{byte:04x}")),
                _ => self.put([byte]),
            }
        }
        self.put("\"");
    }

    fn container(&mut self, cx: &mut Realm, container: Object) -> Result<()> {
        let is_array = container.is_array();
        if self.form == Form::Shallow && !self.open.is_empty() {
            self.put(if is_array { "<array>" } else { "<object>" });
            return Ok(());
        }
        if self.open.contains(&container) {
            return Err(cx.type_error("this value contains itself, so it has no full text"));
        }
        cx.check_stack()?;
        self.open.push(container);
        self.put(if is_array { "[" } else { "{" });
        if is_array {
            self.elements(cx, container)?
        } else {
            self.members(cx, container)?
        }
        self.text.pop_if(|last| *last == b',');
        self.put(if is_array { "]" } else { "}" });
        self.open.pop();
        Ok(())
    }

    fn elements(&mut self, cx: &mut Realm, array: Object) -> Result<()> {
        for index in 0..array.array_length().unwrap_or_default() {
            let element = array.get(cx, index)?;
            cx.tick()?;
            if self.form != Form::Json {
                if element == NULL {
                    continue;
                }
                self.put(format!("{index}:"));
            }
            self.value(cx, element)?;
            self.put(",");
        }
        Ok(())
    }

    fn members(&mut self, cx: &mut Realm, object: Object) -> Result<()> {
        for key in object.own_keys(cx)?.iter() {
            for (part, separator) in [(name(cx, key)?, ":"), (object.get(cx, key)?, ",")] {
                self.value(cx, part)?;
                self.put(separator);
            }
        }
        Ok(())
    }
}

/// C's `%g`: six significant digits, without trailing zeros.
fn general_format(number: f64) -> String {
    let trimmed = |digits: &str| match digits.contains('.') {
        true => digits.trim_end_matches('0').trim_end_matches('.').to_string(),
        false => digits.to_string(),
    };
    let scientific = format!("{number:.5e}");
    let Some((digits, exponent)) = scientific.split_once('e') else { return scientific.to_lowercase() };
    match exponent.parse::<i32>().unwrap_or_default() {
        exponent @ -4..6 => trimmed(&format!("{number:.*}", (5 - exponent) as usize)),
        exponent => format!("{}e{exponent:+03}", trimmed(digits)),
    }
}

fn convert(cx: &mut Realm, args: Args, form: Form) -> Result<Value> {
    let text = text_of(cx, args.get(0), form)?;
    new_string(cx, text)
}

pub fn print(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let pieces = args.as_slice().iter().map(|&value| text_of(cx, value, Form::Shallow));
    let mut line = pieces.collect::<Result<Vec<_>>>()?.join(&b' ');
    line.push(b'\n');
    host::print(cx, &line)
}

/// The caller's variables, which the compiler passes as the receiver: names and values in turn,
/// with a hole for a variable that does not exist at the moment.
fn local_variables(receiver: Value) -> impl Iterator<Item = (Value, Value)> {
    let pairs = receiver.as_object().map_or(&[][..], Object::dense_elements).chunks_exact(2);
    pairs.map(|pair| (pair[0], pair[1])).filter(|(_, value)| !value.is_empty())
}

fn variable(cx: &mut Realm, receiver: Value, wanted: &[u8]) -> Result<Option<Value>> {
    let is_wanted =
        |(name, _): &(Value, _)| name.as_string().is_some_and(|name| bytes_of(cx, name) == wanted);
    if let Some((_, value)) = local_variables(receiver).find(is_wanted) {
        return Ok(Some(value));
    }
    let (global, key) = (cx.global_object(), key(cx, wanted));
    global.has_own_property(cx, key)?.then(|| global.get(cx, key)).transpose()
}

fn format(cx: &mut Realm, receiver: Value, args: Args) -> Result<Value> {
    let template = Call("format", args).bytes(cx, 0)?;
    let (mut text, mut rest) = (Vec::new(), &template[..]);
    while let Some(start) = find(rest, b"${") {
        let Some(length) = find(&rest[start + 2..], b"}") else {
            return Err(cx.syntax_error("`format` finds no `}` after `${`"));
        };
        let inside = &rest[start + 2..][..length];
        let label = String::from_utf8_lossy(inside);
        let value = match label.parse::<usize>() {
            Ok(position) => args.rest(1).get(position).copied(),
            Err(_) => variable(cx, receiver, inside)?,
        };
        let value =
            value.ok_or_else(|| cx.reference_error(format_args!("`format` has nothing for ${{{label}}}")))?;
        text.extend(&rest[..start]);
        text.extend(text_of(cx, value, Form::Shallow)?);
        cx.check_string_length(text.len())?;
        rest = &rest[start + length + 3..];
    }
    text.extend(rest);
    new_string(cx, text)
}

/// Prints the globals that the script or its host declared, then the other variables in scope.
fn dump(cx: &mut Realm, receiver: Value, _: Args) -> Result<Value> {
    let (global, equals) = (cx.global_object(), new_string(cx, "=")?);
    for key in global.enumerable_keys(cx)?.iter() {
        let name = name(cx, key)?;
        if !local_variables(receiver).any(|(local, _)| local.strictly_equals(cx, name)) {
            let value = global.get(cx, key)?;
            print(cx, NULL, Args::new(&[name, equals, value]))?;
        }
    }
    local_variables(receiver)
        .try_fold(NULL, |_, (name, value)| print(cx, NULL, Args::new(&[name, equals, value])))
}
