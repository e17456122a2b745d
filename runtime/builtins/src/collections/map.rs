//! `Map`.

use super::table::TableKey;
use super::{Map, MapIterator};
use crate::iterator::{self, IterationKind};
use crate::support::*;

pub static CONSTRUCTOR: Intrinsic =
    constructor!("Map", 0, Map::construct, &PROTOTYPE, &[method("groupBy", 2, group_by), SPECIES]);

pub(super) static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("get", 1, |cx, this, args| {
        Map::this(cx, this).map(|map| Map::find(cx, map, args.get(0)).unwrap_or_default())
    }),
    method("set", 2, Map::put),
    method("has", 1, Map::has),
    method("delete", 1, Map::delete),
    method("clear", 0, Map::clear),
    link("entries", &ENTRIES),
    method("forEach", 1, Map::for_each),
    method("keys", 0, |cx, this, _| Map::iterate(cx, this, IterationKind::Keys)),
    getter("size", Map::get_size),
    method("values", 0, |cx, this, _| Map::iterate(cx, this, IterationKind::Values)),
    method("getOrInsert", 2, |cx, this, args| {
        let map = Map::this(cx, this)?;
        get_or_insert(cx, map, args.get(0), |_, _| Ok(args.get(1)))
    }),
    method("getOrInsertComputed", 2, |cx, this, args| {
        let (map, compute) = (Map::this(cx, this)?, args.get(1).require_callable(cx)?);
        get_or_insert(cx, map, args.get(0), |cx, key| compute.call(cx, Value::UNDEFINED, &[key]))
    }),
    tag("Map"),
    symbol_link(WellKnown::Iterator, &ENTRIES),
]);

static ENTRIES: Intrinsic =
    function!("entries", 0, |cx, this, _| Map::iterate(cx, this, IterationKind::Entries));
pub(super) static ITERATOR_PROTOTYPE: Intrinsic =
    heir!(&iterator::ITERATOR_PROTOTYPE, &[link("next", &NEXT), tag("Map Iterator")]);
static NEXT: Intrinsic = extending!(iterator::next_with_shortcut::<MapIterator>, &[]);

fn get_or_insert(
    cx: &mut Realm,
    map: Instance<Map>,
    key: Value,
    make: impl FnOnce(&mut Realm, Value) -> Result<Value>,
) -> Result<Value> {
    let key = TableKey::new(cx, key).value();
    if let Some(value) = Map::find(cx, map, key) {
        return Ok(value);
    }
    let value = make(cx, key)?;
    Map::insert(cx, map, key, value).map(|()| value)
}

fn group_by(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let map = Map::create(cx);
    iterator::group_by(cx, args, |cx, key| {
        let group = get_or_insert(cx, map, key, |cx, _| Ok(cx.new_list().into()))?;
        Ok(List::from_value(group).expect("no script has seen the map, so it holds only lists"))
    })?;
    Ok(map.into())
}
