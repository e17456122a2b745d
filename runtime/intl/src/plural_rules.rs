//! `Intl.PluralRules`.

use icu_plurals::{PluralCategory, PluralRulesWithRanges};
use jsmelt_builtins::support::*;

use crate::locale::{Requested, Resolved, supported_locales_of};
use crate::number::{Amount, CompactDisplay, Digits, Notation, Rounded, Scale};
use crate::options::{Options, Record, array_of_texts};
use crate::service::{self, Service};

choices! {
    PluralType { Cardinal = "cardinal", Ordinal = "ordinal" }
}

const CATEGORIES: [(PluralCategory, &str); 6] = [
    (PluralCategory::Zero, "zero"),
    (PluralCategory::One, "one"),
    (PluralCategory::Two, "two"),
    (PluralCategory::Few, "few"),
    (PluralCategory::Many, "many"),
    (PluralCategory::Other, "other"),
];

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "PluralRules",
    0,
    service::construct::<PluralRules>,
    &PROTOTYPE,
    &[method("supportedLocalesOf", 1, supported_locales_of)]
);

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("resolvedOptions", 0, service::resolved_options::<PluralRules>),
    method("select", 1, select),
    method("selectRange", 2, select_range),
    tag(PluralRules::NAME),
]);

struct PluralRules {
    locale: Resolved,
    kind: PluralType,
    scale: Scale,
    digits: Digits,
    rules: PluralRulesWithRanges<icu_plurals::PluralRules>,
}

impl Service for PluralRules {
    const NAME: &'static str = "Intl.PluralRules";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn new(cx: &mut Realm, locales: Value, options: Value) -> Result<Self> {
        let requested = Requested::read(cx, locales)?;
        let options = Options::coerced(cx, options)?;
        options.check_matcher(cx)?;
        let kind = options.choice_or_default(cx, "type")?;
        let notation: Notation = options.choice_or_default(cx, "notation")?;
        let display: CompactDisplay = options.choice_or_default(cx, "compactDisplay")?;
        let digits = Digits::read(cx, options, 0..=3, notation)?;
        let locale = requested.resolve();
        let make = match kind {
            PluralType::Cardinal => PluralRulesWithRanges::try_new_cardinal,
            PluralType::Ordinal => PluralRulesWithRanges::try_new_ordinal,
        };
        let rules = make((&locale.locale.id).into()).map_err(|cause| cx.range_error(cause.to_string()))?;
        Ok(PluralRules {
            scale: Scale::new(&locale.data, "", notation, display),
            locale,
            kind,
            digits,
            rules,
        })
    }

    fn describe(&self, record: &mut Record) {
        record.text("locale", &self.locale.tag());
        record.choice("type", self.kind);
        self.scale.describe(record);
        self.digits.describe_counts(record);
        let has = |category| self.rules.rules().categories().any(|own| own == category);
        let names = CATEGORIES.iter().filter(|row| has(row.0)).map(|row| row.1);
        let names = array_of_texts(record.cx, names).unwrap_or_default();
        record.value("pluralCategories", names);
        self.digits.describe_rounding(record);
    }
}

impl PluralRules {
    fn round(&self, amount: Amount) -> Option<Rounded> {
        let Amount::Finite(value) = amount else { return None };
        Some(self.scale.round(value, &self.digits))
    }

    fn category(&self, rounded: Option<&Rounded>) -> PluralCategory {
        rounded.map_or(PluralCategory::Other, |it| self.rules.rules().category_for(self.scale.operands(it)))
    }
}

fn name_of(cx: &mut Realm, category: PluralCategory) -> Value {
    let name = CATEGORIES.iter().find(|row| row.0 == category).map_or("other", |row| row.1);
    cx.static_string(name).into()
}

fn select(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let rules = service::this_service::<PluralRules>(cx, this)?;
    let rounded = rules.round(Amount::read(cx, args.get(0))?);
    Ok(name_of(cx, rules.category(rounded.as_ref())))
}

fn select_range(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let rules = service::this_service::<PluralRules>(cx, this)?;
    let [start, end] = Amount::read_range(cx, args)?.map(|amount| rules.round(amount));
    let (first, last) = (rules.category(start.as_ref()), rules.category(end.as_ref()));
    Ok(name_of(cx, if start == end { first } else { rules.rules.resolve_range(first, last) }))
}
