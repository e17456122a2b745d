//! A pattern of fields and text, as in CLDR, in a form that can be changed.

use icu_datetime::provider::fields::{Field, FieldLength};
use icu_datetime::provider::pattern::{GenericPatternItem, PatternItem};
use icu_datetime::provider::semantic_skeletons::GluePattern;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Era,
    Year,
    /// The Gregorian year in which a lunar one starts.
    RelatedYear,
    YearName,
    Month,
    Day,
    Weekday,
    AmPm,
    /// Such as "in the morning".
    DayPeriod,
    Hour,
    Minute,
    Second,
    Fraction,
    Zone,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Item {
    Text(String),
    /// The width counts CLDR's letters: up to 2 are digits, 3 is short, 4 long and 5 narrow.
    Field {
        symbol: Symbol,
        width: u8,
        stands_alone: bool,
    },
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Pattern(pub Vec<Item>);

impl Item {
    pub fn field(symbol: Symbol, width: u8) -> Item {
        Item::Field { symbol, width, stands_alone: false }
    }

    pub fn symbol(&self) -> Option<Symbol> {
        if let Item::Field { symbol, .. } = self { Some(*symbol) } else { None }
    }

    fn from_icu(field: Field) -> Option<Item> {
        let letter = char::from(field.symbol);
        let symbol = match letter {
            'G' => Symbol::Era,
            'y' | 'Y' | 'u' => Symbol::Year,
            'r' => Symbol::RelatedYear,
            'U' => Symbol::YearName,
            'M' | 'L' => Symbol::Month,
            'd' => Symbol::Day,
            'E' | 'e' | 'c' => Symbol::Weekday,
            'a' | 'b' => Symbol::AmPm,
            'B' => Symbol::DayPeriod,
            'h' | 'H' | 'K' | 'k' => Symbol::Hour,
            'm' => Symbol::Minute,
            's' => Symbol::Second,
            _ => return None,
        };
        let width = match field.length {
            FieldLength::Two => 2,
            FieldLength::Three | FieldLength::Six => 3,
            FieldLength::Four => 4,
            FieldLength::Five => 5,
            _ => 1,
        };
        Some(Item::Field { symbol, width, stands_alone: matches!(letter, 'L' | 'c') })
    }
}

impl Pattern {
    pub fn from_icu(items: impl Iterator<Item = PatternItem>) -> Pattern {
        let mut pattern = Pattern::default();
        for item in items {
            match item {
                PatternItem::Literal(character) => pattern.push_character(character),
                PatternItem::Field(field) => pattern.0.extend(Item::from_icu(field)),
            }
        }
        pattern
    }

    /// Puts each piece where the glue has its number.
    pub fn glued(glue: &GluePattern, pieces: &[&Pattern]) -> Pattern {
        let mut pattern = Pattern::default();
        for item in glue.pattern.items.iter() {
            match item {
                GenericPatternItem::Literal(character) => pattern.push_character(character),
                GenericPatternItem::Placeholder(index) => {
                    pattern
                        .0
                        .extend(pieces.get(usize::from(index)).into_iter().flat_map(|piece| piece.0.clone()));
                }
            }
        }
        pattern
    }

    /// Node has a plain space in place of CLDR's narrow one, which too many programs could not parse.
    fn push_character(&mut self, character: char) {
        let character = if character == '\u{202f}' { ' ' } else { character };
        match self.0.last_mut() {
            Some(Item::Text(text)) => text.push(character),
            _ => self.0.push(Item::Text(character.into())),
        }
    }

    /// With a space between.
    pub fn append(&mut self, other: Pattern) {
        if !self.0.is_empty() && !other.0.is_empty() {
            self.push_character(' ');
        }
        self.0.extend(other.0);
    }

    pub fn position(&self, symbol: Symbol) -> Option<usize> {
        self.0.iter().position(|item| item.symbol() == Some(symbol))
    }

    pub fn width_of(&self, wanted: Symbol) -> Option<u8> {
        self.0.iter().find_map(|item| match *item {
            Item::Field { symbol, width, .. } if symbol == wanted => Some(width),
            _ => None,
        })
    }

    pub fn has_month_name(&self) -> bool {
        self.width_of(Symbol::Month) > Some(2)
    }

    /// The text that follows a field.
    pub fn text_after(&self, symbol: Symbol) -> &str {
        match self.position(symbol).and_then(|at| self.0.get(at + 1)) {
            Some(Item::Text(text)) => text,
            _ => "",
        }
    }

    /// By its name, or as in Chinese by its number and the word for a month.
    pub fn has_month_in_words(&self) -> bool {
        self.has_month_name() || self.text_after(Symbol::Month).starts_with(char::is_alphabetic)
    }

    pub fn set_width(&mut self, wanted: Symbol, new_width: Option<u8>) {
        for item in &mut self.0 {
            if let (Item::Field { symbol, width, .. }, Some(new_width)) = (item, new_width)
                && *symbol == wanted
            {
                *width = new_width;
            }
        }
    }
}

impl From<Item> for Pattern {
    fn from(item: Item) -> Pattern {
        Pattern(vec![item])
    }
}
