//! `Intl.DisplayNames`.

use icu_experimental::dimension::provider::currency::displayname::CurrencyDisplaynameV1;
use icu_experimental::displaynames::multi::{
    LanguageDisplayNames, LocaleDisplayNamesFormatter, RegionDisplayNames, ScriptDisplayNames,
};
use icu_experimental::displaynames::{self, DisplayNamesOptions};
use icu_experimental::provider::Baked;
use icu_locale::subtags::{Region, Script};
use icu_locale::{LanguageIdentifier, Locale, LocaleCanonicalizer};
use jsmelt_builtins::support::*;

use crate::data;
use crate::date_time::Calendar;
use crate::locale::{Requested, Resolved, supported_locales_of};
use crate::number::currency;
use crate::options::{Choice, Options, Record, Width, is_type};
use crate::service::{self, Service};

choices! {
    Subject {
        Language = "language", Region = "region", Script = "script", Currency = "currency",
        Calendar = "calendar", DateTimeField = "dateTimeField",
    }
    Fallback { Code = "code", None = "none" }
    LanguageDisplay { Dialect = "dialect", Standard = "standard" }
}

/// Each with its English name. ICU4X has no data for these.
const DATE_TIME_FIELDS: [(&str, &str); 12] = [
    ("era", "era"),
    ("year", "year"),
    ("quarter", "quarter"),
    ("month", "month"),
    ("weekOfYear", "week"),
    ("weekday", "day of the week"),
    ("day", "day"),
    ("dayPeriod", "AM/PM"),
    ("hour", "hour"),
    ("minute", "minute"),
    ("second", "second"),
    ("timeZoneName", "time zone"),
];

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "DisplayNames",
    2,
    service::construct::<DisplayNames>,
    &PROTOTYPE,
    &[method("supportedLocalesOf", 1, supported_locales_of)]
);

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("resolvedOptions", 0, service::resolved_options::<DisplayNames>),
    method("of", 1, of),
    tag(DisplayNames::NAME),
]);

struct DisplayNames {
    locale: Resolved,
    width: Width,
    subject: Subject,
    fallback: Fallback,
    language_display: LanguageDisplay,
}

impl Service for DisplayNames {
    const NAME: &'static str = "Intl.DisplayNames";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn new(cx: &mut Realm, locales: Value, options: Value) -> Result<Self> {
        let requested = Requested::read(cx, locales)?;
        let options = Options::of(cx, options)?;
        options.check_matcher(cx)?;
        Ok(DisplayNames {
            locale: requested.resolve(),
            width: options.choice_or_default(cx, "style")?,
            subject: options
                .choice(cx, "type")?
                .ok_or_else(|| cx.type_error("The option type is required"))?,
            fallback: options.choice_or_default(cx, "fallback")?,
            language_display: options.choice_or_default(cx, "languageDisplay")?,
        })
    }

    fn describe(&self, record: &mut Record) {
        record.text("locale", &self.locale.tag());
        record.choice("style", self.width);
        record.choice("type", self.subject);
        record.choice("fallback", self.fallback);
        if self.subject == Subject::Language {
            record.choice("languageDisplay", self.language_display);
        }
    }
}

impl DisplayNames {
    fn settings(&self) -> DisplayNamesOptions {
        let mut settings = DisplayNamesOptions::default();
        settings.style = (self.width != Width::Long).then_some(displaynames::Style::Short);
        if self.language_display == LanguageDisplay::Standard {
            settings.language_display = displaynames::LanguageDisplay::Standard;
        }
        settings
    }

    fn of_language(&self, asked: &Locale) -> Option<String> {
        let preferences = (&self.locale.locale.id).into();
        LanguageDisplayNames::try_new(preferences, self.settings()).ok()?.of(asked.id.language)?;
        Some(LocaleDisplayNamesFormatter::try_new(preferences, self.settings()).ok()?.of(asked).into_owned())
    }

    fn of_currency(&self, code: &str) -> Option<String> {
        match self.width {
            Width::Long => {
                Some(data::load::<CurrencyDisplaynameV1>(Baked, &self.locale.data, code)?.get().to_string())
            }
            width => currency::symbol(&self.locale, code, width == Width::Narrow)
                .map(|it| it.get().as_str().into()),
        }
    }

    /// The canonical form of a code that is well formed, and its name if it has one.
    fn look_up(&self, code: &str) -> Option<(String, Option<String>)> {
        let preferences = (&self.locale.locale.id).into();
        let in_english = |name: &str| (self.locale.language() == "en").then(|| name.to_owned());
        Some(match self.subject {
            Subject::Language => {
                let mut asked = Locale::from(code.parse::<LanguageIdentifier>().ok()?);
                LocaleCanonicalizer::new_common().canonicalize(&mut asked);
                (asked.to_string(), self.of_language(&asked))
            }
            Subject::Region => {
                let (region, names) =
                    (code.parse::<Region>().ok()?, RegionDisplayNames::try_new(preferences, self.settings()));
                (region.to_string(), names.ok().and_then(|names| names.of(region).map(String::from)))
            }
            Subject::Script => {
                let (script, names) =
                    (code.parse::<Script>().ok()?, ScriptDisplayNames::try_new(preferences, self.settings()));
                (script.to_string(), names.ok().and_then(|names| names.of(script).map(String::from)))
            }
            Subject::Currency => {
                currency::parse_code(code).map(|code| (code.clone(), self.of_currency(&code)))?
            }
            Subject::Calendar => {
                let code = is_type(code).then(|| code.to_ascii_lowercase())?;
                let name = Calendar::named(&code).and_then(|calendar| in_english(calendar.english_name()));
                (code, name)
            }
            Subject::DateTimeField => {
                (code.into(), in_english(DATE_TIME_FIELDS.iter().find(|field| field.0 == code)?.1))
            }
        })
    }
}

fn of(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let names = service::this_service::<DisplayNames>(cx, this)?;
    let code = args.get(0).to_rust_string(cx)?;
    let (code, name) = names
        .look_up(&code)
        .ok_or_else(|| cx.range_error(format!("Invalid code for a {}", names.subject.name())))?;
    name.or((names.fallback == Fallback::Code).then_some(code))
        .map_or(Ok(Value::UNDEFINED), |text| text_value(cx, &text))
}
