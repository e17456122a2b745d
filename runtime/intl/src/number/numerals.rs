//! The digits and separators of a locale and a numbering system.

use fixed_decimal::UnsignedDecimal;
use icu_decimal::provider::{Baked, DecimalDigitsV1, DecimalSymbolsV1};
use icu_locale::DataLocale;
use icu_provider::DataPayload;

use super::Grouping;
use crate::data;
use crate::locale::Resolved;
use crate::output::{Kind, Output};

/// Those with ten digits.
pub const NUMBERING_SYSTEMS: &str = "adlm ahom arab arabext bali beng bhks brah cakm cham deva diak fullwide gara gong \
    gonm gujr gukh guru hanidec hmng hmnp java kali kawi khmr knda krai lana lanatham laoo latn lepc limb mathbold \
    mathdbl mathmono mathsanb mathsans mlym modi mong mroo mtei mymr mymrepka mymrpao mymrshan mymrtlng nagm newa \
    nkoo olck onao orya osma outlined rohg saur segment shrd sind sinh sora sund sunu takr talu tamldec telu thai \
    tibt tirh tnsa tols vaii wara wcho";

fn digits_of(system: &str) -> Option<[char; 10]> {
    data::load::<DecimalDigitsV1>(Baked, &DataLocale::default(), system).map(|digits| *digits.get())
}

pub fn has_digits(system: &str) -> bool {
    digits_of(system).is_some()
}

pub fn usual_numbering_system(locale: &DataLocale) -> String {
    data::load_or_usual::<DecimalSymbolsV1, _>(|| Baked, locale, "").get().numsys().to_owned()
}

#[derive(Clone)]
pub struct Numerals {
    pub system: String,
    /// Whether the system was asked for, and is not the locale's own.
    is_foreign: bool,
    digits: [char; 10],
    pub symbols: DataPayload<DecimalSymbolsV1>,
}

impl Numerals {
    /// Settles the key `nu`.
    pub fn choose(locale: &mut Resolved, option: Option<&str>) -> Numerals {
        let usual = data::load_or_usual::<DecimalSymbolsV1, _>(|| Baked, &locale.data, "");
        let foreign = locale.choose("nu", option, has_digits).filter(|system| system != usual.get().numsys());
        let symbols = foreign.as_ref().and_then(|system| data::load::<DecimalSymbolsV1>(Baked, &locale.data, system));
        let is_foreign = foreign.is_some();
        let system = foreign.unwrap_or_else(|| usual.get().numsys().to_owned());
        let digits = digits_of(&system).unwrap_or(['0', '1', '2', '3', '4', '5', '6', '7', '8', '9']);
        Numerals { system, is_foreign, digits, symbols: symbols.unwrap_or(usual) }
    }

    /// What selects this system's variant of other data.
    pub fn attributes(&self) -> &str {
        if self.is_foreign { &self.system } else { "" }
    }

    pub fn decimal_separator(&self) -> &str {
        self.symbols.get().decimal_separator()
    }

    /// With zeros in front, up to `width` digits.
    pub fn push_integer(&self, text: &mut String, number: u32, width: u32) {
        for place in (0..width.max(number.checked_ilog10().unwrap_or(0) + 1)).rev() {
            text.push(self.digits[(number / 10_u32.pow(place) % 10) as usize]);
        }
    }

    pub fn write(&self, output: &mut Output, value: &UnsignedDecimal, grouping: Grouping) {
        let (symbols, range) = (self.symbols.get(), value.magnitude_range());
        let push_digits = |output: &mut Output, kind, low: i16, high: i16| {
            let digits = (low..=high).rev().map(|place| self.digits[usize::from(value.digit_at(place))]);
            output.push_with(kind, |text| text.extend(digits));
        };
        let sizes = symbols.grouping_sizes;
        let (primary, mut high) = (i16::from(sizes.primary), *range.end());
        let secondary = if sizes.secondary == 0 { primary } else { sizes.secondary.into() };
        let least_leading = match grouping {
            Grouping::Always => 1,
            Grouping::Auto => sizes.min_grouping.into(),
            Grouping::Min2 => 2,
            Grouping::Never => i16::MAX,
        };
        let is_grouped = primary > 0 && high + 1 - primary >= least_leading;
        while is_grouped && high >= primary {
            let low = high - (high - primary) % secondary;
            push_digits(output, Kind::Integer, low, high);
            output.push(Kind::Group, symbols.grouping_separator());
            high = low - 1;
        }
        push_digits(output, Kind::Integer, 0, high);
        if *range.start() < 0 {
            output.push(Kind::Decimal, symbols.decimal_separator());
            push_digits(output, Kind::Fraction, *range.start(), -1);
        }
    }
}
