//! The names of time zones, which are most of the data of dates.

use icu_datetime::NoCalendarFormatter;
use icu_datetime::fieldsets::enums::ZoneFieldSet;
use icu_datetime::fieldsets::zone;
use icu_locale::Locale;
use icu_time::zone::{IanaParser, UtcOffset, ZoneNameTimestamp};
use writeable::Writeable;

use super::moment::Moment;
use super::request::ZoneStyle;

pub type NameZone = Box<dyn Fn(&mut String, &Moment)>;
pub type Load = fn(&Locale, &str, ZoneStyle) -> NameZone;

pub fn load(locale: &Locale, zone: &str, style: ZoneStyle) -> NameZone {
    let id = IanaParser::new().parse(zone);
    let fields = match style {
        ZoneStyle::Short if !id.is_unknown() => ZoneFieldSet::SpecificShort(zone::SpecificShort),
        ZoneStyle::Long if !id.is_unknown() => ZoneFieldSet::SpecificLong(zone::SpecificLong),
        ZoneStyle::ShortGeneric if !id.is_unknown() => ZoneFieldSet::GenericShort(zone::GenericShort),
        ZoneStyle::LongGeneric if !id.is_unknown() => ZoneFieldSet::GenericLong(zone::GenericLong),
        ZoneStyle::Short | ZoneStyle::ShortGeneric | ZoneStyle::ShortOffset => {
            ZoneFieldSet::LocalizedOffsetShort(zone::LocalizedOffsetShort)
        }
        _ => ZoneFieldSet::LocalizedOffsetLong(zone::LocalizedOffsetLong),
    };
    let formatter = NoCalendarFormatter::try_new(locale.into(), fields).expect("the root locale names zones");
    let is_french = locale.id.language.as_str() == "fr";
    Box::new(move |text, moment| {
        let zone = id.with_offset(UtcOffset::try_from_seconds(moment.offset).ok());
        let zone = zone.with_zone_name_timestamp(ZoneNameTimestamp::from_epoch_seconds(moment.epoch_seconds));
        let name = formatter.format(&zone).write_to_string().into_owned();
        // ICU4X takes the minus sign of numbers, and French has another for offsets.
        text.push_str(&if is_french { name.replace("UTC-", "UTC−") } else { name });
    })
}
