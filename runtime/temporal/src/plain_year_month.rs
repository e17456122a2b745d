//! `Temporal.PlainYearMonth`.

use jsmelt_builtins::support::*;
use temporal_rs::PlainYearMonth;
use temporal_rs::parsed_intermediates::ParsedDate;
use temporal_rs::partial::PartialYearMonth;

use crate::binding::*;
use crate::fields::{self, DAY, Fields, MONTH, YEAR, integer};
use crate::options::{Options, overflow};

type This = PlainYearMonth;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "PlainYearMonth",
    2,
    new,
    &PROTOTYPE,
    &[
        method("from", 1, from::<This>),
        method("compare", 2, |cx, _, args| compare(cx, args, This::compare_iso)),
    ]
);

static PROTOTYPE: Intrinsic = namespace(members![[month calendar_arithmetic difference equals text]
    bound!("with", 1, |cx, this, args| {
        let changes = Fields::read_changes(cx, args.get(0), this.calendar(), YEAR | MONTH)?;
        this.with(changes.date.into(), Some(overflow(cx, args.get(1))?))
    }),
    bound!("toPlainDate", 1, |cx, this, args| {
        let bag = require_object(cx, args.get(0), "toPlainDate")?;
        this.to_plain_date(Some(Fields::read(cx, bag, this.calendar(), DAY)?.date))
    }),
]);

impl TemporalType for PlainYearMonth {
    const NAME: &'static str = "Temporal.PlainYearMonth";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn convert(cx: &mut Realm, item: Value, options: Value) -> Result<Self> {
        if let Some(own) = unwrap(cx, item) {
            return overflow(cx, options).map(|_| own);
        }
        if let Some(bag) = item.as_object() {
            let fields = Fields::read_with_calendar(cx, bag, YEAR | MONTH)?;
            let partial = PartialYearMonth { calendar_fields: fields.date.into(), calendar: fields.calendar };
            return PlainYearMonth::from_partial(partial, Some(overflow(cx, options)?)).or_throw(cx);
        }
        let parsed = parse(cx, item, Self::NAME, ParsedDate::year_month_from_utf8)?;
        overflow(cx, options)?;
        PlainYearMonth::from_parsed(parsed).or_throw(cx)
    }
}

fn new(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    construct(cx, |cx| {
        let (year, month) = (integer(cx, args.get(0))? as i32, integer(cx, args.get(1))? as u8);
        let calendar = fields::calendar_argument(cx, args.get(2))?;
        let day = args.get(3).defined().map_or(Ok(1.0), |day| integer(cx, day))?;
        Ok(PlainYearMonth::try_new(year, month, Some(day as u8), calendar))
    })
}

fn to_text(cx: &mut Realm, month: &This, options: Options) -> Result<String> {
    Ok(month.to_ixdtf_string(options.calendar_name(cx)?))
}
