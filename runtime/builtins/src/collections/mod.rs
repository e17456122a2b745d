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

    fn prototype() -> &'static Intrinsic {
        if IS_MAP { &map::PROTOTYPE } else { &set::PROTOTYPE }
    }

    fn iterator_prototype() -> &'static Intrinsic {
        if IS_MAP { &map::ITERATOR_PROTOTYPE } else { &set::ITERATOR_PROTOTYPE }
    }

    pub fn create(cx: &mut Realm) -> Instance<Self> {
        instantiate(cx, Self::prototype(), Self::default())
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

    #[inline(always)]
    fn find(cx: &mut Realm, collection: Instance<Self>, key: Value) -> Option<Value> {
        let key = TableKey::new(cx, key);
        collection.read(cx).0.get(key)
    }

    /// A set ignores `value`.
    #[inline]
    pub fn insert(cx: &mut Realm, collection: Instance<Self>, key: Value, value: Value) -> Result<()> {
        let key = TableKey::new(cx, key);
        Self::store(cx, collection, key, value)
    }

    #[inline(always)]
    fn store(cx: &mut Realm, collection: Instance<Self>, key: TableKey, value: Value) -> Result<()> {
        let table = &collection.read(cx).0;
        match table.find(key) {
            Some(place) if IS_MAP => collection.write(cx).0.replace(place, value),
            Some(_) => {}
            None => {
                if table.is_full() {
                    Self::make_room(cx, collection)?;
                }
                collection.write(cx).0.add(key, if IS_MAP { value } else { key.value() });
            }
        }
        Ok(())
    }

    /// Gives an empty collection, which no script has seen, the contents of another.
    fn copy_from(cx: &mut Realm, collection: Instance<Self>, source: Instance<Self>) -> Result<()> {
        let bytes = source.read(cx).0.bytes();
        cx.check_memory(bytes)?;
        let table = source.read(cx).0.clone();
        collection.write(cx).0 = table;
        cx.note_growth(collection, bytes);
        Ok(())
    }

    /// The collection, if it has no property of its own and its methods and iterators are the built-in ones.
    fn untouched(cx: &mut Realm, value: Value) -> Option<Instance<Self>> {
        let collection = value.downcast::<Self>().filter(|it| it.object().has_no_named_properties())?;
        let [prototype, iterators] =
            [Self::prototype(), Self::iterator_prototype()].map(|it| cx.intrinsic(it));
        let is_untouched = collection.object().stored_prototype() == Some(prototype)
            && prototype.is_pristine()
            && iterators.is_pristine()
            && iterators.reads_as_undefined(cx, "return");
        is_untouched.then_some(collection)
    }

    fn construct(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
        require_new(cx, Self::NAME)?;
        let (collection, items) = (instantiate_new(cx, Self::prototype(), Self::default())?, args.get(0));
        if items.is_nullish() || Self::untouched(cx, collection.into()).is_none() {
            return add_all(cx, collection.into(), items, IS_MAP);
        }
        match Self::untouched(cx, items) {
            Some(source) => Self::copy_from(cx, collection, source),
            None if IS_MAP => {
                iterator::for_each_entry(cx, items, |cx, key, value| Self::insert(cx, collection, key, value))
            }
            None => iterator::for_each(cx, items, |cx, item| Self::insert(cx, collection, item, item)),
        }
        .map(|()| collection.into())
    }

    #[cold]
    fn make_room(cx: &mut Realm, collection: Instance<Self>) -> Result<()> {
        let before = collection.read(cx).0.bytes();
        cx.check_memory(before)?;
        let has_room = collection.read(cx).size() < MAX_SIZE
            && cx.retry_allocation(|cx| collection.write(cx).0.try_grow()).is_some();
        cx.note_growth(collection, collection.read(cx).0.bytes().saturating_sub(before));
        if has_room {
            Ok(())
        } else {
            Err(cx.range_error(format_args!("{} maximum size exceeded", Self::NAME)))
        }
    }

    fn remove(cx: &mut Realm, collection: Instance<Self>, key: Value) -> bool {
        let key = TableKey::new(cx, key);
        collection.write_untraced(cx).0.remove(key)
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
        Ok(instantiate(cx, Self::iterator_prototype(), iterator).into())
    }
}

/// The constructor of a weak collection.
fn construct<T: Payload + Default>(
    cx: &mut Realm,
    name: &str,
    prototype: &'static Intrinsic,
    items: Value,
    takes_entries: bool,
) -> Result<Value> {
    require_new(cx, name)?;
    let collection = instantiate_new(cx, prototype, T::default())?;
    add_all(cx, collection.into(), items, takes_entries)
}

/// Adds the items through the new object's own method.
fn add_all(cx: &mut Realm, collection: Value, items: Value, takes_entries: bool) -> Result<Value> {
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

    #[inline(always)]
    fn step(cx: &mut Realm, this: Instance<Self>) -> Result<Option<Value>> {
        let &CollectionIterator { source, mut cursor, kind } = this.read(cx);
        let Some((key, value)) = source.and_then(|source| source.read(cx).0.next(&mut cursor)) else {
            this.write_untraced(cx).source = None;
            return Ok(None);
        };
        this.write_untraced(cx).cursor = cursor;
        Ok(Some(kind.select(cx, key.value(), value)))
    }
}
