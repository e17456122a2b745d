use super::{churn, in_realm, keys};
use crate::{Integrity, Value};

#[test]
fn the_same_names_in_the_same_order_share_a_shape() {
    in_realm(|cx| {
        let [first, second, other] = [["a", "b"], ["a", "b"], ["b", "a"]].map(|names| {
            let object = cx.new_object();
            names.into_iter().for_each(|name| object.set(cx, name, 1).unwrap());
            object
        });
        assert!(std::ptr::eq(first.shape(), second.shape()) && !std::ptr::eq(first.shape(), other.shape()));
    });
}

#[test]
fn values_and_order_outlast_growth_deletion_and_compaction() {
    in_realm(|cx| {
        let object = cx.new_object();
        let name = |cx: &mut crate::Realm, index: i32| cx.new_string(&format!("k{index}"));
        for index in 0..300 {
            let key = name(cx, index);
            object.set(cx, key, index).unwrap();
        }
        for index in (0..300).filter(|index| index % 100 != 7) {
            let key = name(cx, index);
            assert!(object.delete(cx, key).unwrap());
        }
        churn(cx);
        assert_eq!(keys(cx, object), "k7 k107 k207");
        assert_eq!(object.get(cx, "k107").unwrap(), Value::int(107));
        assert!(object.named_property_count() < 20);
    });
}

#[test]
fn a_cached_lookup_sees_a_change_on_the_prototype_chain() {
    in_realm(|cx| {
        let far = cx.new_object();
        let near = cx.new_object_with_prototype(Some(far));
        let object = cx.new_object_with_prototype(Some(near));
        let mut seen = vec![object.get(cx, "x").unwrap()];
        for (holder, value) in [(far, 1), (near, 2), (object, 3)] {
            holder.set(cx, "x", value).unwrap();
            seen.push(object.get(cx, "x").unwrap());
        }
        assert_eq!(seen, [Value::UNDEFINED, Value::int(1), Value::int(2), Value::int(3)]);
    });
}

#[test]
fn a_frozen_object_refuses_cached_stores_too() {
    in_realm(|cx| {
        let [open, frozen] = [(); 2].map(|()| cx.new_object());
        [open, frozen].into_iter().for_each(|object| object.set(cx, "a", 1).unwrap());
        frozen.set_integrity(cx, Integrity::Frozen).unwrap();
        for name in ["a", "b"] {
            open.set(cx, name, 2).unwrap();
            assert!(frozen.set(cx, name, 2).is_err());
        }
        assert_eq!((keys(cx, frozen).as_str(), frozen.get(cx, "a").unwrap()), ("a", Value::int(1)));
    });
}
