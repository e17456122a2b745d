//! `Map`, `Set` and the weak collections.

pub mod map;
pub mod set;
mod table;
pub mod weak;

use table::{Cursor, MAX_SIZE, Table, TableKey};

use crate::iterator::{self, IterationKind, NativeIterator};
use crate::support::*;

/// The payload of a `Map` or, if each value is its own key, of a `Set`.
#[derive(Default)]
pub struct Collection<const IS_MAP: bool>(Table);
pub type Map = Collection<true>;
pub type Set = Collection<false>;

impl<const IS_MAP: bool> Trace for Collection<IS_MAP> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl<const IS_MAP: bool> Payload for Collection<IS_MAP> {
    fn external_bytes(&self) -> usize {
        self.0.bytes()
    }
}

impl<const IS_MAP: bool> Collection<IS_MAP> {
    const NAME: &'static str = if IS_MAP { "Map" } else { "Set" };

    pub fn create(cx: &mut Realm) -> Instance<Self> {
        instantiate(cx, if IS_MAP { &map::PROTOTYPE } else { &set::PROTOTYPE }, Self::default())
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// The keys and values, in turn.
    pub fn snapshot(cx: &mut Realm, collection: Instance<Self>) -> List {
        Self::remaining(cx, collection, Cursor::default())
    }

    fn remaining(cx: &mut Realm, collection: Instance<Self>, mut cursor: Cursor) -> List {
        let list = cx.new_list();
        while let Some((key, value)) = collection.read(cx).0.next(&mut cursor) {
            list.extend_from_slice(cx, &[key.value(), value]);
        }
        list
    }

    #[inline]
    fn this(cx: &mut Realm, this: Value) -> Result<Instance<Self>> {
        receiver(cx, this, Self::NAME)
    }

    #[inline]
    fn find(cx: &mut Realm, collection: Instance<Self>, key: Value) -> Option<Value> {
        let key = TableKey::new(cx, key);
        collection.read(cx).0.get(key)
    }

    /// A set ignores `value`.
    #[inline]
    pub fn insert(cx: &mut Realm, collection: Instance<Self>, key: Value, value: Value) -> Result<()> {
        let key = TableKey::new(cx, key);
        if collection.read(cx).0.is_full() {
            Self::make_room(cx, collection, key)?;
        }
        if collection.write(cx).0.insert(key, if IS_MAP { value } else { key.value() }) {
            cx.note_external_bytes(Table::ENTRY_BYTES);
        }
        Ok(())
    }

    #[cold]
    fn make_room(cx: &mut Realm, collection: Instance<Self>, key: TableKey) -> Result<()> {
        let table = &collection.read(cx).0;
        let has_room = table.get(key).is_some()
            || table.len() < MAX_SIZE
                && cx.retry_allocation(|cx| collection.write(cx).0.try_grow()).is_some();
        if has_room {
            Ok(())
        } else {
            Err(cx.range_error(format_args!("{} maximum size exceeded", Self::NAME)))
        }
    }

    fn remove(cx: &mut Realm, collection: Instance<Self>, key: Value) -> bool {
        let key = TableKey::new(cx, key);
        collection.write(cx).0.remove(key)
    }

    /// Visits each key and value, while `visit` says to go on, and says whether it always did.
    fn all(
        cx: &mut Realm,
        collection: Instance<Self>,
        mut visit: impl FnMut(&mut Realm, Value, Value) -> Result<bool>,
    ) -> Result<bool> {
        let mut cursor = Cursor::default();
        while let Some((key, value)) = collection.read(cx).0.next(&mut cursor) {
            cx.tick()?;
            if !visit(cx, key.value(), value)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn has(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
        Self::this(cx, this).map(|collection| Self::find(cx, collection, args.get(0)).is_some().into())
    }

    /// `Map.prototype.set` and `Set.prototype.add`.
    fn put(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
        let collection = Self::this(cx, this)?;
        Self::insert(cx, collection, args.get(0), args.get(1)).map(|()| this)
    }

    fn delete(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
        Self::this(cx, this).map(|collection| Self::remove(cx, collection, args.get(0)).into())
    }

    fn clear(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
        Self::this(cx, this)?.write(cx).0.clear();
        Ok(Value::UNDEFINED)
    }

    fn get_size(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
        Ok(Self::this(cx, this)?.read(cx).size().into())
    }

    fn for_each(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
        let (collection, callback) = (Self::this(cx, this)?, args.get(0).require_callable(cx)?);
        Self::all(cx, collection, |cx, key, value| {
            callback.call(cx, args.get(1), &[value, key, this]).map(|_| true)
        })?;
        Ok(Value::UNDEFINED)
    }

    fn iterate(cx: &mut Realm, this: Value, kind: IterationKind) -> Result<Value> {
        let iterator =
            CollectionIterator { source: Some(Self::this(cx, this)?), cursor: Cursor::default(), kind };
        Ok(instantiate(
            cx,
            if IS_MAP { &map::ITERATOR_PROTOTYPE } else { &set::ITERATOR_PROTOTYPE },
            iterator,
        )
        .into())
    }
}

/// The constructor of any collection, which adds the items through the new object's own method.
fn construct<T: Payload + Default>(
    cx: &mut Realm,
    name: &str,
    prototype: &'static Intrinsic,
    items: Value,
    takes_entries: bool,
) -> Result<Value> {
    require_new(cx, name)?;
    let collection = Value::from(instantiate_new(cx, prototype, T::default())?);
    if !items.is_nullish() {
        let add =
            collection.get_property(cx, if takes_entries { "set" } else { "add" })?.require_callable(cx)?;
        match takes_entries {
            true => iterator::for_each_entry(cx, items, |cx, key, value| {
                add.call(cx, collection, &[key, value]).map(drop)
            })?,
            false => iterator::for_each(cx, items, |cx, item| add.call(cx, collection, &[item]).map(drop))?,
        }
    }
    Ok(collection)
}

pub struct CollectionIterator<const IS_MAP: bool> {
    /// `None` once it has finished.
    source: Option<Instance<Collection<IS_MAP>>>,
    cursor: Cursor,
    kind: IterationKind,
}

pub type MapIterator = CollectionIterator<true>;
pub type SetIterator = CollectionIterator<false>;

impl<const IS_MAP: bool> Trace for CollectionIterator<IS_MAP> {
    fn trace(&self, tracer: &mut Tracer) {
        self.source.trace(tracer);
    }
}

impl<const IS_MAP: bool> Payload for CollectionIterator<IS_MAP> {}

impl<const IS_MAP: bool> CollectionIterator<IS_MAP> {
    /// What it yields, and the keys and values that it has still to reach.
    pub(crate) fn preview(cx: &mut Realm, this: Instance<Self>) -> (IterationKind, List) {
        let &CollectionIterator { source, cursor, kind } = this.read(cx);
        (
            kind,
            source.map(|source| Collection::remaining(cx, source, cursor)).unwrap_or_else(|| cx.new_list()),
        )
    }
}

impl<const IS_MAP: bool> NativeIterator for CollectionIterator<IS_MAP> {
    const NAME: &'static str = if IS_MAP { "Map Iterator" } else { "Set Iterator" };

    fn step(cx: &mut Realm, this: Instance<Self>) -> Result<Option<Value>> {
        let &CollectionIterator { source, mut cursor, kind } = this.read(cx);
        let entry = source.and_then(|source| source.read(cx).0.next(&mut cursor));
        *this.write(cx) = CollectionIterator { source: entry.and(source), cursor, kind };
        Ok(entry.map(|(key, value)| kind.select(cx, key.value(), value)))
    }
}
