//! The notations that take a power of ten out of a number.

use fixed_decimal::Decimal;
use icu_decimal::provider::{Baked, CompactPatterns, DecimalCompactLongV1, DecimalCompactShortV1};
use icu_locale::DataLocale;
use icu_pattern::{SinglePlaceholder, SinglePlaceholderPattern};
use icu_plurals::provider::PluralElementsPackedULE;
use icu_plurals::{PluralOperands, PluralRules};

use super::Digits;
use crate::data::{self, Shared};
use crate::options::Record;

choices! {
    Notation { Standard = "standard", Scientific = "scientific", Engineering = "engineering", Compact = "compact" }
    CompactDisplay { Short = "short", Long = "long" }
}

pub enum Scale {
    Standard,
    Scientific,
    Engineering,
    Compact(CompactDisplay, Shared<CompactPatterns<'static, SinglePlaceholder>>),
}

#[derive(PartialEq)]
pub struct Rounded {
    pub significand: Decimal,
    pub exponent: i16,
}

impl Scale {
    pub fn new(locale: &DataLocale, system: &str, notation: Notation, display: CompactDisplay) -> Scale {
        match (notation, display) {
            (Notation::Standard, _) => Scale::Standard,
            (Notation::Scientific, _) => Scale::Scientific,
            (Notation::Engineering, _) => Scale::Engineering,
            (Notation::Compact, CompactDisplay::Short) => Scale::Compact(
                display,
                data::load_or_usual::<DecimalCompactShortV1, _>(|| Baked, locale, system).cast(),
            ),
            (Notation::Compact, CompactDisplay::Long) => Scale::Compact(
                display,
                data::load_or_usual::<DecimalCompactLongV1, _>(|| Baked, locale, system).cast(),
            ),
        }
    }

    /// The exponent and the patterns for numbers whose first digit has this magnitude.
    fn compact_forms(
        &self,
        magnitude: i16,
    ) -> Option<(i16, &PluralElementsPackedULE<SinglePlaceholderPattern>)> {
        let Scale::Compact(_, patterns) = self else { return None };
        let row = patterns.get().0.iter().take_while(|row| i16::from(row.sized) <= magnitude).last()?;
        Some((i16::from(row.sized) - i16::from(row.variable.get_default().0.get()), &row.variable))
    }

    /// ComputeExponentForMagnitude.
    fn exponent_for(&self, magnitude: i16) -> i16 {
        match self {
            Scale::Standard => 0,
            Scale::Scientific => magnitude,
            Scale::Engineering => magnitude.div_euclid(3) * 3,
            Scale::Compact(..) => self.compact_forms(magnitude).map_or(0, |forms| forms.0),
        }
    }

    pub fn round(&self, value: Decimal, digits: &Digits) -> Rounded {
        if matches!(self, Scale::Standard) || value.is_zero() {
            return Rounded { significand: digits.round(value), exponent: 0 };
        }
        let round_for = |magnitude| {
            let (mut scaled, exponent) = (value.clone(), self.exponent_for(magnitude));
            scaled.multiply_pow10(-exponent);
            Rounded { significand: digits.round(scaled), exponent }
        };
        let magnitude = value.nonzero_magnitude_start();
        let rounded = round_for(magnitude);
        if rounded.significand.is_zero() || rounded.magnitude() <= magnitude {
            rounded
        } else {
            round_for(magnitude + 1)
        }
    }

    pub fn compact_pattern(
        &self,
        rounded: &Rounded,
        rules: &PluralRules,
    ) -> Option<&SinglePlaceholderPattern> {
        Some(self.compact_forms(rounded.magnitude())?.1.get((&rounded.significand).into(), rules).1)
    }

    /// What decides the plural form of the whole number.
    pub fn operands(&self, Rounded { significand, exponent }: &Rounded) -> PluralOperands {
        if let (Scale::Compact(..), Ok(exponent)) = (self, u8::try_from(*exponent)) {
            return PluralOperands::from_significand_and_exponent(significand, exponent);
        }
        (&significand.absolute.clone().multiplied_pow10(*exponent)).into()
    }

    pub fn describe(&self, record: &mut Record) {
        match self {
            Scale::Standard => record.choice("notation", Notation::Standard),
            Scale::Scientific => record.choice("notation", Notation::Scientific),
            Scale::Engineering => record.choice("notation", Notation::Engineering),
            Scale::Compact(display, _) => {
                record.choice("notation", Notation::Compact);
                record.choice("compactDisplay", *display);
            }
        }
    }
}

impl Rounded {
    fn magnitude(&self) -> i16 {
        self.significand.nonzero_magnitude_start() + self.exponent
    }
}
