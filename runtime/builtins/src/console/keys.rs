//! Which of an object's properties inspection lists.

use super::naming::is_error_like;
use crate::support::*;

/// The enumerable keys, or all with `show_hidden`, and for an error the fields that explain it.
pub fn own(
    cx: &mut Realm,
    object: Object,
    base: &str,
    skips_indices: bool,
    show_hidden: bool,
) -> Result<Keys> {
    let keys = Keys::new(cx);
    let own = if skips_indices { object.own_named_keys(cx) } else { object.own_keys(cx)? };
    if show_hidden {
        if object.is_array() {
            let length = "length".to_key(cx);
            keys.push(cx, length);
        }
        own.iter().for_each(|key| keys.push(cx, key));
        return Ok(keys);
    }
    let is_error = is_error_like(cx, object);
    for key in own.iter() {
        let repeats_stack = is_error
            && ["name", "message", "stack"].iter().any(|name| key.is(name))
            && object.get(cx, key)?.as_string().is_some_and(|text| base.contains(&text.to_rust_string(cx)));
        if !repeats_stack && is_enumerable(cx, object, key)? {
            keys.push(cx, key);
        }
    }
    for name in ["cause", "errors", "error", "suppressed"].into_iter().filter(|_| is_error) {
        let key = name.to_key(cx);
        if object.own_attributes(cx, key)?.is_some_and(|attributes| !attributes.enumerable()) {
            keys.push(cx, key);
        }
    }
    Ok(keys)
}

/// Adds what `showHidden` shows of the nearest prototypes that a script made: all but their methods.
pub fn add_inherited(cx: &mut Realm, object: Object, keys: Keys) -> Result<()> {
    for link in std::iter::successors(object.stored_prototype(), |link| link.stored_prototype()).take(3) {
        let constructor = "constructor".to_key(cx);
        let class = link.ordinary_get_own_property(cx, constructor)?.and_then(Property::value);
        let class = class.and_then(Value::as_object);
        if class.is_some_and(|class| class.source_text(cx).is_none())
            || (link.is_callable() && link.source_text(cx).is_none())
        {
            break;
        }
        for key in link.ordinary_own_keys(cx).iter().filter(|&key| key != constructor) {
            let is_method = link.peek(cx, key).and_then(Property::value).is_some_and(Value::is_callable);
            if !is_method && !keys.iter().any(|other| other == key) {
                keys.push(cx, key);
            }
        }
    }
    Ok(())
}
