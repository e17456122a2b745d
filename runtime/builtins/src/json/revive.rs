//! Passes a parsed value through a reviver, from the leaves up.

use super::parse::parse;
use crate::proxy::is_array;
use crate::support::*;

pub fn parse_and_revive(cx: &mut Realm, text: JsString, reviver: Value) -> Result<Value> {
    let sources = cx.new_list();
    let value = parse(cx, text, Some(sources))?;
    let (root, key) = (record_of(cx, [("", value)]), "".to_key(cx));
    revive(cx, root, key, reviver, sources.pop().unwrap_or_default())
}

/// InternalizeJSONProperty. `node` is what the parser recorded for this place, if anything.
fn revive(cx: &mut Realm, holder: Object, key: Key, reviver: Value, node: Value) -> Result<Value> {
    cx.check_stack()?;
    cx.tick()?;
    let value = holder.get(cx, key)?;
    // The record no longer applies once an earlier call of the reviver has replaced the value.
    let detail = match List::from_value(node).map(List::as_slice) {
        Some(&[parsed, detail]) if parsed.same_value(cx, value) => Some(detail),
        _ => None,
    };
    let context = cx.new_object();
    if let Some(object) = value.as_object() {
        let revive_member = |cx: &mut Realm, key: Key| {
            let node = detail.map_or(Ok(Value::UNDEFINED), |members| members.get_property(cx, key))?;
            match revive(cx, object, key, reviver, node)?.defined() {
                Some(revived) => object.try_create_data_property(cx, key, revived).map(drop),
                None => object.delete(cx, key).map(drop),
            }
        };
        if is_array(cx, value)? {
            for index in 0..object.length_of_array_like(cx)? {
                let key = index.to_key(cx);
                revive_member(cx, key)?;
            }
        } else {
            object.enumerable_keys(cx)?.iter().try_for_each(|key| revive_member(cx, key))?;
        }
    } else if let Some(source) = detail {
        add_field(cx, context, "source", source);
    }
    let name = key.to_value(cx);
    reviver.call(cx, holder.into(), &[name, value, context.into()])
}
