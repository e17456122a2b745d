//! Writes a number with its sign, and its percent sign, currency or unit.

use fixed_decimal::{Sign, UnsignedDecimal};
use icu_experimental::dimension::provider::percent::PercentEssentialsV1;
use icu_experimental::provider::Baked;
use icu_locale::DataLocale;
use icu_pattern::{DoublePlaceholderKey, PatternItem};
use icu_plurals::PluralOperands;
use icu_provider::DataPayload;

use super::{Amount, NumberFormat, Numerals, Rounded, Scale, SignDisplay, Style};
use crate::data;
use crate::output::{Kind, Output};

// ICU4X lacks these symbols. The tables have the widely used languages that differ from the root.
const EXPONENT_SEPARATORS: &[(&str, &str)] = &[("el sk sl", "e"), ("et lt sv", "×10^"), ("uk", "Е")];
const NOT_A_NUMBER: &[(&str, &str)] = &[
    ("ar", "ليس\u{a0}رقمًا"),
    ("fa", "ناعدد"),
    ("fi", "epäluku"),
    ("lv", "NS"),
    ("ru", "не\u{a0}число"),
    ("zh-TW zh-HK zh-MO", "非數值"),
];

pub struct Percent(pub DataPayload<PercentEssentialsV1>);

impl Percent {
    pub fn new(locale: &DataLocale, numerals: &Numerals) -> Percent {
        Percent(data::load_or_usual(|| Baked, locale, numerals.attributes()))
    }
}

/// A number that is ready to be written.
pub struct Figure<'a> {
    pub format: &'a NumberFormat,
    /// None if it is not finite.
    rounded: Option<Rounded>,
    is_infinite: bool,
    /// The one to show.
    pub sign: Sign,
}

impl Figure<'_> {
    pub fn operands(&self) -> PluralOperands {
        // A number that is not finite takes the form of a fraction, which is the general one in most languages.
        let general = || (&UnsignedDecimal::from(5u8).multiplied_pow10(-1)).into();
        self.rounded.as_ref().map_or_else(general, |rounded| self.format.scale.operands(rounded))
    }

    pub fn write_unsigned(&self, output: &mut Output) {
        let NumberFormat { locale, numerals, scale, grouping, .. } = self.format;
        let Some(rounded) = &self.rounded else {
            return match self.is_infinite {
                true => output.push(Kind::Infinity, "∞"),
                false => output.push(Kind::Nan, locale.pick(NOT_A_NUMBER).unwrap_or("NaN")),
            };
        };
        let write_digits = |output: &mut Output| numerals.write(output, &rounded.significand, *grouping);
        match scale {
            Scale::Standard => write_digits(output),
            Scale::Compact(..) => match scale.compact_pattern(rounded, self.format.plurals()) {
                Some(pattern) => output.surround(pattern, Kind::Compact, write_digits),
                None => write_digits(output),
            },
            Scale::Scientific | Scale::Engineering => {
                write_digits(output);
                output.push(Kind::ExponentSeparator, locale.pick(EXPONENT_SEPARATORS).unwrap_or("E"));
                if rounded.exponent < 0 {
                    output.push_trimmed(Kind::ExponentMinusSign, numerals.symbols.get().minus_sign_prefix());
                }
                let exponent = rounded.exponent.unsigned_abs().into();
                output.push_with(Kind::ExponentInteger, |text| numerals.push_integer(text, exponent, 1));
            }
        }
    }

    /// Puts the sign around what `write` adds.
    pub fn with_sign(&self, output: &mut Output, write: impl FnOnce(&mut Output)) {
        let symbols = self.format.numerals.symbols.get();
        let (kind, (before, after)) = match self.sign {
            Sign::None => return write(output),
            Sign::Negative => (Kind::MinusSign, (symbols.minus_sign_prefix(), symbols.minus_sign_suffix())),
            Sign::Positive => (Kind::PlusSign, (symbols.plus_sign_prefix(), symbols.plus_sign_suffix())),
        };
        output.push_trimmed(kind, before);
        write(output);
        output.push_trimmed(kind, after);
    }

    pub fn write_signed(&self, output: &mut Output) {
        self.with_sign(output, |output| self.write_unsigned(output));
    }

    fn write_percent(&self, output: &mut Output, Percent(patterns): &Percent) {
        // ICU4X has the patterns only for Latin digits.
        if self.format.numerals.system == "arab" {
            self.write_signed(output);
            return output.push_trimmed(Kind::PercentSign, "٪\u{61c}");
        }
        let patterns = patterns.get();
        if self.sign == Sign::None {
            return output.surround(&patterns.unsigned_pattern, Kind::PercentSign, |output| {
                self.write_unsigned(output)
            });
        }
        for item in patterns.signed_pattern.iter() {
            match item {
                PatternItem::Literal(text) => output.push_trimmed(Kind::PercentSign, text),
                PatternItem::Placeholder(DoublePlaceholderKey::Place0) => self.write_unsigned(output),
                PatternItem::Placeholder(_) => self.with_sign(output, |_| {}),
            }
        }
    }
}

impl NumberFormat {
    fn prepare(&self, amount: Amount) -> Figure<'_> {
        let (rounded, is_infinite, is_negative) = match amount {
            Amount::Finite(mut value) => {
                if let Style::Percent(_) = self.style {
                    value.multiply_pow10(2);
                }
                let is_negative = value.sign == Sign::Negative;
                (Some(self.scale.round(value, &self.digits)), false, is_negative)
            }
            Amount::Infinite { is_negative } => (None, true, is_negative),
            Amount::NotANumber => (None, false, false),
        };
        let is_zero = rounded.as_ref().map_or(!is_infinite, |it| it.significand.is_zero());
        let sign = match self.sign_display {
            SignDisplay::Never => Sign::None,
            SignDisplay::ExceptZero | SignDisplay::Negative if is_zero => Sign::None,
            _ if is_negative => Sign::Negative,
            SignDisplay::Always | SignDisplay::ExceptZero => Sign::Positive,
            SignDisplay::Auto | SignDisplay::Negative => Sign::None,
        };
        Figure { format: self, rounded, is_infinite, sign }
    }

    pub fn operands(&self, amount: Amount) -> PluralOperands {
        self.prepare(amount).operands()
    }

    /// PartitionNumberPattern.
    pub fn write(&self, output: &mut Output, amount: Amount) {
        let figure = self.prepare(amount);
        match &self.style {
            Style::Decimal => figure.write_signed(output),
            Style::Percent(percent) => figure.write_percent(output, percent),
            Style::Currency(currency) => currency.write(output, &figure),
            Style::Unit(unit) => unit.write(output, &figure),
        }
    }

    pub fn format(&self, amount: Amount) -> Output {
        let mut output = Output::new();
        self.write(&mut output, amount);
        output
    }
}
