//! `ArrayBuffer` and `SharedArrayBuffer`. There is one thread, so they differ only in their methods.

use jsmelt_core::{ArrayBuffer, may_fail, try_zeroed};

use super::{DataView, attached_length, index_argument, optional_index};
use crate::support::*;

/// The most bytes in a buffer.
const MAX_LENGTH: usize = 1 << 33;
const INVALID_LENGTH: &str = "Invalid array buffer length";
const SHARED: bool = true;
const OWNED: bool = false;

type Buffer = Instance<ArrayBuffer>;

pub static ARRAY_BUFFER: Intrinsic =
    constructor!("ArrayBuffer", 1, construct::<OWNED>, &PROTOTYPE, &[method("isView", 1, is_view), SPECIES]);

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &ARRAY_BUFFER),
    getter("byteLength", byte_length::<OWNED>),
    method("slice", 2, slice::<OWNED>),
    getter("maxByteLength", max_byte_length::<OWNED>),
    getter("resizable", is_resizable::<OWNED>),
    method("resize", 1, resize::<OWNED>),
    method("transfer", 0, |cx, this, args| transfer(cx, this, args, true)),
    method("transferToFixedLength", 0, |cx, this, args| transfer(cx, this, args, false)),
    getter("detached", |cx, this, _| Ok(this_buffer::<OWNED>(cx, this)?.read(cx).is_detached.into())),
    tag("ArrayBuffer"),
]);

pub static SHARED_ARRAY_BUFFER: Intrinsic =
    constructor!("SharedArrayBuffer", 1, construct::<SHARED>, &SHARED_PROTOTYPE, &[SPECIES]);

static SHARED_PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &SHARED_ARRAY_BUFFER),
    getter("byteLength", byte_length::<SHARED>),
    method("slice", 2, slice::<SHARED>),
    getter("maxByteLength", max_byte_length::<SHARED>),
    getter("growable", is_resizable::<SHARED>),
    method("grow", 1, resize::<SHARED>),
    tag("SharedArrayBuffer"),
]);

const fn class_name(is_shared: bool) -> &'static str {
    if is_shared { "SharedArrayBuffer" } else { "ArrayBuffer" }
}

fn allocation_failed(cx: &mut Realm) -> Throw {
    cx.range_error("Array buffer allocation failed")
}

pub fn zeroed(cx: &mut Realm, length: usize) -> Result<Vec<u8>> {
    if length > MAX_LENGTH {
        return Err(allocation_failed(cx));
    }
    cx.check_memory(length)?;
    cx.retry_allocation(|_| try_zeroed(length)).ok_or_else(|| allocation_failed(cx))
}

/// An `ArrayBuffer` of fixed length.
pub fn from_bytes(cx: &mut Realm, bytes: Vec<u8>) -> Buffer {
    instantiate(cx, &PROTOTYPE, ArrayBuffer { bytes, ..ArrayBuffer::default() })
}

fn construct<const IS_SHARED: bool>(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    require_new(cx, class_name(IS_SHARED))?;
    let length = index_argument(cx, args.get(0), INVALID_LENGTH)?;
    let max_length = option(cx, args.get(1).as_object(), "maxByteLength")?;
    let max_length = optional_index(cx, max_length, INVALID_LENGTH)?;
    if max_length.is_some_and(|max| length > max) {
        return Err(cx.range_error("Invalid array buffer max length"));
    }
    let prototype = cx.prototype_for_new(if IS_SHARED { &SHARED_PROTOTYPE } else { &PROTOTYPE })?;
    if max_length > Some(MAX_LENGTH) {
        return Err(allocation_failed(cx));
    }
    let buffer =
        ArrayBuffer { bytes: zeroed(cx, length)?, max_length, is_detached: false, is_shared: IS_SHARED };
    Ok(cx.new_instance(Some(prototype), buffer).into())
}

fn is_view(_: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let is_view =
        |object: Object| object.as_typed_array().is_some() || object.downcast::<DataView>().is_some();
    Ok(args.get(0).as_object().is_some_and(is_view).into())
}

fn this_buffer<const IS_SHARED: bool>(cx: &mut Realm, this: Value) -> Result<Buffer> {
    let buffer = this.downcast::<ArrayBuffer>().filter(|buffer| buffer.read(cx).is_shared == IS_SHARED);
    buffer.ok_or_else(|| incompatible(cx, this, class_name(IS_SHARED)))
}

fn byte_length<const IS_SHARED: bool>(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    Ok(this_buffer::<IS_SHARED>(cx, this)?.read(cx).bytes.len().into())
}

fn max_byte_length<const IS_SHARED: bool>(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let buffer = this_buffer::<IS_SHARED>(cx, this)?.read(cx);
    Ok(buffer.max_length.filter(|_| !buffer.is_detached).unwrap_or(buffer.bytes.len()).into())
}

fn is_resizable<const IS_SHARED: bool>(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    Ok(this_buffer::<IS_SHARED>(cx, this)?.read(cx).max_length.is_some().into())
}

fn set_length(cx: &mut Realm, buffer: Buffer, length: usize) -> Result<()> {
    let growth = length.saturating_sub(buffer.read(cx).bytes.len());
    cx.check_memory(growth)?;
    let reserve = |cx: &mut Realm| {
        let bytes = &mut buffer.write_untraced(cx).bytes;
        may_fail(|| bytes.try_reserve(growth).or_else(|_| bytes.try_reserve_exact(growth))).ok()
    };
    if length > MAX_LENGTH || cx.retry_allocation(reserve).is_none() {
        return Err(allocation_failed(cx));
    }
    cx.note_growth(buffer, growth);
    buffer.write_untraced(cx).bytes.resize(length, 0);
    Ok(())
}

fn resize<const IS_SHARED: bool>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let buffer = this_buffer::<IS_SHARED>(cx, this)?;
    let most = buffer.read(cx).max_length.ok_or_else(|| incompatible(cx, this, class_name(IS_SHARED)))?;
    let (length, current) = (index_argument(cx, args.get(0), INVALID_LENGTH)?, attached_length(cx, buffer)?);
    if length > most || (IS_SHARED && length < current) {
        return Err(cx.range_error(INVALID_LENGTH));
    }
    set_length(cx, buffer, length).map(|()| Value::UNDEFINED)
}

fn transfer(cx: &mut Realm, this: Value, args: Args, stays_resizable: bool) -> Result<Value> {
    let buffer = this_buffer::<OWNED>(cx, this)?;
    let length = optional_index(cx, args.get(0), INVALID_LENGTH)?.unwrap_or(buffer.read(cx).bytes.len());
    attached_length(cx, buffer)?;
    let max_length = buffer.read(cx).max_length.filter(|_| stays_resizable);
    if max_length.is_some_and(|most| length > most) {
        return Err(cx.range_error(INVALID_LENGTH));
    }
    set_length(cx, buffer, length)?;
    let old = buffer.write_untraced(cx);
    old.is_detached = true;
    let moved = ArrayBuffer { bytes: std::mem::take(&mut old.bytes), max_length, ..ArrayBuffer::default() };
    Ok(instantiate(cx, &PROTOTYPE, moved).into())
}

/// Copies bytes between two buffers, or within one as if through a temporary.
pub fn copy_bytes(cx: &mut Realm, source: Buffer, range: std::ops::Range<usize>, target: Buffer, to: usize) {
    if source.object() == target.object() {
        return target.write_untraced(cx).bytes.copy_within(range, to);
    }
    // The realm lends one payload at a time.
    let bytes = std::mem::take(&mut source.write_untraced(cx).bytes);
    target.write_untraced(cx).bytes[to..to + range.len()].copy_from_slice(&bytes[range]);
    source.write_untraced(cx).bytes = bytes;
}

fn slice<const IS_SHARED: bool>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let buffer = this_buffer::<IS_SHARED>(cx, this)?;
    let length = attached_length(cx, buffer)?;
    let range = clamp_range(cx, args.get(0), args.get(1), length as u64)?;
    let count = (range.end - range.start) as usize;
    let species = species_constructor(
        cx,
        buffer.object(),
        if IS_SHARED { &SHARED_ARRAY_BUFFER } else { &ARRAY_BUFFER },
    )?;
    let copy = species.construct(cx, &[count.into()], species)?;
    let copy = this_buffer::<IS_SHARED>(cx, copy.into())?;
    if attached_length(cx, copy)? < count || copy.object() == buffer.object() {
        return Err(cx.type_error("The species constructor returned the same buffer, or one too short"));
    }
    let end = attached_length(cx, buffer)?.min(range.end as usize);
    copy_bytes(cx, buffer, end.min(range.start as usize)..end, copy, 0);
    Ok(copy.into())
}
