//! Writes two moments as a range, with the fields that they share only once.

use icu_datetime::provider::Baked;
use icu_datetime::provider::range_patterns::{
    DateGreatestDifferenceField as DateField, DatetimePatternsRangeDateGregorianV1,
    DatetimePatternsRangeGlueV1, DatetimePatternsRangeTimeV1, RangePatternInfo,
    TimeGreatestDifferenceField as TimeField,
};
use jsmelt_builtins::support::*;

use super::calendar::Calendar;
use super::moment::Moment;
use super::pattern::{Item, Pattern, Symbol};
use super::request::Request;
use super::selection::Customs;
use super::writer::Writer;
use crate::data;
use crate::output::{Label, Output};

enum Difference {
    Date(DateField),
    Time(TimeField),
    Seconds,
}

fn greatest_difference([start, end]: &[Moment; 2]) -> Difference {
    let era = |moment: &Moment| moment.year.era().map(|year| year.era);
    match () {
        () if era(start) != era(end) => Difference::Date(DateField::Era),
        () if start.year.extended_year() != end.year.extended_year() => Difference::Date(DateField::Year),
        () if start.month.ordinal != end.month.ordinal => Difference::Date(DateField::Month),
        () if start.day != end.day => Difference::Date(DateField::Day),
        () if start.hour() / 12 != end.hour() / 12 => Difference::Time(TimeField::DayPeriodA),
        () if start.hour() != end.hour() => Difference::Time(TimeField::Hour),
        () if start.minute() != end.minute() => Difference::Time(TimeField::Minute),
        () => Difference::Seconds,
    }
}

/// The pattern twice over.
fn doubled(customs: &Customs, single: &Pattern) -> Pattern {
    let glue = data::load_or_usual::<DatetimePatternsRangeGlueV1, _>(|| Baked, &customs.locale.data, "");
    Pattern::glued(glue.get(), &[single, single])
}

/// The first of the locale's patterns that has the same fields as `single`, at least as wide.
fn fitting<'a>(
    customs: &Customs,
    single: &Pattern,
    candidates: impl Iterator<Item = RangePatternInfo<'a>>,
) -> Pattern {
    let is_within = |a: &Pattern, b: &Pattern| {
        a.0.iter().filter_map(Item::symbol).all(|symbol| b.position(symbol).is_some())
    };
    let mut patterns = candidates.map(|candidate| match candidate {
        RangePatternInfo::Symmetric(half) => doubled(customs, &Pattern::from_icu(half.items.iter())),
        RangePatternInfo::FullRange(whole) => Pattern::from_icu(whole.items.iter()),
    });
    let fits = |it: &Pattern| {
        is_within(it, single)
            && is_within(single, it)
            && it.has_month_in_words() == single.has_month_in_words()
    };
    let Some(mut pattern) = patterns.find(fits) else { return doubled(customs, single) };
    for item in &single.0 {
        if let Item::Field { symbol, width: width @ 2.., .. } = *item {
            pattern.set_width(symbol, Some(width));
        }
    }
    pattern
}

/// A pattern in which the fields that differ come twice.
fn range_pattern(customs: &Customs, request: &Request, single: &Pattern, difference: Difference) -> Pattern {
    let locale = &customs.locale.data;
    let is_gregorian = matches!(customs.calendar, Calendar::Gregorian | Calendar::Iso);
    match difference {
        Difference::Date(field) if !request.has_time() && is_gregorian => {
            let all =
                data::load::<DatetimePatternsRangeDateGregorianV1>(Baked, locale, &request.date_skeleton());
            let forms = all.iter().flat_map(|all| all.get().elements.iter());
            fitting(customs, single, forms.filter_map(|form| Some(form.get_date_pattern(field)?.into())))
        }
        Difference::Date(_) => doubled(customs, single),
        Difference::Time(_) | Difference::Seconds => {
            let time = customs.select_time(request);
            let all = data::load::<DatetimePatternsRangeTimeV1>(Baked, locale, customs.time_skeleton());
            let forms = all.iter().flat_map(|all| all.get().elements.iter());
            let field = if let Difference::Time(field) = difference { Some(field) } else { None };
            let times =
                fitting(customs, &time, forms.filter_map(|form| Some(form.get_time_pattern(field?)?.into())));
            // No language says "on Monday at 9 – 11".
            let plain = Request { month: None, date_style: None, ..*request };
            customs.join(&plain, &times, &customs.select_date(request), request.zone.is_some())
        }
    }
}

/// The start reaches from the first to the last of the first occurrences of the fields that come twice, and the end
/// likewise. Gives the pattern's pieces, each with its label and whether it shows the end.
fn pieces(pattern: &Pattern) -> Vec<(Pattern, Label, bool)> {
    let items = &pattern.0;
    let recurs_in = |index: usize, others: &[Item]| {
        items[index]
            .symbol()
            .is_some_and(|symbol: Symbol| others.iter().any(|other| other.symbol() == Some(symbol)))
    };
    let span = |is_inside: &dyn Fn(&usize) -> bool| {
        Some((0..items.len()).find(is_inside)?..(0..items.len()).rfind(is_inside)? + 1)
    };
    let start = span(&|&index| recurs_in(index, &items[index + 1..]));
    let end = span(&|&index| recurs_in(index, &items[..index]));
    let Some((start, end)) = start.zip(end).filter(|(start, end)| start.end <= end.start) else {
        return vec![(pattern.clone(), Label::Shared, false)];
    };
    let ranges = [
        (0..start.start, Label::Shared, false),
        (start.clone(), Label::Start, false),
        (start.end..end.start, Label::Shared, false),
        (end.clone(), Label::End, true),
        (end.end..items.len(), Label::Shared, true),
    ];
    ranges.map(|(range, label, is_end)| (Pattern(items[range].to_vec()), label, is_end)).into()
}

/// PartitionDateTimeRangePattern.
pub fn format(cx: &mut Realm, customs: &Customs, single: &Writer, ends: &[Moment; 2]) -> Result<Output> {
    let [start, end] = ends.each_ref().map(|moment| {
        let mut output = Output::new();
        output.label = Label::Shared;
        single.write(&mut output, customs, moment);
        output
    });
    if start == end {
        return Ok(start);
    }
    let pattern = range_pattern(customs, &single.request, &single.pattern, greatest_difference(ends));
    let mut output = Output::new();
    for (piece, label, is_end) in pieces(&pattern) {
        output.label = label;
        Writer::new(cx, customs, single.request, piece)?.write(
            &mut output,
            customs,
            &ends[usize::from(is_end)],
        );
    }
    Ok(output)
}
