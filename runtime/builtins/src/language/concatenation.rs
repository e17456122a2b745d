//! Sums of several strings.

use jsmelt_core::{Realm, Result, Value};

macro_rules! concatenations {
    ($($name:ident($($part:ident),+);)*) => {$(
        #[inline(always)]
        pub fn $name(cx: &mut Realm, $($part: Value),+) -> Result<Value> {
            cx.concat_strings(&[$($part),+]).map(Value::from)
        }
    )*};
}

concatenations! {
    concat3(first, second, third);
    concat4(first, second, third, fourth);
    concat5(first, second, third, fourth, fifth);
    concat6(first, second, third, fourth, fifth, sixth);
}
