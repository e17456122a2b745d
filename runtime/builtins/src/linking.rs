//! What a part is, and how the rest of the library reaches one that may not be linked.

use crate::support::*;

pub struct Part {
    /// Added to the global object, in place of the rows that [`unlinked`] made.
    pub globals: &'static [Member],
    pub hooks: &'static [(Hook, NativeFn)],
    /// Runs when a realm is made, so it must be quick.
    pub setup: fn(&mut Realm),
}

impl Part {
    /// The base for `..`.
    pub const EMPTY: Part = Part { globals: &[], hooks: &[], setup: |_| {} };
}

/// A function that some part supplies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hook {
    /// RegExpCreate, of a pattern and flags.
    CreateRegExp,
    /// Gives `BigInt.prototype`, which is the receiver, its members.
    FillBigIntPrototype,
    Normalize,
    LocaleCompare,
    /// Makes a `Temporal.Instant` of a time value.
    TimeToInstant,
    /// Waits for an `Atomics.waitAsync` to time out, and says whether one did.
    ExpireWait,
    /// Gives the receiver the `stack` that the script's settings ask for.
    ReviseStack,
    /// Tells the event loop of the event that the first argument names.
    NotifyHost,
}

impl Hook {
    pub fn find(self, cx: &mut Realm) -> Option<NativeFn> {
        cx.state::<Linked>()
            .0
            .iter()
            .flat_map(|part| part.hooks)
            .find(|(hook, _)| *hook == self)
            .map(|(_, function)| *function)
    }

    pub fn call(self, cx: &mut Realm, this: Value, args: &[Value]) -> Result<Value> {
        match self.find(cx) {
            Some(function) => function(cx, this, Args::new(args)),
            None => not_linked(cx),
        }
    }
}

#[derive(Default)]
struct Linked(Vec<&'static Part>);
trace_fields!(Linked);

pub(crate) fn not_linked(cx: &mut Realm) -> Result<Value> {
    Err(cx.reference_error(
        "This built-in is not linked, because the program does not name it: build with --link all",
    ))
}

/// Stands for a global of a part that is not linked, and throws when it is read.
pub(crate) const fn unlinked(name: &'static str) -> Member {
    computed(name, not_linked)
}

/// Adds a part to a realm.
pub fn install(cx: &mut Realm, part: &'static Part) {
    cx.global_object().install(cx, part.globals);
    cx.state::<Linked>().0.push(part);
    (part.setup)(cx);
}
