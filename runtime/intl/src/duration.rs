//! `Intl.DurationFormat`.

use fixed_decimal::{Decimal, Sign};
use icu_experimental::duration::provider::DigitalDurationDataV1;
use icu_experimental::provider::Baked;
use jsmelt_builtins::parts::Hook;
use jsmelt_builtins::support::*;

use crate::data;
use crate::list::{ListFormat, ListType};
use crate::locale::{Requested, Resolved, supported_locales_of};
use crate::number::{Amount, Digits, Grouping, NumberFormat, Numerals, SignDisplay, Style, unit};
use crate::options::{Choice, Options, Record, Width, out_of_range};
use crate::output::{Kind, Label, Output};
use crate::parts::linked;
use crate::service::{self, Service};

choices! {
    BaseStyle { Short = "short", Long = "long", Narrow = "narrow", Digital = "digital" }
    UnitStyle { Long = "long", Short = "short", Narrow = "narrow", Numeric = "numeric", TwoDigit = "2-digit" }
    Display { Auto = "auto", Always = "always" }
}

/// The names of each unit's two options, and its own.
const UNITS: [(&str, &str, &str); 10] = [
    ("years", "yearsDisplay", "year"),
    ("months", "monthsDisplay", "month"),
    ("weeks", "weeksDisplay", "week"),
    ("days", "daysDisplay", "day"),
    ("hours", "hoursDisplay", "hour"),
    ("minutes", "minutesDisplay", "minute"),
    ("seconds", "secondsDisplay", "second"),
    ("milliseconds", "millisecondsDisplay", "millisecond"),
    ("microseconds", "microsecondsDisplay", "microsecond"),
    ("nanoseconds", "nanosecondsDisplay", "nanosecond"),
];
const DAYS: usize = 3;
const HOURS: usize = 4;
const MINUTES: usize = 5;
const SECONDS: usize = 6;
/// In each unit from days on.
const NANOSECONDS: [i128; 7] =
    [86_400_000_000_000, 3_600_000_000_000, 60_000_000_000, 1_000_000_000, 1_000_000, 1_000, 1];

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "DurationFormat",
    0,
    service::construct::<DurationFormat>,
    &PROTOTYPE,
    &[method("supportedLocalesOf", 1, supported_locales_of)]
);

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("resolvedOptions", 0, service::resolved_options::<DurationFormat>),
    method("format", 1, |cx, this, args| format(cx, this, args)?.into_text(cx)),
    method("formatToParts", 1, |cx, this, args| format(cx, this, args)?.into_parts(cx)),
    tag(DurationFormat::NAME),
]);

impl UnitStyle {
    /// None for the digits of a clock, or a fraction of the unit before.
    fn width(self) -> Option<Width> {
        Width::named(self.name())
    }
}

type Amounts = [i128; UNITS.len()];

struct DurationFormat {
    locale: Resolved,
    numerals: Numerals,
    style: BaseStyle,
    units: Vec<(UnitStyle, Display)>,
    fractional_digits: Option<i16>,
    load_unit: unit::Load,
}

/// GetDurationUnitOptions.
fn read_unit(
    cx: &mut Realm,
    options: Options,
    index: usize,
    base: BaseStyle,
    before: Option<UnitStyle>,
) -> Result<(UnitStyle, Display)> {
    let (name, display_name, _) = UNITS[index];
    let (is_on_clock, is_padded) = ((HOURS..=SECONDS).contains(&index), (MINUTES..=SECONDS).contains(&index));
    let follows_digits = before.is_some_and(|style| style.width().is_none());
    let is_allowed = |style: &UnitStyle| match style {
        UnitStyle::Numeric => index >= HOURS,
        UnitStyle::TwoDigit => is_on_clock,
        _ => true,
    };
    let (style, is_shown) =
        match options.parsed(cx, name, |text| UnitStyle::named(text).filter(is_allowed))? {
            Some(style) => (style, true),
            None if base == BaseStyle::Digital && index < HOURS => (UnitStyle::Short, false),
            None if base == BaseStyle::Digital => (UnitStyle::Numeric, is_on_clock),
            None if follows_digits => (UnitStyle::Numeric, is_padded),
            None => (UnitStyle::named(base.name()).unwrap_or_default(), false),
        };
    let is_fraction = style == UnitStyle::Numeric && index > SECONDS;
    let usual = if is_shown && !is_fraction { Display::Always } else { Display::Auto };
    let display = options.choice(cx, display_name)?.unwrap_or(usual);
    if is_fraction && display == Display::Always {
        return Err(out_of_range(cx, display_name, display.name()));
    }
    if follows_digits && style.width().is_some() {
        return Err(out_of_range(cx, name, style.name()));
    }
    Ok((if is_padded && follows_digits { UnitStyle::TwoDigit } else { style }, display))
}

impl Service for DurationFormat {
    const NAME: &'static str = "Intl.DurationFormat";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn new(cx: &mut Realm, locales: Value, options: Value) -> Result<Self> {
        let requested = Requested::read(cx, locales)?;
        let options = Options::of(cx, options)?;
        options.check_matcher(cx)?;
        let system = options.keyword(cx, "numberingSystem")?;
        let style = options.choice_or_default(cx, "style")?;
        let mut units: Vec<(UnitStyle, Display)> = Vec::new();
        for index in 0..UNITS.len() {
            units.push(read_unit(cx, options, index, style, units.last().map(|unit| unit.0))?);
        }
        let fractional_digits = options.number(cx, "fractionalDigits", 0..=9)?;
        let mut locale = requested.resolve();
        let numerals = Numerals::choose(&mut locale, system.as_deref());
        Ok(DurationFormat {
            locale,
            numerals,
            style,
            units,
            fractional_digits,
            load_unit: linked(cx, |it| it.units)?,
        })
    }

    fn describe(&self, record: &mut Record) {
        record.text("locale", &self.locale.tag());
        record.text("numberingSystem", &self.numerals.system);
        record.choice("style", self.style);
        for (&(name, display_name, _), &(style, display)) in UNITS.iter().zip(&self.units) {
            record.choice(name, style);
            record.choice(display_name, display);
        }
        self.fractional_digits.inspect(|&digits| record.number("fractionalDigits", digits));
    }
}

/// The nanoseconds in the units from `first` on, unless there are far too many.
fn nanoseconds_from(amounts: &Amounts, first: usize) -> Option<i128> {
    (first..UNITS.len())
        .try_fold(0i128, |sum, index| sum.checked_add(amounts[index].checked_mul(NANOSECONDS[index - DAYS])?))
}

impl DurationFormat {
    /// Whether the smaller units are written as a fraction of this one.
    fn takes_fraction(&self, index: usize) -> bool {
        index >= SECONDS && self.units.get(index + 1).is_some_and(|next| next.0 == UnitStyle::Numeric)
    }

    fn value(&self, amounts: &Amounts, index: usize) -> Decimal {
        match nanoseconds_from(amounts, index.max(SECONDS)).filter(|_| self.takes_fraction(index)) {
            Some(total) => {
                let mut value = Decimal::from(total);
                value.multiply_pow10(-(NANOSECONDS[index - DAYS].ilog10() as i16));
                value
            }
            None => amounts[index].into(),
        }
    }

    fn write_unit(&self, output: &mut Output, index: usize, value: Decimal, sign_display: SignDisplay) {
        let (style, name) = (self.units[index].0, UNITS[index].2);
        let mut numbers = NumberFormat::plain(self.locale.clone(), self.numerals.clone());
        numbers.sign_display = sign_display;
        if self.takes_fraction(index) {
            numbers.digits = Digits::truncating(self.fractional_digits.map_or(0..=9, |count| count..=count));
        }
        match style.width() {
            Some(width) => numbers.style = Style::Unit((self.load_unit)(&self.locale, name, width)),
            None => numbers.grouping = Grouping::Never,
        }
        numbers.digits.least_integer = if style == UnitStyle::TwoDigit { 2 } else { 1 };
        output.label = Label::Unit(name);
        numbers.write(output, Amount::Finite(value));
        output.label = Label::None;
    }

    /// PartitionDurationFormatPattern.
    fn format(&self, amounts: &Amounts) -> Output {
        let last =
            (SECONDS..UNITS.len()).find(|&index| self.takes_fraction(index)).unwrap_or(UNITS.len() - 1);
        let is_digits = |index: usize| self.units[index].0.width().is_none();
        let is_wanted =
            |index: usize| self.units[index].1 == Display::Always || !self.value(amounts, index).is_zero();
        let is_between =
            |index| index == MINUTES && is_digits(HOURS) && is_wanted(HOURS) && is_wanted(SECONDS);
        let clock = data::load_or_usual::<DigitalDurationDataV1, _>(|| Baked, &self.locale.data, "");
        let mut elements: Vec<Output> = Vec::new();
        let mut is_on_clock = false;
        for index in (0..=last).filter(|&index| is_wanted(index) || is_between(index)) {
            let mut value = self.value(amounts, index);
            value.sign = if amounts.iter().any(|&amount| amount < 0) { Sign::Negative } else { Sign::None };
            let sign_display = if elements.is_empty() { SignDisplay::Auto } else { SignDisplay::Never };
            let mut element = elements.pop_if(|_| is_on_clock).unwrap_or_default();
            if is_on_clock {
                element.push(Kind::Literal, &clock.get().separator);
            }
            self.write_unit(&mut element, index, value, sign_display);
            elements.push(element);
            is_on_clock = is_digits(index);
        }
        let list = ListFormat::with(
            self.locale.clone(),
            ListType::Unit,
            Width::named(self.style.name()).unwrap_or(Width::Short),
        );
        let mut output = Output::new();
        for (index, gap) in list.gaps(elements.iter().map(|it| it.text.as_str())).iter().enumerate() {
            output.label = Label::None;
            output.push(Kind::Literal, gap);
            output.extend(elements.get(index).into_iter().flat_map(Output::parts), None);
        }
        output
    }
}

/// IsValidDuration.
fn is_valid(amounts: &Amounts) -> bool {
    let has_one_sign = amounts.iter().all(|&it| it >= 0) || amounts.iter().all(|&it| it <= 0);
    let is_time_in_range =
        nanoseconds_from(amounts, DAYS).is_some_and(|it| it.unsigned_abs() < (1 << 53) * 1_000_000_000);
    has_one_sign && is_time_in_range && amounts[..DAYS].iter().all(|it| it.unsigned_abs() < 1 << 32)
}

/// ToDurationRecord.
fn read_amounts(cx: &mut Realm, value: Value) -> Result<Amounts> {
    let mut amounts = Amounts::default();
    let known = Hook::DurationAmounts.call_if_linked(cx, value, &[]).transpose()?;
    if let Some(list) = known.and_then(Value::as_object) {
        for (amount, value) in amounts.iter_mut().zip(list.dense_elements()) {
            *amount = value.as_number().unwrap_or_default() as i128;
        }
        return Ok(amounts);
    }
    if value.is_string() {
        return Err(cx.range_error("A duration as text needs Temporal, which the program does not name"));
    }
    let bag = require_object(cx, value, "Intl.DurationFormat.prototype.format")?;
    let mut alphabetical: [usize; UNITS.len()] = std::array::from_fn(|index| index);
    alphabetical.sort_unstable_by_key(|&index| UNITS[index].0);
    let mut has_any = false;
    for index in alphabetical {
        let Some(amount) = bag.get(cx, UNITS[index].0)?.defined() else { continue };
        let amount = amount.to_number(cx)?;
        if amount.fract() != 0.0 {
            return Err(cx.range_error(format!("The {} of a duration must be an integer", UNITS[index].0)));
        }
        (amounts[index], has_any) = (amount as i128, true);
    }
    match (has_any, is_valid(&amounts)) {
        (false, _) => Err(cx.type_error("A duration needs at least one unit")),
        (_, false) => Err(cx.range_error("The duration is too long, or has both signs")),
        _ => Ok(amounts),
    }
}

fn format(cx: &mut Realm, this: Value, args: Args) -> Result<Output> {
    let this = service::this_service::<DurationFormat>(cx, this)?;
    read_amounts(cx, args.get(0)).map(|amounts| this.format(&amounts))
}

pub fn to_locale_string(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let format = service::for_method(cx, args, DurationFormat::new)?;
    format.format(&read_amounts(cx, this)?).into_text(cx)
}
