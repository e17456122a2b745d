//! The consumer's side of the iteration protocol.

use super::NativeIterator;
use crate::support::*;

/// A list of unknown length starts with this much room, which spares a short one its first moves.
const FIRST_CAPACITY: usize = 15;

type Step = fn(&mut Realm, Object) -> Result<Option<Value>>;

/// How to do without the built-in `next` method of one kind of iterator, and so without result objects.
struct Steps {
    applies: fn(Object) -> bool,
    step: Step,
    /// Adds all that is left to a list.
    drain: fn(&mut Realm, Object, List) -> Result<()>,
}

#[derive(Clone, Copy)]
pub struct IteratorRecord {
    pub iterator: Object,
    pub next: Value,
    shortcut: Option<&'static Steps>,
}

trace_fields!(IteratorRecord: iterator, next);

struct Shortcut {
    next: Value,
    steps: &'static Steps,
}

trace_fields!(Shortcut: next);

/// Each is added when its method is made, so that the protocol need not know who implements it.
#[derive(Default)]
struct Shortcuts(Vec<Shortcut>);

trace_fields!(Shortcuts: 0);

/// Makes a `next` method that records recognise, so that they step without result objects.
pub fn next_with_shortcut<T: NativeIterator>(cx: &mut Realm) -> Object {
    let next = cx.new_native("next", 0, super::next::<T>);
    add_shortcut::<T>(cx, next)
}

/// The same, for a method that does what [`NativeIterator::step`] does in its own way.
pub fn add_shortcut<T: NativeIterator>(cx: &mut Realm, next: Object) -> Object {
    let steps = &Steps {
        applies: |iterator| iterator.downcast::<T>().is_some(),
        step: |cx, iterator| iterator.downcast().map_or(Ok(None), |iterator| T::step(cx, iterator)),
        drain: |cx, iterator, list| {
            let Some(iterator) = iterator.downcast() else { return Ok(()) };
            while let Some(value) = T::step(cx, iterator)? {
                cx.tick()?;
                push_checked(cx, list, value)?;
            }
            Ok(())
        },
    };
    cx.state::<Shortcuts>().0.push(Shortcut { next: next.into(), steps });
    next
}

fn require_result(cx: &mut Realm, result: Value) -> Result<Object> {
    result.as_object().ok_or_else(|| complain(cx, "Iterator result ", result, " is not an object"))
}

impl IteratorRecord {
    /// GetIterator.
    pub fn of(cx: &mut Realm, iterable: Value) -> Result<IteratorRecord> {
        let method =
            if iterable.is_nullish() { iterable } else { iterable.get_property(cx, WellKnown::Iterator)? };
        if !method.is_callable() {
            return Err(complain(cx, "", iterable, " is not iterable"));
        }
        IteratorRecord::from_method(cx, iterable, method)
    }

    /// GetIteratorFromMethod.
    pub fn from_method(cx: &mut Realm, iterable: Value, method: Value) -> Result<IteratorRecord> {
        match method.call(cx, iterable, &[])?.as_object() {
            Some(iterator) => IteratorRecord::direct(cx, iterator),
            None => Err(cx.type_error("Result of the Symbol.iterator method is not an object")),
        }
    }

    /// GetIteratorFlattenable: takes an iterable or an iterator.
    pub fn flattenable(cx: &mut Realm, value: Value, allow_strings: bool) -> Result<IteratorRecord> {
        if !(value.is_object() || (allow_strings && value.is_string())) {
            return Err(complain(cx, "", value, " is not an object"));
        }
        match (value.find_method(cx, WellKnown::Iterator)?, value.as_object()) {
            (Some(method), _) => IteratorRecord::from_method(cx, value, method),
            (None, Some(iterator)) => IteratorRecord::direct(cx, iterator),
            (None, None) => Err(complain(cx, "", value, " is not iterable")),
        }
    }

    /// GetIteratorDirect.
    pub fn direct(cx: &mut Realm, iterator: Object) -> Result<IteratorRecord> {
        let next = iterator.get(cx, "next")?;
        let mut known = cx.state::<Shortcuts>().0.iter();
        let shortcut = known.find(|it| it.next == next && (it.steps.applies)(iterator)).map(|it| it.steps);
        Ok(IteratorRecord { iterator, next, shortcut })
    }

    #[inline]
    pub fn has_shortcut(&self) -> bool {
        self.shortcut.is_some()
    }

    /// What takes a step with no call of `next`, and its operand.
    #[inline]
    pub fn shortcut_step(&self) -> Option<(Step, Object)> {
        Some((self.shortcut?.step, self.iterator))
    }

    /// The next result object, unless it says that it is done.
    fn next_result(&self, cx: &mut Realm) -> Result<Option<Object>> {
        let result = self.next.call(cx, self.iterator.into(), &[])?;
        let result = require_result(cx, result)?;
        Ok((!result.get(cx, "done")?.to_boolean()).then_some(result))
    }

    /// IteratorStepValue.
    #[inline]
    pub fn step(&self, cx: &mut Realm) -> Result<Option<Value>> {
        cx.tick()?;
        match self.shortcut {
            Some(steps) => (steps.step)(cx, self.iterator),
            None => self.step_by_call(cx),
        }
    }

    #[inline(never)]
    fn step_by_call(&self, cx: &mut Realm) -> Result<Option<Value>> {
        self.next_result(cx)?.map(|result| result.get(cx, "value")).transpose()
    }

    /// IteratorStep, which does not read the value. Says whether there was one.
    pub fn skip(&self, cx: &mut Realm) -> Result<bool> {
        cx.tick()?;
        match self.shortcut.filter(|_| !crate::language::is_generator(self.iterator)) {
            Some(steps) => Ok((steps.step)(cx, self.iterator)?.is_some()),
            // A generator passes on the results of the iterator that it delegates to, whose `value` may be a getter.
            None => Ok(self.next_result(cx)?.is_some()),
        }
    }

    /// IteratorClose, when nothing was thrown.
    pub fn close(&self, cx: &mut Realm) -> Result<()> {
        close(cx, self.iterator)
    }

    /// IteratorClose for the exception in flight, which wins over any from the iterator.
    pub fn abandon(&self, cx: &mut Realm, throw: Throw) -> Throw {
        abandon(cx, self.iterator, throw)
    }

    /// Stops, and closes the iterator, at the first error or answer from `visit`.
    pub fn find_map<T>(
        &self,
        cx: &mut Realm,
        mut visit: impl FnMut(&mut Realm, Value) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        while let Some(value) = self.step(cx)? {
            if let Some(answer) = visit(cx, value).map_err(|throw| self.abandon(cx, throw))? {
                return self.close(cx).map(|()| Some(answer));
            }
        }
        Ok(None)
    }

    pub fn for_each(
        &self,
        cx: &mut Realm,
        mut visit: impl FnMut(&mut Realm, Value) -> Result<()>,
    ) -> Result<()> {
        self.find_map(cx, |cx, value| visit(cx, value).map(|()| None::<()>)).map(drop)
    }

    /// IteratorToList.
    pub fn collect(&self, cx: &mut Realm) -> Result<List> {
        let list = cx.list_with_capacity(FIRST_CAPACITY);
        self.drain(cx, list).map(|()| list)
    }

    /// Adds all that is left to a list.
    pub fn drain(&self, cx: &mut Realm, list: List) -> Result<()> {
        match self.shortcut {
            Some(steps) => (steps.drain)(cx, self.iterator, list),
            None => self.for_each(cx, |cx, value| push_checked(cx, list, value)),
        }
    }
}

pub(super) fn close(cx: &mut Realm, iterator: Object) -> Result<()> {
    let Some(method) = Value::from(iterator).find_method(cx, "return")? else { return Ok(()) };
    let result = method.call(cx, iterator.into(), &[])?;
    require_result(cx, result).map(drop)
}

#[cold]
pub(super) fn abandon(cx: &mut Realm, iterator: Object, throw: Throw) -> Throw {
    let Ok(exception) = cx.catch() else { return throw };
    match close(cx, iterator).or_else(|_| cx.catch().map(drop)) {
        Ok(()) => cx.throw(exception),
        Err(termination) => termination,
    }
}
