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
    /// `localeCompare` for any locale. Without this hook and the next five, the locale methods know only en-US.
    Collate,
    /// Each gives `undefined` for a locale with no rules of its own.
    LowerCaseForLocale,
    UpperCaseForLocale,
    FormatNumber,
    FormatDate,
    FormatDuration,
    /// Lists the class, time value, calendar and zone of the receiver, if it is one of Temporal's dates or times.
    DescribeTemporal,
    /// Lists the ten amounts of the receiver, if it is a `Temporal.Duration` or a string.
    DurationAmounts,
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
        self.call_if_linked(cx, this, args).unwrap_or_else(|| Err(not_linked(cx)))
    }

    pub fn call_if_linked(self, cx: &mut Realm, this: Value, args: &[Value]) -> Option<Result<Value>> {
        self.find(cx).map(|function| function(cx, this, Args::new(args)))
    }
}

#[derive(Default)]
struct Linked(Vec<&'static Part>);
trace_fields!(Linked);

pub fn not_linked(cx: &mut Realm) -> Throw {
    cx.reference_error(
        "This built-in is not linked, because the program does not name it: build with --link all",
    )
}

/// Stands for a global of a part that is not linked, and throws when it is read.
pub(crate) const fn unlinked(name: &'static str) -> Member {
    computed(name, |cx| Err(not_linked(cx)))
}

/// Adds a part to a realm.
pub fn install(cx: &mut Realm, part: &'static Part) {
    cx.global_object().install(cx, part.globals);
    cx.state::<Linked>().0.push(part);
    (part.setup)(cx);
}
