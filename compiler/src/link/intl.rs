//! Decides which parts of `Intl` a program links. Together they are many times the size of the rest of the runtime.

use super::Survey;

pub const WHOLE: &str = "INTL_WHOLE";

const SERVICES: &[(&str, &str)] = &[
    ("INTL_COLLATOR", "Collator"),
    ("INTL_DATE_TIME_FORMAT", "DateTimeFormat"),
    ("INTL_DISPLAY_NAMES", "DisplayNames"),
    ("INTL_DURATION_FORMAT", "DurationFormat"),
    ("INTL_LIST_FORMAT", "ListFormat"),
    ("INTL_LOCALE", "Locale"),
    ("INTL_NUMBER_FORMAT", "NumberFormat"),
    ("INTL_PLURAL_RULES", "PluralRules"),
    ("INTL_RELATIVE_TIME_FORMAT", "RelativeTimeFormat"),
    ("INTL_SEGMENTER", "Segmenter"),
    ("INTL_SUPPORTED_VALUES", "supportedValuesOf"),
];

pub fn needed_parts(survey: &Survey) -> Vec<&'static str> {
    let names_any = |names: &[&str]| names.iter().any(|name| survey.mentions_or_sets(name));
    let has_intl = survey.mentions("Intl");
    let has_service = |name: &str| has_intl && survey.mentions(name);
    let has_temporal = names_any(&["Temporal", "toTemporalInstant"]);
    let localizes = survey.mentions("toLocaleString");
    let localizes_dates = (localizes && (has_temporal || survey.mentions("Date")))
        || survey.mentions("toLocaleDateString")
        || survey.mentions("toLocaleTimeString");
    let formats_numbers = localizes || has_service("NumberFormat");
    let formats_dates = localizes_dates || has_service("DateTimeFormat");
    let formats_durations = (localizes && has_temporal) || has_service("DurationFormat");
    let others = [
        ("INTL", has_intl),
        ("INTL_CASE", survey.mentions("toLocaleLowerCase") || survey.mentions("toLocaleUpperCase")),
        ("INTL_COMPARISON", survey.mentions("localeCompare")),
        ("INTL_NUMBERS", localizes),
        ("INTL_DATES", localizes_dates),
        ("INTL_DURATIONS", localizes && has_temporal),
        ("INTL_CURRENCIES", formats_numbers && names_any(&["currency"])),
        ("INTL_CURRENCY_NAMES", formats_numbers && names_any(&["currencyDisplay"])),
        ("INTL_UNITS", formats_durations || (formats_numbers && names_any(&["unit"]))),
        ("INTL_WORDS", has_service("Segmenter") && survey.mentions("word")),
        ("INTL_ZONE_NAMES", formats_dates && (has_temporal || names_any(&["timeStyle", "timeZoneName"]))),
    ];
    let services = SERVICES.iter().map(|&(part, name)| (part, has_service(name)));
    others.into_iter().chain(services).filter(|(_, is_needed)| *is_needed).map(|(part, _)| part).collect()
}
