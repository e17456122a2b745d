//! The iterator that `matchAll` returns.

use super::CONSTRUCTOR;
use super::exec::{exec, last_index, operands};
use super::protocol::StatedFlags;
use crate::iterator::{self, NativeIterator};
use crate::support::*;

static PROTOTYPE: Intrinsic =
    heir!(&iterator::ITERATOR_PROTOTYPE, &[link("next", &NEXT), tag(Matches::NAME)]);
static NEXT: Intrinsic = function!("next", 0, iterator::next::<Matches>);

struct Matches {
    /// `None` once it has finished.
    matcher: Option<Object>,
    subject: JsString,
    flags: StatedFlags,
}

impl Trace for Matches {
    fn trace(&self, tracer: &mut Tracer) {
        (self.matcher, [self.subject, self.flags.text]).trace(tracer);
    }
}

impl Payload for Matches {}

impl NativeIterator for Matches {
    const NAME: &'static str = "RegExp String Iterator";

    fn step(cx: &mut Realm, this: Instance<Self>) -> Result<Option<Value>> {
        let &Matches { matcher: Some(matcher), subject, flags } = this.read(cx) else { return Ok(None) };
        let result = exec(cx, matcher, subject)?;
        match result.filter(|_| flags.global) {
            Some(result) => drop(flags.step_past(cx, matcher, subject, result)?),
            None => this.write(cx).matcher = None,
        }
        Ok(result.map(Value::from))
    }
}

pub fn match_all(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (object, subject) = operands(cx, this, args)?;
    let (species, flags) = (species_constructor(cx, object, &CONSTRUCTOR)?, StatedFlags::of(cx, object)?);
    let (matcher, start) =
        (species.construct(cx, &[this, flags.text.into()], species)?, last_index(cx, object)?);
    matcher.set(cx, "lastIndex", start)?;
    Ok(instantiate(cx, &PROTOTYPE, Matches { matcher: Some(matcher), subject, flags }).into())
}
