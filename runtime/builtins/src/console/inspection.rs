//! Shows any value as Node's `util.inspect` does.

use jsmelt_core::ArrayBuffer;

use super::keys;
use super::layout::{self, Block, Columns};
use super::naming::{self, Identity};
use super::style::{Color, Getters, Style};
use crate::binary::DataView;
use crate::collections::weak::{WeakMap, WeakRef, WeakSet};
use crate::collections::{CollectionIterator, Map, Set};
use crate::iterator::IterationKind;
use crate::promise::{self, PromiseState};
use crate::support::*;
use crate::{date, proxy, regexp, symbol, text};

/// What a `nodejs.util.inspect.custom` method is handed.
static HELPERS: Intrinsic = namespace(&[
    method("inspect", 2, inspect_with_options),
    method("stylizeNoColor", 2, |_, _, args| Ok(args.get(0))),
    method("stylizeWithColor", 2, |cx, _, args| {
        let (text, name) = (args.get(0).to_rust_string(cx)?, args.get(1).to_rust_string(cx)?);
        let mut style = Style::usual(cx)?;
        style.colors = true;
        text_value(cx, &style.paint_by_name(&name, text))
    }),
]);

pub fn custom_inspection_key(cx: &mut Realm) -> Result<jsmelt_core::Symbol> {
    let name = cx.static_string("nodejs.util.inspect.custom");
    symbol::for_name(cx, name)
}

pub fn inspect(cx: &mut Realm, value: Value) -> Result<String> {
    inspect_in_style(cx, value, Style::DEFAULT)
}

pub(super) fn inspect_in_style(cx: &mut Realm, value: Value, style: Style) -> Result<String> {
    let (ancestors, circular) = (cx.new_list(), cx.new_list());
    let mut inspector = Inspector { style, indentation: 0, last_level: 0, ancestors, circular, bytes: 0 };
    inspector.value(cx, value)
}

/// `util.inspect(value, options)`.
pub fn inspect_with_options(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let style = Style::usual(cx)?.with_options(cx, args.get(1))?;
    inspect_in_style(cx, args.get(0), style).and_then(|text| text_value(cx, &text))
}

struct Inspector {
    style: Style,
    indentation: usize,
    /// The level of the object that was opened last.
    last_level: usize,
    ancestors: List,
    /// The objects that were met inside themselves, in the order of their numbers.
    circular: List,
    /// About what the text so far takes.
    bytes: usize,
}

/// For a value's string, its place in a list of entries, and its key.
const BYTES_PER_ENTRY: usize = 64;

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

/// A merge sort, which is far less code than the standard one in every program, and lets `order` throw.
fn sort_entries(cx: &mut Realm, entries: &mut [String], order: Value) -> Result<()> {
    let middle = entries.len() / 2;
    if middle == 0 {
        return Ok(());
    }
    sort_entries(cx, &mut entries[..middle], order)?;
    sort_entries(cx, &mut entries[middle..], order)?;
    let mut first_half: Vec<String> = entries[..middle].iter_mut().map(std::mem::take).collect();
    let (mut left, mut right) = (0, middle);
    while left < middle {
        let takes_right = match entries.get(right) {
            Some(entry) if order.is_callable() => {
                let pair = [text_value(cx, entry)?, text_value(cx, &first_half[left])?];
                order.call(cx, Value::UNDEFINED, &pair)?.to_number(cx)? < 0.0
            }
            entry => entry.is_some_and(|entry| *entry < first_half[left]),
        };
        let place = left + right - middle;
        if takes_right {
            entries.swap(place, right);
            right += 1;
        } else {
            entries[place] = std::mem::take(&mut first_half[left]);
            left += 1;
        }
    }
    Ok(())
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

impl Inspector {
    fn value(&mut self, cx: &mut Realm, value: Value) -> Result<String> {
        let length = value.as_string().map_or(0, |string| string.len().min(self.style.most_characters));
        self.bytes += BYTES_PER_ENTRY + self.indentation + 2 * length;
        check_text(cx, self.bytes)?;
        let text = match value.unpack() {
            Unpacked::Object(object) => return self.object(cx, object),
            Unpacked::String(string) => {
                let shown =
                    text::to_utf16(string.units(cx).slice(0..string.len().min(self.style.most_characters)));
                let rest = (string.len() > shown.len())
                    .then(|| format!("... {}", counted(string.len() - shown.len(), "more character")));
                return Ok(
                    layout::quote_wrapped(&self.style, &shown, self.indentation) + &rest.unwrap_or_default()
                );
            }
            Unpacked::Number(number) if number == 0.0 && number.is_sign_negative() => "-0".to_owned(),
            Unpacked::BigInt(_) => self.digits(value.describe(cx)) + "n",
            Unpacked::Number(_) => self.digits(value.describe(cx)),
            _ => value.describe(cx),
        };
        Ok(self.style.paint(Color::of_primitive(value), text))
    }

    fn digits(&self, number: String) -> String {
        if self.style.numeric_separator { layout::group_digits(&number) } else { number }
    }

    fn nested(&mut self, cx: &mut Realm, value: Value) -> Result<String> {
        self.indented(cx, value, 2)
    }

    fn indented(&mut self, cx: &mut Realm, value: Value, step: usize) -> Result<String> {
        self.indentation += step;
        let text = self.value(cx, value);
        self.indentation -= step;
        text
    }

    fn indent(&self, text: &str) -> String {
        text.replace('\n', &format!("\n{}", " ".repeat(self.indentation)))
    }

    /// What the object's own `nodejs.util.inspect.custom` method makes of it.
    fn custom(&mut self, cx: &mut Realm, object: Object) -> Result<Option<String>> {
        let key = custom_inspection_key(cx)?;
        let method = object.peek(cx, key).and_then(Property::value).filter(|method| method.is_callable());
        let is_prototype = |cx: &mut Realm| {
            object.peek(cx, "constructor")?.value()?.as_object()?.peek(cx, "prototype")?.value()
        };
        let Some(method) = method.filter(|_| is_prototype(cx) != Some(object.into())) else {
            return Ok(None);
        };
        let depth = match self.style.depth {
            i32::MAX => Value::NULL,
            depth => depth.saturating_sub(self.ancestors.len() as i32).into(),
        };
        let helpers = cx.intrinsic(&HELPERS);
        let inspect = helpers.get(cx, "inspect")?;
        let stylize =
            helpers.get(cx, if self.style.colors { "stylizeWithColor" } else { "stylizeNoColor" })?;
        let options = self.style.to_options(cx, stylize, depth)?;
        Ok(match method.call(cx, object.into(), &[depth, options.into(), inspect])? {
            same if same == object.into() => None,
            text if text.is_string() => Some(self.indent(&text.to_rust_string(cx)?)),
            other => Some(self.value(cx, other)?),
        })
    }

    fn object(&mut self, cx: &mut Realm, object: Object) -> Result<String> {
        cx.check_stack()?;
        cx.tick()?;
        if let Some(parts) = proxy::peek(cx, object) {
            let Some((target, handler)) = parts else { return Ok("<Revoked Proxy>".to_owned()) };
            if self.style.show_proxy {
                let pair = cx.new_array(&[target.into(), handler.into()]);
                return Ok(format!("Proxy {}", self.object(cx, pair)?));
            }
            return Ok(format!("Proxy({})", self.object(cx, target)?));
        }
        if self.style.custom_inspect
            && let Some(text) = self.custom(cx, object)?
        {
            return Ok(text);
        }
        if position_in(self.ancestors, object).is_some() {
            if position_in(self.circular, object).is_none() {
                self.circular.push(cx, object.into());
            }
            let number = position_in(self.circular, object).unwrap_or(0) + 1;
            return Ok(self.style.paint(Color::Special, format!("[Circular *{number}]")));
        }
        let identity = Identity::of(cx, object, self.style.show_hidden)?;
        let (block, contents) = self.outline(cx, object, &identity)?;
        let is_string = object.wrapped_primitive(cx).is_some_and(Value::is_string);
        let skips_indices = is_string || matches!(contents, Contents::Elements(_));
        let keys = keys::own(cx, object, &block.base, skips_indices, self.style.show_hidden)?;
        if self.style.show_hidden && self.ancestors.len() as i32 <= self.style.depth {
            keys::add_inherited(cx, object, keys)?;
        }
        let is_empty = match contents {
            // An iterator, whose title is in brackets, keeps the spaces between its braces.
            Contents::Pairs(pairs, _) => {
                pairs.is_empty() && (identity.constructor.is_none() || !block.open.starts_with('['))
            }
            Contents::Elements(length) => {
                length == 0 && !(self.style.show_hidden && object.as_typed_array().is_some())
            }
            _ => matches!(contents, Contents::Nothing),
        };
        if is_empty && keys.is_empty() {
            return Ok(if block.base.is_empty() {
                block.open + block.close
            } else {
                self.paint_base(cx, object, block.base)
            });
        }
        if self.ancestors.len() as i32 > self.style.depth {
            let title = identity.title(if object.is_array() { "Array" } else { "Object" }, None);
            let name = if identity.constructor.is_some() { format!("[{title}]") } else { title };
            return Ok(self.style.paint(Color::Special, name));
        }
        self.expand(cx, object, block, contents, keys)
    }

    fn paint_base(&self, cx: &Realm, object: Object, base: String) -> String {
        let color = match () {
            () if object.is_callable() => Color::Special,
            () if object.downcast::<date::Date>().is_some() => Color::Date,
            () if object.downcast::<regexp::RegExp>().is_some() => Color::RegExp,
            () => match object.wrapped_primitive(cx) {
                Some(primitive) => Color::of_primitive(primitive),
                None => return base,
            },
        };
        self.style.paint(color, base)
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
        } else if naming::is_error_like(cx, object) {
            self.indent(&identity.error(cx, object)?)
        } else if let Some(regexp) = object.downcast::<regexp::RegExp>() {
            identity.prefix("RegExp", None) + &regexp.read(cx).describe(cx)
        } else if let Some(date) = object.downcast::<date::Date>() {
            identity.prefix("Date", None) + &date.read(cx).describe()
        } else if let Some(primitive) = object.wrapped_primitive(cx) {
            let mut plain = self.style;
            plain.colors = false;
            identity.wrapper(primitive, &inspect_in_style(cx, primitive, plain)?)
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
        let is_list = matches!(contents, Contents::Elements(_));
        if self.style.show_hidden && object.as_typed_array().is_some() {
            let names = &["BYTES_PER_ELEMENT", "length", "byteLength", "byteOffset", "buffer"];
            self.contents(cx, object, Contents::Getters(names), &mut block.entries)?;
        }
        let first_sorted = if is_list { block.entries.len() } else { 0 };
        for key in keys.iter() {
            if let Some(property) = object.get_own_property(cx, key)?.or_else(|| object.peek(cx, key)) {
                let mut name = naming::key(cx, key, property.attributes)?;
                if key.is_symbol() {
                    name = self.style.paint(Color::Symbol, name);
                } else if name.starts_with(['\'', '"', '`']) {
                    name = self.style.paint(Color::String, name);
                }
                let step = if self.style.hanging && !is_list { 3 } else { 2 };
                let text = self.property(cx, object, property, step)?;
                block.entries.push(
                    if step == 3 && layout::width(&self.style, &text) > self.style.line_width {
                        format!("{name}:\n{}{text}", " ".repeat(self.indentation + step))
                    } else {
                        format!("{name}: {text}")
                    },
                );
            }
        }
        if self.style.sorted.to_boolean() {
            sort_entries(cx, &mut block.entries[first_sorted..], self.style.sorted)?;
        }
        self.ancestors.pop();
        if let Some(index) = position_in(self.circular, object) {
            let mark = self.style.paint(Color::Special, format!("<ref *{}>", index + 1));
            let start = if self.style.hanging { &mut block.open } else { &mut block.base };
            *start = format!("{mark} {start}").trim_end().to_owned();
        }
        let is_numeric =
            |index: u32| object.dense_get(index).is_some_and(|value| value.is_number() || value.is_bigint());
        let all_numeric = (0..block.entries.len() as u32).all(is_numeric)
            || (object.as_typed_array().is_some() && keys.is_empty() && !self.style.show_hidden);
        let columns = is_list.then_some(Columns { right_aligned: all_numeric, last_apart: omitted > 0 });
        Ok(block.render(
            &self.style,
            self.indentation,
            self.last_level - level < self.style.compact_levels,
            columns,
        ))
    }

    fn property(&mut self, cx: &mut Realm, owner: Object, property: Property, step: usize) -> Result<String> {
        let (kind, getter, group) = match property.content {
            Content::Data(value) => return self.indented(cx, value, step),
            Content::Accessor { get: Value::UNDEFINED, set: Value::UNDEFINED } => {
                return self.value(cx, Value::UNDEFINED);
            }
            Content::Accessor { get, set: Value::UNDEFINED } => ("Getter", get, Getters::WithoutSetter),
            Content::Accessor { get, .. } if get.is_undefined() => ("Setter", get, Getters::None),
            Content::Accessor { get, .. } => ("Getter/Setter", get, Getters::WithSetter),
        };
        let style = self.style;
        let special = |text| style.paint(Color::Special, text);
        if getter.is_undefined() || ![Getters::All, group].contains(&style.getters) {
            return Ok(special(format!("[{kind}]")));
        }
        let shown = match getter.call(cx, owner.into(), &[]) {
            Ok(value) if value.is_object() => {
                return Ok(special(format!("[{kind}]")) + " " + &self.nested(cx, value)?);
            }
            Ok(value) => self.nested(cx, value)?,
            Err(_) => {
                format!("<Inspection threw ({})>", cx.catch().and_then(|thrown| self.nested(cx, thrown))?)
            }
        };
        Ok(format!("{} {shown}{}", special(format!("[{kind}:")), special("]".to_owned())))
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
                for pair in pairs.as_slice().chunks(2).take(self.style.most_items) {
                    entries.push(match kind.map(|kind| kind.select(cx, pair[0], pair[1])) {
                        Some(item) => self.nested(cx, item)?,
                        None => format!("{} => {}", self.nested(cx, pair[0])?, self.nested(cx, pair[1])?),
                    });
                }
                return Ok(pairs.len() / 2 - entries.len());
            }
            Contents::Text(text) => entries.push(self.style.paint(Color::Special, text.to_owned())),
            Contents::Single(prefix, value) => entries.push(format!("{prefix}{}", self.nested(cx, value)?)),
            Contents::Getters(names) => {
                for &name in names {
                    let value = object.get(cx, name).or_else(|_| cx.catch().map(|_| Value::UNDEFINED))?;
                    let is_repeat = name == "buffer" && object.as_typed_array().is_some();
                    entries.push(match value.as_object().and_then(Object::downcast::<ArrayBuffer>) {
                        Some(buffer) if is_repeat => {
                            format!(
                                "[buffer]: ArrayBuffer {{ [byteLength]: {} }}",
                                buffer.read(cx).bytes.len()
                            )
                        }
                        _ => format!("[{name}]: {}", self.nested(cx, value)?),
                    });
                }
            }
            Contents::Bytes(buffer) => {
                let ArrayBuffer { bytes, is_detached, .. } = buffer.read(cx);
                let mut shown: Vec<String> =
                    bytes.iter().take(self.style.most_items).map(|byte| format!("{byte:02x}")).collect();
                shown.extend(
                    (bytes.len() > self.style.most_items).then(|| {
                        format!("... {}", counted(bytes.len() - self.style.most_items, "more byte"))
                    }),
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
        while index < length && entries.len() < self.style.most_items {
            if let Some(property) = object.get_own_property(cx, index)? {
                entries.push(self.property(cx, object, property, 2)?);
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
            entries.push(
                self.style.paint(Color::Undefined, format!("<{}>", counted(end - index, "empty item"))),
            );
            index = end;
        }
        Ok(length - index)
    }
}
