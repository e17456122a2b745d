//! The array methods that change their receiver.

use super::Output;
use crate::sequence::Sequence;
use crate::support::*;

fn hole_as_undefined(value: Option<Value>) -> Value {
    value.filter(|value| !value.is_empty()).unwrap_or_default()
}

pub fn check_length(cx: &mut Realm, length: u64) -> Result<u64> {
    if length > MAX_SAFE_INTEGER { Err(cx.type_error("Invalid array length")) } else { Ok(length) }
}

impl Sequence {
    /// Assigns, or deletes for `None`.
    fn store(self, cx: &mut Realm, index: u64, value: Option<Value>) -> Result<()> {
        match value {
            Some(value) => self.object.set(cx, index, value),
            None => self.object.delete_or_throw(cx, index),
        }
    }

    /// Moves `count` elements, holes included, starting from the last one if `backward`.
    fn move_elements(self, cx: &mut Realm, from: u64, to: u64, count: u64, backward: bool) -> Result<()> {
        (0..count).map(|step| if backward { count - 1 - step } else { step }).try_for_each(|offset| {
            let value = self.present(cx, from + offset)?;
            self.store(cx, to + offset, value)
        })
    }

    /// Puts `items` in place of the `removed` elements from `start` on, and returns the new length.
    fn replace(self, cx: &mut Realm, start: u64, removed: u64, items: &[Value]) -> Result<Value> {
        let (tail, new_tail) = (start + removed, start + items.len() as u64);
        let length = check_length(cx, self.length - tail + new_tail)?;
        if let Some(list) = self.as_list() {
            list.resize(cx, length.max(self.length) as usize)?;
            let elements = list.as_mut_slice(cx);
            elements.copy_within(tail as usize..self.length as usize, new_tail as usize);
            elements[start as usize..new_tail as usize].copy_from_slice(items);
            list.truncate(length as usize);
            return Ok(length.into());
        }
        if tail != new_tail {
            self.move_elements(cx, tail, new_tail, self.length - tail, new_tail > tail)?;
        }
        (length..self.length).rev().try_for_each(|index| self.store(cx, index, None))?;
        (start..).zip(items).try_for_each(|(index, &item)| self.object.set(cx, index, item))?;
        self.object.set(cx, "length", length).map(|()| length.into())
    }

    /// The start and the count that `splice` and `toSpliced` are asked to remove.
    pub(super) fn spliced_range(self, cx: &mut Realm, args: Args) -> Result<(u64, u64)> {
        let start = clamp_index(cx, args.get(0), self.length, 0)?;
        let count = match args.len() {
            0 => 0,
            1 => u64::MAX,
            _ => args.get(1).to_integer(cx)? as u64,
        };
        Ok((start, count.min(self.length - start)))
    }
}

pub fn push(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    if let (Some(list), &[value]) = (this.as_object().and_then(Object::as_list), args.rest(0)) {
        return push_checked(cx, list, value).map(|()| list.len().into());
    }
    let array = Sequence::of(cx, this)?;
    array.replace(cx, array.length, 0, args.rest(0))
}

pub fn unshift(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    Sequence::of(cx, this)?.replace(cx, 0, 0, args.rest(0))
}

fn remove_one(cx: &mut Realm, array: Sequence, index: u64) -> Result<Value> {
    let removed = if array.length == 0 { Value::UNDEFINED } else { array.get(cx, index)? };
    array.replace(cx, index, array.length.min(1), &[]).map(|_| removed)
}

pub fn pop(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    if let Some(list) = this.as_object().and_then(Object::as_list) {
        return Ok(hole_as_undefined(list.pop()));
    }
    let array = Sequence::of(cx, this)?;
    remove_one(cx, array, array.length.saturating_sub(1))
}

pub fn shift(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    if let Some(list) = this.as_object().and_then(Object::as_list) {
        return Ok(hole_as_undefined(list.shift()));
    }
    let array = Sequence::of(cx, this)?;
    remove_one(cx, array, 0)
}

pub fn splice(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let array = Sequence::of(cx, this)?;
    let ((start, count), items) = (array.spliced_range(cx, args)?, args.rest(2));
    check_length(cx, array.length - count + items.len() as u64)?;
    let removed = Output::slice_of(cx, array, start..start + count)?;
    array.replace(cx, start, count, items).map(|_| removed)
}

pub fn reverse(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let array = Sequence::of(cx, this)?;
    if let Some(list) = array.as_list() {
        list.as_mut_slice(cx).reverse();
        return Ok(this);
    }
    for (lower, upper) in (0..array.length / 2).zip((0..array.length).rev()) {
        let (first, second) = (array.present(cx, lower)?, array.present(cx, upper)?);
        if first.or(second).is_some() {
            array.store(cx, lower, second)?;
            array.store(cx, upper, first)?;
        }
    }
    Ok(array.object.into())
}

pub fn fill(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let array = Sequence::of(cx, this)?;
    let mut range = clamp_range(cx, args.get(1), args.get(2), array.length)?;
    match array.as_list() {
        Some(list) => list.as_mut_slice(cx)[range.start as usize..range.end as usize].fill(args.get(0)),
        None => {
            range.try_for_each(|index| cx.tick().and_then(|()| array.object.set(cx, index, args.get(0))))?
        }
    }
    Ok(array.object.into())
}

pub fn copy_within(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let array = Sequence::of(cx, this)?;
    let to = clamp_index(cx, args.get(0), array.length, 0)?;
    let source = clamp_range(cx, args.get(1), args.get(2), array.length)?;
    let (from, count) = (source.start, (source.end - source.start).min(array.length - to));
    match array.as_list() {
        Some(list) => list.as_mut_slice(cx).copy_within(from as usize..(from + count) as usize, to as usize),
        None => array.move_elements(cx, from, to, count, from < to && to < from + count)?,
    }
    Ok(array.object.into())
}
