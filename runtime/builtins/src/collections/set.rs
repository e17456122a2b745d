//! `Set`.

use super::{Set, SetIterator};
use crate::iterator::{self, IterationKind, IteratorRecord};
use crate::support::*;

pub static CONSTRUCTOR: Intrinsic = constructor!("Set", 0, Set::construct, &PROTOTYPE, &[SPECIES]);

pub(super) static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("has", 1, Set::has),
    method("add", 1, Set::put),
    method("delete", 1, Set::delete),
    method("clear", 0, Set::clear),
    method("entries", 0, |cx, this, _| Set::iterate(cx, this, IterationKind::Entries)),
    method("forEach", 1, Set::for_each),
    getter("size", Set::get_size),
    link("values", &VALUES),
    link("keys", &VALUES),
    method("union", 1, |cx, this, args| Operands::new(cx, this, args)?.union(cx)),
    method("intersection", 1, |cx, this, args| Operands::new(cx, this, args)?.intersection(cx)),
    method("difference", 1, |cx, this, args| Operands::new(cx, this, args)?.difference(cx)),
    method("symmetricDifference", 1, |cx, this, args| {
        Operands::new(cx, this, args)?.symmetric_difference(cx)
    }),
    method("isSubsetOf", 1, |cx, this, args| Operands::new(cx, this, args)?.is_subset(cx).map(Value::from)),
    method("isSupersetOf", 1, |cx, this, args| {
        Operands::new(cx, this, args)?.is_superset(cx).map(Value::from)
    }),
    method("isDisjointFrom", 1, |cx, this, args| {
        Operands::new(cx, this, args)?.is_disjoint(cx).map(Value::from)
    }),
    tag("Set"),
    symbol_link(WellKnown::Iterator, &VALUES),
]);

static VALUES: Intrinsic =
    function!("values", 0, |cx, this, _| Set::iterate(cx, this, IterationKind::Values));
pub(super) static ITERATOR_PROTOTYPE: Intrinsic =
    heir!(&iterator::ITERATOR_PROTOTYPE, &[link("next", &NEXT), tag("Set Iterator")]);
static NEXT: Intrinsic = extending!(iterator::next_with_shortcut::<SetIterator>, &[]);

/// A real set, and another that need only have `size`, `has` and `keys`.
struct Operands {
    set: Instance<Set>,
    other: Value,
    /// The other, if asking it can be left out.
    untouched: Option<Instance<Set>>,
    size: f64,
    has: Value,
    keys: Value,
}

impl Operands {
    fn new(cx: &mut Realm, this: Value, args: Args) -> Result<Operands> {
        let (set, other) = (Set::this(cx, this)?, require_object(cx, args.get(0), "A set operation")?);
        if let Some(real) = Set::untouched(cx, other.into()) {
            let (size, keys) = (real.read(cx).size() as f64, cx.intrinsic(&VALUES).into());
            return Ok(Operands {
                set,
                other: other.into(),
                untouched: Some(real),
                size,
                has: Value::UNDEFINED,
                keys,
            });
        }
        let size = match other.get(cx, "size")?.to_number(cx)?.trunc() {
            size if size.is_nan() => return Err(cx.type_error("The .size property must not be NaN")),
            size if size < 0.0 => return Err(cx.range_error("The .size property must not be negative")),
            size => size,
        };
        let (has, keys) =
            (other.get(cx, "has")?.require_callable(cx)?, other.get(cx, "keys")?.require_callable(cx)?);
        Ok(Operands { set, other: other.into(), untouched: None, size, has, keys })
    }

    fn is_smaller(&self, cx: &Realm) -> bool {
        self.set.read(cx).size() as f64 <= self.size
    }

    fn contains(&self, cx: &mut Realm, value: Value) -> bool {
        Set::find(cx, self.set, value).is_some()
    }

    fn other_contains(&self, cx: &mut Realm, value: Value) -> Result<bool> {
        match self.untouched {
            Some(other) => Ok(Set::find(cx, other, value).is_some()),
            None => Ok(self.has.call(cx, self.other, &[value])?.to_boolean()),
        }
    }

    fn other_keys(&self, cx: &mut Realm) -> Result<IteratorRecord> {
        IteratorRecord::from_method(cx, self.other, self.keys)
    }

    fn copy(&self, cx: &mut Realm) -> Result<Instance<Set>> {
        let copy = Set::create(cx);
        Set::copy_from(cx, copy, self.set).map(|()| copy)
    }

    /// Whether membership of the real set is `wanted` for every key of the other.
    fn every_other_key(&self, cx: &mut Realm, wanted: bool) -> Result<bool> {
        Ok(self
            .other_keys(cx)?
            .find_map(cx, |cx, value| Ok((self.contains(cx, value) != wanted).then_some(())))?
            .is_none())
    }

    fn union(&self, cx: &mut Realm) -> Result<Value> {
        let (keys, result) = (self.other_keys(cx)?, self.copy(cx)?);
        keys.for_each(cx, |cx, value| include(cx, result, value, true)).map(|()| result.into())
    }

    fn symmetric_difference(&self, cx: &mut Realm) -> Result<Value> {
        let (keys, result) = (self.other_keys(cx)?, self.copy(cx)?);
        keys.for_each(cx, |cx, value| {
            let is_shared = self.contains(cx, value);
            include(cx, result, value, !is_shared)
        })?;
        Ok(result.into())
    }

    fn intersection(&self, cx: &mut Realm) -> Result<Value> {
        let result = Set::create(cx);
        let keep_if = |cx: &mut Realm, value, is_shared| {
            if is_shared { include(cx, result, value, true) } else { Ok(()) }
        };
        if self.is_smaller(cx) {
            Set::all(cx, self.set, |cx, value, _| {
                let is_shared = self.other_contains(cx, value)?;
                keep_if(cx, value, is_shared).map(|()| true)
            })?;
        } else {
            self.other_keys(cx)?.for_each(cx, |cx, value| {
                let is_shared = self.contains(cx, value);
                keep_if(cx, value, is_shared)
            })?;
        }
        Ok(result.into())
    }

    fn difference(&self, cx: &mut Realm) -> Result<Value> {
        let result = self.copy(cx)?;
        if self.is_smaller(cx) {
            Set::all(cx, result, |cx, value, _| {
                let is_shared = self.other_contains(cx, value)?;
                include(cx, result, value, !is_shared).map(|()| true)
            })?;
        } else {
            self.other_keys(cx)?.for_each(cx, |cx, value| include(cx, result, value, false))?;
        }
        Ok(result.into())
    }

    fn is_subset(&self, cx: &mut Realm) -> Result<bool> {
        Ok(self.is_smaller(cx) && Set::all(cx, self.set, |cx, value, _| self.other_contains(cx, value))?)
    }

    fn is_superset(&self, cx: &mut Realm) -> Result<bool> {
        Ok(self.set.read(cx).size() as f64 >= self.size && self.every_other_key(cx, true)?)
    }

    fn is_disjoint(&self, cx: &mut Realm) -> Result<bool> {
        match self.is_smaller(cx) {
            true => Set::all(cx, self.set, |cx, value, _| Ok(!self.other_contains(cx, value)?)),
            false => self.every_other_key(cx, false),
        }
    }
}

/// Adds or removes a value.
fn include(cx: &mut Realm, set: Instance<Set>, value: Value, wanted: bool) -> Result<()> {
    if wanted {
        return Set::insert(cx, set, value, value);
    }
    Set::remove(cx, set, value);
    Ok(())
}
