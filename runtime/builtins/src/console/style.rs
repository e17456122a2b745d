//! The options of `util.inspect` and `console.dir`.

use crate::support::*;

#[derive(Clone, Copy)]
pub struct Style {
    /// Objects more than this many levels down are shown by name alone.
    pub depth: i32,
    pub line_width: usize,
    /// An object stays on one line only if it holds fewer levels of objects than this.
    pub compact_levels: usize,
    pub most_items: usize,
    pub most_characters: usize,
    pub colors: bool,
    pub sorted: bool,
}

/// The terminal's codes that turn a colour on and off.
#[derive(Clone, Copy)]
pub struct Color(u8, u8);

impl Color {
    pub const SPECIAL: Color = Color(36, 39);
    pub const TEXT: Color = Color(32, 39);
    pub const DATE: Color = Color(35, 39);
    pub const PATTERN: Color = Color(31, 39);

    pub fn of_primitive(value: Value) -> Color {
        match value {
            Value::UNDEFINED => Color(90, 39),
            Value::NULL => Color(1, 22),
            _ if value.is_string() || value.is_symbol() => Color::TEXT,
            _ => Color(33, 39),
        }
    }
}

impl Style {
    pub const DEFAULT: Style = Style {
        depth: 2,
        line_width: 80,
        compact_levels: 3,
        most_items: 100,
        most_characters: 10_000,
        colors: false,
        sorted: false,
    };

    pub fn from_options(cx: &mut Realm, options: Value) -> Result<Style> {
        let (options, usual) = (options.as_object(), Style::DEFAULT);
        let mut amount = |name: &'static str, usual: f64| match option(cx, options, name)? {
            Value::UNDEFINED | Value::TRUE => Ok(usual),
            Value::NULL => Ok(f64::INFINITY),
            given => given.to_number(cx),
        };
        let mut count = |name, usual: usize| Ok(amount(name, usual as f64)?.min(u32::MAX.into()) as usize);
        Ok(Style {
            line_width: count("breakLength", usual.line_width)?,
            compact_levels: count("compact", usual.compact_levels)?,
            most_items: count("maxArrayLength", usual.most_items)?,
            most_characters: count("maxStringLength", usual.most_characters)?,
            depth: amount("depth", usual.depth.into())? as i32,
            colors: option(cx, options, "colors")?.to_boolean(),
            sorted: option(cx, options, "sorted")?.to_boolean(),
        })
    }

    pub fn paint(&self, Color(on, off): Color, text: String) -> String {
        if self.colors { format!("\x1b[{on}m{text}\x1b[{off}m") } else { text }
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
