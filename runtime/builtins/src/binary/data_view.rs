//! `DataView`.

use jsmelt_core::{ArrayBuffer, ElementCodec, ElementType};

use super::{attached_length, index_argument, optional_index};
use crate::support::*;

const OUT_OF_BOUNDS: &str = "Offset is outside the bounds of the DataView";

pub static CONSTRUCTOR: Intrinsic = constructor!("DataView", 1, construct, &PROTOTYPE, &[]);

macro_rules! members {
    ($($element:ident)*) => {
        &[
            link("constructor", &CONSTRUCTOR),
            getter("buffer", |cx, this, _| Ok(this_view(cx, this)?.buffer.into())),
            getter("byteLength", |cx, this, _| this_view(cx, this)?.length(cx).map(Value::from)),
            getter("byteOffset", |cx, this, _| this_view(cx, this).and_then(|view| view.length(cx).map(|_| view.offset.into()))),
            $(
                method(concat!("get", stringify!($element)), 1, |cx, this, args| get(cx, this, args, ElementType::$element)),
                method(concat!("set", stringify!($element)), 2, |cx, this, args| set(cx, this, args, ElementType::$element)),
            )*
            tag("DataView"),
        ]
    };
}

static PROTOTYPE: Intrinsic =
    namespace(members!(Int8 Uint8 Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64));

#[derive(Clone, Copy)]
pub struct DataView {
    buffer: Instance<ArrayBuffer>,
    offset: usize,
    /// `None` follows the buffer's length.
    fixed_length: Option<usize>,
}

trace_fields!(DataView: buffer);
impl Payload for DataView {}

impl DataView {
    fn length_within(self, buffer_length: usize) -> Option<usize> {
        let room = buffer_length.checked_sub(self.offset)?;
        Some(self.fixed_length.unwrap_or(room)).filter(|&length| length <= room)
    }

    fn length(self, cx: &mut Realm) -> Result<usize> {
        self.length_within(attached_length(cx, self.buffer)?).ok_or_else(|| detached(cx))
    }

    /// Where an element starts in the buffer.
    fn locate(self, cx: &mut Realm, index: usize, element: ElementType) -> Result<usize> {
        if index + element.size() > self.length(cx)? {
            Err(cx.range_error(OUT_OF_BOUNDS))
        } else {
            Ok(self.offset + index)
        }
    }

    fn require_fit(self, cx: &mut Realm, buffer_length: usize) -> Result<()> {
        self.length_within(buffer_length)
            .map(drop)
            .ok_or_else(|| cx.range_error("The DataView does not fit its buffer"))
    }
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
    view.require_fit(cx, buffer_length)?;
    view.fixed_length = optional_index(cx, args.get(2), "Invalid DataView length")?;
    view.require_fit(cx, buffer_length)?;
    let view_object = instantiate_new(cx, &PROTOTYPE, view)?;
    // Reading the prototype may have run a script that changed the buffer.
    attached_length(cx, buffer).and_then(|length| view.require_fit(cx, length))?;
    Ok(view_object.into())
}

fn this_view(cx: &mut Realm, this: Value) -> Result<DataView> {
    Ok(*receiver::<DataView>(cx, this, "DataView")?.read(cx))
}

/// Converts between the machine's byte order and the one asked for.
fn reorder(bits: u64, element: ElementType, little_endian: Value) -> u64 {
    if little_endian.to_boolean() == cfg!(target_endian = "little") {
        bits
    } else {
        bits.swap_bytes() >> (64 - 8 * element.size())
    }
}

fn get(cx: &mut Realm, this: Value, args: Args, element: ElementType) -> Result<Value> {
    let (view, index) = (this_view(cx, this)?, index_argument(cx, args.get(0), OUT_OF_BOUNDS)?);
    let position = view.locate(cx, index, element)?;
    let bits = element.read(&view.buffer.read(cx).bytes[position..]);
    Ok(element.decode(cx, reorder(bits, element, args.get(1))))
}

fn set(cx: &mut Realm, this: Value, args: Args, element: ElementType) -> Result<Value> {
    let (view, index) = (this_view(cx, this)?, index_argument(cx, args.get(0), OUT_OF_BOUNDS)?);
    let (bits, position) = (element.encode(cx, args.get(1))?, view.locate(cx, index, element)?);
    element.write(&mut view.buffer.write(cx).bytes[position..], reorder(bits, element, args.get(2)));
    Ok(Value::UNDEFINED)
}
