//! Shows any value as Node's `util.inspect` does. It calls no getter of the value's own properties.

use jsmelt_core::ArrayBuffer;

use super::layout::{self, Block, COMPACT_LEVELS, Columns};
use super::naming::{self, Identity};
use crate::binary::DataView;
use crate::collections::weak::{WeakMap, WeakRef, WeakSet};
use crate::collections::{CollectionIterator, Map, Set};
use crate::iterator::IterationKind;
use crate::promise::{self, PromiseState};
use crate::support::*;
use crate::{date, object, proxy, regexp, symbol, text};

const MOST_ITEMS: usize = 100;
const MOST_CHARACTERS: usize = 10_000;

pub fn inspect(cx: &mut Realm, value: Value) -> Result<String> {
    inspect_to_depth(cx, value, Inspector::DEFAULT_DEPTH)
}

/// Objects more than `depth` levels down are shown by name alone.
pub fn inspect_to_depth(cx: &mut Realm, value: Value, depth: i32) -> Result<String> {
    let mut inspector =
        Inspector { depth, indentation: 0, last_level: 0, ancestors: cx.new_list(), circular: cx.new_list() };
    inspector.value(cx, value)
}

pub struct Inspector {
    depth: i32,
    indentation: usize,
    /// The level of the object that was opened last.
    last_level: usize,
    ancestors: List,
    /// The objects that were met inside themselves, in the order of their numbers.
    circular: List,
}

/// How an object's contents, apart from its properties, are listed.
#[derive(Clone, Copy)]
enum Contents {
    Nothing,
    Elements(usize),
    /// Keys and values in turn, and how to show each pair. `None` is `key => value`.
    Pairs(List, Option<IterationKind>),
    Text(&'static str),
    /// A prefix and a value.
    Single(&'static str, Value),
    Bytes(Instance<ArrayBuffer>),
    /// The values of these built-in getters.
    Getters(&'static [&'static str]),
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn position_in(list: List, object: Object) -> Option<usize> {
    list.as_slice().iter().position(|&other| other == object.into())
}

fn iterator_contents<const IS_MAP: bool>(cx: &mut Realm, object: Object) -> Option<(String, Contents)> {
    let (kind, pairs) = CollectionIterator::<IS_MAP>::preview(cx, object.downcast()?);
    let title = format!(
        "[{} {}]",
        if IS_MAP { "Map" } else { "Set" },
        if kind == IterationKind::Entries { "Entries" } else { "Iterator" }
    );
    Some((title, Contents::Pairs(pairs, Some(kind))))
}

/// The title and contents of the built-in objects that hold other values out of sight.
fn container(cx: &mut Realm, object: Object, identity: &Identity) -> Option<(String, Contents)> {
    let (kind, size, contents) = if let Some(map) = object.downcast::<Map>() {
        ("Map", Some(map.read(cx).size()), Contents::Pairs(Map::snapshot(cx, map), None))
    } else if let Some(set) = object.downcast::<Set>() {
        ("Set", Some(set.read(cx).size()), Contents::Pairs(Set::snapshot(cx, set), Some(IterationKind::Keys)))
    } else if object.downcast::<WeakMap>().is_some() || object.downcast::<WeakSet>().is_some() {
        ("Object", None, Contents::Text("<items unknown>"))
    } else if let Some(reference) = object.downcast::<WeakRef>() {
        (
            "WeakRef",
            None,
            reference.read(cx).0.map_or(Contents::Text("<cleared>"), |target| Contents::Single("", target)),
        )
    } else if let Some(buffer) = object.downcast::<ArrayBuffer>() {
        ("ArrayBuffer", None, Contents::Bytes(buffer))
    } else if object.downcast::<DataView>().is_some() {
        ("DataView", None, Contents::Getters(&["byteLength", "byteOffset", "buffer"]))
    } else if let Some(state) = promise::inspect_state(cx, object) {
        let contents = match state {
            PromiseState::Pending => Contents::Text("<pending>"),
            PromiseState::Fulfilled(value) => Contents::Single("", value),
            PromiseState::Rejected(reason) => Contents::Single("<rejected> ", reason),
        };
        ("Promise", None, contents)
    } else {
        return iterator_contents::<true>(cx, object).or_else(|| iterator_contents::<false>(cx, object));
    };
    Some((identity.title(kind, size), contents))
}

/// The enumerable keys, and for an error the fields that explain it.
fn listed_keys(cx: &mut Realm, object: Object, base: &str, skips_indices: bool) -> Result<Keys> {
    let keys = Keys::new(cx);
    let own = if skips_indices { object.own_named_keys(cx) } else { object.own_keys(cx)? };
    for key in own.iter() {
        let repeats_stack = object.is_error()
            && ["name", "message", "stack"].iter().any(|name| key.is(name))
            && object.get(cx, key)?.as_string().is_some_and(|text| base.contains(&text.to_rust_string(cx)));
        if !repeats_stack && object::is_enumerable(cx, object, key)? {
            keys.push(cx, key);
        }
    }
    for name in ["cause", "errors", "error", "suppressed"].into_iter().filter(|_| object.is_error()) {
        let key = name.to_key(cx);
        if object.own_attributes(cx, key)?.is_some_and(|attributes| !attributes.enumerable()) {
            keys.push(cx, key);
        }
    }
    Ok(keys)
}

impl Inspector {
    pub const DEFAULT_DEPTH: i32 = 2;

    fn value(&mut self, cx: &mut Realm, value: Value) -> Result<String> {
        Ok(match value.unpack() {
            Unpacked::Object(object) => self.object(cx, object)?,
            Unpacked::String(string) => {
                let shown = text::to_utf16(string.units(cx).slice(0..string.len().min(MOST_CHARACTERS)));
                let rest = (string.len() > shown.len())
                    .then(|| format!("... {}", counted(string.len() - shown.len(), "more character")));
                layout::quote_wrapped(&shown, self.indentation) + &rest.unwrap_or_default()
            }
            Unpacked::Number(number) if number == 0.0 && number.is_sign_negative() => "-0".to_owned(),
            Unpacked::BigInt(_) => value.describe(cx) + "n",
            _ => value.describe(cx),
        })
    }

    fn nested(&mut self, cx: &mut Realm, value: Value) -> Result<String> {
        self.indentation += 2;
        let text = self.value(cx, value);
        self.indentation -= 2;
        text
    }

    fn indent(&self, text: &str) -> String {
        text.replace('\n', &format!("\n{}", " ".repeat(self.indentation)))
    }

    /// What the object's own `nodejs.util.inspect.custom` method makes of it.
    fn custom(&mut self, cx: &mut Realm, object: Object) -> Result<Option<String>> {
        let name = cx.static_string("nodejs.util.inspect.custom");
        let key = symbol::for_name(cx, name)?;
        let method = object.peek(cx, key).and_then(Property::value).filter(|method| method.is_callable());
        let is_prototype = |cx: &mut Realm| {
            object.peek(cx, "constructor")?.value()?.as_object()?.peek(cx, "prototype")?.value()
        };
        let Some(method) = method.filter(|_| is_prototype(cx) != Some(object.into())) else {
            return Ok(None);
        };
        let depth = Value::from(self.depth - self.ancestors.len() as i32);
        let options = record_of(cx, [("depth", depth)]);
        Ok(match method.call(cx, object.into(), &[depth, options.into()])? {
            same if same == object.into() => None,
            text if text.is_string() => Some(self.indent(&text.to_rust_string(cx)?)),
            other => Some(self.value(cx, other)?),
        })
    }

    fn object(&mut self, cx: &mut Realm, object: Object) -> Result<String> {
        cx.check_stack()?;
        cx.tick()?;
        if let Some(target) = proxy::peek_target(cx, object) {
            let Some(target) = target else { return Ok("<Revoked Proxy>".to_owned()) };
            return Ok(format!("Proxy({})", self.object(cx, target)?));
        }
        if let Some(text) = self.custom(cx, object)? {
            return Ok(text);
        }
        if position_in(self.ancestors, object).is_some() {
            if position_in(self.circular, object).is_none() {
                self.circular.push(cx, object.into());
            }
            return Ok(format!("[Circular *{}]", position_in(self.circular, object).unwrap_or(0) + 1));
        }
        let identity = Identity::of(cx, object)?;
        let (block, contents) = self.outline(cx, object, &identity)?;
        let is_string = object.wrapped_primitive(cx).is_some_and(Value::is_string);
        let keys =
            listed_keys(cx, object, &block.base, is_string || matches!(contents, Contents::Elements(_)))?;
        let is_empty = match contents {
            Contents::Pairs(pairs, _) => pairs.is_empty() && !block.open.starts_with('['),
            _ => matches!(contents, Contents::Nothing | Contents::Elements(0)),
        };
        if is_empty && keys.is_empty() {
            return Ok(if block.base.is_empty() { block.open + block.close } else { block.base });
        }
        if self.ancestors.len() as i32 > self.depth {
            let title = identity.title(if object.is_array() { "Array" } else { "Object" }, None);
            return Ok(if identity.constructor.is_some() { format!("[{title}]") } else { title });
        }
        self.expand(cx, object, block, contents, keys)
    }

    /// The object's frame, still without entries, and what goes in it before its properties.
    fn outline(&mut self, cx: &mut Realm, object: Object, identity: &Identity) -> Result<(Block, Contents)> {
        let braced = |prefix: String| Block { open: prefix + "{", close: "}", ..Block::default() };
        let list = |prefix: String, length| {
            (Block { open: prefix + "[", close: "]", ..Block::default() }, Contents::Elements(length))
        };
        let base = if let Some(length) = object.array_length() {
            return Ok(list(identity.prefix("Array", Some(length as usize)), length as usize));
        } else if let Some(length) = object.as_typed_array().map(|array| array.length(cx).unwrap_or(0)) {
            return Ok(list(identity.title("TypedArray", Some(length)) + " ", length));
        } else if let Some((title, contents)) = container(cx, object, identity) {
            return Ok((braced(title + " "), contents));
        } else if object.is_callable() {
            identity.function(cx, object)?
        } else if object.is_error() {
            self.indent(&identity.error(cx, object)?)
        } else if let Some(regexp) = object.downcast::<regexp::RegExp>() {
            identity.prefix("RegExp", None) + &regexp.read(cx).describe()
        } else if let Some(date) = object.downcast::<date::Date>() {
            identity.prefix("Date", None) + &date.read(cx).describe()
        } else if let Some(primitive) = object.wrapped_primitive(cx) {
            identity.wrapper(primitive, &self.value(cx, primitive)?)
        } else {
            let prefix = if is_arguments(object) {
                "[Arguments] ".to_owned()
            } else {
                identity.prefix(Identity::ordinary_kind(object), None)
            };
            return Ok((braced(prefix), Contents::Nothing));
        };
        Ok((Block { base, ..braced(String::new()) }, Contents::Nothing))
    }

    fn expand(
        &mut self,
        cx: &mut Realm,
        object: Object,
        mut block: Block,
        contents: Contents,
        keys: Keys,
    ) -> Result<String> {
        let level = self.ancestors.len();
        self.last_level = level;
        self.ancestors.push(cx, object.into());
        let omitted = self.contents(cx, object, contents, &mut block.entries)?;
        block.entries.extend((omitted > 0).then(|| format!("... {}", counted(omitted, "more item"))));
        for key in keys.iter() {
            if let Some(property) = object.get_own_property(cx, key)? {
                block.entries.push(format!(
                    "{}: {}",
                    naming::key(cx, key, property.attributes)?,
                    self.property(cx, property)?
                ));
            }
        }
        self.ancestors.pop();
        if let Some(index) = position_in(self.circular, object) {
            block.base = format!("<ref *{}> {}", index + 1, block.base).trim_end().to_owned();
        }
        let is_numeric =
            |index: u32| object.dense_get(index).is_some_and(|value| value.is_number() || value.is_bigint());
        let all_numeric = (0..block.entries.len() as u32).all(is_numeric)
            || (object.as_typed_array().is_some() && keys.is_empty());
        let columns = matches!(contents, Contents::Elements(_))
            .then_some(Columns { right_aligned: all_numeric, last_apart: omitted > 0 });
        Ok(block.render(self.indentation, self.last_level - level < COMPACT_LEVELS, columns))
    }

    fn property(&mut self, cx: &mut Realm, property: Property) -> Result<String> {
        Ok(match property.content {
            Content::Data(value) => return self.nested(cx, value),
            Content::Accessor { get: Value::UNDEFINED, set: Value::UNDEFINED } => "undefined",
            Content::Accessor { set: Value::UNDEFINED, .. } => "[Getter]",
            Content::Accessor { get: Value::UNDEFINED, .. } => "[Setter]",
            Content::Accessor { .. } => "[Getter/Setter]",
        }
        .to_owned())
    }

    /// Adds the entries for `contents`, and returns how many items it left out.
    fn contents(
        &mut self,
        cx: &mut Realm,
        object: Object,
        contents: Contents,
        entries: &mut Vec<String>,
    ) -> Result<usize> {
        match contents {
            Contents::Nothing => {}
            Contents::Elements(length) => return self.elements(cx, object, length, entries),
            Contents::Pairs(pairs, kind) => {
                for pair in pairs.as_slice().chunks(2).take(MOST_ITEMS) {
                    entries.push(match kind.map(|kind| kind.select(cx, pair[0], pair[1])) {
                        Some(item) => self.nested(cx, item)?,
                        None => format!("{} => {}", self.nested(cx, pair[0])?, self.nested(cx, pair[1])?),
                    });
                }
                return Ok(pairs.len() / 2 - entries.len());
            }
            Contents::Text(text) => entries.push(text.to_owned()),
            Contents::Single(prefix, value) => entries.push(format!("{prefix}{}", self.nested(cx, value)?)),
            Contents::Getters(names) => {
                for &name in names {
                    let value = object.get(cx, name).or_else(|_| cx.catch().map(|_| Value::UNDEFINED))?;
                    entries.push(format!("[{name}]: {}", self.nested(cx, value)?));
                }
            }
            Contents::Bytes(buffer) => {
                let ArrayBuffer { bytes, is_detached, .. } = buffer.read(cx);
                let mut shown: Vec<String> =
                    bytes.iter().take(MOST_ITEMS).map(|byte| format!("{byte:02x}")).collect();
                shown.extend(
                    (bytes.len() > MOST_ITEMS)
                        .then(|| format!("... {}", counted(bytes.len() - MOST_ITEMS, "more byte"))),
                );
                entries.push(if *is_detached {
                    "(detached)".to_owned()
                } else {
                    format!("[Uint8Contents]: <{}>", shown.join(" "))
                });
                entries.push(format!("[byteLength]: {}", bytes.len()));
            }
        }
        Ok(0)
    }

    fn elements(
        &mut self,
        cx: &mut Realm,
        object: Object,
        length: usize,
        entries: &mut Vec<String>,
    ) -> Result<usize> {
        let (mut index, mut present) = (0, None::<Vec<u32>>);
        while index < length && entries.len() < MOST_ITEMS {
            if let Some(property) = object.get_own_property(cx, index)? {
                entries.push(self.property(cx, property)?);
                index += 1;
                continue;
            }
            // A run of holes can be billions long, so its end is found among the keys.
            let present = present.get_or_insert_with(|| {
                object.ordinary_own_keys(cx).iter().map_while(Key::as_index).collect()
            });
            let end = present
                .get(present.partition_point(|&other| other as usize <= index))
                .map_or(length, |&next| length.min(next as usize));
            entries.push(format!("<{}>", counted(end - index, "empty item")));
            index = end;
        }
        Ok(length - index)
    }
}
