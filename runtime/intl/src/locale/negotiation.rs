//! Chooses one of the locales that a script asks for, and the values of its keys.

use std::env;
use std::sync::LazyLock;

use icu_datetime::provider::Baked;
use icu_datetime::provider::names::DatetimeNamesWeekdayV1;
use icu_locale::{DataLocale, LanguageIdentifier, Locale, langid};
use jsmelt_builtins::support::*;

use super::tags::{self, canonical_keyword, locale_list};
use crate::data;
use crate::options::{Options, array_of_texts};

/// Every locale with data names the days of the week. Any other ends at the root's.
fn is_available(id: &LanguageIdentifier) -> bool {
    let found = data::respond::<DatetimeNamesWeekdayV1>(Baked, &id.into(), "5");
    !id.language.is_unknown()
        && found.is_some_and(|it| it.metadata.locale.is_none_or(|used| !used.is_unknown()))
}

/// LookupMatchingLocaleByPrefix.
fn nearest_available(locale: &Locale) -> Option<LanguageIdentifier> {
    let LanguageIdentifier { language, script, region, .. } = locale.id;
    [(language, script, region), (language, script, None), (language, None, None)]
        .into_iter()
        .map(LanguageIdentifier::from)
        .find(is_available)
}

/// From the first of the usual variables that is set, such as `de_DE.UTF-8`.
pub fn default_locale() -> &'static LanguageIdentifier {
    static DEFAULT: LazyLock<LanguageIdentifier> = LazyLock::new(|| {
        let setting = ["LC_ALL", "LC_MESSAGES", "LANG"]
            .iter()
            .find_map(|name| env::var(name).ok().filter(|it| !it.is_empty()));
        let locale = setting.and_then(|it| tags::parse(&it.split(['.', '@']).next()?.replace('_', "-")));
        locale.as_ref().and_then(nearest_available).unwrap_or(langid!("en-US"))
    });
    &DEFAULT
}

pub struct Requested(Vec<Locale>);

impl Requested {
    pub fn read(cx: &mut Realm, locales: Value) -> Result<Requested> {
        locale_list(cx, locales).map(Requested)
    }

    /// The first half of ResolveLocale.
    pub fn resolve(self) -> Resolved {
        let found = self.0.into_iter().find_map(|asked| Some((nearest_available(&asked)?, asked)));
        let (id, asked) = found.unwrap_or_else(|| (default_locale().clone(), Locale::UNKNOWN));
        Resolved { data: (&id).into(), locale: id.into(), asked }
    }
}

#[derive(Clone)]
pub struct Resolved {
    /// With those keywords of the request that were heeded.
    pub locale: Locale,
    pub data: DataLocale,
    asked: Locale,
}

impl Resolved {
    /// The value of a key: the option's or else the tag's, as far as they are supported.
    pub fn choose(
        &mut self,
        key: &str,
        option: Option<&str>,
        is_supported: impl Fn(&str) -> bool,
    ) -> Option<String> {
        let in_tag = tags::keyword(&self.asked, key).filter(|value| is_supported(value));
        let option = option.map(|value| canonical_keyword(key, value)).filter(|value| is_supported(value));
        if let Some(value) = in_tag.as_deref().filter(|&value| option.is_none_or(|option| option == value)) {
            tags::set_keyword(&mut self.locale, key, value);
        }
        option.map(String::from).or(in_tag)
    }

    pub fn tag(&self) -> String {
        self.locale.to_string()
    }

    pub fn language(&self) -> &str {
        self.locale.id.language.as_str()
    }

    /// Whether the list, whose names are separated by spaces, has the language or the language and region.
    pub fn is_among(&self, names: &str) -> bool {
        let (language, region) = (self.language(), self.locale.id.region);
        names.split(' ').any(|name| match name.split_once('-') {
            Some(both) => region.is_some_and(|region| both == (language, region.as_str())),
            None => name == language,
        })
    }

    /// The value in the first row whose list has the locale.
    pub fn pick<T: Copy>(&self, rows: &[(&str, T)]) -> Option<T> {
        rows.iter().find(|row| self.is_among(row.0)).map(|row| row.1)
    }
}

pub fn supported_locales_of(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let locales = locale_list(cx, args.get(0))?;
    Options::coerced(cx, args.get(1))?.check_matcher(cx)?;
    array_of_texts(cx, locales.iter().filter(|it| nearest_available(it).is_some()).map(Locale::to_string))
}
