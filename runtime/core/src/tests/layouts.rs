use super::{churn, in_realm, keys};
use crate::heap::Block;
use crate::{
    Attributes, Integrity, LayoutRef, LayoutSpec, LayoutTable, Object, Property, Realm, ToKey, Value,
};

static TABLE: LayoutTable = LayoutTable {
    is_primary: false,
    layouts: &[
        LayoutSpec { names: &["x", "y"], privates: &[] },
        LayoutSpec { names: &["x", "y", "z"], privates: &[] },
    ],
};
static OTHER_TABLE: LayoutTable =
    LayoutTable { is_primary: false, layouts: &[LayoutSpec { names: &["y", "x"], privates: &[] }] };
const FLAT: LayoutRef = LayoutRef { position: 0, family: 2, fields: 2, is_primary: false };
const SOLID: LayoutRef = LayoutRef { position: 1, family: 1, fields: 3, is_primary: false };

fn solid(cx: &mut Realm) -> Object {
    let layouts = cx.layouts_of(&TABLE);
    cx.new_literal(layouts, SOLID, &[1, 2, 3].map(Value::int))
}

/// What the quick path reads from the slot of `y`.
fn quick_y(cx: &mut Realm, object: Object) -> Option<Value> {
    Value::from(object).record(cx.layouts_of(&TABLE), FLAT).try_get(cx, 1)
}

fn sets_y_quickly(cx: &mut Realm, object: Object) -> bool {
    Value::from(object).record(cx.layouts_of(&TABLE), FLAT).try_set(cx, 1, Value::int(9))
}

#[test]
fn three_fields_take_forty_bytes() {
    in_realm(|cx| assert_eq!(Block::of(solid(cx).0).cell_size, 40));
}

#[test]
fn a_check_takes_an_extension_but_no_layout_of_another_table() {
    in_realm(|cx| {
        let (own, others) = (solid(cx), cx.layouts_of(&OTHER_TABLE));
        let foreign = cx.new_literal(others, LayoutRef { family: 1, ..FLAT }, &[Value::NULL; 2]);
        let array = cx.new_array(&[Value::NULL; 2]);
        assert_eq!(
            [own, foreign, array].map(|object| quick_y(cx, object)),
            [Some(Value::int(2)), None, None]
        );
        assert!(!sets_y_quickly(cx, foreign));
    });
}

#[test]
fn a_deleted_field_is_a_hole_and_comes_back_last() {
    in_realm(|cx| {
        let object = solid(cx);
        object.delete(cx, "y").unwrap();
        assert!(quick_y(cx, object).is_none() && !sets_y_quickly(cx, object));
        object.set(cx, "y", 5).unwrap();
        assert_eq!((keys(cx, object).as_str(), quick_y(cx, object)), ("x z y", Some(Value::int(5))));
    });
}

#[test]
fn an_accessor_leaves_a_hole() {
    in_realm(|cx| {
        let (object, getter) = (solid(cx), cx.new_native("", 0, |_, _, _| Ok(Value::TRUE)));
        let key = "y".to_key(cx);
        object.write_property(cx, key, Property::accessor(getter.into(), Value::UNDEFINED, Attributes::ALL));
        assert_eq!((quick_y(cx, object), object.get(cx, "y").unwrap()), (None, Value::TRUE));
        assert_eq!(keys(cx, object), "x y z");
    });
}

#[test]
fn a_frozen_object_and_a_prototype_are_read_quickly_but_not_written_so() {
    in_realm(|cx| {
        let [open, frozen, prototype] = [(); 3].map(|()| solid(cx));
        frozen.set_integrity(cx, Integrity::Frozen).unwrap();
        cx.new_object_with_prototype(Some(prototype));
        assert_eq!([frozen, prototype].map(|object| quick_y(cx, object)), [Some(Value::int(2)); 2]);
        assert_eq!([open, frozen, prototype].map(|object| sets_y_quickly(cx, object)), [true, false, false]);
    });
}

#[test]
fn other_names_overflow_and_later_objects_get_room_for_them() {
    in_realm(|cx| {
        let first = solid(cx);
        for name in ["a", "b", "c", "d", "e", "f", "g", "h"] {
            let text = cx.new_string(name);
            first.set(cx, name, text).unwrap();
        }
        churn(cx);
        cx.collect_garbage();
        assert_eq!(first.get(cx, "h").unwrap().describe(cx), "h");
        assert_eq!(
            (keys(cx, first).as_str(), quick_y(cx, first)),
            ("x y z a b c d e f g h", Some(Value::int(2)))
        );
        assert_eq!(Block::of(solid(cx).0).cell_size, 56);
    });
}

#[test]
fn an_index_goes_in_the_dictionary_and_later_objects_get_no_layout() {
    in_realm(|cx| {
        let first = solid(cx);
        first.set(cx, 0u32, 7).unwrap();
        assert_eq!((first.dense_len(), first.get(cx, 0u32).unwrap()), (0, Value::int(7)));
        let later = solid(cx);
        assert_eq!((later.has_layout(), keys(cx, later).as_str()), (false, "x y z"));
    });
}

#[test]
fn new_cells_fit_between_survivors_that_start_in_mid_granule() {
    in_realm(|cx| {
        let kept = cx.new_list();
        for round in 0..3 {
            for index in 0..30_000 {
                let object = solid(cx);
                if index % 7 == round {
                    object.set(cx, "y", kept.len()).unwrap();
                    kept.push(cx, object.into());
                }
            }
            cx.collect_garbage();
        }
        for (index, object) in kept.iter().enumerate() {
            assert_eq!(quick_y(cx, object.as_object().unwrap()), Some(index.into()));
        }
    });
}
