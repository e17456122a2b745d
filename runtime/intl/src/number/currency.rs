//! Amounts of money.

use fixed_decimal::Sign;
use icu_experimental::dimension::provider::currency::essentials::CurrencyEssentialsV1;
use icu_experimental::dimension::provider::currency::extended::CurrencyExtendedDataV1;
use icu_experimental::dimension::provider::currency::fractions::CurrencyFractionsV1;
use icu_experimental::dimension::provider::currency::patterns::CurrencyPatternsDataV1;
use icu_experimental::dimension::provider::currency::symbols::CurrencySymbolsV1;
use icu_experimental::provider::Baked;
use icu_locale::DataLocale;
use icu_pattern::{DoublePlaceholderKey, DoublePlaceholderPattern, PatternItem};
use icu_provider::DataPayload;
use jsmelt_builtins::support::*;

use super::Numerals;
use super::writing::Figure;
use crate::data;
use crate::locale::Resolved;
use crate::output::{Kind, Output};
use crate::parts::linked;

choices! {
    CurrencyDisplay { Symbol = "symbol", NarrowSymbol = "narrowSymbol", Code = "code", Name = "name" }
    CurrencySign { Standard = "standard", Accounting = "accounting" }
}

pub type LoadSymbol = fn(&DataLocale, &Numerals, &CurrencyOptions) -> Wording;
pub type LoadName = fn(&DataLocale, &str) -> Wording;

pub struct CurrencyOptions {
    pub code: String,
    pub display: CurrencyDisplay,
    pub sign: CurrencySign,
}

pub enum Wording {
    /// Without a symbol, the code is one.
    Symbol(Option<DataPayload<CurrencySymbolsV1>>, DataPayload<CurrencyEssentialsV1>),
    Name(Option<DataPayload<CurrencyExtendedDataV1>>, DataPayload<CurrencyPatternsDataV1>),
}

pub struct Currency {
    pub options: CurrencyOptions,
    wording: Wording,
}

pub fn parse_code(text: &str) -> Option<String> {
    (text.len() == 3 && text.bytes().all(|it| it.is_ascii_alphabetic())).then(|| text.to_ascii_uppercase())
}

pub fn symbol(locale: &DataLocale, code: &str, is_narrow: bool) -> Option<DataPayload<CurrencySymbolsV1>> {
    let load = |width: &str| data::load(Baked, locale, &[width, code].join("/"));
    is_narrow.then(|| load("n")).flatten().or_else(|| load("s"))
}

pub fn load_symbol(locale: &DataLocale, numerals: &Numerals, options: &CurrencyOptions) -> Wording {
    let symbol = match options.display {
        CurrencyDisplay::Code => None,
        display => symbol(locale, &options.code, display == CurrencyDisplay::NarrowSymbol),
    };
    Wording::Symbol(symbol, data::load_or_usual(|| Baked, locale, numerals.attributes()))
}

pub fn load_name(locale: &DataLocale, code: &str) -> Wording {
    Wording::Name(data::load(Baked, locale, code), data::load_or_usual(|| Baked, locale, ""))
}

impl Currency {
    pub fn new(cx: &mut Realm, locale: &Resolved, numerals: &Numerals, options: CurrencyOptions) -> Result<Currency> {
        let wording = match options.display {
            CurrencyDisplay::Name => linked(cx, |it| it.currency_names)?(&locale.data, &options.code),
            _ => linked(cx, |it| it.currencies)?(&locale.data, numerals, &options),
        };
        Ok(Currency { options, wording })
    }

    /// CurrencyDigits.
    pub fn digits(&self) -> i16 {
        let table = data::load_or_usual::<CurrencyFractionsV1, _>(|| Baked, &DataLocale::default(), "");
        let known = icu_experimental::dimension::currency::CurrencyType::try_from_str(&self.options.code);
        known.map_or(2, |currency| table.get().resolve(currency).digits.into())
    }

    pub fn write(&self, output: &mut Output, figure: &Figure) {
        let code = self.options.code.as_str();
        let (symbol, patterns) = match &self.wording {
            Wording::Symbol(symbol, patterns) => (symbol.as_ref().map(DataPayload::get), patterns.get()),
            Wording::Name(names, patterns) => {
                let (operands, rules) = (figure.operands(), figure.format.plurals());
                let name = names.as_ref().map_or(code, |names| names.get().get(operands, rules));
                return fill(output, patterns.get().get(operands, rules), name, figure, Figure::write_signed);
            }
        };
        let (text, starts, ends) = symbol.map_or((code, true, true), |it| (it.as_str(), it.starts_with_letter(), it.ends_with_letter()));
        let (positive, negative) = match self.options.sign {
            CurrencySign::Standard => (patterns.get_positive(starts, ends), patterns.get_negative(starts, ends)),
            CurrencySign::Accounting => (patterns.get_positive_accounting(starts, ends), patterns.get_negative_accounting(starts, ends)),
        };
        // A plus sign goes where the minus sign would, and brackets have no such place.
        let has_sign = |pattern: &DoublePlaceholderPattern| pattern.iter().any(|it| matches!(it, PatternItem::Literal(text) if text.contains('-')));
        match negative.filter(|&it| figure.sign == Sign::Negative || (figure.sign == Sign::Positive && has_sign(it))) {
            Some(pattern) => fill(output, pattern, text, figure, Figure::write_unsigned),
            None => figure.with_sign(output, |output| fill(output, positive, text, figure, Figure::write_unsigned)),
        }
    }
}

fn fill<'a>(
    output: &mut Output,
    pattern: &DoublePlaceholderPattern,
    currency: &str,
    figure: &Figure<'a>,
    write_number: fn(&Figure<'a>, &mut Output),
) {
    for item in pattern.iter() {
        match item {
            PatternItem::Placeholder(DoublePlaceholderKey::Place0) => write_number(figure, output),
            PatternItem::Placeholder(_) => output.push(Kind::Currency, currency),
            PatternItem::Literal(text) => {
                for (index, piece) in text.split('-').enumerate() {
                    if index > 0 {
                        figure.with_sign(output, |_| {});
                    }
                    output.push(Kind::Literal, piece);
                }
            }
        }
    }
}
