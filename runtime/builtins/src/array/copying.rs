//! The array methods that make a new array.

use std::ops::Range;

use super::iteration::has_holes;
use super::mutation::check_length;
use super::{Output, custom_species, is_array};
use crate::sequence::Sequence;
use crate::support::*;

impl Output {
    /// Copies part of `source`, holes included, to the indices from `start` on.
    fn copy(&mut self, cx: &mut Realm, start: u64, source: Sequence, range: Range<u64>) -> Result<()> {
        if let (Some(output), Some(list)) = (self.list, source.as_list())
            && output.len() as u64 == start
        {
            cx.check_list_length(start + range.end - range.start)?;
            output.extend_from_slice(cx, &list.as_slice()[range.start as usize..range.end as usize]);
            return Ok(());
        }
        for (to, from) in (start..).zip(range) {
            if let Some(value) = source.present(cx, from)? {
                self.put(cx, to, value)?;
            }
        }
        Ok(())
    }

    /// Part of `source`, in an array of its species.
    pub(super) fn slice_of(cx: &mut Realm, source: Sequence, range: Range<u64>) -> Result<Value> {
        let species = custom_species(cx, source.object)?;
        if let (None, Some(list)) = (species, source.as_list()) {
            return Ok(cx.new_array(&list.as_slice()[range.start as usize..range.end as usize]).into());
        }
        let count = range.end - range.start;
        let mut output = Output::new(cx, species, Some(count))?;
        output.copy(cx, 0, source, range)?;
        output.finish(cx, count)
    }

    /// Appends `value`, or its elements to `depth` levels, and returns the next index.
    fn flatten(&mut self, cx: &mut Realm, mut next: u64, value: Value, depth: f64) -> Result<u64> {
        if depth < 1.0 || !is_array(cx, value)? {
            return self.put(cx, next, value).map(|()| next + 1);
        }
        cx.check_stack()?;
        let inner = Sequence::of(cx, value)?;
        for index in 0..inner.length {
            if let Some(element) = inner.present(cx, index)? {
                next = self.flatten(cx, next, element, depth - 1.0)?;
            }
        }
        Ok(next)
    }
}

pub fn slice(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let array = Sequence::of(cx, this)?;
    let range = clamp_range(cx, args.get(0), args.get(1), array.length)?;
    Output::slice_of(cx, array, range)
}

fn is_spreadable(cx: &mut Realm, value: Value) -> Result<bool> {
    let Some(object) = value.as_object() else { return Ok(false) };
    match object.get(cx, WellKnown::IsConcatSpreadable)?.defined() {
        Some(stated) => Ok(stated.to_boolean()),
        None => is_array(cx, value),
    }
}

pub fn concat(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let first = this.to_object(cx)?;
    let (mut output, mut length) = (Output::from_species(cx, first, 0)?, 0);
    for &item in [Value::from(first)].iter().chain(args.rest(0)) {
        let start = length;
        if is_spreadable(cx, item)? {
            let source = Sequence::of(cx, item)?;
            length = check_length(cx, length + source.length)?;
            output.copy(cx, start, source, 0..source.length)?;
        } else {
            length = check_length(cx, length + 1)?;
            output.put(cx, start, item)?;
        }
    }
    output.finish(cx, length)
}

pub fn map(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let array = Sequence::of(cx, this)?;
    args.get(0).require_callable(cx)?;
    let mut output = Output::from_species(cx, array.object, array.length)?;
    array.visit(cx, args, |cx, index, _, mapped| output.put(cx, index, mapped))?;
    Ok(output.object.into())
}

/// Fills a new array with what `append` makes of each element and the callback's answer for it.
fn gather(
    cx: &mut Realm,
    this: Value,
    args: Args,
    append: impl Fn(&mut Realm, &mut Output, u64, Value, Value) -> Result<u64>,
) -> Result<Value> {
    let array = Sequence::of(cx, this)?;
    args.get(0).require_callable(cx)?;
    let (mut output, mut next) = (Output::from_species(cx, array.object, 0)?, 0);
    array.visit(cx, args, |cx, _, value, answer| {
        append(cx, &mut output, next, value, answer).map(|after| next = after)
    })?;
    Ok(output.object.into())
}

pub fn filter(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    gather(cx, this, args, |cx, output, next, value, keep| match keep.to_boolean() {
        true => output.put(cx, next, value).map(|()| next + 1),
        false => Ok(next),
    })
}

pub fn flat_map(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    gather(cx, this, args, |cx, output, next, _, mapped| output.flatten(cx, next, mapped, 1.0))
}

pub fn flat(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let array = Sequence::of(cx, this)?;
    let depth = args.get(0).defined().map_or(Ok(1.0), |depth| depth.to_integer(cx))?;
    let (mut output, mut next) = (Output::from_species(cx, array.object, 0)?, 0);
    for index in 0..array.length {
        if let Some(element) = array.present(cx, index)? {
            next = output.flatten(cx, next, element, depth)?;
        }
    }
    Ok(output.object.into())
}

/// A plain array with no holes.
#[inline]
pub fn build(
    cx: &mut Realm,
    length: u64,
    element: impl Fn(&mut Realm, u64) -> Result<Value>,
) -> Result<List> {
    cx.check_list_length(length)?;
    let list = cx.list_with_capacity(length as usize);
    for index in 0..length {
        let value = element(cx, index)?;
        list.push(cx, value);
    }
    Ok(list)
}

/// The elements, unless there is a hole or a script could see them being read.
fn elements(array: Sequence) -> Option<&'static [Value]> {
    array.as_list().map(List::as_slice).filter(|values| !has_holes(values))
}

pub fn to_reversed(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let array = Sequence::of(cx, this)?;
    if let Some(copy) = elements(array).map(|values| cx.list_from(values)) {
        copy.as_mut_slice(cx).reverse();
        return Ok(copy.into());
    }
    build(cx, array.length, |cx, index| array.get(cx, array.length - 1 - index)).map(Value::from)
}

pub fn to_spliced(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let array = Sequence::of(cx, this)?;
    let ((start, removed), items) = (array.spliced_range(cx, args)?, args.rest(2));
    let added = items.len() as u64;
    let length = check_length(cx, array.length - removed + added)?;
    if let Some(values) = elements(array) {
        cx.check_list_length(length)?;
        let copy = cx.list_with_capacity(length as usize);
        for part in [&values[..start as usize], items, &values[(start + removed) as usize..]] {
            copy.extend_from_slice(cx, part);
        }
        return Ok(copy.into());
    }
    let element = |cx: &mut Realm, index: u64| match index.checked_sub(start) {
        None => array.get(cx, index),
        Some(offset) if offset < added => Ok(items[offset as usize]),
        Some(_) => array.get(cx, index - added + removed),
    };
    build(cx, length, element).map(Value::from)
}

pub fn with(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let array = Sequence::of(cx, this)?;
    let asked = args.get(0).to_integer(cx)?;
    let replaced = relative_index(asked, array.length)
        .ok_or_else(|| cx.range_error(format_args!("Invalid index : {asked}")))?;
    if let Some(copy) = elements(array).map(|values| cx.list_from(values)) {
        copy.set(cx, replaced as usize, args.get(1));
        return Ok(copy.into());
    }
    build(
        cx,
        array.length,
        |cx, index| if index == replaced { Ok(args.get(1)) } else { array.get(cx, index) },
    )
    .map(Value::from)
}
