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

pub type LoadSymbol = fn(&Resolved, &Numerals, &CurrencyOptions) -> Wording;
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

/// The currencies with a symbol that locales inherit.
const COMMON: &str = "AUD BRL CAD CNY EUR GBP HKD ILS INR JPY KRW MXN NZD PHP TWD USD VND XAF XCD XOF XPF";

#[derive(Clone, Copy)]
enum ByCode {
    Only(&'static str),
    AllBut(&'static str),
}

/// Those of them that widely used locales write as their code. ICU4X loses that, and gives the inherited symbol.
const BY_CODE: &[(&str, ByCode)] = &[
    ("de-CH", ByCode::Only("EUR PHP")),
    ("en-AU", ByCode::AllBut("AUD XPF")),
    ("es-419 es-PE", ByCode::AllBut("XPF")),
    ("es-AR es-CL es-CO", ByCode::AllBut("USD XPF")),
    ("es-MX", ByCode::AllBut("MXN XPF")),
    ("es-US", ByCode::AllBut("JPY USD XPF")),
    ("fr-CA", ByCode::AllBut("AUD BRL CAD CNY EUR GBP HKD JPY NZD USD")),
    ("ar da de el et fa he hi id ja ko lv pt ru th tr vi zh", ByCode::Only("PHP")),
    ("bg", ByCode::AllBut("EUR USD XAF XOF XPF")),
    ("ca", ByCode::Only("BRL CAD CNY MXN PHP USD XCD")),
    ("cs", ByCode::Only("ILS INR PHP VND")),
    ("es", ByCode::AllBut("EUR USD VND XPF")),
    ("fi", ByCode::AllBut("EUR GBP JPY USD XAF XOF")),
    ("fr", ByCode::Only("CNY HKD JPY PHP TWD XCD")),
    ("hr", ByCode::AllBut("EUR XAF XOF")),
    ("hu uk", ByCode::AllBut("JPY XAF XOF XPF")),
    ("it", ByCode::Only("BRL HKD INR JPY KRW MXN TWD USD VND")),
    ("lt", ByCode::AllBut("EUR")),
    ("ms", ByCode::Only("CAD MXN PHP USD")),
    ("nb no", ByCode::AllBut("EUR GBP XOF")),
    ("nl", ByCode::Only("PHP XPF")),
    ("pl", ByCode::AllBut("BRL EUR XAF XCD XOF XPF")),
    ("ro", ByCode::AllBut("XAF XOF XPF")),
    ("sk", ByCode::AllBut("EUR ILS MXN XAF XCD XOF XPF")),
    ("sl", ByCode::Only("AUD BRL CAD GBP MXN NZD PHP TWD XCD")),
    ("sr", ByCode::Only("AUD KRW NZD PHP VND")),
    ("sv", ByCode::AllBut("BRL CAD EUR ILS MXN USD XAF XCD XOF XPF")),
];

fn is_written_as_code(locale: &Resolved, code: &str) -> bool {
    match locale.pick(BY_CODE) {
        Some(ByCode::Only(codes)) => codes.contains(code),
        Some(ByCode::AllBut(codes)) => COMMON.contains(code) && !codes.contains(code),
        None => false,
    }
}

pub fn parse_code(text: &str) -> Option<String> {
    (text.len() == 3 && text.bytes().all(|it| it.is_ascii_alphabetic())).then(|| text.to_ascii_uppercase())
}

pub fn symbol(locale: &Resolved, code: &str, is_narrow: bool) -> Option<DataPayload<CurrencySymbolsV1>> {
    let load = |width: &str| data::load(Baked, &locale.data, &[width, code].join("/"));
    is_narrow.then(|| load("n")).flatten().or_else(|| load("s").filter(|_| !is_written_as_code(locale, code)))
}

pub fn load_symbol(locale: &Resolved, numerals: &Numerals, options: &CurrencyOptions) -> Wording {
    let symbol = match options.display {
        CurrencyDisplay::Code => None,
        display => symbol(locale, &options.code, display == CurrencyDisplay::NarrowSymbol),
    };
    Wording::Symbol(symbol, data::load_or_usual(|| Baked, &locale.data, numerals.attributes()))
}

pub fn load_name(locale: &DataLocale, code: &str) -> Wording {
    Wording::Name(data::load(Baked, locale, code), data::load_or_usual(|| Baked, locale, ""))
}

impl Currency {
    pub fn new(
        cx: &mut Realm,
        locale: &Resolved,
        numerals: &Numerals,
        options: CurrencyOptions,
    ) -> Result<Currency> {
        let wording = match options.display {
            CurrencyDisplay::Name => linked(cx, |it| it.currency_names)?(&locale.data, &options.code),
            _ => linked(cx, |it| it.currencies)?(locale, numerals, &options),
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
        let (text, starts, ends) = symbol
            .map_or((code, true, true), |it| (it.as_str(), it.starts_with_letter(), it.ends_with_letter()));
        let (positive, negative) = match self.options.sign {
            CurrencySign::Standard => {
                (patterns.get_positive(starts, ends), patterns.get_negative(starts, ends))
            }
            CurrencySign::Accounting => (
                patterns.get_positive_accounting(starts, ends),
                patterns.get_negative_accounting(starts, ends),
            ),
        };
        // A plus sign goes where the minus sign would, and brackets have no such place.
        let has_sign = |pattern: &DoublePlaceholderPattern| {
            pattern.iter().any(|it| matches!(it, PatternItem::Literal(text) if text.contains('-')))
        };
        match negative
            .filter(|&it| figure.sign == Sign::Negative || (figure.sign == Sign::Positive && has_sign(it)))
        {
            Some(pattern) => fill(output, pattern, text, figure, Figure::write_unsigned),
            None => figure
                .with_sign(output, |output| fill(output, positive, text, figure, Figure::write_unsigned)),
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
