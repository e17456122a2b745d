//! `Buffer`, and the functions on bytes that other modules use.

mod changing;
mod creating;
mod numbers;
mod searching;
mod text;
mod view;

use jsmelt_builtins::binary::{UINT8_ARRAY, UINT8_PROTOTYPE, bytes_of, new_bytes, new_bytes_with_prototype};
use jsmelt_builtins::support::*;

pub use self::text::decode;
pub use self::view::Bytes;
use crate::encoding::Encoding;

pub static BUFFERS: Intrinsic = namespace(&[
    link("Buffer", &BUFFER),
    method("encodeUtf8", 1, |cx, _, args| {
        args.get(0).to_rust_string(cx).map(|text| new_bytes(cx, text.into_bytes()))
    }),
    method("decodeUtf8", 1, |cx, _, args| {
        Bytes::of_view(cx, "bytes", args.get(0)).and_then(|bytes| bytes.decode(cx, Encoding::Utf8))
    }),
    method("encodingName", 1, |cx, _, args| {
        Encoding::or_utf8(cx, args.get(0)).map(|encoding| cx.static_string(encoding.name()).into())
    }),
    method("isUtf8", 1, |cx, _, args| {
        Ok(simdutf8::basic::from_utf8(bytes_of(cx, args.get(0))?).is_ok().into())
    }),
    method("isAscii", 1, |cx, _, args| Ok(bytes_of(cx, args.get(0))?.is_ascii().into())),
    accessor("shownBytes", text::shown_bytes, text::set_shown_bytes),
]);

/// Packages copy and replace the members, so all are enumerable.
const fn member(name: &'static str, length: u32, function: NativeFn) -> Member {
    method(name, length, function).with(Attributes::ALL)
}

/// A function that old code calls with `new`.
macro_rules! factory {
    ($name:literal, $length:literal, $function:expr) => {
        computed($name, |cx| Ok(cx.new_constructor($name, $length, $function).into())).with(Attributes::ALL)
    };
}

static BUFFER: Intrinsic = constructor!(
    "Buffer",
    3,
    creating::construct,
    &PROTOTYPE,
    &[
        constant("poolSize", 8192.0).with(Attributes::ALL),
        factory!("from", 3, creating::from),
        member("copyBytesFrom", 3, creating::copy_bytes_from),
        member("of", 0, creating::of),
        factory!("alloc", 3, creating::allocate_and_fill),
        factory!("allocUnsafe", 1, creating::allocate),
        factory!("allocUnsafeSlow", 1, creating::allocate),
        member("isBuffer", 1, |cx, _, args| Ok(is_buffer(cx, args.get(0))?.into())),
        member("compare", 2, searching::compare_pair),
        member("isEncoding", 1, |cx, _, args| Ok(Encoding::named(cx, args.get(0)).is_some().into())),
        member("concat", 2, creating::concatenate),
        member("byteLength", 2, text::byte_length),
        symbol_computed(
            WellKnown::Species,
            |cx| Ok(cx
                .new_constructor("FastBuffer", 3, |cx, _, args| construct_plainly(cx, args.as_slice()))
                .into()),
            Attributes::CONFIGURABLE
        ),
    ],
    &UINT8_ARRAY
);

static PROTOTYPE: Intrinsic = extending!(
    |cx| {
        let parent = cx.intrinsic(&UINT8_PROTOTYPE);
        let prototype = cx.new_object_with_prototype(Some(parent));
        for table in [numbers::MEMBERS, text::MEMBERS] {
            prototype.install(cx, table);
        }
        text::add_inspection(cx, prototype);
        prototype
    },
    &[
        link("constructor", &BUFFER),
        getter("parent", |cx, this, _| own_part(cx, this, "buffer")),
        getter("offset", |cx, this, _| own_part(cx, this, "byteOffset")),
        member("copy", 4, changing::copy),
        member("equals", 1, searching::equals),
        member("compare", 5, searching::compare),
        member("indexOf", 3, |cx, this, args| searching::search(cx, this, args, false).map(index_or_missing)),
        member("lastIndexOf", 3, |cx, this, args| searching::search(cx, this, args, true)
            .map(index_or_missing)),
        member("includes", 3, |cx, this, args| Ok(searching::search(cx, this, args, false)?
            .is_some()
            .into())),
        member("fill", 4, changing::fill),
        member("toJSON", 0, to_json),
        member("subarray", 2, subarray),
        member("slice", 2, slice),
        member("swap16", 0, |cx, this, _| changing::swap(cx, this, 2)),
        member("swap32", 0, |cx, this, _| changing::swap(cx, this, 4)),
        member("swap64", 0, |cx, this, _| changing::swap(cx, this, 8)),
    ]
);

/// A row for another name of a method.
macro_rules! alias {
    ($name:expr, $original:expr) => {
        computed($name, |cx| cx.intrinsic(&super::PROTOTYPE).get(cx, $original)).with(Attributes::ALL)
    };
}
use alias;

/// A `Buffer` that takes over `bytes`.
pub fn new_buffer(cx: &mut Realm, bytes: Vec<u8>) -> Value {
    let prototype = cx.intrinsic(&PROTOTYPE);
    new_bytes_with_prototype(cx, prototype, bytes)
}

/// What `new Uint8Array` would give, as a `Buffer`.
fn construct_plainly(cx: &mut Realm, args: &[Value]) -> Result<Value> {
    let class = cx.intrinsic(&BUFFER);
    cx.intrinsic(&UINT8_ARRAY).construct(cx, args, class).map(Value::from)
}

fn is_buffer(cx: &mut Realm, value: Value) -> Result<bool> {
    Value::from(cx.intrinsic(&BUFFER)).ordinary_has_instance(cx, value)
}

fn own_part(cx: &mut Realm, this: Value, name: &'static str) -> Result<Value> {
    if Bytes::of(cx, this).is_some() { this.get_property(cx, name) } else { Ok(Value::UNDEFINED) }
}

fn to_json(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let bytes = Bytes::of_receiver(cx, this)?;
    let data = crate::array_of(cx, 0..bytes.len(), |cx, index| Ok(Value::int(bytes.read(cx)[index].into())))?;
    let name = cx.static_string("Buffer").into();
    Ok(record_of(cx, [("type", name), ("data", data)]).into())
}

fn part(cx: &mut Realm, this: Value, args: Args, prototype: Object) -> Result<Value> {
    let length = Bytes::of_receiver(cx, this)?.len();
    let range = clamp_range(cx, args.get(0), args.get(1), length as u64)?;
    Ok(Bytes::of_receiver(cx, this)?.part(range.start as usize, range.end as usize).into_array(cx, prototype))
}

fn subarray(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let prototype = cx.intrinsic(&PROTOTYPE);
    part(cx, this, args, prototype)
}

/// It is a `Buffer` only if the receiver is one.
fn slice(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let own = cx.intrinsic(&PROTOTYPE);
    if this.as_object().and_then(Object::stored_prototype) == Some(own) || is_buffer(cx, this)? {
        return part(cx, this, args, own);
    }
    let prototype = cx.intrinsic(&UINT8_PROTOTYPE);
    part(cx, this, args, prototype)
}
