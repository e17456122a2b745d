//! `Temporal.PlainMonthDay`.

use jsmelt_builtins::support::*;
use temporal_rs::PlainMonthDay;
use temporal_rs::options::Overflow;
use temporal_rs::parsed_intermediates::ParsedDate;

use crate::binding::*;
use crate::fields::{self, DATE, Fields, YEAR, integer};
use crate::options::{Options, overflow};

type This = PlainMonthDay;

pub static CONSTRUCTOR: Intrinsic =
    constructor!("PlainMonthDay", 2, new, &PROTOTYPE, &[method("from", 1, from::<This>)]);

static PROTOTYPE: Intrinsic = namespace(members![[equals text]
    field!("calendarId", calendar),
    field!("monthCode", month_code),
    field!("day", day),
    bound!("with", 1, |cx, this, args| {
        let changes = Fields::read_changes(cx, args.get(0), this.calendar(), DATE)?;
        this.with(changes.date, Some(overflow(cx, args.get(1))?))
    }),
    bound!("toPlainDate", 1, |cx, this, args| {
        let bag = require_object(cx, args.get(0), "toPlainDate")?;
        this.to_plain_date(Some(Fields::read(cx, bag, this.calendar(), YEAR)?.date))
    }),
]);

impl TemporalType for PlainMonthDay {
    const NAME: &'static str = "Temporal.PlainMonthDay";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn convert(cx: &mut Realm, item: Value, options: Value) -> Result<Self> {
        let result = match (unwrap(cx, item), item.as_object()) {
            (Some(own), _) => Ok(own),
            (None, None) => {
                PlainMonthDay::from_parsed(parse(cx, item, Self::NAME, ParsedDate::month_day_from_utf8)?)
            }
            (None, Some(bag)) => {
                let partial = Fields::read_with_calendar(cx, bag, DATE)?.partial_date();
                return PlainMonthDay::from_partial(partial, Some(overflow(cx, options)?)).or_throw(cx);
            }
        };
        overflow(cx, options)?;
        result.or_throw(cx)
    }
}

fn new(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    construct(cx, |cx| {
        let (month, day) = (integer(cx, args.get(0))? as u8, integer(cx, args.get(1))? as u8);
        let calendar = fields::calendar_argument(cx, args.get(2))?;
        let year = args.get(3).defined().map(|year| integer(cx, year)).transpose()?;
        Ok(PlainMonthDay::new_with_overflow(
            month,
            day,
            calendar,
            Overflow::Reject,
            year.map(|year| year as i32),
        ))
    })
}

fn to_text(cx: &mut Realm, day: &This, options: Options) -> Result<String> {
    Ok(day.to_ixdtf_string(options.calendar_name(cx)?))
}
