//! Running a pattern, and turning a match into what scripts see.

use std::ops::Range;
use std::rc::Rc;

use super::machine::{Halt, Scratch, UNSET};
use super::pattern::Pattern;
use super::{PROTOTYPE, RegExp};
use crate::support::*;
use crate::text;
use jsmelt_ir::regex::flags::Flags;

pub static EXEC: Intrinsic = function!("exec", 1, |cx, this, args| {
    let (regexp, subject) = (receiver::<RegExp>(cx, this, "RegExp")?, args.get(0).to_string(cx)?);
    Ok(built_in_exec(cx, regexp, subject)?.map_or(Value::NULL, Value::from))
});

/// The realm's last successful match, and the buffers for the next.
#[derive(Default)]
pub struct Matcher {
    pub subject: Option<JsString>,
    /// `RegExp.input`, which a script can also set.
    pub input: Option<JsString>,
    /// The start and end of each group.
    pub bounds: Vec<u32>,
    scratch: Option<Box<Scratch>>,
    /// The last Latin-1 subject that regress needed as UTF-16, so that a loop of matches copies it once.
    widened: Option<JsString>,
    widened_units: Rc<[u16]>,
    /// An array with the named properties of a result.
    result_model: Option<List>,
}

trace_fields!(Matcher: subject, input, widened, result_model);

impl Matcher {
    pub fn record(&mut self, subject: JsString, bounds: &[u32]) {
        (self.subject, self.input) = (Some(subject), Some(subject));
        self.bounds.clear();
        self.bounds.extend_from_slice(bounds);
    }

    fn widen(&mut self, subject: JsString, units: Units) -> Rc<[u16]> {
        if self.widened.replace(subject) != Some(subject) {
            self.widened_units = units.iter().collect();
        }
        self.widened_units.clone()
    }
}

pub fn group_range(bounds: &[u32], group: usize) -> Option<Range<usize>> {
    match *bounds.get(2 * group..2 * group + 2)? {
        [start, end] if end != UNSET && start <= end => Some(start as usize..end as usize),
        _ => None,
    }
}

/// Returns the whole match, and leaves its groups in the [`Matcher`].
#[inline]
pub fn find(
    cx: &mut Realm,
    pattern: &Pattern,
    subject: JsString,
    start: usize,
    sticky: bool,
) -> Result<Option<Range<usize>>> {
    let candidate = pattern.first_candidate(subject.units(cx), start, sticky);
    candidate.map_or(Ok(None), |start| search(cx, pattern, subject, start, sticky))
}

#[inline(never)]
fn search(
    cx: &mut Realm,
    pattern: &Pattern,
    subject: JsString,
    start: usize,
    sticky: bool,
) -> Result<Option<Range<usize>>> {
    let (units, matcher) = (subject.units(cx), cx.state::<Matcher>());
    let mut scratch = matcher.scratch.take().unwrap_or_default();
    let widened = pattern.needs_widening(units).then(|| matcher.widen(subject, units));
    let mut stopped = None;
    let mut should_stop = || cx.tick().map_err(|throw| stopped = Some(throw)).is_err();
    let outcome = pattern.find(
        widened.as_deref().map_or(units, Units::Utf16),
        start,
        sticky,
        &mut scratch,
        &mut should_stop,
    );
    let found = match (outcome, stopped) {
        (Ok(found), _) => found,
        (Err(Halt::Interrupted), Some(throw)) => return Err(throw),
        (Err(_), _) => return Err(cx.range_error("Maximum call stack size exceeded")),
    };
    let matcher = cx.state::<Matcher>();
    if found {
        (matcher.subject, matcher.input) = (Some(subject), Some(subject));
        std::mem::swap(&mut matcher.bounds, &mut scratch.registers);
        matcher.bounds.truncate(2 * pattern.group_count);
    }
    matcher.scratch = Some(scratch);
    Ok(group_range(&matcher.bounds, 0).filter(|_| found))
}

/// AdvanceStringIndex.
pub fn advance(cx: &mut Realm, subject: JsString, index: usize, by_code_points: bool) -> usize {
    index
        + by_code_points
            .then(|| text::code_point_at(subject.units(cx), index))
            .flatten()
            .map_or(1, |(_, width)| width)
}

/// The pattern of a regular expression whose methods and flags are all the built-in ones, and whose
/// `lastIndex` is a plain number. Nothing that `exec` does with such a one can run a script.
#[inline]
pub fn untouched(cx: &mut Realm, object: Object) -> Option<Rc<Pattern>> {
    let prototype = cx.intrinsic(&PROTOTYPE);
    let is_plain = object.named_property_count() == 1
        && object.stored_prototype() == Some(prototype)
        && prototype.is_pristine();
    let regexp =
        object.downcast::<RegExp>().filter(|&regexp| is_plain && stored_last_index(regexp).is_number())?;
    Some(RegExp::pattern(regexp, cx).clone())
}

/// `lastIndex` is the first property, and can never be deleted or become an accessor.
#[inline]
fn stored_last_index(regexp: Instance<RegExp>) -> Value {
    regexp.object().first_slot().unwrap_or_default()
}

pub fn last_index(cx: &mut Realm, object: Object) -> Result<usize> {
    Ok(object.get(cx, "lastIndex")?.to_length(cx)? as usize)
}

/// RegExpBuiltinExec without its result array. Returns the pattern if it matched.
pub fn run(cx: &mut Realm, regexp: Instance<RegExp>, subject: JsString) -> Result<Option<Rc<Pattern>>> {
    let stated = stored_last_index(regexp);
    let stated =
        stated.as_int().map_or_else(|| stated.to_length(cx), |index| Ok(index.max(0) as u64))? as usize;
    let pattern = RegExp::pattern(regexp, cx).clone();
    let resumes = pattern.flags.has(Flags::GLOBAL | Flags::STICKY);
    let found =
        find(cx, &pattern, subject, if resumes { stated } else { 0 }, pattern.flags.has(Flags::STICKY))?;
    if resumes {
        regexp.object().set(cx, "lastIndex", found.as_ref().map_or(0, |found| found.end))?;
    }
    Ok(found.map(|_| pattern))
}

/// Adds to a list what `convert` makes of each group of the last match, or `undefined`.
#[inline]
fn map_groups(cx: &mut Realm, list: List, convert: impl Fn(&mut Realm, Range<usize>) -> Value) -> List {
    let bounds = std::mem::take(&mut cx.state::<Matcher>().bounds);
    for group in 0..bounds.len() / 2 {
        let value = group_range(&bounds, group).map_or(Value::UNDEFINED, |range| convert(cx, range));
        list.push(cx, value);
    }
    cx.state::<Matcher>().bounds = bounds;
    list
}

fn add_captures(cx: &mut Realm, list: List, subject: JsString) -> List {
    map_groups(cx, list, |cx, range| subject.substring(cx, range).into())
}

/// The text of each group of the last match, with room for `spare` more values.
pub fn captures(cx: &mut Realm, subject: JsString, spare: usize) -> List {
    let count = cx.state::<Matcher>().bounds.len() / 2;
    let list = cx.list_with_capacity(count + spare);
    add_captures(cx, list, subject)
}

#[cold]
fn new_result_model(cx: &mut Realm) -> List {
    let model = cx.new_list();
    for name in ["index", "input", "groups"] {
        add_field(cx, model.into_array(), name, Value::UNDEFINED);
    }
    *cx.state::<Matcher>().result_model.insert(model)
}

/// The `groups` object for a list with a value for each group.
pub fn named_groups(cx: &mut Realm, pattern: &Pattern, values: List) -> Value {
    if pattern.names.is_empty() {
        return Value::UNDEFINED;
    }
    let groups = cx.new_object_with_prototype(None);
    for (name, group) in &pattern.names {
        let (key, value) = (cx.new_string(name).to_key(cx), values.get(*group).unwrap_or_default());
        // Of several groups with one name, at most one took part.
        if !value.is_undefined() || groups.peek(cx, key).is_none() {
            add_field(cx, groups, key, value);
        }
    }
    groups.into()
}

pub fn built_in_exec(cx: &mut Realm, regexp: Instance<RegExp>, subject: JsString) -> Result<Option<Object>> {
    let Some(pattern) = run(cx, regexp, subject)? else { return Ok(None) };
    let model = cx.state::<Matcher>().result_model.unwrap_or_else(|| new_result_model(cx));
    let named = [cx.state::<Matcher>().bounds[0].into(), subject.into(), Value::UNDEFINED];
    let captures = cx.list_like(model, named, pattern.group_count);
    let result = add_captures(cx, captures, subject).into_array();
    if let Some(groups) = named_groups(cx, &pattern, captures).defined() {
        add_field(cx, result, "groups", groups);
    }
    if pattern.flags.has(Flags::HAS_INDICES) {
        let indices = cx.list_with_capacity(pattern.group_count);
        map_groups(cx, indices, |cx, range| cx.new_array(&[range.start.into(), range.end.into()]).into());
        let groups = named_groups(cx, &pattern, indices);
        add_field(cx, indices.into_array(), "groups", groups);
        add_field(cx, result, "indices", indices.into());
    }
    Ok(Some(result))
}

/// RegExpExec, which calls the object's own `exec`.
pub fn exec(cx: &mut Realm, object: Object, subject: JsString) -> Result<Option<Object>> {
    cx.tick()?;
    let method = object.get(cx, "exec")?;
    if !method.is_callable() {
        let regexp = receiver(cx, object.into(), "RegExp")?;
        return built_in_exec(cx, regexp, subject);
    }
    match method.call(cx, object.into(), &[subject.into()])? {
        result if result.is_object() || result.is_null() => Ok(result.as_object()),
        other => Err(complain(cx, "The result of exec, ", other, ", is not an object or null")),
    }
}

/// The receiver and the subject of a generic method.
pub fn operands(cx: &mut Realm, this: Value, args: Args) -> Result<(Object, JsString)> {
    Ok((this.as_object().ok_or_else(|| incompatible(cx, this, "RegExp"))?, args.get(0).to_string(cx)?))
}

pub fn test(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (object, subject) = operands(cx, this, args)?;
    Ok(match untouched(cx, object).and(object.downcast()) {
        Some(regexp) => run(cx, regexp, subject)?.is_some(),
        None => exec(cx, object, subject)?.is_some(),
    }
    .into())
}
