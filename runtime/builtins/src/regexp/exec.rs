//! Running a pattern, and turning a match into what scripts see.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use jsmelt_core::Termination;
use jsmelt_regex::machine::{Halt, MOST_BYTES, Machine, UNSET};
use jsmelt_regex::{Flags, Regex, Unit};

use super::{PROTOTYPE, RegExp, model};
use crate::support::*;
use crate::text::with_slice;

const MOST_BOUNDS_KEPT: usize = 1 << 14;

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
    /// They start with the start and end of each group.
    pub bounds: Vec<u32>,
    pub group_count: usize,
    /// For the bounds of all the matches of a global pattern.
    all_bounds: Vec<u32>,
    machine: Machine,
    /// An array with the named properties of a result.
    result_model: Option<List>,
}

trace_fields!(Matcher: subject, input, result_model);

impl Matcher {
    #[inline(always)]
    fn ready(cx: &mut Realm) -> Result<&mut Matcher> {
        cx.tick()?;
        let (limits, alert) = ((cx.deadline(), cx.memory_limit()), Arc::as_ptr(cx.alert()));
        if Arc::as_ptr(&cx.state::<Matcher>().machine.alert) != alert {
            cx.state::<Matcher>().machine.alert = Arc::clone(cx.alert());
        }
        let matcher = cx.state::<Matcher>();
        (matcher.machine.deadline, matcher.machine.memory_limit) = limits;
        Ok(matcher)
    }

    #[inline(always)]
    fn note(&mut self, pattern: &Regex, subject: JsString) {
        (self.subject, self.input, self.group_count) = (Some(subject), Some(subject), pattern.groups.count);
    }

    /// What [`find_all`] would give if the last match were the only one.
    #[inline]
    pub fn copy_bounds(cx: &mut Realm, groups: usize) -> Vec<u32> {
        let matcher = cx.state::<Matcher>();
        let mut all = std::mem::take(&mut matcher.all_bounds);
        all.clear();
        all.extend(matcher.bounds[..2 * groups].iter().copied());
        all
    }

    /// Lends out what [`find_all`] gave, and then keeps it for the next search, unless it is large.
    #[inline]
    pub fn use_up<T>(
        cx: &mut Realm,
        all_bounds: Vec<u32>,
        work: impl FnOnce(&mut Realm, &[u32]) -> Result<T>,
    ) -> Result<T> {
        let bytes = size_of_val(&all_bounds[..]);
        cx.hold_bytes(bytes);
        let outcome = work(cx, &all_bounds);
        cx.release_bytes(bytes);
        if all_bounds.capacity() <= MOST_BOUNDS_KEPT {
            cx.state::<Matcher>().all_bounds = all_bounds;
        }
        outcome
    }
}

#[inline]
pub fn group_range(bounds: &[u32], group: usize) -> Option<Range<usize>> {
    match *bounds.get(2 * group..2 * group + 2)? {
        [start, end] if end != UNSET && start <= end => Some(start as usize..end as usize),
        _ => None,
    }
}

/// Returns the whole match, and leaves its groups in the [`Matcher`].
#[inline(never)]
pub fn find(
    cx: &mut Realm,
    pattern: &Regex,
    subject: JsString,
    start: usize,
    sticky: bool,
) -> Result<Option<Range<usize>>> {
    let (units, matcher) = (subject.units(cx), Matcher::ready(cx)?);
    match with_slice!(units, |text| pattern.find(&mut matcher.machine, text, start, sticky)) {
        Ok(true) => {
            std::mem::swap(&mut matcher.bounds, &mut matcher.machine.registers);
            matcher.note(pattern, subject);
            Ok(Some(matcher.bounds[0] as usize..matcher.bounds[1] as usize))
        }
        Ok(false) => Ok(None),
        Err(halt) => Err(halted(cx, halt)),
    }
}

/// The bounds of the first `groups` groups of each match of a global pattern. [`Matcher::use_up`] takes them back.
pub fn find_all(cx: &mut Realm, pattern: &Regex, subject: JsString, groups: usize) -> Result<Vec<u32>> {
    #[inline(never)]
    fn search<U: Unit>(
        matcher: &mut Matcher,
        pattern: &Regex,
        text: &[U],
        groups: usize,
    ) -> std::result::Result<(), Halt> {
        let Matcher { machine, bounds, all_bounds, .. } = matcher;
        let (sticky, by_code_points, mut start) =
            (pattern.flags.has(Flags::STICKY), pattern.flags.has(Flags::CODE_POINTS), 0);
        while pattern.find(machine, text, start, sticky)? {
            std::mem::swap(bounds, &mut machine.registers);
            all_bounds.extend_from_slice(&[bounds[0], bounds[1]]);
            if groups > 1 {
                all_bounds.extend_from_slice(&bounds[2..2 * groups]);
            }
            start = bounds[1] as usize + usize::from(bounds[0] == bounds[1]);
            start += usize::from(by_code_points && jsmelt_regex::splits_pair(text, start));
            if size_of_val(&all_bounds[..]) > machine.memory_limit / 2 {
                return Err(Halt::TooDeep);
            }
        }
        Ok(())
    }
    let (units, matcher) = (subject.units(cx), Matcher::ready(cx)?);
    matcher.all_bounds.clear();
    let outcome = with_slice!(units, |text| search(matcher, pattern, text, groups));
    let all = std::mem::take(&mut matcher.all_bounds);
    if !all.is_empty() {
        matcher.note(pattern, subject);
    }
    outcome.map(|()| all).map_err(|halt| halted(cx, halt))
}

/// What a script sees of a match that gave up.
#[cold]
pub fn halted(cx: &mut Realm, halt: Halt) -> Throw {
    match halt {
        Halt::Deadline => cx.terminate(Termination::Deadline),
        Halt::Interrupted => cx.terminate(Termination::Interrupted),
        Halt::TooDeep if cx.memory_limit() < MOST_BYTES => cx.terminate(Termination::OutOfMemory),
        Halt::TooDeep => cx.range_error("Maximum call stack size exceeded"),
    }
}

/// AdvanceStringIndex.
pub fn advance(cx: &mut Realm, subject: JsString, index: usize, by_code_points: bool) -> usize {
    index
        + by_code_points
            .then(|| subject.units(cx).code_point_at(index))
            .flatten()
            .map_or(1, |(_, width)| width)
}

/// A regular expression whose methods and flags are all the built-in ones, and whose `lastIndex` is a plain
/// number, with its pattern. Nothing that `exec` does with such a one can run a script.
#[inline]
pub fn untouched(cx: &mut Realm, object: Object) -> Option<(Instance<RegExp>, Rc<Regex>)> {
    let prototype = cx.intrinsic(&PROTOTYPE);
    let is_plain = object.named_property_count() == 1
        && object.stored_prototype() == Some(prototype)
        && prototype.is_pristine();
    let regexp =
        object.downcast::<RegExp>().filter(|&regexp| is_plain && stored_last_index(regexp).is_number())?;
    Some((regexp, RegExp::pattern(regexp, cx).clone()))
}

/// `lastIndex` is the first property, and can never be deleted or become an accessor.
#[inline]
fn stored_last_index(regexp: Instance<RegExp>) -> Value {
    regexp.object().first_slot().unwrap_or_default()
}

pub fn last_index(cx: &mut Realm, object: Object) -> Result<usize> {
    Ok(object.get(cx, "lastIndex")?.to_length(cx)? as usize)
}

#[inline]
pub fn set_last_index(cx: &mut Realm, object: Object, index: usize) -> Result<()> {
    let is_done = i32::try_from(index).is_ok_and(|index| object.try_replace_first(model(cx), index));
    if is_done { Ok(()) } else { object.set(cx, "lastIndex", index) }
}

/// RegExpBuiltinExec without its result array. Returns the pattern if it matched.
#[inline(always)]
pub fn run(cx: &mut Realm, regexp: Instance<RegExp>, subject: JsString) -> Result<Option<Rc<Regex>>> {
    let stated = stored_last_index(regexp);
    let stated =
        stated.as_int().map_or_else(|| stated.to_length(cx), |index| Ok(index.max(0) as u64))? as usize;
    let pattern = RegExp::pattern(regexp, cx).clone();
    let resumes = pattern.flags.has(Flags::GLOBAL | Flags::STICKY);
    let found =
        find(cx, &pattern, subject, if resumes { stated } else { 0 }, pattern.flags.has(Flags::STICKY))?;
    if resumes {
        set_last_index(cx, regexp.object(), found.as_ref().map_or(0, |found| found.end))?;
    }
    Ok(found.map(|_| pattern))
}

/// Visits each group of the last match, with its range if it took part. `visit` must run no script.
#[inline(always)]
pub fn for_each_group(cx: &mut Realm, mut visit: impl FnMut(&mut Realm, usize, Option<Range<usize>>)) {
    for group in 0..cx.state::<Matcher>().group_count {
        let range = group_range(&cx.state::<Matcher>().bounds, group);
        visit(cx, group, range);
    }
}

#[inline]
pub fn capture(cx: &mut Realm, subject: JsString, range: Option<Range<usize>>) -> Value {
    range.map_or(Value::UNDEFINED, |range| subject.substring(cx, range).into())
}

#[inline(always)]
fn add_captures(cx: &mut Realm, list: List, subject: JsString) -> List {
    let matcher = cx.state::<Matcher>();
    let (bounds, count) = (std::mem::take(&mut matcher.bounds), matcher.group_count);
    push_captures(cx, list, subject, &bounds[..2 * count]);
    cx.state::<Matcher>().bounds = bounds;
    list
}

#[inline(always)]
pub fn push_captures(cx: &mut Realm, list: List, subject: JsString, bounds: &[u32]) {
    for &[start, end] in bounds.as_chunks().0 {
        let text = if end == UNSET {
            Value::UNDEFINED
        } else {
            subject.substring(cx, start as usize..end as usize).into()
        };
        list.push(cx, text);
    }
}

/// The text of each group of the last match.
pub fn captures(cx: &mut Realm, subject: JsString) -> List {
    let count = cx.state::<Matcher>().group_count;
    let list = cx.list_with_capacity(count);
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

fn name_key(cx: &mut Realm, name: &str) -> Key {
    if name.is_ascii() { Units::Latin1(name.as_bytes()).to_key(cx) } else { cx.new_string(name).to_key(cx) }
}

/// The `groups` object for a list with a value for each group.
pub fn named_groups(cx: &mut Realm, pattern: &Regex, values: List) -> Value {
    if pattern.groups.names.is_empty() {
        return Value::UNDEFINED;
    }
    let groups = cx.new_object_with_prototype(None);
    for (name, group) in &pattern.groups.names {
        let (key, value) = (name_key(cx, name), values.get(*group).unwrap_or_default());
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
    let captures = cx.list_like(model, named, pattern.groups.count);
    let result = add_captures(cx, captures, subject).into_array();
    if !pattern.groups.names.is_empty() {
        let groups = named_groups(cx, &pattern, captures);
        add_field(cx, result, "groups", groups);
    }
    if pattern.flags.has(Flags::HAS_INDICES) {
        let indices = cx.list_with_capacity(pattern.groups.count);
        for_each_group(cx, |cx, _, range| {
            let pair = range.map(|range| cx.new_array(&[range.start.into(), range.end.into()]));
            indices.push(cx, pair.map_or(Value::UNDEFINED, Value::from));
        });
        let groups = named_groups(cx, &pattern, indices);
        add_field(cx, indices.into_array(), "groups", groups);
        add_field(cx, result, "indices", indices.into());
    }
    Ok(Some(result))
}

/// RegExpExec, which calls the object's own `exec`.
pub fn exec(cx: &mut Realm, object: Object, subject: JsString) -> Result<Option<Object>> {
    cx.tick()?;
    if let Some((regexp, _)) = untouched(cx, object) {
        return built_in_exec(cx, regexp, subject);
    }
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
#[inline]
pub fn operands(cx: &mut Realm, this: Value, args: Args) -> Result<(Object, JsString)> {
    Ok((this.as_object().ok_or_else(|| incompatible(cx, this, "RegExp"))?, args.get(0).to_string(cx)?))
}

pub fn test(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (object, subject) = operands(cx, this, args)?;
    Ok(match untouched(cx, object) {
        Some((regexp, _)) => run(cx, regexp, subject)?.is_some(),
        None => exec(cx, object, subject)?.is_some(),
    }
    .into())
}
