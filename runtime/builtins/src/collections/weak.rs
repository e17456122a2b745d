//! `WeakMap`, `WeakSet`, `WeakRef` and `FinalizationRegistry`.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::construct;
use crate::support::*;

pub static WEAK_MAP: Intrinsic = constructor!(
    "WeakMap",
    0,
    |cx, _, args| construct::<WeakMap>(cx, "WeakMap", &MAP_PROTOTYPE, args.get(0), true),
    &MAP_PROTOTYPE,
    &[]
);

static MAP_PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &WEAK_MAP),
    method("delete", 1, WeakMap::delete),
    method("get", 1, |cx, this, args| Ok(WeakMap::find(cx, this, args.get(0))?.unwrap_or_default())),
    method("set", 2, |cx, this, args| WeakMap::insert(cx, this, args.get(0), args.get(1))),
    method("has", 1, WeakMap::has),
    method("getOrInsert", 2, |cx, this, args| get_or_insert(cx, this, args.get(0), |_| Ok(args.get(1)))),
    method("getOrInsertComputed", 2, |cx, this, args| {
        let compute = args.get(1).require_callable(cx)?;
        get_or_insert(cx, this, args.get(0), |cx| compute.call(cx, Value::UNDEFINED, &[args.get(0)]))
    }),
    tag("WeakMap"),
]);

pub static WEAK_SET: Intrinsic = constructor!(
    "WeakSet",
    0,
    |cx, _, args| construct::<WeakSet>(cx, "WeakSet", &SET_PROTOTYPE, args.get(0), false),
    &SET_PROTOTYPE,
    &[]
);

static SET_PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &WEAK_SET),
    method("delete", 1, WeakSet::delete),
    method("has", 1, WeakSet::has),
    method("add", 1, |cx, this, args| WeakSet::insert(cx, this, args.get(0), Value::TRUE)),
    tag("WeakSet"),
]);

pub static WEAK_REF: Intrinsic = constructor!("WeakRef", 1, construct_ref, &REF_PROTOTYPE, &[]);

static REF_PROTOTYPE: Intrinsic =
    namespace(&[link("constructor", &WEAK_REF), method("deref", 0, deref), tag("WeakRef")]);

pub static REGISTRY: Intrinsic =
    constructor!("FinalizationRegistry", 1, construct_registry, &REGISTRY_PROTOTYPE, &[]);

static REGISTRY_PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &REGISTRY),
    method("register", 2, register),
    method("unregister", 1, unregister),
    tag("FinalizationRegistry"),
]);

/// CanBeHeldWeakly.
fn require_weakly_holdable(cx: &mut Realm, value: Value) -> Result<Value> {
    if value.is_object() || value.as_symbol().is_some_and(|symbol| !symbol.is_registered()) {
        return Ok(value);
    }
    Err(complain(cx, "Invalid value used as a weak key or target: ", value, ""))
}

/// Cells never move, so a key hashes by its address.
#[derive(Default)]
pub struct WeakTable<const IS_MAP: bool>(FxHashMap<Value, Value>);
pub type WeakMap = WeakTable<true>;
pub type WeakSet = WeakTable<false>;

impl<const IS_MAP: bool> Trace for WeakTable<IS_MAP> {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.count_work(self.0.len());
    }
}

impl<const IS_MAP: bool> Payload for WeakTable<IS_MAP> {
    const WEAK: bool = true;

    /// Follows a value that is itself a key at once, so that a chain of them takes one pass.
    fn trace_ephemerons(&self, tracer: &mut Tracer) {
        for (&key, &value) in self.0.iter().filter(|_| IS_MAP) {
            let mut next = tracer.is_live(key).then_some(value);
            while let Some(value) = next.filter(|&value| !tracer.is_live(value)) {
                tracer.visit(value);
                next = self.0.get(&value).copied();
            }
        }
    }

    fn sweep_weak(&mut self, tracer: &Tracer) {
        self.0.retain(|&key, _| tracer.is_live(key));
        self.0.shrink_to(4 * self.0.len());
    }

    fn external_bytes(&self) -> usize {
        self.0.capacity() * size_of::<(Value, Value)>()
    }
}

impl<const IS_MAP: bool> WeakTable<IS_MAP> {
    fn this(cx: &mut Realm, this: Value) -> Result<Instance<Self>> {
        receiver(cx, this, if IS_MAP { "WeakMap" } else { "WeakSet" })
    }

    fn find(cx: &mut Realm, this: Value, key: Value) -> Result<Option<Value>> {
        Ok(Self::this(cx, this)?.read(cx).0.get(&key).copied())
    }

    fn insert(cx: &mut Realm, this: Value, key: Value, value: Value) -> Result<Value> {
        let (table, key) = (Self::this(cx, this)?, require_weakly_holdable(cx, key)?);
        if table.write(cx).0.insert(key, value).is_none() {
            cx.note_growth(table, size_of::<(Value, Value)>());
        }
        Ok(this)
    }

    fn has(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
        Ok(Self::find(cx, this, args.get(0))?.is_some().into())
    }

    fn delete(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
        Ok(Self::this(cx, this)?.write(cx).0.remove(&args.get(0)).is_some().into())
    }
}

fn get_or_insert(
    cx: &mut Realm,
    this: Value,
    key: Value,
    make: impl FnOnce(&mut Realm) -> Result<Value>,
) -> Result<Value> {
    if let Some(value) = WeakMap::find(cx, this, key)? {
        return Ok(value);
    }
    let value = require_weakly_holdable(cx, key).and_then(|_| make(cx))?;
    WeakMap::insert(cx, this, key, value).map(|_| value)
}

pub struct WeakRef(pub Option<Value>);
trace_fields!(WeakRef);

impl Payload for WeakRef {
    const WEAK: bool = true;

    fn sweep_weak(&mut self, tracer: &Tracer) {
        self.0.take_if(|target| !tracer.is_live(*target));
    }
}

/// The cleanup callbacks that are due, each with its held value.
type Due = Rc<RefCell<VecDeque<(Value, Value)>>>;

#[derive(Default)]
struct WeakState {
    /// The targets of weak references that the running job has seen, which must outlive it.
    kept: FxHashSet<Value>,
    due: Due,
}

impl Trace for WeakState {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.count_work(self.kept.len());
        self.kept.iter().for_each(|target| target.trace(tracer));
        self.due.trace(tracer);
    }
}

/// Lets go of what the finished jobs kept alive, and runs one cleanup callback. Says whether there was one.
pub(crate) fn clean_up(cx: &mut Realm) -> Result<bool> {
    let state = cx.state::<WeakState>();
    state.kept = FxHashSet::default();
    let next = state.due.borrow_mut().pop_front();
    next.map_or(Ok(false), |(callback, held)| callback.call(cx, Value::UNDEFINED, &[held]).map(|_| true))
}

fn construct_ref(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    require_new(cx, "WeakRef")?;
    let target = require_weakly_holdable(cx, args.get(0))?;
    cx.state::<WeakState>().kept.insert(target);
    instantiate_new(cx, &REF_PROTOTYPE, WeakRef(Some(target))).map(Value::from)
}

fn deref(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let target = receiver::<WeakRef>(cx, this, "WeakRef")?.read(cx).0;
    cx.state::<WeakState>().kept.extend(target);
    Ok(target.unwrap_or_default())
}

struct Registration {
    target: Value,
    held: Value,
    token: Option<Value>,
}

trace_fields!(Registration: held);

struct Registry {
    callback: Value,
    registrations: Vec<Registration>,
    due: Due,
}

trace_fields!(Registry: callback, registrations);

impl Payload for Registry {
    const WEAK: bool = true;

    fn external_bytes(&self) -> usize {
        size_of_val(&self.registrations[..])
    }

    fn sweep_weak(&mut self, tracer: &Tracer) {
        let dead = self.registrations.extract_if(.., |registration| {
            registration.token.take_if(|token| !tracer.is_live(*token));
            !tracer.is_live(registration.target)
        });
        self.due.borrow_mut().extend(dead.map(|registration| (self.callback, registration.held)));
    }
}

fn construct_registry(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    require_new(cx, "FinalizationRegistry")?;
    let (callback, due) = (args.get(0).require_callable(cx)?, cx.state::<WeakState>().due.clone());
    instantiate_new(cx, &REGISTRY_PROTOTYPE, Registry { callback, registrations: Vec::new(), due })
        .map(Value::from)
}

fn register(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let registry = receiver::<Registry>(cx, this, "FinalizationRegistry")?;
    let (target, held) = (require_weakly_holdable(cx, args.get(0))?, args.get(1));
    if target == held {
        return Err(
            cx.type_error("FinalizationRegistry.prototype.register: target and holdings must not be same")
        );
    }
    let token = args.get(2).defined().map(|token| require_weakly_holdable(cx, token)).transpose()?;
    registry.write(cx).registrations.push(Registration { target, held, token });
    cx.note_growth(registry, size_of::<Registration>());
    Ok(Value::UNDEFINED)
}

fn unregister(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (registry, token) =
        (receiver::<Registry>(cx, this, "FinalizationRegistry")?, require_weakly_holdable(cx, args.get(0))?);
    let removed =
        registry.write(cx).registrations.extract_if(.., |registration| registration.token == Some(token));
    Ok((removed.count() > 0).into())
}
