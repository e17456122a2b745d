//! Amounts in a unit of measure.

use icu_experimental::dimension::provider::units::categorized_display_names::*;
use icu_experimental::dimension::provider::units::display_names::UnitsDisplayNames;
use icu_experimental::dimension::provider::units::essentials::UnitsEssentialsV1;
use icu_experimental::provider::Baked;
use icu_locale::DataLocale;
use icu_plurals::{PluralCategory, PluralOperands, PluralRules};
use icu_provider::{DataMarker, DataProvider, DynamicDataMarker};

use super::writing::Figure;
use crate::data::{self, Shared};
use crate::locale::Resolved;
use crate::options::{Choice, Width};
use crate::output::{Kind, Output};

pub const SIMPLE_UNITS: &str = "acre bit byte celsius centimeter day degree fahrenheit fluid-ounce foot gallon gigabit \
    gigabyte gram hectare hour inch kilobit kilobyte kilogram kilometer liter megabit megabyte meter microsecond mile \
    mile-scandinavian milliliter millimeter millisecond minute month nanosecond ounce percent petabyte pound second \
    stone terabit terabyte week yard year";

/// What follows the number in units that ICU4X has no names for: short in any language, and narrow in English.
const SYMBOLS: &[(&str, &str, &str)] = &[
    ("bit", " bit", "bit"),
    ("byte", " byte", "B"),
    ("celsius", "°C", "°C"),
    ("degree", " deg", "°"),
    ("fahrenheit", "°F", "°"),
    ("gigabit", " Gb", "Gb"),
    ("gigabyte", " GB", "GB"),
    ("kilobit", " kb", "kb"),
    ("kilobyte", " kB", "kB"),
    ("megabit", " Mb", "Mb"),
    ("megabyte", " MB", "MB"),
    ("percent", "%", "%"),
    ("petabyte", " PB", "PB"),
    ("terabit", " Tb", "Tb"),
    ("terabyte", " TB", "TB"),
    ("kilometer-per-hour", " km/h", "km/h"),
    ("meter-per-second", " m/s", "m/s"),
    ("mile-per-gallon", " mpg", "mpg"),
    ("mile-per-hour", " mph", "mph"),
];

pub type Load = fn(&Resolved, &str, Width) -> Unit;

type Names = Shared<UnitsDisplayNames<'static>>;

enum Forms {
    Known(Names),
    /// What follows a number in the singular, and any other.
    Endings([String; 2]),
}

pub struct Unit {
    pub name: String,
    pub width: Width,
    forms: Forms,
    /// The pattern of a quotient, and its divisor.
    per: Option<(String, Forms)>,
}

/// IsWellFormedUnitIdentifier.
pub fn is_well_formed(name: &str) -> bool {
    name.splitn(2, "-per-").all(|part| SIMPLE_UNITS.split(' ').any(|unit| unit == part))
}

/// A unit is in one of three tables, according to how usual it is in the locale.
fn known_names(locale: &DataLocale, attributes: &str) -> Option<Names> {
    fn look_in<M>(locale: &DataLocale, attributes: &str) -> Option<(usize, Names)>
    where
        M: DataMarker + DynamicDataMarker<DataStruct = UnitsDisplayNames<'static>>,
        Baked: DataProvider<M>,
    {
        let found = data::respond::<M>(Baked, locale, attributes)?;
        let nearness = found
            .metadata
            .locale
            .map_or(usize::MAX, |used| if used.is_unknown() { 0 } else { used.to_string().len() });
        Some((nearness, found.payload.cast()))
    }
    macro_rules! nearest {
        ($($marker:ident)*) => { [$(look_in::<$marker>(locale, attributes)),*].into_iter().flatten().max_by_key(|it| it.0) };
    }
    let found = nearest!(UnitsNamesDurationCoreV1 UnitsNamesDurationExtendedV1 UnitsNamesDurationOutlierV1)
        .or_else(|| nearest!(UnitsNamesLengthCoreV1 UnitsNamesLengthExtendedV1 UnitsNamesLengthOutlierV1))
        .or_else(|| nearest!(UnitsNamesMassCoreV1 UnitsNamesMassExtendedV1 UnitsNamesMassOutlierV1))
        .or_else(|| nearest!(UnitsNamesVolumeCoreV1 UnitsNamesVolumeExtendedV1 UnitsNamesVolumeOutlierV1))
        .or_else(|| nearest!(UnitsNamesAreaCoreV1 UnitsNamesAreaExtendedV1 UnitsNamesAreaOutlierV1));
    found.map(|it| it.1)
}

fn english_names(unit: &str) -> [String; 2] {
    match unit {
        "celsius" => [" degree Celsius", " degrees Celsius"].map(String::from),
        "fahrenheit" => [" degree Fahrenheit", " degrees Fahrenheit"].map(String::from),
        "percent" => [" percent"; 2].map(String::from),
        _ => [format!(" {unit}"), format!(" {unit}s")],
    }
}

fn symbol_forms(locale: &Resolved, unit: &str, width: Width) -> Option<Forms> {
    let &(_, short, narrow) = SYMBOLS.iter().find(|row| row.0 == unit)?;
    let ending = match (locale.language() == "en", width) {
        (_, Width::Long) if unit.contains("-per-") => return None,
        (true, Width::Long) => return Some(Forms::Endings(english_names(unit))),
        (true, Width::Narrow) => narrow,
        (false, _) if unit == "degree" => "°",
        _ => short,
    };
    Some(Forms::Endings([ending; 2].map(String::from)))
}

fn simple_forms(locale: &Resolved, unit: &str, width: Width) -> Forms {
    let known = || known_names(&locale.data, &format!("{}-{unit}", width.name())).map(Forms::Known);
    symbol_forms(locale, unit, width).or_else(known).unwrap_or_else(|| Forms::Endings(english_names(unit)))
}

pub fn load(locale: &Resolved, name: &str, width: Width) -> Unit {
    let (forms, per) = match (symbol_forms(locale, name, width), name.split_once("-per-")) {
        (Some(forms), _) => (forms, None),
        (None, None) => (simple_forms(locale, name, width), None),
        (None, Some((dividend, divisor))) => {
            let pattern = data::load::<UnitsEssentialsV1>(Baked, &locale.data, width.name());
            let divisor = match divisor {
                "hour" | "second" if width != Width::Long => {
                    Forms::Endings([&divisor[..1]; 2].map(String::from))
                }
                _ => simple_forms(locale, divisor, width),
            };
            (
                simple_forms(locale, dividend, width),
                Some((pattern.map_or("{0}/{1}".into(), |it| it.get().per.to_string()), divisor)),
            )
        }
    };
    Unit { name: name.to_owned(), width, forms, per }
}

const NUMBER: &str = "{0}";

impl Forms {
    fn pattern(&self, operands: PluralOperands, rules: &PluralRules) -> String {
        match self {
            Forms::Known(names) => names.get().get(operands, rules).interpolate_to_string([NUMBER]),
            Forms::Endings(endings) => {
                [NUMBER, &endings[usize::from(rules.category_for(operands) != PluralCategory::One)]].concat()
            }
        }
    }
}

impl Unit {
    pub fn write(&self, output: &mut Output, figure: &Figure) {
        let rules = figure.format.plurals();
        let mut pattern = self.forms.pattern(figure.operands(), rules);
        if let Some((quotient, divisor)) = &self.per {
            let divisor = divisor.pattern(1u8.into(), rules).replace(NUMBER, "");
            pattern = quotient.replace("{1}", divisor.trim()).replace(NUMBER, &pattern);
        }
        for (index, piece) in pattern.split(NUMBER).enumerate() {
            if index > 0 {
                figure.write_signed(output);
            }
            output.push_trimmed(Kind::Unit, piece);
        }
    }
}
