use std::cell::Cell;
use std::rc::Rc;

use super::{churn, in_realm};
use crate::heap::SizeClass;
use crate::{Payload, Value, trace_fields};

struct Counted(Rc<Cell<usize>>);

trace_fields!(Counted);

impl Payload for Counted {}

impl Drop for Counted {
    fn drop(&mut self) {
        self.0.set(self.0.get() + 1);
    }
}

#[test]
fn garbage_does_not_grow_the_heap() {
    in_realm(|cx| {
        churn(cx);
        cx.collect_garbage();
        assert!(cx.heap_size() < 1 << 20, "{}", cx.heap_size());
    });
}

#[test]
fn an_old_object_keeps_the_young_one_that_is_stored_in_it() {
    in_realm(|cx| {
        let old = cx.new_object();
        cx.collect_garbage();
        for index in 0..100 {
            let young = cx.new_array(&[Value::int(index)]);
            old.set(cx, index as u32, young).unwrap();
        }
        churn(cx);
        for index in 0..100 {
            let young = old.get(cx, index as u32).unwrap().as_object().unwrap();
            assert_eq!(young.dense_elements(), [Value::int(index)]);
        }
    });
}

#[test]
fn each_payload_is_dropped_once() {
    let drops = Rc::new(Cell::new(0));
    in_realm(|cx| {
        let kept = cx.new_instance(None, Counted(drops.clone()));
        cx.keep_forever(kept.into());
        (0..1000).for_each(|_| _ = cx.new_instance(None, Counted(drops.clone())));
        cx.collect_garbage();
        // Stale words on the stack may keep a few.
        assert!((900..=1000).contains(&drops.get()), "{}", drops.get());
    });
    assert_eq!(drops.get(), 1001);
}

#[test]
fn a_large_cell_lives_and_dies_like_a_small_one() {
    in_realm(|cx| {
        let kept = cx.list_from(&[Value::TRUE; 5000]);
        (0..2000).for_each(|_| _ = cx.list_with_capacity(5000));
        cx.collect_garbage();
        assert!(cx.heap_size() < 2 << 20, "{}", cx.heap_size());
        assert_eq!(kept.as_slice(), [Value::TRUE; 5000]);
    });
}

#[test]
fn only_small_objects_get_half_granules() {
    assert_eq!(
        [32, 40, 48, 56, 72, 88].map(|size| SizeClass::fitting(size).bytes()),
        [32, 40, 48, 56, 72, 96]
    );
}

#[test]
fn blocks_that_were_given_back_serve_again() {
    #[inline(never)]
    fn fill(cx: &mut crate::Realm, holder: crate::Object) {
        for index in 0..20_000 {
            let row = cx.new_array(&[Value::int(index); 400]);
            holder.set(cx, index as u32, row).unwrap();
        }
        for index in 0..20_000 {
            let row = holder.get(cx, index as u32).unwrap().as_object().unwrap();
            assert_eq!(row.dense_elements(), [Value::int(index); 400]);
            holder.set(cx, index as u32, Value::NULL).unwrap();
        }
    }
    in_realm(|cx| {
        let holder = cx.new_array(&[]);
        for _ in 0..2 {
            fill(cx, holder);
            let full = cx.heap_size();
            cx.collect_garbage();
            let kept = cx.heap_size() + cx.free_heap_bytes();
            assert!(full > 60 << 20 && kept < full * 2 / 3, "{kept} of {full}");
        }
    });
}
