//! The keys that `for`-`in` visits. They are listed at the start, and each is skipped if it has
//! gone by the time that it is reached.

use jsmelt_core::{Key, Keys, List, Object, Realm, Result, Value};

use super::as_list;

/// Returns a record of the object, its keys, how many of those have been visited, and where in the object the next
/// probably is.
pub fn for_in_start(cx: &mut Realm, subject: Value) -> Result<Value> {
    if subject.is_nullish() {
        let none = cx.new_list();
        return Ok(cx.new_record(&[subject, none.into(), Value::int(0), Value::int(0)]).into());
    }
    let object = subject.to_object(cx)?;
    let keys = object.enumerable_keys(cx)?;
    if !object.inherits_no_enumerable_keys() {
        let (nearer, mut holder) = (cx.list_from(&[object.into()]), object);
        while let Some(prototype) = holder.get_prototype_of(cx)? {
            cx.tick()?;
            add_inherited(cx, keys, prototype, nearer)?;
            nearer.push(cx, prototype.into());
            holder = prototype;
        }
    }
    Ok(cx.new_record(&[object.into(), keys.0.into(), Value::int(0), Value::int(0)]).into())
}

/// Adds the enumerable keys of `prototype` that none of the `nearer` objects shadows.
fn add_inherited(cx: &mut Realm, keys: Keys, prototype: Object, nearer: List) -> Result<()> {
    'keys: for key in prototype.enumerable_keys(cx)?.iter() {
        for object in nearer.iter().filter_map(Value::as_object) {
            if object.has_own_property(cx, key)? {
                continue 'keys;
            }
        }
        keys.push(cx, key);
    }
    Ok(())
}

/// The next key as a string, or empty at the end.
pub fn for_in_next(cx: &mut Realm, enumerator: Value) -> Result<Value> {
    let record = enumerator.scope();
    let (Some(object), keys) = (record.get(0).as_object(), as_list(record.get(1))) else {
        return Ok(Value::EMPTY);
    };
    let mut position = record.get(2).int32();
    while let Some(key) = keys.get(position as usize).map(Key::decode) {
        position += 1;
        let place = object.pass_key(key, record.get(3).int32() as usize);
        if let Some(place) = place {
            record.set(cx, 3, Value::int(place as i32));
        }
        if place.is_some() || object.has_property(cx, key)? {
            record.set(cx, 2, Value::int(position));
            return Ok(key.to_value(cx));
        }
    }
    Ok(Value::EMPTY)
}
