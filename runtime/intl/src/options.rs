//! Reads options objects, and writes those of `resolvedOptions`.

use std::ops::RangeInclusive;

use jsmelt_builtins::support::*;

/// An option whose value is one of a few words.
pub trait Choice: Copy + 'static {
    const ALL: &'static [Self];

    fn name(self) -> &'static str;

    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.name() == name)
    }
}

/// Declares enums that are a [`Choice`]. The first variant is the default.
macro_rules! choices {
    ($($(#[$note:meta])* $type:ident { $first:ident = $first_name:literal $(, $variant:ident = $name:literal)* $(,)? })*) => {$(
        $(#[$note])*
        #[derive(Clone, Copy, Default, PartialEq, Eq)]
        pub enum $type {
            #[default]
            $first,
            $($variant),*
        }

        impl $crate::options::Choice for $type {
            const ALL: &'static [Self] = &[Self::$first, $(Self::$variant),*];

            fn name(self) -> &'static str {
                match self {
                    Self::$first => $first_name,
                    $(Self::$variant => $name),*
                }
            }
        }
    )*};
}

choices! {
    Width { Long = "long", Short = "short", Narrow = "narrow" }
    Matcher { BestFit = "best fit", Lookup = "lookup" }
}

#[cold]
pub fn out_of_range(cx: &mut Realm, name: &str, value: &str) -> Throw {
    cx.range_error(format!("Value {value} is out of range for the option {name}"))
}

/// Whether it can be the value of a Unicode extension's key.
pub fn is_type(text: &str) -> bool {
    text.split('-')
        .all(|part| (3..=8).contains(&part.len()) && part.bytes().all(|it| it.is_ascii_alphanumeric()))
}

#[derive(Clone, Copy)]
pub struct Options(Option<Object>);

impl Options {
    /// GetOptionsObject.
    pub fn of(cx: &mut Realm, value: Value) -> Result<Options> {
        options_object(cx, value).map(Options)
    }

    /// CoerceOptionsToObject.
    pub fn coerced(cx: &mut Realm, value: Value) -> Result<Options> {
        value.defined().map(|value| value.to_object(cx)).transpose().map(Options)
    }

    pub fn get(self, cx: &mut Realm, name: &'static str) -> Result<Option<Value>> {
        option(cx, self.0, name).map(Value::defined)
    }

    pub fn text(self, cx: &mut Realm, name: &'static str) -> Result<Option<String>> {
        self.get(cx, name)?.map(|value| value.to_rust_string(cx)).transpose()
    }

    pub fn flag(self, cx: &mut Realm, name: &'static str) -> Result<Option<bool>> {
        Ok(self.get(cx, name)?.map(Value::to_boolean))
    }

    /// Text that `parse` must accept.
    pub fn parsed<T>(
        self,
        cx: &mut Realm,
        name: &'static str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        self.text(cx, name)?.map(|text| parse(&text).ok_or_else(|| out_of_range(cx, name, &text))).transpose()
    }

    pub fn choice<T: Choice>(self, cx: &mut Realm, name: &'static str) -> Result<Option<T>> {
        self.parsed(cx, name, T::named)
    }

    pub fn choice_or_default<T: Choice + Default>(self, cx: &mut Realm, name: &'static str) -> Result<T> {
        self.choice(cx, name).map(Option::unwrap_or_default)
    }

    /// The value of a Unicode extension's key, in lower case.
    pub fn keyword(self, cx: &mut Realm, name: &'static str) -> Result<Option<String>> {
        self.parsed(cx, name, |text| is_type(text).then(|| text.to_ascii_lowercase()))
    }

    pub fn number(
        self,
        cx: &mut Realm,
        name: &'static str,
        range: RangeInclusive<i16>,
    ) -> Result<Option<i16>> {
        let value = self.get(cx, name)?;
        number_in(cx, value, name, range)
    }

    /// Both ways of matching locales give the same result here.
    pub fn check_matcher(self, cx: &mut Realm) -> Result<()> {
        self.choice::<Matcher>(cx, "localeMatcher").map(drop)
    }
}

/// DefaultNumberOption.
pub fn number_in(
    cx: &mut Realm,
    value: Option<Value>,
    name: &str,
    range: RangeInclusive<i16>,
) -> Result<Option<i16>> {
    let Some(number) = value.map(|value| value.to_number(cx)).transpose()? else { return Ok(None) };
    if !(f64::from(*range.start())..=f64::from(*range.end())).contains(&number) {
        return Err(cx.range_error(format!("{name} value is out of range.")));
    }
    Ok(Some(number as i16))
}

/// A new object, which gets its properties one by one.
pub struct Record<'a> {
    pub cx: &'a mut Realm,
    pub object: Object,
}

impl<'a> Record<'a> {
    pub fn new(cx: &'a mut Realm) -> Self {
        Record { object: cx.new_object(), cx }
    }

    pub fn value(&mut self, name: &'static str, value: impl Into<Value>) {
        add_field(self.cx, self.object, name, value.into());
    }

    pub fn number(&mut self, name: &'static str, number: i16) {
        self.value(name, i32::from(number));
    }

    pub fn text(&mut self, name: &'static str, text: &str) {
        let text = self.cx.new_string(text);
        self.value(name, text);
    }

    pub fn choice(&mut self, name: &'static str, choice: impl Choice) {
        let text = self.cx.static_string(choice.name());
        self.value(name, text);
    }
}

pub fn array_of_texts(cx: &mut Realm, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Value> {
    let list = cx.list_from(&[]);
    for text in texts {
        let text = text_value(cx, text.as_ref())?;
        push_checked(cx, list, text)?;
    }
    Ok(list.into())
}
