//! The digits and separators of a locale and a numbering system.

use fixed_decimal::UnsignedDecimal;
use icu_decimal::provider::{Baked, DecimalSymbolsV1};
use icu_locale::{DataLocale, data_locale};
use icu_provider::DataPayload;

use super::Grouping;
use crate::data;
use crate::locale::Resolved;
use crate::output::{Kind, Output};

/// Those with ten digits, each with the code point of its zero. ICU4X has only the systems that some locale uses.
#[rustfmt::skip]
pub const NUMBERING_SYSTEMS: &[(&str, u32)] = &[
    ("adlm", 0x1e950), ("ahom", 0x11730), ("arab", 0x660), ("arabext", 0x6f0), ("bali", 0x1b50),
    ("beng", 0x9e6), ("bhks", 0x11c50), ("brah", 0x11066), ("cakm", 0x11136), ("cham", 0xaa50),
    ("deva", 0x966), ("diak", 0x11950), ("fullwide", 0xff10), ("gara", 0x10d40), ("gong", 0x11da0),
    ("gonm", 0x11d50), ("gujr", 0xae6), ("gukh", 0x16130), ("guru", 0xa66), ("hanidec", 0x3007),
    ("hmng", 0x16b50), ("hmnp", 0x1e140), ("java", 0xa9d0), ("kali", 0xa900), ("kawi", 0x11f50),
    ("khmr", 0x17e0), ("knda", 0xce6), ("krai", 0x16d70), ("lana", 0x1a80), ("lanatham", 0x1a90),
    ("laoo", 0xed0), ("latn", 0x30), ("lepc", 0x1c40), ("limb", 0x1946), ("mathbold", 0x1d7ce),
    ("mathdbl", 0x1d7d8), ("mathmono", 0x1d7f6), ("mathsanb", 0x1d7ec), ("mathsans", 0x1d7e2), ("mlym", 0xd66),
    ("modi", 0x11650), ("mong", 0x1810), ("mroo", 0x16a60), ("mtei", 0xabf0), ("mymr", 0x1040),
    ("mymrepka", 0x116da), ("mymrpao", 0x116d0), ("mymrshan", 0x1090), ("mymrtlng", 0xa9f0), ("nagm", 0x1e4f0),
    ("newa", 0x11450), ("nkoo", 0x7c0), ("olck", 0x1c50), ("onao", 0x1e5f1), ("orya", 0xb66),
    ("osma", 0x104a0), ("outlined", 0x1ccf0), ("rohg", 0x10d30), ("saur", 0xa8d0), ("segment", 0x1fbf0),
    ("shrd", 0x111d0), ("sind", 0x112f0), ("sinh", 0xde6), ("sora", 0x110f0), ("sund", 0x1bb0),
    ("sunu", 0x11bf0), ("takr", 0x116c0), ("talu", 0x19d0), ("tamldec", 0xbe6), ("telu", 0xc66),
    ("thai", 0xe50), ("tibt", 0xf20), ("tirh", 0x114d0), ("tnsa", 0x16ac0), ("tols", 0x11de0),
    ("vaii", 0xa620), ("wara", 0x118e0), ("wcho", 0x1e2f0),
];

fn digits_of(system: &str) -> Option<[char; 10]> {
    let zero = NUMBERING_SYSTEMS[NUMBERING_SYSTEMS.binary_search_by_key(&system, |row| row.0).ok()?].1;
    Some(match system {
        "hanidec" => ['〇', '一', '二', '三', '四', '五', '六', '七', '八', '九'],
        _ => std::array::from_fn(|digit| char::from_u32(zero + digit as u32).unwrap_or_default()),
    })
}

/// The two Arabic systems bring their separators to a locale that has none for them.
fn foreign_symbols(locale: &DataLocale, system: &str) -> Option<DataPayload<DecimalSymbolsV1>> {
    data::load(Baked, locale, system).or_else(|| match system {
        "arab" => data::load(Baked, &data_locale!("ar-EG"), ""),
        "arabext" => data::load(Baked, &data_locale!("ps"), ""),
        _ => None,
    })
}

fn has_digits(system: &str) -> bool {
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
        let symbols = foreign.as_ref().and_then(|system| foreign_symbols(&locale.data, system));
        let is_foreign = foreign.is_some();
        let system = foreign.unwrap_or_else(|| usual.get().numsys().to_owned());
        let digits = digits_of(&system).or_else(|| digits_of("latn")).unwrap_or_default();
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
