//! `Intl.Collator` and `localeCompare`.

mod ascii;

use icu_collator::options::{AlternateHandling, CaseLevel, CollatorOptions, Strength};
use icu_collator::preferences::{CollationCaseFirst, CollationNumericOrdering};
use icu_collator::provider::{Baked, CollationMetadataV1};
use icu_collator::{CollatorBorrowed, CollatorPreferences};
use icu_locale::DataLocale;
use icu_locale::extensions::unicode;
use jsmelt_builtins::support::*;

use crate::data;
use crate::locale::{Requested, Resolved, supported_locales_of};
use crate::options::{Choice, Options, Record};
use crate::service::{self, Service};

choices! {
    Usage { Sort = "sort", Search = "search" }
    Sensitivity { Variant = "variant", Base = "base", Accent = "accent", Case = "case" }
    CaseFirst { Neither = "false", Upper = "upper", Lower = "lower" }
}

pub const COLLATIONS: [&str; 10] =
    ["compat", "dict", "emoji", "eor", "phonebk", "pinyin", "stroke", "trad", "unihan", "zhuyin"];

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Collator",
    0,
    service::create::<Collator>,
    &PROTOTYPE,
    &[method("supportedLocalesOf", 1, supported_locales_of)]
);

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("resolvedOptions", 0, service::resolved_options::<Collator>),
    getter("compare", |cx, this, _| service::bound::<Collator>(cx, this, 2, compare)),
    tag(Collator::NAME),
]);

pub fn has_collation(locale: &DataLocale, name: &str) -> bool {
    COLLATIONS.contains(&name) && data::load::<CollationMetadataV1>(Baked, locale, name).is_some()
}

struct Collator {
    locale: Resolved,
    usage: Usage,
    sensitivity: Sensitivity,
    collation: Option<String>,
    rules: CollatorBorrowed<'static>,
    /// Whether it orders ASCII as the root locale does with the default options.
    is_plain: bool,
}

impl Service for Collator {
    const NAME: &'static str = "Intl.Collator";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn new(cx: &mut Realm, locales: Value, options: Value) -> Result<Self> {
        let requested = Requested::read(cx, locales)?;
        let options = Options::coerced(cx, options)?;
        let usage = options.choice_or_default(cx, "usage")?;
        options.check_matcher(cx)?;
        let collation = options.keyword(cx, "collation")?;
        let numeric = options.flag(cx, "numeric")?.map(|it| if it { "true" } else { "false" });
        let case_first = options.choice(cx, "caseFirst")?.map(CaseFirst::name);
        let sensitivity = options.choice_or_default(cx, "sensitivity")?;
        let ignores_punctuation = options.flag(cx, "ignorePunctuation")?;

        let mut locale = requested.resolve();
        let data = locale.data;
        let collation = locale
            .choose("co", collation.as_deref(), |name| usage == Usage::Sort && has_collation(&data, name));
        let case_first = locale.choose("kf", case_first, |name| CaseFirst::named(name).is_some());
        let numeric = locale.choose("kn", numeric, |value| matches!(value, "" | "false"));

        // ICU4X has no rules for searching. German's are those of its telephone books.
        let for_search = (usage == Usage::Search && locale.language() == "de").then_some("phonebk");
        let mut preferences = CollatorPreferences::from(&locale.locale.id);
        preferences.collation_type = (collation.as_deref().or(for_search))
            .and_then(|name| (&unicode::Value::try_from_str(name).ok()?).try_into().ok());
        preferences.case_first = case_first.and_then(|name| CaseFirst::named(&name)).map(|it| match it {
            CaseFirst::Neither => CollationCaseFirst::False,
            CaseFirst::Upper => CollationCaseFirst::Upper,
            CaseFirst::Lower => CollationCaseFirst::Lower,
        });
        preferences.numeric_ordering =
            numeric.filter(String::is_empty).map(|_| CollationNumericOrdering::True);
        let mut settings = CollatorOptions::default();
        settings.strength = Some(match sensitivity {
            Sensitivity::Base | Sensitivity::Case => Strength::Primary,
            Sensitivity::Accent => Strength::Secondary,
            Sensitivity::Variant => Strength::Tertiary,
        });
        settings.case_level = (sensitivity == Sensitivity::Case).then_some(CaseLevel::On);
        settings.alternate_handling = ignores_punctuation
            .map(|it| if it { AlternateHandling::Shifted } else { AlternateHandling::NonIgnorable });
        let rules = CollatorBorrowed::try_new(preferences, settings)
            .map_err(|cause| cx.range_error(cause.to_string()))?;
        let is_plain = locale.is_among(ascii::LANGUAGES)
            && sensitivity == Sensitivity::Variant
            && ignores_punctuation != Some(true)
            && preferences == CollatorPreferences::from(&locale.locale.id);
        Ok(Collator { locale, usage, sensitivity, collation, rules, is_plain })
    }

    fn describe(&self, record: &mut Record) {
        let settings = self.rules.resolved_options();
        record.text("locale", &self.locale.tag());
        record.choice("usage", self.usage);
        record.choice("sensitivity", self.sensitivity);
        record.value("ignorePunctuation", settings.alternate_handling == AlternateHandling::Shifted);
        record.text("collation", self.collation.as_deref().unwrap_or("default"));
        record.value("numeric", settings.numeric == CollationNumericOrdering::True);
        record.text("caseFirst", settings.case_first.as_str());
    }
}

impl Collator {
    fn order(&self, cx: &mut Realm, first: JsString, second: JsString) -> Result<Value> {
        // A character can expand to many elements, which are kept until the comparison ends.
        const BYTES_PER_UNIT: usize = 32;
        const FEW_UNITS: usize = 1 << 12;
        if first.len() + second.len() > FEW_UNITS {
            check_text(cx, (first.len() + second.len()) * BYTES_PER_UNIT)?;
        }
        let order = match (first.units(cx), second.units(cx)) {
            (Units::Latin1(first), Units::Latin1(second)) => {
                let quickly = self.is_plain.then(|| ascii::compare(first, second)).flatten();
                quickly.unwrap_or_else(|| self.rules.compare_latin1(first, second))
            }
            (Units::Latin1(first), Units::Utf16(second)) => self.rules.compare_latin1_utf16(first, second),
            (Units::Utf16(first), Units::Latin1(second)) => {
                self.rules.compare_latin1_utf16(second, first).reverse()
            }
            (Units::Utf16(first), Units::Utf16(second)) => self.rules.compare_utf16(first, second),
        };
        Ok(Value::int(order as i32))
    }
}

fn compare(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let collator = service::captured_service::<Collator>(cx)?;
    let (first, second) = (args.get(0).to_string(cx)?, args.get(1).to_string(cx)?);
    collator.order(cx, first, second)
}

pub fn locale_compare(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let first = require_coercible(cx, this, "String.prototype.localeCompare")?.to_string(cx)?;
    let second = args.get(0).to_string(cx)?;
    service::for_method(cx, Args::new(args.rest(1)), Collator::new)?.order(cx, first, second)
}
