//! Writes two numbers as a range.

use super::writing::Percent;
use super::{Amount, NumberFormat};
use crate::output::{Kind, Label, Output, Part};

/// ICU4X lacks these. The table has the widely used locales that differ from the root.
const SEPARATORS: &[(&str, &str)] = &[
    ("pt-PT ro", " - "),
    ("bg bs hr sk", " – "),
    ("ca da es eu fil it nl th vi zh", "-"),
    ("ja", "～"),
    ("ko", "~"),
];

/// What comes before the number, the number, and what follows it.
fn split<'a>(parts: &'a [Part<'a>]) -> [&'a [Part<'a>]; 3] {
    let is_in_number = |part: &Part| {
        !matches!(
            part.kind,
            Kind::Literal
                | Kind::Currency
                | Kind::Unit
                | Kind::PercentSign
                | Kind::MinusSign
                | Kind::PlusSign
        )
    };
    let start = parts.iter().position(is_in_number).unwrap_or(0);
    let end = parts.iter().rposition(is_in_number).map_or(start, |last| last + 1);
    [&parts[..start], &parts[start..end], &parts[end..]]
}

/// PartitionNumberRangePattern.
pub fn format(format: &NumberFormat, ends: [Amount; 2]) -> Output {
    let [start, end] = ends.map(|amount| format.format(amount));
    let mut output = Output::new();
    output.label = Label::Shared;
    if start == end {
        let Percent(symbols) = Percent::new(&format.locale.data, &format.numerals);
        output.push_trimmed(Kind::ApproximatelySign, &symbols.get().approximately_sign);
        output.extend(start.parts(), Some(Label::Shared));
        return output;
    }
    let (first, second) = (Vec::from_iter(start.parts()), Vec::from_iter(end.parts()));
    let ([before, low, after], [other_before, high, other_after]) = (split(&first), split(&second));
    // Units differ only in their plural form, and the range takes that of its end. One character is not worth sharing.
    let are_alike =
        |a: &[Part], b: &[Part]| a.iter().map(|part| part.kind).eq(b.iter().map(|part| part.kind));
    let affixes = || before.iter().chain(after);
    let is_long = affixes().flat_map(|part| part.text.chars()).count() > 1
        || affixes().any(|part| part.kind == Kind::Unit);
    let shares = is_long && are_alike(before, other_before) && are_alike(after, other_after);
    let [before, low, high, after] =
        if shares { [other_before, low, high, other_after] } else { [&[], &first[..], &second[..], &[]] };

    let separator = format.locale.pick(SEPARATORS).unwrap_or("–");
    let is_bare = |parts: &[Part]| {
        parts.iter().all(|it| {
            matches!(it.kind, Kind::Integer | Kind::Group | Kind::Decimal | Kind::Fraction | Kind::Infinity)
        })
    };
    let space = if is_bare(low) || separator.starts_with(' ') { "" } else { " " };
    output.extend(before.iter().copied(), Some(Label::Shared));
    output.extend(low.iter().copied(), Some(Label::Start));
    output.label = Label::Shared;
    output.push(Kind::Literal, &[space, separator, space].concat());
    output.extend(high.iter().copied(), Some(Label::End));
    output.extend(after.iter().copied(), Some(Label::Shared));
    output
}
