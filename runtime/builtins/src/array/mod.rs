//! `Array`.
//!
//! Each method has the general algorithm, and most have a fast path for a dense array with nothing
//! unusual about it, which `as_list` decides.

mod copying;
mod from_async;
pub mod iteration;
mod mutation;
pub mod sorting;

pub(crate) use copying::build;
pub use iteration::{VALUES, has_untouched_iterator, iterated_list, iterates_by_index};

use crate::iterator::{IterationKind, IteratorRecord};
use crate::object;
use crate::proxy::is_array;
use crate::sequence::{self, ArrayLike, Sequence};
use crate::support::*;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Array",
    1,
    construct,
    &PROTOTYPE,
    &[
        method("isArray", 1, |cx, _, args| is_array(cx, args.get(0)).map(Value::from)),
        method("from", 1, from),
        method("fromAsync", 1, from_async::from_async),
        method("of", 0, of),
        SPECIES,
    ]
);

pub static PROTOTYPE: Intrinsic = extending!(
    |cx| cx.array_prototype(),
    &[
        link("constructor", &CONSTRUCTOR),
        method("at", 1, sequence::at::<ArrayLike>),
        method("concat", 1, copying::concat),
        method("copyWithin", 2, mutation::copy_within),
        method("fill", 1, mutation::fill),
        method("find", 1, sequence::find::<ArrayLike>),
        method("findIndex", 1, sequence::find_index::<ArrayLike>),
        method("findLast", 1, sequence::find_last::<ArrayLike>),
        method("findLastIndex", 1, sequence::find_last_index::<ArrayLike>),
        method("lastIndexOf", 1, sequence::last_index_of::<ArrayLike>),
        method("pop", 0, mutation::pop),
        method("push", 1, mutation::push),
        method("reverse", 0, mutation::reverse),
        method("shift", 0, mutation::shift),
        method("unshift", 1, mutation::unshift),
        method("slice", 2, copying::slice),
        method("sort", 1, sorting::sort),
        method("splice", 2, mutation::splice),
        method("includes", 1, sequence::includes::<ArrayLike>),
        method("indexOf", 1, sequence::index_of::<ArrayLike>),
        method("join", 1, sequence::join::<ArrayLike>),
        method("keys", 0, |cx, this, _| iteration::iterate::<ArrayLike>(cx, this, IterationKind::Keys)),
        method("entries", 0, |cx, this, _| iteration::iterate::<ArrayLike>(cx, this, IterationKind::Entries)),
        link("values", &VALUES),
        method("forEach", 1, sequence::for_each::<ArrayLike>),
        method("filter", 1, copying::filter),
        method("flat", 0, copying::flat),
        method("flatMap", 1, copying::flat_map),
        method("map", 1, copying::map),
        method("every", 1, sequence::every::<ArrayLike>),
        method("some", 1, sequence::some::<ArrayLike>),
        method("reduce", 1, sequence::reduce::<ArrayLike>),
        method("reduceRight", 1, sequence::reduce_right::<ArrayLike>),
        method("toReversed", 0, copying::to_reversed),
        method("toSorted", 1, sorting::to_sorted),
        method("toSpliced", 2, copying::to_spliced),
        method("with", 2, copying::with),
        method("toLocaleString", 0, sequence::to_locale_string::<ArrayLike>),
        link("toString", &TO_STRING),
        symbol_link(WellKnown::Iterator, &VALUES),
        symbol_computed(WellKnown::Unscopables, unscopables, Attributes::CONFIGURABLE),
    ]
);

/// Typed arrays have the same function.
pub static TO_STRING: Intrinsic = function!("toString", 0, |cx, this, args| {
    let array = this.to_object(cx)?;
    let join = array.get(cx, "join")?;
    if join.is_callable() {
        join.call(cx, array.into(), &[])
    } else {
        object::to_string(cx, array.into(), args)
    }
});

fn unscopables(cx: &mut Realm) -> Result<Value> {
    let names = "at copyWithin entries fill find findIndex findLast findLastIndex flat flatMap includes keys \
                 toReversed toSorted toSpliced values";
    let object = cx.new_object_with_prototype(None);
    names.split(' ').for_each(|name| object.init(cx, name, true, Attributes::ALL));
    Ok(object.into())
}

/// Whether this is an array whose methods, species and iterator are the built-in ones.
#[inline]
fn is_untouched(cx: &Realm, array: Object) -> bool {
    let prototype = cx.array_prototype();
    array.is_array()
        && array.has_no_named_properties()
        && array.stored_prototype() == Some(prototype)
        && prototype.is_pristine()
}

/// The constructor that ArraySpeciesCreate would call, unless that is `Array` itself.
#[inline]
fn custom_species(cx: &mut Realm, original: Object) -> Result<Option<Value>> {
    let array = cx.intrinsic(&CONSTRUCTOR);
    if (is_untouched(cx, original) && array.is_pristine()) || !is_array(cx, original.into())? {
        return Ok(None);
    }
    let mut species = original.get(cx, "constructor")?.defined();
    if let Some(constructor) = species.and_then(Value::as_object) {
        species = Some(constructor.get(cx, WellKnown::Species)?).filter(|species| !species.is_nullish());
    }
    Ok(species.filter(|&species| species != array.into()))
}

/// The result of a method, while it is being filled.
#[derive(Clone, Copy)]
struct Output {
    object: Object,
    /// The same object, where it is a plain array that no script has seen.
    list: Option<List>,
}

impl Output {
    /// An array or, given one, what `constructor` makes of `length`.
    fn new(cx: &mut Realm, constructor: Option<Value>, length: Option<u64>) -> Result<Output> {
        if let Some(constructor) = constructor {
            let object = construct_with(cx, constructor, length.map(Value::from).as_slice())?;
            return Ok(Output { object, list: None });
        }
        let object = cx.array_with_length(length.unwrap_or(0), None)?;
        Ok(Output { object, list: List::from_value(object.into()) })
    }

    fn from_species(cx: &mut Realm, original: Object, length: u64) -> Result<Output> {
        let species = custom_species(cx, original)?;
        Output::new(cx, species, Some(length))
    }

    /// For `Array.from` and `Array.of`, which construct their receiver if they can.
    fn from_receiver(cx: &mut Realm, this: Value, length: Option<u64>) -> Result<Output> {
        let is_custom = this.is_constructor() && this != cx.intrinsic(&CONSTRUCTOR).into();
        Output::new(cx, is_custom.then_some(this), length)
    }

    #[inline]
    fn put(&mut self, cx: &mut Realm, index: u64, value: Value) -> Result<()> {
        match self.list {
            Some(list) if index < list.len() as u64 => list.set(cx, index as usize, value),
            Some(list) if index == list.len() as u64 => push_checked(cx, list, value)?,
            _ => {
                self.object.create_data_property(cx, index, value)?;
                self.list = self.list.and(self.object.as_list());
            }
        }
        Ok(())
    }

    fn finish(self, cx: &mut Realm, length: u64) -> Result<Value> {
        if self.list.is_none_or(|list| list.len() as u64 != length) {
            self.object.set(cx, "length", length)?;
        }
        Ok(self.object.into())
    }
}

fn construct(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let prototype = cx.prototype_for_new(&PROTOTYPE)?;
    if let Some(length) = args.get(0).as_number().filter(|_| args.len() == 1) {
        let length = if f64::from(length as u32) == length { length as u64 } else { u64::MAX };
        return cx.array_with_length(length, Some(prototype)).map(Value::from);
    }
    let array = cx.new_array(args.rest(0));
    if array.stored_prototype() != Some(prototype) {
        array.store_prototype(cx, Some(prototype));
    }
    Ok(array.into())
}

fn from(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (items, mapper) = (args.get(0), optional_callable(cx, args.get(1))?);
    let convert = |cx: &mut Realm, value: Value, index: u64| match mapper {
        Some(mapper) => mapper.call(cx, args.get(2), &[value, index.into()]),
        None => Ok(value),
    };
    if items.is_nullish() {
        return Err(complain(cx, "", items, " is not iterable"));
    }
    let is_plain_copy = mapper.is_none() && this == cx.intrinsic(&CONSTRUCTOR).into();
    if is_plain_copy && let Some(list) = iterated_list(cx, items) {
        return Ok(cx.new_array(list.as_slice()).into());
    }
    if let Some(method) = items.find_method(cx, WellKnown::Iterator)? {
        if is_plain_copy {
            return IteratorRecord::from_method(cx, items, method)?.collect(cx).map(Value::from);
        }
        let (mut output, mut length) = (Output::from_receiver(cx, this, None)?, 0);
        IteratorRecord::from_method(cx, items, method)?.for_each(cx, |cx, value| {
            let value = convert(cx, value, length)?;
            length += 1;
            output.put(cx, length - 1, value)
        })?;
        return output.finish(cx, length);
    }
    let source = Sequence::of(cx, items)?;
    let mut output = Output::from_receiver(cx, this, Some(source.length))?;
    for index in 0..source.length {
        let value = source.get(cx, index)?;
        let value = convert(cx, value, index)?;
        output.put(cx, index, value)?;
    }
    output.finish(cx, source.length)
}

fn of(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let mut output = Output::from_receiver(cx, this, Some(args.len() as u64))?;
    (0..).zip(args.rest(0)).try_for_each(|(index, &value)| output.put(cx, index, value))?;
    output.finish(cx, args.len() as u64)
}
