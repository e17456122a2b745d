//! Writes a value as JSON.

use std::fmt::Write;

use super::RawJson;
use crate::proxy::is_array;
use crate::sequence::Sequence;
use crate::support::*;
use crate::text::{Unit, with_slice};

const MOST_INDENT: usize = 10;

/// `None` for a value that JSON cannot hold.
pub fn stringify(cx: &mut Realm, value: Value, replacer: Value, space: Value) -> Result<Option<JsString>> {
    let allowed = if is_array(cx, replacer)? { Some(allowed_keys(cx, replacer)?) } else { None };
    let mut writer = Writer {
        text: StringBuilder::new(),
        replacer: Some(replacer).filter(|replacer| replacer.is_callable()),
        allowed,
        gap: gap(cx, space)?,
        ancestors: cx.new_list(),
        to_json: "toJSON".to_key(cx),
    };
    // Only a replacer sees the holder.
    let holder = if replacer.is_callable() { record_of(cx, [("", value)]) } else { cx.object_prototype() };
    let key = "".to_key(cx);
    let Some(value) = writer.prepare(cx, holder, key, value)? else { return Ok(None) };
    writer.value(cx, value)?;
    writer.text.finish(cx).map(Some)
}

/// The primitive that a Number, String, Boolean or BigInt object converts to, or else the value itself.
fn unwrapped(cx: &mut Realm, value: Value) -> Result<Value> {
    match value.as_object().and_then(|object| object.wrapped_primitive(cx)) {
        Some(primitive) if primitive.is_number() => value.to_number(cx).map(Value::from),
        Some(primitive) if primitive.is_string() => value.to_string(cx).map(Value::from),
        Some(primitive) if !primitive.is_symbol() => Ok(primitive),
        _ => Ok(value),
    }
}

fn allowed_keys(cx: &mut Realm, replacer: Value) -> Result<Keys> {
    let (list, keys, seen) = (Sequence::of(cx, replacer)?, Keys::new(cx), cx.new_object_with_prototype(None));
    for index in 0..list.length {
        let item = list.get(cx, index)?;
        let primitive = item.as_object().and_then(|object| object.wrapped_primitive(cx)).unwrap_or(item);
        if primitive.is_string() || primitive.is_number() {
            let key = item.to_string(cx)?.to_key(cx);
            if !seen.has_own_property(cx, key)? {
                add_field(cx, seen, key, Value::TRUE);
                keys.push(cx, key);
            }
        }
    }
    Ok(keys)
}

fn gap(cx: &mut Realm, space: Value) -> Result<Units<'static>> {
    Ok(match unwrapped(cx, space)?.unpack() {
        Unpacked::Number(count) => Units::Latin1(&[b' '; MOST_INDENT][..MOST_INDENT.min(count as usize)]),
        Unpacked::String(text) => text.units(cx).slice(0..MOST_INDENT.min(text.len())),
        _ => Units::Latin1(b""),
    })
}

/// How many units some text starts with that need no escape.
#[inline(always)]
fn plain_length<U: Unit>(units: &[U]) -> usize {
    let is_special = |unit: U| super::ends_run(unit) | (unit.into() & 0xF800 == 0xD800);
    jsmelt_regex::position(units, is_special).unwrap_or(units.len())
}

struct Writer {
    text: StringBuilder,
    replacer: Option<Value>,
    allowed: Option<Keys>,
    gap: Units<'static>,
    /// The objects being written, outermost first.
    ancestors: List,
    to_json: Key,
}

impl Writer {
    #[inline(always)]
    fn put(&mut self, byte: u8) {
        self.text.push_units(Units::Latin1(&[byte]));
    }

    /// Applies `toJSON` and the replacer. `None` means that the property is left out.
    #[inline(always)]
    fn prepare(&self, cx: &mut Realm, holder: Object, key: Key, mut value: Value) -> Result<Option<Value>> {
        if value.is_object() || value.is_bigint() {
            let known = value.as_object().and_then(|object| object.get_quietly(cx, self.to_json));
            let to_json = known.map_or_else(|| value.get_property(cx, self.to_json), Ok)?;
            if to_json.is_callable() {
                let name = key.to_value(cx);
                value = to_json.call(cx, value, &[name])?;
            }
        }
        if let Some(replacer) = self.replacer {
            let name = key.to_value(cx);
            value = replacer.call(cx, holder.into(), &[name, value])?;
        }
        Ok(value.defined().filter(|value| !value.is_symbol() && !value.is_callable()))
    }

    #[inline(always)]
    fn value(&mut self, cx: &mut Realm, value: Value) -> Result<()> {
        match value.unpack() {
            Unpacked::String(string) => {
                self.quote(string.units(cx));
                return check_growth(cx, &self.text);
            }
            Unpacked::Number(number) if number.is_finite() => {
                number::with_decimal(number, |digits| self.text.push_units(Units::Latin1(digits)));
            }
            Unpacked::Bool(truth) => self.text.push_str(if truth { "true" } else { "false" }),
            Unpacked::BigInt(_) => return Err(cx.type_error("Do not know how to serialize a BigInt")),
            Unpacked::Object(object) => return self.object(cx, object),
            _ => self.text.push_str("null"),
        }
        Ok(())
    }

    #[inline]
    fn quote(&mut self, units: Units) {
        self.put(b'"');
        match units {
            Units::Latin1(bytes) if plain_length(bytes) == bytes.len() => self.text.push_units(units),
            _ => with_slice!(units, |units| self.escape(units)),
        }
        self.put(b'"');
    }

    #[inline(never)]
    fn escape<U: Unit>(&mut self, mut rest: &[U]) {
        while let Some(at) = Some(plain_length(rest)).filter(|&at| at < rest.len()) {
            self.text.push_units(U::view(&rest[..at]));
            let (code, width) = U::view(rest).code_point_at(at).unwrap_or((0, 1));
            match b"\"\\\x08\x0C\n\r\t".iter().position(|&special| u32::from(special) == code) {
                Some(index) => self.text.push_units(Units::Latin1(&[b'\\', b"\"\\bfnrt"[index]])),
                None if width == 2 => self.text.push_code_point(code),
                None => drop(write!(self.text, "\\u{code:04x}")),
            }
            rest = &rest[at + width..];
        }
        self.text.push_units(U::view(rest));
    }

    #[inline(never)]
    fn object(&mut self, cx: &mut Realm, object: Object) -> Result<()> {
        let value = Value::from(object);
        if !object.is_plain() && !object.is_array() && self.special(cx, object)? {
            return Ok(());
        }
        cx.check_stack()?;
        check_growth(cx, &self.text)?;
        if self.ancestors.as_slice().contains(&value) {
            return Err(cx.type_error("Converting circular structure to JSON"));
        }
        self.ancestors.push(cx, value);
        let (count, close) = if !object.is_plain() && is_array(cx, value)? {
            (self.elements(cx, value)?, b']')
        } else {
            (self.properties(cx, object)?, b'}')
        };
        self.ancestors.pop();
        if count > 0 {
            self.start_item(0);
        }
        self.put(close);
        check_growth(cx, &self.text)
    }

    /// Writes an object that stands for a primitive, and says whether it is one.
    #[inline(never)]
    fn special(&mut self, cx: &mut Realm, object: Object) -> Result<bool> {
        if let Some(raw) = object.downcast::<RawJson>() {
            self.text.push_string(cx, raw.read(cx).0);
            return Ok(true);
        }
        let value = unwrapped(cx, object.into())?;
        if value.is_object() { Ok(false) } else { self.value(cx, value).map(|()| true) }
    }

    /// Writes what comes before the item at this position.
    #[inline]
    fn start_item(&mut self, position: u64) {
        if position > 0 {
            self.put(b',');
        }
        if !self.gap.is_empty() {
            self.put(b'\n');
            (0..self.ancestors.len()).for_each(|_| self.text.push_units(self.gap));
        }
    }

    fn elements(&mut self, cx: &mut Realm, array: Value) -> Result<u64> {
        let array = Sequence::of(cx, array)?;
        cx.check_string_length(2 * array.length as usize)?;
        self.put(b'[');
        for index in 0..array.length {
            self.start_item(index);
            let element = array.get(cx, index)?;
            let element = self.prepare(cx, array.object, Key::index(index as u32), element)?;
            self.value(cx, element.unwrap_or(Value::NULL))?;
        }
        Ok(array.length)
    }

    fn properties(&mut self, cx: &mut Realm, object: Object) -> Result<u64> {
        let (keys, mut count) = (self.allowed.map_or_else(|| object.enumerable_keys(cx), Ok)?, 0);
        self.put(b'{');
        for key in keys.iter() {
            let value = object.get_quietly(cx, key).map_or_else(|| object.get(cx, key), Ok)?;
            let Some(value) = self.prepare(cx, object, key, value)? else { continue };
            self.start_item(count);
            self.quote(key.to_value(cx).to_string(cx)?.units(cx));
            self.put(b':');
            if !self.gap.is_empty() {
                self.put(b' ');
            }
            self.value(cx, value)?;
            count += 1;
        }
        Ok(count)
    }
}
