//! `Intl.NumberFormat`, and the `toLocaleString` of numbers and BigInts.

mod amount;
pub mod currency;
mod digits;
mod numerals;
mod range;
mod scale;
pub mod unit;
mod writing;

use std::cell::OnceCell;

use icu_plurals::PluralRules;
use jsmelt_builtins::support::*;

pub use self::amount::Amount;
use self::currency::{Currency, CurrencyOptions};
pub use self::digits::Digits;
pub use self::numerals::{NUMBERING_SYSTEMS, Numerals, usual_numbering_system};
pub use self::scale::{CompactDisplay, Notation, Rounded, Scale};
use self::unit::Unit;
use self::writing::Percent;
use crate::locale::{Requested, Resolved, supported_locales_of};
use crate::options::{Choice, Options, Record, Width, out_of_range};
use crate::output::Output;
use crate::parts::linked;
use crate::service::{self, Service};

choices! {
    StyleName { Decimal = "decimal", Percent = "percent", Currency = "currency", Unit = "unit" }
    Grouping { Auto = "auto", Always = "always", Min2 = "min2", Never = "false" }
    SignDisplay { Auto = "auto", Never = "never", Always = "always", ExceptZero = "exceptZero", Negative = "negative" }
}

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "NumberFormat",
    0,
    |cx, this, args| service::create_or_chain::<NumberFormat>(cx, &CONSTRUCTOR, this, args),
    &PROTOTYPE,
    &[method("supportedLocalesOf", 1, supported_locales_of)]
);

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("resolvedOptions", 0, |cx, this, args| {
        unchain(cx, this).and_then(|this| service::resolved_options::<NumberFormat>(cx, this, args))
    }),
    method("formatToParts", 1, |cx, this, args| {
        service::this_service::<NumberFormat>(cx, this)?.format(Amount::read(cx, args.get(0))?).into_parts(cx)
    }),
    getter("format", |cx, this, _| {
        unchain(cx, this).and_then(|this| service::bound::<NumberFormat>(cx, this, 1, format))
    }),
    method("formatRange", 2, |cx, this, args| format_range(cx, this, args)?.into_text(cx)),
    method("formatRangeToParts", 2, |cx, this, args| format_range(cx, this, args)?.into_parts(cx)),
    tag(NumberFormat::NAME),
]);

pub enum Style {
    Decimal,
    Percent(Percent),
    Currency(Currency),
    Unit(Unit),
}

pub struct NumberFormat {
    pub locale: Resolved,
    pub numerals: Numerals,
    pub style: Style,
    pub digits: Digits,
    pub grouping: Grouping,
    pub sign_display: SignDisplay,
    scale: Scale,
    plurals: OnceCell<PluralRules>,
}

impl NumberFormat {
    /// With every option at its default.
    pub fn plain(locale: Resolved, numerals: Numerals) -> NumberFormat {
        NumberFormat {
            locale,
            numerals,
            style: Style::Decimal,
            digits: Digits::with_fraction(0..=3),
            grouping: Grouping::Auto,
            sign_display: SignDisplay::Auto,
            scale: Scale::Standard,
            plurals: OnceCell::new(),
        }
    }

    pub fn plurals(&self) -> &PluralRules {
        self.plurals.get_or_init(|| {
            PluralRules::try_new_cardinal((&self.locale.locale.id).into())
                .expect("the root locale has plural rules")
        })
    }
}

/// GetBooleanOrStringNumberFormatOption. The words `true` and `false` stand for the default.
fn read_grouping(cx: &mut Realm, options: Options) -> Result<Option<Grouping>> {
    let text = match options.get(cx, "useGrouping")? {
        None => return Ok(None),
        Some(value) if value == Value::TRUE => return Ok(Some(Grouping::Always)),
        Some(value) if !value.to_boolean() => return Ok(Some(Grouping::Never)),
        Some(value) => value.to_rust_string(cx)?,
    };
    match text.as_str() {
        "true" | "false" => Ok(None),
        name => Grouping::named(name).map(Some).ok_or_else(|| out_of_range(cx, "useGrouping", name)),
    }
}

/// SetNumberFormatUnitOptions.
fn read_style(cx: &mut Realm, options: Options, locale: &Resolved, numerals: &Numerals) -> Result<Style> {
    let name: StyleName = options.choice_or_default(cx, "style")?;
    let code = options.parsed(cx, "currency", currency::parse_code)?;
    if name == StyleName::Currency && code.is_none() {
        return Err(cx.type_error("Currency code is required with currency style."));
    }
    let (display, sign) =
        (options.choice_or_default(cx, "currencyDisplay")?, options.choice_or_default(cx, "currencySign")?);
    let unit = options.parsed(cx, "unit", |name| unit::is_well_formed(name).then(|| name.to_owned()))?;
    if name == StyleName::Unit && unit.is_none() {
        return Err(cx.type_error("Unit is required with unit style."));
    }
    let width = options.choice(cx, "unitDisplay")?.unwrap_or(Width::Short);
    Ok(match (name, code, unit) {
        (StyleName::Currency, Some(code), _) => {
            Style::Currency(Currency::new(cx, locale, numerals, CurrencyOptions { code, display, sign })?)
        }
        (StyleName::Unit, _, Some(unit)) => Style::Unit(linked(cx, |it| it.units)?(locale, &unit, width)),
        (StyleName::Percent, ..) => Style::Percent(Percent::new(&locale.data, numerals)),
        _ => Style::Decimal,
    })
}

impl Service for NumberFormat {
    const NAME: &'static str = "Intl.NumberFormat";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn new(cx: &mut Realm, locales: Value, options: Value) -> Result<Self> {
        let requested = Requested::read(cx, locales)?;
        let options = Options::coerced(cx, options)?;
        options.check_matcher(cx)?;
        let system = options.keyword(cx, "numberingSystem")?;
        let mut locale = requested.resolve();
        let numerals = Numerals::choose(&mut locale, system.as_deref());
        let style = read_style(cx, options, &locale, &numerals)?;
        let notation: Notation = options.choice_or_default(cx, "notation")?;
        let fraction = match &style {
            Style::Currency(currency) if notation == Notation::Standard => {
                currency.digits()..=currency.digits()
            }
            Style::Percent(_) => 0..=0,
            _ => 0..=3,
        };
        let digits = Digits::read(cx, options, fraction, notation)?;
        let display = options.choice_or_default(cx, "compactDisplay")?;
        let scale = Scale::new(&locale.data, numerals.attributes(), notation, display);
        let usual_grouping = if notation == Notation::Compact { Grouping::Min2 } else { Grouping::Auto };
        let grouping = read_grouping(cx, options)?.unwrap_or(usual_grouping);
        let sign_display = options.choice_or_default(cx, "signDisplay")?;
        Ok(NumberFormat {
            style,
            digits,
            scale,
            grouping,
            sign_display,
            ..NumberFormat::plain(locale, numerals)
        })
    }

    fn describe(&self, record: &mut Record) {
        record.text("locale", &self.locale.tag());
        record.text("numberingSystem", &self.numerals.system);
        match &self.style {
            Style::Decimal => record.choice("style", StyleName::Decimal),
            Style::Percent(_) => record.choice("style", StyleName::Percent),
            Style::Currency(Currency { options, .. }) => {
                record.choice("style", StyleName::Currency);
                record.text("currency", &options.code);
                record.choice("currencyDisplay", options.display);
                record.choice("currencySign", options.sign);
            }
            Style::Unit(unit) => {
                record.choice("style", StyleName::Unit);
                record.text("unit", &unit.name);
                record.choice("unitDisplay", unit.width);
            }
        }
        self.digits.describe_counts(record);
        match self.grouping {
            Grouping::Never => record.value("useGrouping", false),
            grouping => record.choice("useGrouping", grouping),
        }
        self.scale.describe(record);
        record.choice("signDisplay", self.sign_display);
        self.digits.describe_rounding(record);
    }
}

fn unchain(cx: &mut Realm, this: Value) -> Result<Value> {
    service::unchain::<NumberFormat>(cx, &CONSTRUCTOR, this)
}

fn format(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    service::captured_service::<NumberFormat>(cx)?.format(Amount::read(cx, args.get(0))?).into_text(cx)
}

fn format_range(cx: &mut Realm, this: Value, args: Args) -> Result<Output> {
    let this = service::this_service::<NumberFormat>(cx, this)?;
    Amount::read_range(cx, args).map(|ends| range::format(&this, ends))
}

/// The receiver is a number or a BigInt.
pub fn to_locale_string(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    service::for_method(cx, args, NumberFormat::new)?.format(Amount::read(cx, this)?).into_text(cx)
}
