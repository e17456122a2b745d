//! The iterator over arrays, typed arrays and other objects with a length.

use crate::iterator::{self, IterationKind, NativeIterator};
use crate::sequence::{ArrayLike, Receiver, Sequence, TypedArrays};
use crate::support::*;

pub static VALUES: Intrinsic =
    function!("values", 0, |cx, this, _| iterate::<ArrayLike>(cx, this, IterationKind::Values));

static PROTOTYPE: Intrinsic =
    heir!(&iterator::ITERATOR_PROTOTYPE, &[link("next", &NEXT), tag("Array Iterator")]);
static NEXT: Intrinsic = extending!(iterator::next_with_shortcut::<ArrayIterator>, &[]);

pub struct ArrayIterator {
    /// `None` once it has finished.
    source: Option<Object>,
    index: u64,
    kind: IterationKind,
}

trace_fields!(ArrayIterator: source);
impl Payload for ArrayIterator {}

impl NativeIterator for ArrayIterator {
    const NAME: &'static str = "Array Iterator";

    #[inline]
    fn step(cx: &mut Realm, this: Instance<Self>) -> Result<Option<Value>> {
        let &ArrayIterator { source: Some(object), index, kind } = this.read(cx) else { return Ok(None) };
        if let Some(value) =
            u32::try_from(index).ok().filter(|_| object.is_array()).and_then(|index| object.dense_get(index))
        {
            this.write_untraced(cx).index += 1;
            return Ok(Some(kind.select(cx, index.into(), value)));
        }
        let source = match object.as_typed_array() {
            Some(_) => TypedArrays::open(cx, object.into())?,
            None => Sequence::of(cx, object.into())?,
        };
        if index >= source.length {
            this.write(cx).source = None;
            return Ok(None);
        }
        this.write(cx).index += 1;
        let value = if kind == IterationKind::Keys { Value::UNDEFINED } else { source.get(cx, index)? };
        Ok(Some(kind.select(cx, index.into(), value)))
    }
}

pub fn iterate<R: Receiver>(cx: &mut Realm, this: Value, kind: IterationKind) -> Result<Value> {
    let (source, prototype) = (Some(R::object(cx, this)?), cx.intrinsic(&PROTOTYPE));
    Ok(cx.new_instance(Some(prototype), ArrayIterator { source, index: 0, kind }).into())
}

/// Whether iterating over `value` would do nothing but read its indices in order.
#[inline]
pub fn iterates_by_index(cx: &mut Realm, value: Value) -> bool {
    value.as_object().is_some_and(|array| super::is_untouched(cx, array)) && has_untouched_iterator(cx)
}

/// The same list, if iterating over it would give just what it holds.
pub fn iterated_list(cx: &mut Realm, value: Value) -> Option<List> {
    value.as_object()?.as_list().filter(|list| !has_holes(list.as_slice()) && iterates_by_index(cx, value))
}

pub fn has_holes(values: &[Value]) -> bool {
    // With no branch, LLVM vectorises it.
    values.iter().fold(false, |found, value| found | value.is_empty())
}

#[inline(always)]
pub fn has_untouched_iterator(cx: &mut Realm) -> bool {
    cx.has_plain_array_iterators(&PROTOTYPE)
}
