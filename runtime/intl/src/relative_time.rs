//! `Intl.RelativeTimeFormat`.

use icu_experimental::provider::Baked;
use icu_experimental::relativetime::provider::*;
use icu_locale::DataLocale;
use icu_pattern::PatternItem;
use jsmelt_builtins::support::*;

use crate::data::{self, Shared};
use crate::locale::{Requested, supported_locales_of};
use crate::number::{Amount, NumberFormat, Numerals};
use crate::options::{Choice, Options, Record, Width};
use crate::output::{Kind, Label, Output};
use crate::service::{self, Service};

choices! {
    Numeric { Always = "always", Auto = "auto" }
    Unit {
        Second = "second", Minute = "minute", Hour = "hour", Day = "day",
        Week = "week", Month = "month", Quarter = "quarter", Year = "year",
    }
}

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "RelativeTimeFormat",
    0,
    service::construct::<RelativeTimeFormat>,
    &PROTOTYPE,
    &[method("supportedLocalesOf", 1, supported_locales_of)]
);

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("resolvedOptions", 0, service::resolved_options::<RelativeTimeFormat>),
    method("format", 2, |cx, this, args| format(cx, this, args)?.into_text(cx)),
    method("formatToParts", 2, |cx, this, args| format(cx, this, args)?.into_parts(cx)),
    tag(RelativeTimeFormat::NAME),
]);

fn load_patterns(locale: &DataLocale, unit: Unit, width: Width) -> Shared<RelativeTimePatternData<'static>> {
    macro_rules! by_unit {
        ($($unit:ident: $long:ident $short:ident $narrow:ident)*) => {
            match (unit, width) {$(
                (Unit::$unit, Width::Long) => data::load_or_usual::<$long, _>(|| Baked, locale, "").cast(),
                (Unit::$unit, Width::Short) => data::load_or_usual::<$short, _>(|| Baked, locale, "").cast(),
                (Unit::$unit, Width::Narrow) => data::load_or_usual::<$narrow, _>(|| Baked, locale, "").cast(),
            )*}
        };
    }
    by_unit! {
        Second: LongSecondRelativeV1 ShortSecondRelativeV1 NarrowSecondRelativeV1
        Minute: LongMinuteRelativeV1 ShortMinuteRelativeV1 NarrowMinuteRelativeV1
        Hour: LongHourRelativeV1 ShortHourRelativeV1 NarrowHourRelativeV1
        Day: LongDayRelativeV1 ShortDayRelativeV1 NarrowDayRelativeV1
        Week: LongWeekRelativeV1 ShortWeekRelativeV1 NarrowWeekRelativeV1
        Month: LongMonthRelativeV1 ShortMonthRelativeV1 NarrowMonthRelativeV1
        Quarter: LongQuarterRelativeV1 ShortQuarterRelativeV1 NarrowQuarterRelativeV1
        Year: LongYearRelativeV1 ShortYearRelativeV1 NarrowYearRelativeV1
    }
}

struct RelativeTimeFormat {
    numbers: NumberFormat,
    width: Width,
    numeric: Numeric,
}

impl Service for RelativeTimeFormat {
    const NAME: &'static str = "Intl.RelativeTimeFormat";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn new(cx: &mut Realm, locales: Value, options: Value) -> Result<Self> {
        let requested = Requested::read(cx, locales)?;
        let options = Options::coerced(cx, options)?;
        options.check_matcher(cx)?;
        let system = options.keyword(cx, "numberingSystem")?;
        let (width, numeric) =
            (options.choice_or_default(cx, "style")?, options.choice_or_default(cx, "numeric")?);
        let mut locale = requested.resolve();
        let numerals = Numerals::choose(&mut locale, system.as_deref());
        Ok(RelativeTimeFormat { numbers: NumberFormat::plain(locale, numerals), width, numeric })
    }

    fn describe(&self, record: &mut Record) {
        record.text("locale", &self.numbers.locale.tag());
        record.choice("style", self.width);
        record.choice("numeric", self.numeric);
        record.text("numberingSystem", &self.numbers.numerals.system);
    }
}

fn format(cx: &mut Realm, this: Value, args: Args) -> Result<Output> {
    let this = service::this_service::<RelativeTimeFormat>(cx, this)?;
    let (value, name) = (args.get(0).to_number(cx)?, args.get(1).to_rust_string(cx)?);
    if !value.is_finite() {
        return Err(
            cx.range_error("Value need to be finite number for Intl.RelativeTimeFormat.prototype.format()")
        );
    }
    let unit = Unit::named(name.strip_suffix('s').unwrap_or(&name))
        .ok_or_else(|| cx.range_error(format!("Invalid unit argument for format() '{name}'")))?;
    let patterns = load_patterns(&this.numbers.locale.data, unit, this.width);
    let patterns = patterns.get();
    let mut output = Output::new();
    let is_named = this.numeric == Numeric::Auto && f64::from(value as i8) == value;
    if let Some(phrase) = patterns.relatives.get(&(value as i8)).filter(|_| is_named) {
        output.push(Kind::Literal, phrase);
        return Ok(output);
    }
    let amount = Amount::from(value.abs());
    let forms = if value.is_sign_negative() { &patterns.past } else { &patterns.future };
    for item in forms.get(this.numbers.operands(amount.clone()), this.numbers.plurals()).iter() {
        output.label = Label::None;
        match item {
            PatternItem::Literal(text) => output.push(Kind::Literal, text),
            PatternItem::Placeholder(_) => {
                output.label = Label::Unit(unit.name());
                this.numbers.write(&mut output, amount.clone());
            }
        }
    }
    Ok(output)
}
