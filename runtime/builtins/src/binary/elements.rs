//! Loops over the elements of typed arrays, with a copy for each type of number.

use jsmelt_core::{ElementCodec, ElementType, Value};

/// Evaluates `$body` with `$constant` as the type, which must not be one of BigInts.
macro_rules! for_type {
    ($element:expr, |$constant:ident| $body:expr) => {
        for_type!($element, $constant, $body, Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float16 Float32 Float64)
    };
    ($element:expr, $constant:ident, $body:expr, $($name:ident)*) => {
        match $element {
            $(ElementType::$name => {
                const $constant: ElementType = ElementType::$name;
                $body
            })*
            ElementType::BigInt64 | ElementType::BigUint64 => Default::default(),
        }
    };
}

/// Stores values from the start of `bytes`, for as long as they are numbers and fit, and says how many that was.
pub fn store(element: ElementType, bytes: &mut [u8], values: &[Value]) -> usize {
    for_type!(element, |TYPE| {
        let places = bytes.chunks_exact_mut(TYPE.size()).zip(values);
        places
            .map_while(|(place, &value)| TYPE.encode_number(value).map(|bits| TYPE.write(place, bits)))
            .count()
    })
}

/// Fills `values` from the start of `bytes`, which hold numbers.
pub fn load(element: ElementType, bytes: &[u8], values: &mut [Value]) {
    for_type!(element, |TYPE| for (place, value) in bytes.chunks_exact(TYPE.size()).zip(values) {
        *value = TYPE.decode_number(TYPE.read(place)).unwrap_or_default();
    })
}

/// The first or the last index of a number, among elements that are numbers.
pub fn position(element: ElementType, bytes: &[u8], wanted: f64, from_end: bool) -> Option<usize> {
    if element == ElementType::Uint8 && !from_end {
        return memchr::memchr(Some(wanted as u8).filter(|&byte| f64::from(byte) == wanted)?, bytes);
    }
    for_type!(element, |TYPE| {
        let is_wanted =
            |place: &[u8]| TYPE.decode_number(TYPE.read(place)).and_then(Value::as_number) == Some(wanted);
        let mut places = bytes.chunks_exact(TYPE.size());
        if from_end { places.rposition(is_wanted) } else { places.position(is_wanted) }
    })
}
