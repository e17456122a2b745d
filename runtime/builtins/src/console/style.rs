//! The options of `util.inspect` and `console.dir`.

use super::ask_host;
use crate::support::*;

#[derive(Clone, Copy)]
pub struct Style {
    /// Objects more than this many levels down are shown by name alone.
    pub depth: i32,
    pub line_width: usize,
    /// An object stays on one line only if it holds fewer levels of objects than this.
    pub compact_levels: usize,
    /// `compact: true`: closing brackets hang on the last entry, and lists have no columns.
    pub hanging: bool,
    pub most_items: usize,
    pub most_characters: usize,
    pub colors: bool,
    /// The codes that turn each [`Color`] on and off. A pair of zeros is no colour.
    palette: [[u8; 2]; 10],
    /// Anything truthy sorts the keys, and a function gives their order.
    pub sorted: Value,
    pub show_hidden: bool,
    pub show_proxy: bool,
    pub custom_inspect: bool,
    pub numeric_separator: bool,
    pub getters: Getters,
    /// The options as they were given, which custom methods get to see.
    given: Option<Object>,
}

/// Which getters are called.
#[derive(Clone, Copy, PartialEq)]
pub enum Getters {
    None,
    All,
    WithSetter,
    WithoutSetter,
}

/// The keys of `util.inspect.styles`, in the order of the `palette` option that `node:util` makes of it.
#[derive(Clone, Copy)]
pub enum Color {
    Special,
    Number,
    BigInt,
    Boolean,
    Undefined,
    Null,
    String,
    Symbol,
    Date,
    RegExp,
}

impl Color {
    const NAMES: &str = "special number bigint boolean undefined null string symbol date regexp";

    pub fn of_primitive(value: Value) -> Color {
        match value.unpack() {
            Unpacked::Number(_) => Color::Number,
            Unpacked::BigInt(_) => Color::BigInt,
            Unpacked::Bool(_) => Color::Boolean,
            Unpacked::String(_) => Color::String,
            Unpacked::Symbol(_) => Color::Symbol,
            _ if value.is_null() => Color::Null,
            _ => Color::Undefined,
        }
    }
}

/// A limit. `null` and `undefined` lift it.
fn limit(cx: &mut Realm, given: Value) -> Result<f64> {
    if given.is_nullish() { Ok(f64::INFINITY) } else { given.to_number(cx) }
}

fn count(cx: &mut Realm, given: Value) -> Result<usize> {
    Ok(limit(cx, given)?.min(u32::MAX.into()) as usize)
}

impl Style {
    pub const DEFAULT: Style = Style {
        depth: 2,
        line_width: 80,
        compact_levels: 3,
        hanging: false,
        most_items: 100,
        most_characters: 10_000,
        colors: false,
        palette: [
            [36, 39],
            [33, 39],
            [33, 39],
            [33, 39],
            [90, 39],
            [1, 22],
            [32, 39],
            [32, 39],
            [35, 39],
            [31, 39],
        ],
        sorted: Value::FALSE,
        show_hidden: false,
        show_proxy: false,
        custom_inspect: true,
        numeric_separator: false,
        getters: Getters::None,
        given: None,
    };

    /// The default, after whatever the script has done to `util.inspect.defaultOptions`.
    pub fn usual(cx: &mut Realm) -> Result<Style> {
        let defaults = ask_host(cx, "inspectDefaults", Value::UNDEFINED)?;
        Ok(Style { given: None, ..Style::DEFAULT.with_options(cx, defaults)? })
    }

    pub fn with_options(mut self, cx: &mut Realm, options: Value) -> Result<Style> {
        let Some(options) = options.as_object() else { return Ok(self) };
        self.given = Some(options);
        for key in options.enumerable_keys(cx)?.iter() {
            let value = options.get(cx, key)?;
            match key.describe(cx).as_str() {
                "depth" => self.depth = limit(cx, value)? as i32,
                "breakLength" => self.line_width = count(cx, value)?,
                "maxArrayLength" => self.most_items = count(cx, value)?,
                "maxStringLength" => self.most_characters = count(cx, value)?,
                "compact" => {
                    self.hanging = value == Value::TRUE;
                    self.compact_levels = value.as_number().unwrap_or(0.0).min(1e6) as usize;
                }
                "colors" => self.colors = value.to_boolean(),
                "sorted" => self.sorted = value,
                "showHidden" => self.show_hidden = value.to_boolean(),
                "showProxy" => self.show_proxy = value.to_boolean(),
                "customInspect" => self.custom_inspect = value.to_boolean(),
                "numericSeparator" => self.numeric_separator = value.to_boolean(),
                "getters" => {
                    self.getters = match value.as_string().map(|text| text.to_rust_string(cx)).as_deref() {
                        Some("get") => Getters::WithoutSetter,
                        Some("set") => Getters::WithSetter,
                        _ if value == Value::TRUE => Getters::All,
                        _ => Getters::None,
                    }
                }
                "jsmelt:palette" => {
                    let codes = value.to_object(cx)?.to_list(cx)?;
                    for (place, code) in self.palette.as_flattened_mut().iter_mut().zip(codes.iter()) {
                        *place = code.to_uint32(cx)? as u8;
                    }
                }
                _ => {}
            }
        }
        Ok(self)
    }

    /// The options for a custom method, with `depth` levels left.
    pub fn to_options(self, cx: &mut Realm, stylize: Value, depth: Value) -> Result<Object> {
        let amount =
            |count: usize| Value::from(if count < u32::MAX as usize { count as f64 } else { f64::INFINITY });
        let fields = [
            ("stylize", stylize),
            ("showHidden", self.show_hidden.into()),
            ("depth", depth),
            ("colors", self.colors.into()),
            ("customInspect", self.custom_inspect.into()),
            ("showProxy", self.show_proxy.into()),
            ("maxArrayLength", amount(self.most_items)),
            ("maxStringLength", amount(self.most_characters)),
            ("breakLength", amount(self.line_width)),
            ("compact", if self.hanging { Value::TRUE } else { amount(self.compact_levels) }),
            ("sorted", self.sorted),
            ("getters", (self.getters != Getters::None).into()),
            ("numericSeparator", self.numeric_separator.into()),
        ];
        let options = cx.new_object();
        fields.iter().for_each(|&(name, value)| add_field(cx, options, name, value));
        let Some(given) = self.given else { return Ok(options) };
        for key in given.enumerable_keys(cx)?.iter().filter(|key| !key.is("depth")) {
            let value = given.get(cx, key)?;
            add_field(cx, options, key, value);
        }
        Ok(options)
    }

    pub fn paint(&self, color: Color, text: String) -> String {
        self.paint_by_number(color as usize, text)
    }

    /// In the style that `name` has in `util.inspect.styles`.
    pub fn paint_by_name(&self, name: &str, text: String) -> String {
        self.paint_by_number(Color::NAMES.split(' ').take_while(|&other| other != name).count(), text)
    }

    fn paint_by_number(&self, number: usize, text: String) -> String {
        match self.palette.get(number) {
            Some(&[on, off]) if self.colors && on != 0 => format!("\x1b[{on}m{text}\x1b[{off}m"),
            _ => text,
        }
    }

    /// What a terminal shows of `text`.
    pub fn visible<'a>(&self, text: &'a str) -> impl Iterator<Item = &'a str> {
        let has_codes = self.colors;
        text.split('\x1b').enumerate().map(move |(index, piece)| match piece.split_once('m') {
            Some((_, shown)) if index > 0 && has_codes => shown,
            _ => piece,
        })
    }
}
