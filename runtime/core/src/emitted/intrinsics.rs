//! The usual cases of some built-ins. Each does nothing and gives `None` where the built-in itself is needed.

use crate::site::BuiltinSite;
use crate::{Realm, Result, Value, fast};

type Intrinsic<const N: usize> = fn(&mut Realm, Value, [Value; N]) -> Option<Value>;

macro_rules! check_signatures {
    ($($path:literal / $arguments:literal = $function:ident;)*) => {
        $(const _: Intrinsic<$arguments> = $function;)*
    };
}

jsmelt_abi::with_intrinsics!(check_signatures);

impl Value {
    /// Calls this, which is expected to be the built-in that the site names.
    #[inline(always)]
    pub fn call_builtin<const N: usize>(
        self,
        cx: &mut Realm,
        line: u32,
        description: &str,
        (site, intrinsic): (&BuiltinSite, Intrinsic<N>),
        this: Value,
        args: [Value; N],
    ) -> Result<Value> {
        if site.is(cx, self)
            && let Some(result) = intrinsic(cx, this, args)
        {
            return Ok(result);
        }
        std::hint::cold_path();
        self.call_at(cx, line, description, this, &args)
    }
}

#[inline(always)]
pub fn pop(_: &mut Realm, array: Value, []: [Value; 0]) -> Option<Value> {
    fast::pop(array)
}

#[inline]
pub fn push(cx: &mut Realm, array: Value, [value]: [Value; 1]) -> Option<Value> {
    fast::push(cx, array, value).map(Value::int)
}

#[inline(always)]
pub fn abs(_: &mut Realm, _: Value, [number]: [Value; 1]) -> Option<Value> {
    match number.as_int() {
        Some(int) => int.checked_abs().map(Value::int),
        None => number.as_number().map(|number| Value::double(number.abs())),
    }
}

#[inline(always)]
pub fn floor(_: &mut Realm, _: Value, [number]: [Value; 1]) -> Option<Value> {
    fast::floor_to_whole(number.as_number()?).map(Value::from)
}

#[inline(always)]
pub fn imul(_: &mut Realm, _: Value, [left, right]: [Value; 2]) -> Option<Value> {
    Some(Value::int(fast::truncate(left)?.wrapping_mul(fast::truncate(right)?)))
}

/// The lesser and the greater of two numbers, unless that depends on a NaN or on the sign of a zero.
#[inline(always)]
fn ordered([left, right]: [Value; 2]) -> Option<[Value; 2]> {
    match left.as_number()?.partial_cmp(&right.as_number()?)? {
        std::cmp::Ordering::Less => Some([left, right]),
        std::cmp::Ordering::Greater => Some([right, left]),
        std::cmp::Ordering::Equal => (left == right).then_some([left, right]),
    }
}

#[inline(always)]
pub fn max(_: &mut Realm, _: Value, numbers: [Value; 2]) -> Option<Value> {
    ordered(numbers).map(|[_, greater]| greater)
}

#[inline(always)]
pub fn min(_: &mut Realm, _: Value, numbers: [Value; 2]) -> Option<Value> {
    ordered(numbers).map(|[lesser, _]| lesser)
}

#[inline(always)]
pub fn sqrt(_: &mut Realm, _: Value, [number]: [Value; 1]) -> Option<Value> {
    number.as_number().map(|number| Value::double(number.sqrt()))
}

#[inline]
pub fn char_code_at(cx: &mut Realm, string: Value, [index]: [Value; 1]) -> Option<Value> {
    fast::char_code(cx, string, index.as_int()?)
}

#[inline(always)]
pub fn boolean(_: &mut Realm, _: Value, [value]: [Value; 1]) -> Option<Value> {
    Some(value.to_boolean().into())
}

#[inline]
pub fn number(cx: &mut Realm, _: Value, [value]: [Value; 1]) -> Option<Value> {
    if value.is_number() {
        Some(value)
    } else {
        Some(crate::number::parse(value.as_string()?.units(cx)).into())
    }
}

#[inline]
pub fn string(cx: &mut Realm, _: Value, [value]: [Value; 1]) -> Option<Value> {
    if value.is_string() { Some(value) } else { Some(cx.number_to_string(value.as_number()?).into()) }
}

#[inline(always)]
pub fn is_finite(_: &mut Realm, _: Value, [number]: [Value; 1]) -> Option<Value> {
    Some(number.as_number()?.is_finite().into())
}

#[inline(always)]
pub fn is_nan(_: &mut Realm, _: Value, [number]: [Value; 1]) -> Option<Value> {
    Some(number.as_number()?.is_nan().into())
}

#[inline(always)]
pub fn parse_int(cx: &mut Realm, _: Value, [value]: [Value; 1]) -> Option<Value> {
    #[inline(never)]
    fn digits(cx: &mut Realm, text: Value) -> Option<Value> {
        let crate::Units::Latin1(bytes) = text.as_string()?.units(cx) else { return None };
        crate::number::parse_short_digits(bytes).map(Value::number)
    }
    if value.is_int() { Some(value) } else { digits(cx, value) }
}

#[inline(always)]
pub fn parse_int_in(cx: &mut Realm, this: Value, [value, radix]: [Value; 2]) -> Option<Value> {
    if radix == Value::int(10) { parse_int(cx, this, [value]) } else { None }
}
