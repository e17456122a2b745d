//! Module namespace objects.

use jsmelt_core::{
    Attributes, Descriptor, Exotic, Key, Keys, Object, Payload, Property, Realm, Result, Scope, ToKey,
    WellKnown, trace_fields,
};

use super::link::{Tried, candidate_names, resolve_export};
use super::{ModuleId, module};

struct Namespace {
    /// Maps each name to its cell. No script sees it.
    cells: Object,
    names: jsmelt_core::List,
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

/// The cell that holds a module's namespace object, which is made on first use.
pub(super) fn cell(cx: &mut Realm, id: ModuleId) -> Result<Scope> {
    if let Some(cell) = module(cx, id).namespace {
        return Ok(cell);
    }
    let (cells, names) = (cx.new_object_with_prototype(None), Keys::new(cx));
    let (object, tag) =
        (cx.new_instance(None, Namespace { cells, names: names.0 }).object(), cx.static_string("Module"));
    object.init(cx, WellKnown::ToStringTag, tag, Attributes::NONE);
    object.ordinary_prevent_extensions(cx);
    // It is filed before it is filled, since it may export itself.
    let own_cell = cx.new_record(&[object.into()]);
    module(cx, id).namespace = Some(own_cell);

    let mut candidates = Vec::from_iter(candidate_names(cx, id));
    candidates.sort_by(|left, right| left.encode_utf16().cmp(right.encode_utf16()));
    for name in candidates {
        if let Some(cell) = resolve_export(cx, id, &name, &mut Tried::new())?.cell(cx)? {
            let key = cx.new_string(&name).to_key(cx);
            cells.init(cx, key, cell, Attributes::ALL);
            names.push(cx, key);
        }
    }
    Ok(own_cell)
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
