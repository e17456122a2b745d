//! `sort` and `toSorted`.

use std::hint::black_box;

use super::copying::build;
use crate::sequence::Sequence;
use crate::sort::merge_sort;
use crate::support::*;

pub fn comparator(cx: &mut Realm, value: Value) -> Result<Option<Value>> {
    if value.is_undefined() || value.is_callable() {
        return Ok(value.defined());
    }
    Err(complain(cx, "The comparison function must be either a function or undefined: ", value, ""))
}

/// Sorts a list that no script can see. `undefined` goes last, and is never compared.
pub fn sort_list(cx: &mut Realm, list: List, comparator: Option<Value>) -> Result<()> {
    // The list keeps the values alive while a copy of them is sorted.
    let mut values: Vec<Value> = list.iter().filter(|value| !value.is_undefined()).collect();
    match comparator {
        Some(comparator) => merge_sort(&mut values, &mut |later, earlier| {
            let order = comparator.call(cx, Value::UNDEFINED, &[later, earlier])?;
            order.as_int().map_or_else(|| order.to_number(cx).map(|order| order < 0.0), |order| Ok(order < 0))
        })?,
        None if values.len() > 1 => sort_as_strings(cx, &mut values)?,
        None => {}
    }
    let (sorted, rest) = list.as_mut_slice(cx).split_at_mut(values.len());
    sorted.copy_from_slice(&values);
    rest.fill(Value::UNDEFINED);
    Ok(())
}

/// Converts each value once. Most comparisons are settled by a prefix kept beside it, without a
/// look at the string itself.
fn sort_as_strings(cx: &mut Realm, values: &mut [Value]) -> Result<()> {
    cx.check_memory(values.len() * size_of::<(u64, JsString, Value)>())?;
    let strings = cx.list_with_capacity(values.len());
    let mut keyed = Vec::with_capacity(values.len());
    for &value in values.iter() {
        cx.tick()?;
        let string = value.to_string(cx)?;
        strings.push(cx, string.into());
        keyed.push((prefix(string.units(cx)), string, value));
    }
    merge_sort(&mut keyed, &mut |a, b| {
        cx.tick()?;
        Ok(if a.0 == b.0 { a.1.flat_units() < b.1.flat_units() } else { a.0 < b.0 })
    })?;
    values.iter_mut().zip(keyed).for_each(|(slot, (_, _, value))| *slot = value);
    black_box(strings);
    Ok(())
}

/// A number that orders as the text does, wherever two of them differ.
fn prefix(units: Units) -> u64 {
    let mut bytes = [0; 8];
    for (byte, unit) in bytes.iter_mut().zip(units.iter()) {
        *byte = unit.min(0xFF) as u8;
        if *byte == 0xFF {
            break;
        }
    }
    u64::from_be_bytes(bytes)
}

pub fn sort(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (comparator, array) = (comparator(cx, args.get(0))?, Sequence::of(cx, this)?);
    let sorted = cx.list_with_capacity(array.object.dense_len() as usize);
    for index in 0..array.length {
        if let Some(value) = array.present(cx, index)? {
            push_checked(cx, sorted, value)?;
        }
    }
    sort_list(cx, sorted, comparator)?;
    if let Some(list) = array.as_list() {
        let (filled, holes) = list.as_mut_slice(cx).split_at_mut(sorted.len());
        filled.copy_from_slice(sorted.as_slice());
        holes.fill(Value::EMPTY);
    } else {
        sorted.iter().enumerate().try_for_each(|(index, value)| array.object.set(cx, index, value))?;
        (sorted.len() as u64..array.length).try_for_each(|index| array.object.delete_or_throw(cx, index))?;
    }
    Ok(array.object.into())
}

pub fn to_sorted(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (comparator, array) = (comparator(cx, args.get(0))?, Sequence::of(cx, this)?);
    let sorted = build(cx, array.length, |cx, index| array.get(cx, index))?;
    sort_list(cx, sorted, comparator).map(|()| sorted.into())
}
