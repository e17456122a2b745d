//! How many digits a number keeps, and how it is rounded to them.

use std::ops::RangeInclusive;

use fixed_decimal::{Decimal, RoundingIncrement, SignedRoundingMode, UnsignedRoundingMode};
use jsmelt_builtins::support::*;

use super::Notation;
use crate::options::{Options, Record, number_in, out_of_range};

choices! {
    RoundingMode {
        HalfExpand = "halfExpand", Ceil = "ceil", Floor = "floor", Expand = "expand", Trunc = "trunc",
        HalfCeil = "halfCeil", HalfFloor = "halfFloor", HalfTrunc = "halfTrunc", HalfEven = "halfEven",
    }
    Priority { Auto = "auto", MorePrecision = "morePrecision", LessPrecision = "lessPrecision" }
    TrailingZeros { Auto = "auto", StripIfInteger = "stripIfInteger" }
}

impl RoundingMode {
    fn signed(self) -> SignedRoundingMode {
        use SignedRoundingMode::Unsigned;
        match self {
            RoundingMode::Ceil => SignedRoundingMode::Ceil,
            RoundingMode::Floor => SignedRoundingMode::Floor,
            RoundingMode::HalfCeil => SignedRoundingMode::HalfCeil,
            RoundingMode::HalfFloor => SignedRoundingMode::HalfFloor,
            RoundingMode::Expand => Unsigned(UnsignedRoundingMode::Expand),
            RoundingMode::Trunc => Unsigned(UnsignedRoundingMode::Trunc),
            RoundingMode::HalfExpand => Unsigned(UnsignedRoundingMode::HalfExpand),
            RoundingMode::HalfTrunc => Unsigned(UnsignedRoundingMode::HalfTrunc),
            RoundingMode::HalfEven => Unsigned(UnsignedRoundingMode::HalfEven),
        }
    }
}

/// As a power of ten and a multiple of it, if it is an increment that ECMA-402 allows.
fn split_increment(increment: i16) -> Option<(i16, RoundingIncrement)> {
    let zeros = (0..4).rfind(|&zeros| increment % 10_i16.pow(zeros) == 0)?;
    let multiple = match increment / 10_i16.pow(zeros) {
        1 => RoundingIncrement::MultiplesOf1,
        2 => RoundingIncrement::MultiplesOf2,
        5 => RoundingIncrement::MultiplesOf5,
        25 => RoundingIncrement::MultiplesOf25,
        _ => return None,
    };
    Some((zeros as i16, multiple))
}

type Counts = RangeInclusive<i16>;

/// At least one of `fraction` and `significant` is there, and `priority` decides if both are.
pub struct Digits {
    pub least_integer: i16,
    fraction: Option<Counts>,
    significant: Option<Counts>,
    increment: i16,
    mode: RoundingMode,
    priority: Priority,
    trailing_zeros: TrailingZeros,
}

fn read_fraction(cx: &mut Realm, [least, most]: [Option<Value>; 2], usual: Counts) -> Result<Counts> {
    let least = number_in(cx, least, "minimumFractionDigits", 0..=100)?;
    match (least, number_in(cx, most, "maximumFractionDigits", 0..=100)?) {
        (None, None) => Ok(usual),
        (None, Some(most)) => Ok(most.min(*usual.start())..=most),
        (Some(least), None) => Ok(least..=least.max(*usual.end())),
        (Some(least), Some(most)) if least <= most => Ok(least..=most),
        _ => Err(cx.range_error("maximumFractionDigits value is out of range.")),
    }
}

fn read_significant(cx: &mut Realm, [least, most]: [Option<Value>; 2]) -> Result<Counts> {
    let least = number_in(cx, least, "minimumSignificantDigits", 1..=21)?.unwrap_or(1);
    Ok(least..=number_in(cx, most, "maximumSignificantDigits", least..=21)?.unwrap_or(21))
}

impl Digits {
    pub fn with_fraction(fraction: Counts) -> Digits {
        Digits {
            least_integer: 1,
            fraction: Some(fraction),
            significant: None,
            increment: 1,
            mode: RoundingMode::HalfExpand,
            priority: Priority::Auto,
            trailing_zeros: TrailingZeros::Auto,
        }
    }

    pub fn truncating(fraction: Counts) -> Digits {
        Digits { mode: RoundingMode::Trunc, ..Digits::with_fraction(fraction) }
    }

    /// SetNumberFormatDigitOptions.
    pub fn read(cx: &mut Realm, options: Options, usual: Counts, notation: Notation) -> Result<Digits> {
        let least_integer = options.number(cx, "minimumIntegerDigits", 1..=21)?.unwrap_or(1);
        let fraction = [options.get(cx, "minimumFractionDigits")?, options.get(cx, "maximumFractionDigits")?];
        let significant =
            [options.get(cx, "minimumSignificantDigits")?, options.get(cx, "maximumSignificantDigits")?];
        let increment = options.number(cx, "roundingIncrement", 1..=5000)?.unwrap_or(1);
        split_increment(increment)
            .ok_or_else(|| out_of_range(cx, "roundingIncrement", &increment.to_string()))?;
        let mode = options.choice_or_default(cx, "roundingMode")?;
        let mut priority = options.choice_or_default(cx, "roundingPriority")?;
        let trailing_zeros = options.choice_or_default(cx, "trailingZeroDisplay")?;

        let usual = if increment == 1 { usual } else { *usual.start()..=*usual.start() };
        let is_given = |counts: [Option<Value>; 2]| counts.iter().any(Option::is_some);
        let (significant, fraction) = if priority != Priority::Auto {
            (Some(read_significant(cx, significant)?), Some(read_fraction(cx, fraction, usual)?))
        } else if is_given(significant) {
            (Some(read_significant(cx, significant)?), None)
        } else if is_given(fraction) || notation != Notation::Compact {
            (None, Some(read_fraction(cx, fraction, usual)?))
        } else {
            priority = Priority::MorePrecision;
            (Some(1..=2), Some(0..=0))
        };
        if increment != 1 && significant.is_some() {
            return Err(cx.type_error("roundingIncrement cannot be used with significant digits"));
        }
        if increment != 1 && fraction.as_ref().is_some_and(|counts| counts.start() != counts.end()) {
            return Err(cx.range_error("maximumFractionDigits value is out of range."));
        }
        Ok(Digits { least_integer, fraction, significant, increment, mode, priority, trailing_zeros })
    }

    /// FormatNumericToString.
    pub fn round(&self, mut value: Decimal) -> Decimal {
        let to_significant = self
            .significant
            .as_ref()
            .map(|counts| (value.nonzero_magnitude_start() + 1 - counts.end(), counts));
        let to_fraction = self.fraction.as_ref().map(|counts| (-counts.end(), counts));
        let uses_significant = match (to_significant, to_fraction) {
            (Some((first, _)), Some((second, _))) => {
                (first <= second) == (self.priority == Priority::MorePrecision)
            }
            (significant, _) => significant.is_some(),
        };
        if let Some((position, counts)) = if uses_significant { to_significant } else { to_fraction } {
            let (zeros, multiple) = split_increment(self.increment).unwrap_or_default();
            value.round_with_mode_and_increment(position + zeros, self.mode.signed(), multiple);
            value.trim_end();
            let first = if uses_significant { value.nonzero_magnitude_start() + 1 } else { 0 };
            value.pad_end(first - counts.start());
        }
        if self.trailing_zeros == TrailingZeros::StripIfInteger {
            value.trim_end_if_integer();
        }
        value.trim_start();
        value.pad_start(self.least_integer);
        value
    }

    pub fn describe_counts(&self, record: &mut Record) {
        record.number("minimumIntegerDigits", self.least_integer);
        if let Some(counts) = &self.fraction {
            record.number("minimumFractionDigits", *counts.start());
            record.number("maximumFractionDigits", *counts.end());
        }
        if let Some(counts) = &self.significant {
            record.number("minimumSignificantDigits", *counts.start());
            record.number("maximumSignificantDigits", *counts.end());
        }
    }

    pub fn describe_rounding(&self, record: &mut Record) {
        record.number("roundingIncrement", self.increment);
        record.choice("roundingMode", self.mode);
        record.choice("roundingPriority", self.priority);
        record.choice("trailingZeroDisplay", self.trailing_zeros);
    }
}
