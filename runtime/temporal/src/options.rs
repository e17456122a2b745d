//! Reads options objects. Each reader takes its properties in alphabetical order, which scripts can observe.

use std::str::FromStr;

use jsmelt_builtins::support::*;
use temporal_rs::options::{
    DifferenceSettings, Disambiguation, DisplayCalendar, OffsetDisambiguation, Overflow, RoundingIncrement,
    RoundingOptions, ToStringRoundingOptions,
};
use temporal_rs::parsers::Precision;

use crate::binding::OrThrow;

#[derive(Clone, Copy)]
pub struct Options(Option<Object>);

/// How to turn wall-clock fields into an instant.
pub struct Resolution {
    pub disambiguation: Disambiguation,
    pub offset: Option<OffsetDisambiguation>,
    pub overflow: Overflow,
}

pub fn overflow(cx: &mut Realm, options: Value) -> Result<Overflow> {
    Options::of(cx, options)?.overflow(cx)
}

impl Options {
    pub const NONE: Options = Options(None);

    pub fn of(cx: &mut Realm, value: Value) -> Result<Options> {
        options_object(cx, value).map(Options)
    }

    /// Options that are required, and for which a string stands for the property `name`.
    pub fn or_shorthand(cx: &mut Realm, value: Value, name: &'static str) -> Result<Options> {
        if value.is_undefined() {
            return Err(cx.type_error(format!("The {name} option is required")));
        }
        if !value.is_string() {
            return Options::of(cx, value);
        }
        let options = cx.new_object_with_prototype(None);
        options.create_data_property(cx, name, value)?;
        Ok(Options(Some(options)))
    }

    pub fn get(self, cx: &mut Realm, name: &'static str) -> Result<Option<Value>> {
        self.0.map_or(Ok(None), |options| Ok(options.get(cx, name)?.defined()))
    }

    pub fn choice<T: FromStr>(self, cx: &mut Realm, name: &'static str) -> Result<Option<T>> {
        let Some(value) = self.get(cx, name)? else { return Ok(None) };
        let text = value.to_rust_string(cx)?;
        text.parse()
            .map(Some)
            .map_err(|_| cx.range_error(format!("Value {text} out of range for option {name}")))
    }

    pub fn required_choice<T: FromStr>(self, cx: &mut Realm, name: &'static str) -> Result<T> {
        self.choice(cx, name)?.ok_or_else(|| cx.range_error(format!("The {name} option is required")))
    }

    pub fn overflow(self, cx: &mut Realm) -> Result<Overflow> {
        Ok(self.choice(cx, "overflow")?.unwrap_or(Overflow::Constrain))
    }

    pub fn disambiguation(self, cx: &mut Realm) -> Result<Disambiguation> {
        Ok(self.choice(cx, "disambiguation")?.unwrap_or(Disambiguation::Compatible))
    }

    pub fn resolution(self, cx: &mut Realm) -> Result<Resolution> {
        Ok(Resolution {
            disambiguation: self.disambiguation(cx)?,
            offset: self.choice(cx, "offset")?,
            overflow: self.overflow(cx)?,
        })
    }

    pub fn calendar_name(self, cx: &mut Realm) -> Result<DisplayCalendar> {
        Ok(self.choice(cx, "calendarName")?.unwrap_or(DisplayCalendar::Auto))
    }

    /// Everything about rounding but `largestUnit`.
    pub fn rounding(self, cx: &mut Realm) -> Result<RoundingOptions> {
        let mut options = RoundingOptions::default();
        options.largest_unit = None;
        if let Some(increment) = self.get(cx, "roundingIncrement")? {
            options.increment = Some(RoundingIncrement::try_from(increment.to_number(cx)?).or_throw(cx)?);
        }
        options.rounding_mode = self.choice(cx, "roundingMode")?;
        options.smallest_unit = self.choice(cx, "smallestUnit")?;
        Ok(options)
    }

    pub fn difference(self, cx: &mut Realm) -> Result<DifferenceSettings> {
        let mut settings = DifferenceSettings::default();
        settings.largest_unit = self.choice(cx, "largestUnit")?;
        let rounding = self.rounding(cx)?;
        settings.increment = rounding.increment;
        settings.rounding_mode = rounding.rounding_mode;
        settings.smallest_unit = rounding.smallest_unit;
        Ok(settings)
    }

    pub fn second_digits(self, cx: &mut Realm) -> Result<Precision> {
        let Some(value) = self.get(cx, "fractionalSecondDigits")? else { return Ok(Precision::Auto) };
        match value.as_number() {
            Some(digits @ 0.0..10.0) => Ok(Precision::Digit(digits as u8)),
            None if value.to_rust_string(cx)? == "auto" => Ok(Precision::Auto),
            _ => Err(cx.range_error("fractionalSecondDigits must be \"auto\" or 0 to 9")),
        }
    }

    pub fn text_rounding_to(self, cx: &mut Realm, precision: Precision) -> Result<ToStringRoundingOptions> {
        let rounding_mode = self.choice(cx, "roundingMode")?;
        Ok(ToStringRoundingOptions {
            precision,
            rounding_mode,
            smallest_unit: self.choice(cx, "smallestUnit")?,
        })
    }

    pub fn text_rounding(self, cx: &mut Realm) -> Result<ToStringRoundingOptions> {
        let precision = self.second_digits(cx)?;
        self.text_rounding_to(cx, precision)
    }
}
