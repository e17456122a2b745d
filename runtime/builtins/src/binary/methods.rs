//! The prototype that all typed arrays share.

use jsmelt_core::{ElementCodec, ElementType, TypedArray};

use super::buffer::copy_bytes;
use super::elements;
use super::typed_array::{ABSTRACT, View, class};
use crate::array::iteration::iterate;
use crate::array::{self, sorting};
use crate::iterator::IterationKind;
use crate::sequence::{self, Sequence, TypedArrays};
use crate::support::*;
use crate::text;

pub static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &ABSTRACT),
    getter("buffer", |cx, this, _| Ok(this_typed_array(cx, this)?.read(cx).buffer.into())),
    getter("byteLength", |cx, this, _| measure(cx, this, |array, length| length * array.element.size())),
    getter("byteOffset", |cx, this, _| measure(cx, this, |array, _| array.byte_offset)),
    getter("length", |cx, this, _| measure(cx, this, |_, length| length)),
    method("entries", 0, |cx, this, _| iterate::<TypedArrays>(cx, this, IterationKind::Entries)),
    method("keys", 0, |cx, this, _| iterate::<TypedArrays>(cx, this, IterationKind::Keys)),
    link("values", &VALUES),
    method("at", 1, sequence::at::<TypedArrays>),
    method("copyWithin", 2, copy_within),
    method("every", 1, sequence::every::<TypedArrays>),
    method("fill", 1, fill),
    method("find", 1, sequence::find::<TypedArrays>),
    method("findIndex", 1, sequence::find_index::<TypedArrays>),
    method("findLast", 1, sequence::find_last::<TypedArrays>),
    method("findLastIndex", 1, sequence::find_last_index::<TypedArrays>),
    method("includes", 1, |cx, this, args| match search(cx, this, args, false) {
        Some(index) => Ok(index.is_some().into()),
        None => sequence::includes::<TypedArrays>(cx, this, args),
    }),
    method("indexOf", 1, |cx, this, args| {
        search(cx, this, args, false).map_or_else(
            || sequence::index_of::<TypedArrays>(cx, this, args),
            |index| Ok(index_or_missing(index)),
        )
    }),
    method("join", 1, sequence::join::<TypedArrays>),
    method("lastIndexOf", 1, |cx, this, args| {
        search(cx, this, args, true).map_or_else(
            || sequence::last_index_of::<TypedArrays>(cx, this, args),
            |index| Ok(index_or_missing(index)),
        )
    }),
    method("reverse", 0, |cx, this, _| View::of(cx, this).map(|view| reverse(cx, view))),
    method("set", 1, set),
    method("slice", 2, slice),
    method("some", 1, sequence::some::<TypedArrays>),
    method("sort", 1, |cx, this, args| sort(cx, this, args, |view, _| Ok(view))),
    method("subarray", 2, subarray),
    method("toReversed", 0, |cx, this, _| View::of(cx, this)?.duplicate(cx).map(|view| reverse(cx, view))),
    method("toSorted", 1, |cx, this, args| sort(cx, this, args, View::duplicate)),
    method("with", 2, with),
    method("filter", 1, filter),
    method("forEach", 1, sequence::for_each::<TypedArrays>),
    method("map", 1, map),
    method("reduce", 1, sequence::reduce::<TypedArrays>),
    method("reduceRight", 1, sequence::reduce_right::<TypedArrays>),
    method("toLocaleString", 0, sequence::to_locale_string::<TypedArrays>),
    link("toString", &array::TO_STRING),
    Member::new(Name::Symbol(WellKnown::ToStringTag), Definition::Accessor(class_name, None)),
    symbol_link(WellKnown::Iterator, &VALUES),
]);

pub static VALUES: Intrinsic =
    function!("values", 0, |cx, this, _| iterate::<TypedArrays>(cx, this, IterationKind::Values));

/// A size or an offset, which is zero when the array is out of bounds.
#[inline]
fn measure(cx: &mut Realm, this: Value, read: impl Fn(&TypedArray, usize) -> usize) -> Result<Value> {
    let array = this_typed_array(cx, this)?;
    Ok(array.length(cx).map_or(0, |length| read(array.read(cx), length)).into())
}

fn class_name(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let element = this.as_object().and_then(Object::as_typed_array).map(|array| array.read(cx).element);
    Ok(element.map_or(Value::UNDEFINED, |element| cx.static_string(class(element).0).into()))
}

fn range_argument(cx: &mut Realm, start: Value, end: Value, length: usize) -> Result<(usize, usize)> {
    clamp_range(cx, start, end, length as u64).map(|range| (range.start as usize, range.end as usize))
}

/// The outcome of the usual search, for a number in the whole array.
fn search(cx: &mut Realm, this: Value, args: Args, from_end: bool) -> Option<Option<usize>> {
    let wanted = args.get(0).as_number().filter(|wanted| args.len() == 1 && !wanted.is_nan())?;
    this.as_object()?.as_typed_array()?.length(cx)?;
    let view = View::of(cx, this).ok()?;
    Some(elements::position(view.element, view.bytes(cx), wanted, from_end))
}

fn copy_within(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let view = View::of(cx, this)?;
    let to = clamp_index(cx, args.get(0), view.length as u64, 0)? as usize;
    let (from, end) = range_argument(cx, args.get(1), args.get(2), view.length)?;
    let count = (end - from).min(view.length - to);
    let count =
        if count > 0 { count.min(view.refreshed(cx)?.length.saturating_sub(from.max(to))) } else { 0 };
    if count > 0 {
        copy_bytes(
            cx,
            view.buffer,
            view.byte_range(from..from + count),
            view.buffer,
            view.byte_range(to..to).start,
        );
    }
    Ok(this)
}

fn fill(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let view = View::of(cx, this)?;
    let (bits, size) = (view.element.encode(cx, args.get(0))?, view.element.size());
    let (start, end) = range_argument(cx, args.get(1), args.get(2), view.length)?;
    let view = view.refreshed(cx)?;
    let bytes = view.bytes(cx).get_mut(start * size..end.min(view.length) * size).unwrap_or_default();
    let mut pattern = [0; 8];
    view.element.write(&mut pattern, bits);
    text::fill_with(bytes, &pattern[..size]);
    Ok(this)
}

fn reverse(cx: &mut Realm, view: View) -> Value {
    let bytes = view.bytes(cx);
    match view.element.size() {
        1 => bytes.reverse(),
        2 => bytes.as_chunks_mut::<2>().0.reverse(),
        4 => bytes.as_chunks_mut::<4>().0.reverse(),
        _ => bytes.as_chunks_mut::<8>().0.reverse(),
    }
    view.array.into()
}

fn set(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let out_of_bounds = |cx: &mut Realm| cx.range_error("offset is out of bounds");
    let start = this_typed_array(cx, this).and_then(|_| args.get(1).to_integer(cx))?;
    if start < 0.0 {
        return Err(out_of_bounds(cx));
    }
    let target = View::of(cx, this)?;
    let typed = args
        .get(0)
        .as_object()
        .and_then(Object::as_typed_array)
        .map(|source| View::of(cx, source.into()))
        .transpose()?;
    let source = typed.map_or_else(|| Sequence::of(cx, args.get(0)), |source| Ok(source.sequence()))?;
    match typed {
        _ if start + source.length as f64 > target.length as f64 => Err(out_of_bounds(cx)),
        Some(source) => target.copy_from(cx, source, start as usize),
        None => target.fill_from(cx, source, start as usize),
    }
    .map(|()| Value::UNDEFINED)
}

fn slice(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let view = View::of(cx, this)?;
    let (start, end) = range_argument(cx, args.get(0), args.get(1), view.length)?;
    let copy = View::of_species(cx, view.array, &[(end - start).into()])?;
    let end = if end > start { end.min(view.refreshed(cx)?.length) } else { start };
    if start < end && view.element == copy.element && view.buffer.object() != copy.buffer.object() {
        copy_bytes(cx, view.buffer, view.byte_range(start..end), copy.buffer, copy.byte_range(0..0).start);
    } else {
        for index in start..end {
            let value = view.array.get_element(cx, index).unwrap_or_default();
            copy.array.set_element(cx, index - start, value)?;
        }
    }
    Ok(copy.array.into())
}

fn subarray(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let array = this_typed_array(cx, this)?;
    let (start, end) = range_argument(cx, args.get(0), args.get(1), array.length(cx).unwrap_or(0))?;
    let &TypedArray { buffer, element, byte_offset, fixed_length } = array.read(cx);
    // An array that is in bounds has room for the part.
    if array.length(cx).is_some_and(|length| end <= length)
        && fixed_length.is_some()
        && View::has_own_species(cx, array)
    {
        let part = TypedArray {
            buffer,
            element,
            byte_offset: byte_offset + start * element.size(),
            fixed_length: Some(end - start),
        };
        let prototype = cx.intrinsic(class(element).2);
        return Ok(cx.new_typed_array(prototype, part).into());
    }
    let arguments = [buffer.into(), (byte_offset + start * element.size()).into(), (end - start).into()];
    let follows_buffer = fixed_length.is_none() && args.get(1).is_undefined();
    Ok(View::of_species(cx, array, &arguments[..if follows_buffer { 2 } else { 3 }])?.array.into())
}

fn with(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (view, index) = (View::of(cx, this)?, args.get(0).to_integer(cx)?);
    let bits = view.element.encode(cx, args.get(1))?;
    let index = if index < 0.0 { index + view.length as f64 } else { index };
    if index < 0.0 || index >= view.array.length(cx).unwrap_or(0) as f64 {
        return Err(cx.range_error("Invalid typed array index"));
    }
    let (copy, replacement) = (View::zeroed(cx, view.element, view.length)?, view.element.decode(cx, bits));
    match view.array.length(cx) >= Some(view.length) {
        true => copy.copy_from(cx, view, 0)?,
        false => copy.fill_from(cx, view.sequence(), 0)?,
    }
    copy.array.set_element(cx, index as usize, replacement).map(|()| copy.array.into())
}

fn map(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let view = View::of(cx, this)?;
    args.get(0).require_callable(cx)?;
    let mapped = View::of_species(cx, view.array, &[view.length.into()])?.array;
    view.sequence().visit(cx, args, |cx, index, _, value| mapped.set_element(cx, index as usize, value))?;
    Ok(mapped.into())
}

fn filter(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (view, kept) = (View::of(cx, this)?, cx.new_list());
    view.sequence().visit(cx, args, |cx, _, value, keep| {
        if keep.to_boolean() { push_checked(cx, kept, value) } else { Ok(()) }
    })?;
    let (result, kept) =
        (View::of_species(cx, view.array, &[kept.len().into()])?, Sequence::of(cx, kept.into())?);
    result.fill_from(cx, kept, 0).map(|()| result.array.into())
}

fn sort(
    cx: &mut Realm,
    this: Value,
    args: Args,
    target: fn(View, &mut Realm) -> Result<View>,
) -> Result<Value> {
    let (comparator, view) = (sorting::comparator(cx, args.get(0))?, target(View::of(cx, this)?, cx)?);
    if comparator.is_none() {
        cx.check_memory(view.length * size_of::<u64>())?;
        sort_numerically(view.element, view.bytes(cx));
        return Ok(view.array.into());
    }
    let values = array::build(cx, view.length as u64, |cx, index| view.sequence().get(cx, index))?;
    sorting::sort_list(cx, values, comparator)?;
    let sorted = Sequence::of(cx, values.into())?;
    view.fill_from(cx, sorted, 0).map(|()| view.array.into())
}

/// Sorts the elements as unsigned integers, after a change of bits that keeps their numeric order.
fn sort_numerically(element: ElementType, bytes: &mut [u8]) {
    let sign = 1u64 << (8 * element.size() - 1);
    let all = sign | (sign - 1);
    let (infinity, flipped) = match element {
        ElementType::Float16 => (Some(0x7C00), sign),
        ElementType::Float32 => (Some(f32::INFINITY.to_bits().into()), sign),
        ElementType::Float64 => (Some(f64::INFINITY.to_bits()), sign),
        ElementType::Int8 | ElementType::Int16 | ElementType::Int32 | ElementType::BigInt64 => (None, sign),
        _ => (None, 0),
    };
    let to_key = |bits: u64| match infinity {
        // A NaN of either sign goes last.
        Some(infinity) if bits & !sign > infinity => bits | sign,
        Some(_) if bits & sign != 0 => bits ^ all,
        _ => bits ^ flipped,
    };
    let mut keys: Vec<u64> =
        bytes.chunks_exact(element.size()).map(|chunk| to_key(element.read(chunk))).collect();
    keys.sort_unstable();
    for (chunk, key) in bytes.chunks_exact_mut(element.size()).zip(keys) {
        element.write(chunk, key ^ if infinity.is_some() && key & sign == 0 { all } else { flipped });
    }
}
