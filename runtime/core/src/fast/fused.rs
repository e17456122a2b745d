//! Loads that are joined with the guard on their result. The test for a number excludes a hole too.

use super::{dense_float, dense_place, element, get_field, int, to_float, truncate, whole};
use crate::site::InheritedSite;
use crate::{Realm, Record, Value, number};

/// For a value that a guard is about to test for an object.
#[inline(always)]
pub fn field_or_hole(_: &Realm, record: Record, slot: u32) -> Value {
    record.slot(slot).get()
}

#[inline(always)]
pub fn field_int(_: &Realm, record: Record, slot: u32) -> Option<i32> {
    int(record.slot(slot).get())
}

#[inline(always)]
pub fn field_float(_: &Realm, record: Record, slot: u32) -> Option<f64> {
    let place = record.slot(slot);
    Some(match Value::number_in(place) {
        Some(number) => number,
        None => to_float(place.get())?,
    })
}

/// Declares a load whose quick case is a number of one form. The slow one is the whole load, and then the guard. Its
/// result is boxed, or LLVM would merge it with that of the quick case, and test both for a failure.
macro_rules! fused {
    ($($name:ident($cx:ident $(, $parameter:ident: $type:ty)*) -> $result:ty = $quick:expr, else $slow:expr, $unbox:expr;)*) => {$(
        #[inline(always)]
        pub fn $name($cx: &mut Realm $(, $parameter: $type)*) -> Option<$result> {
            #[cold]
            #[inline(never)]
            fn slowly($cx: &mut Realm $(, $parameter: $type)*) -> Option<Value> {
                $slow
            }
            Some(match $quick {
                Some(found) => found,
                None => $unbox(slowly($cx $(, $parameter)*)?),
            })
        }
    )*};
}

fused! {
    get_field_int(cx, site: &InheritedSite, record: Record, slot: u32) -> i32 = record.slot(slot).get().as_int(),
        else int(get_field(cx, site, record, slot)?).map(Value::int), Value::int32;
    get_field_float(cx, site: &InheritedSite, record: Record, slot: u32) -> f64 = Value::number_in(record.slot(slot)),
        else to_float(get_field(cx, site, record, slot)?).map(Value::double), Value::known_double;
    element_int(cx, base: Value, index: i32) -> i32 = int_element(base, index),
        else int(element(cx, base, index)?).map(Value::int), Value::int32;
    element_whole(cx, base: Value, index: i32) -> i64 = whole_element(base, index),
        else whole(element(cx, base, index)?).map(|whole| Value::double(whole as f64)), known_whole;
    element_float(cx, base: Value, index: i32) -> f64 = dense_float(base, index),
        else to_float(element(cx, base, index)?).map(Value::double), Value::known_double;
    element_bits(cx, base: Value, index: i32) -> i32 = int_element(base, index),
        else truncate(element(cx, base, index)?).map(Value::int), Value::int32;
}

#[inline(always)]
fn int_element(base: Value, index: i32) -> Option<i32> {
    dense_place(base, index)?.get().as_int()
}

#[inline(always)]
fn whole_element(base: Value, index: i32) -> Option<i64> {
    whole(dense_place(base, index)?.get())
}

#[inline(always)]
fn known_whole(double: Value) -> i64 {
    number::truncate(double.known_double())
}

#[inline(always)]
pub fn char_code_int(cx: &mut Realm, string: Value, index: i32) -> Option<i32> {
    string.as_string()?.units(cx).get(index as usize).map(i32::from)
}

#[inline(always)]
pub fn floor_int(number: f64) -> Option<i32> {
    let whole = number::truncate(number);
    let floor = whole.wrapping_sub(i64::from(whole as f64 > number));
    // The second test excludes NaN and -0.
    i32::try_from(floor).ok().filter(|&floor| floor != 0 || number.to_bits() < 1.0_f64.to_bits())
}
