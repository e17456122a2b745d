//! `DataView`.

use jsmelt_core::{DataView, ElementCodec, ElementType};

use super::{attached_length, index_argument, optional_index};
use crate::support::*;

const OUT_OF_BOUNDS: &str = "Offset is outside the bounds of the DataView";

pub static CONSTRUCTOR: Intrinsic = constructor!("DataView", 1, construct, &PROTOTYPE, &[]);

macro_rules! members {
    ($($element:ident)*) => {
        &[
            link("constructor", &CONSTRUCTOR),
            getter("buffer", |cx, this, _| Ok(this_view(cx, this)?.buffer.into())),
            getter("byteLength", |cx, this, _| this_view(cx, this).and_then(|view| length(cx, view)).map(Value::from)),
            getter("byteOffset", |cx, this, _| this_view(cx, this).and_then(|view| length(cx, view).map(|_| view.offset.into()))),
            $(
                method(concat!("get", stringify!($element)), 1, |cx, this, args| get(cx, this, args, ElementType::$element)),
                method(concat!("set", stringify!($element)), 2, |cx, this, args| set(cx, this, args, ElementType::$element)),
            )*
            tag("DataView"),
        ]
    };
}

static PROTOTYPE: Intrinsic = extending!(
    |cx| {
        cx.data_view_prototype = Some(&PROTOTYPE);
        cx.new_object()
    },
    members!(Int8 Uint8 Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64)
);

#[inline]
fn length(cx: &mut Realm, view: DataView) -> Result<usize> {
    view.length_within(attached_length(cx, view.buffer)?).ok_or_else(|| detached(cx))
}

/// Where an element starts in the buffer.
#[inline]
fn locate(cx: &mut Realm, view: DataView, index: usize, element: ElementType) -> Result<usize> {
    if index + element.size() > length(cx, view)? {
        Err(cx.range_error(OUT_OF_BOUNDS))
    } else {
        Ok(view.offset + index)
    }
}

fn require_fit(cx: &mut Realm, view: DataView, buffer_length: usize) -> Result<()> {
    view.length_within(buffer_length)
        .map(drop)
        .ok_or_else(|| cx.range_error("The DataView does not fit its buffer"))
}

fn construct(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    require_new(cx, "DataView")?;
    let buffer = args
        .get(0)
        .downcast()
        .ok_or_else(|| cx.type_error("First argument to DataView constructor must be an ArrayBuffer"))?;
    let mut view =
        DataView { buffer, offset: index_argument(cx, args.get(1), OUT_OF_BOUNDS)?, fixed_length: None };
    let buffer_length = attached_length(cx, buffer)?;
    require_fit(cx, view, buffer_length)?;
    view.fixed_length = optional_index(cx, args.get(2), "Invalid DataView length")?;
    require_fit(cx, view, buffer_length)?;
    let view_object = instantiate_new(cx, &PROTOTYPE, view)?;
    // Reading the prototype may have run a script that changed the buffer.
    attached_length(cx, buffer).and_then(|length| require_fit(cx, view, length))?;
    Ok(view_object.into())
}

#[inline]
fn this_view(cx: &mut Realm, this: Value) -> Result<DataView> {
    Ok(*receiver::<DataView>(cx, this, "DataView")?.read(cx))
}

#[inline(always)]
fn get(cx: &mut Realm, this: Value, args: Args, element: ElementType) -> Result<Value> {
    let (view, index) = (this_view(cx, this)?, index_argument(cx, args.get(0), OUT_OF_BOUNDS)?);
    let position = locate(cx, view, index, element)?;
    let bits = element.read(&view.buffer.read(cx).bytes[position..]);
    Ok(element.decode(cx, element.reorder(bits, args.get(1).to_boolean())))
}

#[inline(always)]
fn set(cx: &mut Realm, this: Value, args: Args, element: ElementType) -> Result<Value> {
    let (view, index) = (this_view(cx, this)?, index_argument(cx, args.get(0), OUT_OF_BOUNDS)?);
    let (bits, position) = (element.encode(cx, args.get(1))?, locate(cx, view, index, element)?);
    element.write(
        &mut view.buffer.write_untraced(cx).bytes[position..],
        element.reorder(bits, args.get(2).to_boolean()),
    );
    Ok(Value::UNDEFINED)
}
