//! The lazy iterator that `map`, `take`, `zip` and their like return. It behaves as a generator would.

use super::{ITERATOR_PROTOTYPE, IteratorRecord, NativeIterator, iterator_result, next_with_shortcut};
use crate::support::*;

/// Makes a helper's next value.
pub type Advance = fn(&mut Realm, Instance<Helper>) -> Result<Option<Value>>;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Fresh,
    Suspended,
    Running,
    Done,
}

pub struct Helper {
    advance: Advance,
    state: State,
    /// The iterators that closing this one must close, last first. `None` marks one that has finished.
    pub sources: Vec<Option<IteratorRecord>>,
    /// What the stage needs: a callback, a limit, a buffer.
    pub operands: [Value; 3],
    pub counter: u64,
}

trace_fields!(Helper: sources, operands);
impl Payload for Helper {}

static PROTOTYPE: Intrinsic =
    heir!(&ITERATOR_PROTOTYPE, &[link("next", &NEXT), method("return", 0, finish), tag("Iterator Helper")]);

static NEXT: Intrinsic = extending!(next_with_shortcut::<Helper>, &[]);

impl Helper {
    pub fn create(
        cx: &mut Realm,
        advance: Advance,
        source: Option<IteratorRecord>,
        operands: [Value; 3],
    ) -> Instance<Helper> {
        let helper = instantiate(
            cx,
            &PROTOTYPE,
            Helper { advance, state: State::Fresh, sources: Vec::new(), operands, counter: 0 },
        );
        helper.write(cx).sources.extend(source.map(Some));
        helper
    }
}

/// IteratorCloseAll: closes the sources that are still open, and passes on the first failure.
fn close_sources(cx: &mut Realm, helper: Instance<Helper>, mut outcome: Result<()>) -> Result<()> {
    while let Some(source) = helper.write(cx).sources.pop() {
        let Some(source) = source else { continue };
        outcome = outcome.map_err(|throw| source.abandon(cx, throw)).and_then(|()| source.close(cx));
    }
    outcome
}

/// Steps one source, and forgets it if it finishes or fails, since it must not be closed then.
pub fn with_source<T>(
    cx: &mut Realm,
    helper: Instance<Helper>,
    index: usize,
    step: fn(&IteratorRecord, &mut Realm) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let Some(source) = helper.read(cx).sources.get(index).copied().flatten() else { return Ok(None) };
    let outcome = step(&source, cx);
    if !matches!(outcome, Ok(Some(_))) {
        helper.write(cx).sources[index] = None;
    }
    outcome
}

fn require_idle(cx: &mut Realm, helper: Instance<Helper>) -> Result<()> {
    if helper.read(cx).state == State::Running {
        Err(cx.type_error("Generator is already running"))
    } else {
        Ok(())
    }
}

impl NativeIterator for Helper {
    const NAME: &'static str = "Iterator Helper";

    fn step(cx: &mut Realm, helper: Instance<Helper>) -> Result<Option<Value>> {
        require_idle(cx, helper)?;
        if helper.read(cx).state == State::Done {
            return Ok(None);
        }
        helper.write_untraced(cx).state = State::Running;
        let outcome = match (helper.read(cx).advance)(cx, helper) {
            Ok(Some(value)) => {
                helper.write_untraced(cx).state = State::Suspended;
                return Ok(Some(value));
            }
            finished => close_sources(cx, helper, finished.map(drop)),
        };
        helper.write_untraced(cx).state = State::Done;
        outcome.map(|()| None)
    }
}

fn finish(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let helper = receiver::<Helper>(cx, this, Helper::NAME)?;
    require_idle(cx, helper)?;
    let state = &mut helper.write(cx).state;
    *state = if *state == State::Suspended { State::Running } else { State::Done };
    let outcome = close_sources(cx, helper, Ok(()));
    helper.write(cx).state = State::Done;
    outcome.map(|()| iterator_result(cx, Value::UNDEFINED, true))
}
