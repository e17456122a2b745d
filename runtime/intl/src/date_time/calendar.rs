//! The calendars, and where the data of each is.

use icu_calendar::{AnyCalendar, AnyCalendarKind};
use icu_datetime::provider::Baked;
use icu_datetime::provider::names::*;
use icu_datetime::provider::packed_pattern::PackedPatterns;
use icu_datetime::provider::semantic_skeletons::*;
use icu_locale::subtags::Region;
use icu_locale::{DataLocale, Locale, LocaleExpander};

use crate::data::{self, Shared};
use crate::options::Choice;

macro_rules! calendars {
    ($($variant:ident $name:literal $kind:ident $english:literal $patterns:ident $months:ident $years:ident)*) => {
        choices! { Calendar { $($variant = $name),* } }

        impl Calendar {
            pub fn english_name(self) -> &'static str {
                match self { $(Calendar::$variant => $english),* }
            }

            pub fn arithmetic(self) -> AnyCalendar {
                AnyCalendar::new(match self { $(Calendar::$variant => AnyCalendarKind::$kind),* })
            }

            pub fn load_patterns(self, locale: &DataLocale, skeleton: &str) -> Option<Shared<PackedPatterns<'static>>> {
                Some(match self { $(Calendar::$variant => data::load::<$patterns>(Baked, locale, skeleton)?.cast()),* })
            }

            pub fn load_months(self, locale: &DataLocale, form: &str) -> Option<Shared<MonthNames<'static>>> {
                Some(match self { $(Calendar::$variant => data::load::<$months>(Baked, locale, form)?.cast()),* })
            }

            pub fn load_years(self, locale: &DataLocale, form: &str) -> Option<Shared<YearNames<'static>>> {
                Some(match self { $(Calendar::$variant => data::load::<$years>(Baked, locale, form)?.cast()),* })
            }
        }
    };
}

calendars! {
    Gregorian "gregory" Gregorian "Gregorian Calendar"
        DatetimePatternsDateGregorianV1 DatetimeNamesMonthGregorianV1 DatetimeNamesYearGregorianV1
    Iso "iso8601" Gregorian "ISO-8601 Calendar"
        DatetimePatternsDateGregorianV1 DatetimeNamesMonthGregorianV1 DatetimeNamesYearGregorianV1
    Buddhist "buddhist" Buddhist "Buddhist Calendar"
        DatetimePatternsDateBuddhistV1 DatetimeNamesMonthGregorianV1 DatetimeNamesYearBuddhistV1
    Japanese "japanese" Japanese "Japanese Calendar"
        DatetimePatternsDateJapaneseV1 DatetimeNamesMonthGregorianV1 DatetimeNamesYearJapaneseV1
    Roc "roc" Roc "Minguo Calendar"
        DatetimePatternsDateRocV1 DatetimeNamesMonthGregorianV1 DatetimeNamesYearRocV1
    Chinese "chinese" Chinese "Chinese Calendar"
        DatetimePatternsDateChineseV1 DatetimeNamesMonthChineseV1 DatetimeNamesYearChineseV1
    Dangi "dangi" Dangi "Dangi Calendar"
        DatetimePatternsDateDangiV1 DatetimeNamesMonthDangiV1 DatetimeNamesYearDangiV1
    Coptic "coptic" Coptic "Coptic Calendar"
        DatetimePatternsDateCopticV1 DatetimeNamesMonthCopticV1 DatetimeNamesYearCopticV1
    Ethiopic "ethiopic" Ethiopian "Ethiopic Calendar"
        DatetimePatternsDateEthiopianV1 DatetimeNamesMonthEthiopianV1 DatetimeNamesYearEthiopianV1
    AmeteAlem "ethioaa" EthiopianAmeteAlem "Ethiopic Amete Alem Calendar"
        DatetimePatternsDateEthiopianV1 DatetimeNamesMonthEthiopianV1 DatetimeNamesYearEthiopianV1
    Hebrew "hebrew" Hebrew "Hebrew Calendar"
        DatetimePatternsDateHebrewV1 DatetimeNamesMonthHebrewV1 DatetimeNamesYearHebrewV1
    Indian "indian" Indian "Indian National Calendar"
        DatetimePatternsDateIndianV1 DatetimeNamesMonthIndianV1 DatetimeNamesYearIndianV1
    HijriCivil "islamic-civil" HijriTabularTypeIIFriday "Hijri Calendar (tabular, civil epoch)"
        DatetimePatternsDateHijriV1 DatetimeNamesMonthHijriV1 DatetimeNamesYearHijriV1
    HijriAstronomical "islamic-tbla" HijriTabularTypeIIThursday "Hijri Calendar (tabular, astronomical epoch)"
        DatetimePatternsDateHijriV1 DatetimeNamesMonthHijriV1 DatetimeNamesYearHijriV1
    UmmAlQura "islamic-umalqura" HijriUmmAlQura "Hijri Calendar (Umm al-Qura)"
        DatetimePatternsDateHijriV1 DatetimeNamesMonthHijriV1 DatetimeNamesYearHijriV1
    Persian "persian" Persian "Persian Calendar"
        DatetimePatternsDatePersianV1 DatetimeNamesMonthPersianV1 DatetimeNamesYearPersianV1
}

impl Calendar {
    /// Two names are of calendars that depend on sighting the moon, and stand for one that is computed.
    pub fn nearest(name: &str) -> Option<Calendar> {
        Calendar::named(name)
            .or(matches!(name, "islamic" | "islamic-rgsa").then_some(Calendar::HijriAstronomical))
    }

    pub fn usual(locale: &Locale) -> Calendar {
        let mut id = locale.id.clone();
        if id.region.is_none() {
            LocaleExpander::new_common().maximize(&mut id);
        }
        match id.region.as_ref().map(Region::as_str) {
            Some("TH") => Calendar::Buddhist,
            Some("AF" | "IR") => Calendar::Persian,
            _ => Calendar::Gregorian,
        }
    }
}
