//! Module namespace objects.

use std::collections::BTreeSet;

use jsmelt_core::{
    Attributes, Descriptor, Exotic, Key, Keys, List, Object, Payload, Property, Realm, Result, Scope, ToKey,
    Value, WellKnown, trace_fields,
};

use super::link::{Tried, candidate_names, resolve_export};
use super::{ModuleId, Registry, module};

struct Namespace {
    /// Maps each name to its cell. No script sees it.
    cells: Object,
    names: List,
}

trace_fields!(Namespace: cells, names);

impl Payload for Namespace {
    const EXOTIC: Option<&'static Exotic> = Some(&HOOKS);
}

static HOOKS: Exotic = Exotic {
    get_own_property: Some(get_own_property),
    define_own_property: Some(define_own_property),
    has_property: Some(|cx, object, key| {
        Ok(cell_of(cx, object, key).is_some() || object.ordinary_get_own_property(cx, key)?.is_some())
    }),
    binding: Some(|cx, object, key| cell_of(cx, object, key).filter(|cell| !cell.get(0).is_empty())),
    set: Some(|_, _, _, _, _| Ok(false)),
    delete: Some(
        |cx, object, key| Ok(cell_of(cx, object, key).is_none() && object.ordinary_delete(cx, key)?),
    ),
    own_keys: Some(own_keys),
    ..Exotic::ORDINARY
};

pub fn is_namespace(object: Object) -> bool {
    object.downcast::<Namespace>().is_some()
}

fn create(cx: &mut Realm) -> Object {
    let (cells, names, tag) = (cx.new_object_with_prototype(None), cx.new_list(), cx.static_string("Module"));
    let object = cx.new_instance(None, Namespace { cells, names }).object();
    object.init(cx, WellKnown::ToStringTag, tag, Attributes::NONE);
    object.ordinary_prevent_extensions(cx);
    object
}

/// The standard sort would be a sixth of the loader.
fn sort_nearly_sorted(names: &mut [String], precedes: fn(&str, &str) -> bool) {
    for end in 1..names.len() {
        for index in (1..=end).rev() {
            if !precedes(&names[index], &names[index - 1]) {
                break;
            }
            names.swap(index, index - 1);
        }
    }
}

/// Gives `object` the exports of a module, and `extra`.
fn fill(cx: &mut Realm, object: Value, id: ModuleId, extra: Option<(&str, Scope)>) -> Result<()> {
    let Namespace { cells, names } = *object.downcast().expect("it was made as a namespace").read(cx);
    let mut candidates = Vec::from_iter(candidate_names(cx, id)?);
    candidates.extend(extra.map(|(name, _)| name.to_owned()));
    sort_nearly_sorted(&mut candidates, |left, right| left.encode_utf16().lt(right.encode_utf16()));
    names.truncate(0);
    for name in candidates {
        let cell = match extra.filter(|extra| extra.0 == name) {
            Some((_, cell)) => Some(cell),
            None => resolve_export(cx, id, &name, &mut Tried::new())?.cell(cx)?,
        };
        if let Some(cell) = cell {
            let key = cx.new_string(&name).to_key(cx);
            cells.init(cx, key, cell, Attributes::ALL);
            Keys(names).push(cx, key);
        }
    }
    Ok(())
}

/// The cell that holds a module's namespace object, which is made on first use.
pub(super) fn cell(cx: &mut Realm, id: ModuleId) -> Result<Scope> {
    if let Some(cell) = module(cx, id).namespace {
        return Ok(cell);
    }
    // It is filed before it is filled, since it may export itself.
    let object = create(cx).into();
    let cell = cx.new_record(&[object]);
    module(cx, id).namespace = Some(cell);
    fill(cx, object, id, None).and(Ok(cell))
}

/// Updates the namespaces that were made before some CommonJS module behind them had run.
pub(super) fn refill_all(cx: &mut Realm) -> Result<()> {
    let open = std::mem::take(&mut cx.state::<Registry>().open_namespaces);
    let mut distinct = BTreeSet::new();
    open.into_iter().filter(|&id| distinct.insert(id)).try_for_each(|id| {
        let refilled = cell(cx, id).and_then(|cell| fill(cx, cell.get(0), id, None));
        cx.flush_caches();
        refilled
    })
}

/// The namespace as `require` gives it: with `__esModule` beside a default export, which is how
/// transpiled code tells that it need not wrap it.
pub(super) fn for_require(cx: &mut Realm, id: ModuleId) -> Result<Value> {
    let plain = cell(cx, id)?.get(0).to_object(cx)?;
    if !plain.has_property(cx, "default")? || plain.has_property(cx, "__esModule")? {
        return Ok(plain.into());
    }
    if let Some(facade) = module(cx, id).facade {
        return Ok(facade.into());
    }
    let (facade, marker) = (create(cx), cx.new_record(&[Value::TRUE]));
    module(cx, id).facade = Some(facade);
    fill(cx, facade.into(), id, Some(("__esModule", marker))).and(Ok(facade.into()))
}

fn cell_of(cx: &mut Realm, object: Object, key: Key) -> Option<Scope> {
    object.downcast::<Namespace>()?.read(cx).cells.peek(cx, key)?.value()?.as_scope()
}

fn get_own_property(cx: &mut Realm, object: Object, key: Key) -> Result<Option<Property>> {
    let Some(cell) = cell_of(cx, object, key) else { return object.ordinary_get_own_property(cx, key) };
    if cell.get(0).is_empty() {
        let name = key.describe(cx);
        return Err(cx.uninitialized(&name));
    }
    Ok(Some(Property::data(cell.get(0), Attributes::WRITABLE | Attributes::ENUMERABLE)))
}

/// Succeeds only if it would change nothing.
fn define_own_property(cx: &mut Realm, object: Object, key: Key, descriptor: Descriptor) -> Result<bool> {
    let Some(current) = get_own_property(cx, object, key)? else { return Ok(false) };
    let Some(wanted) = descriptor.apply_to(cx, Some(current), false) else { return Ok(false) };
    let same_value =
        wanted.value().zip(current.value()).is_some_and(|(left, right)| left.same_value(cx, right));
    Ok(same_value && wanted.attributes == current.attributes)
}

fn own_keys(cx: &mut Realm, object: Object) -> Result<Keys> {
    let names = object.downcast::<Namespace>().expect("the hooks are a namespace's").read(cx).names;
    let (keys, tag) = (Keys(cx.list_from(names.as_slice())), WellKnown::ToStringTag.to_key(cx));
    keys.push(cx, tag);
    Ok(keys)
}
