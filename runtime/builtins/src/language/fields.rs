//! The operations on the fields of classes once more, for an object whose layout is predicted.

use jsmelt_core::site::{DefineSite, PrivateSite};
use jsmelt_core::{Realm, Record, Result, Value};

use super::{DONE, cached};

#[inline(always)]
pub fn get_private(
    record: Record,
    cx: &mut Realm,
    line: u32,
    site: &PrivateSite,
    slot: u32,
    name: Value,
) -> Result<Value> {
    #[cold]
    #[inline(never)]
    fn missed(cx: &mut Realm, line: u32, site: &PrivateSite, object: Value, name: Value) -> Result<Value> {
        cx.line = line;
        cached::get_private(cx, site, object, name)
    }
    match record.try_get(cx, slot) {
        Some(value) => Ok(value),
        None => missed(cx, line, site, record.receiver(), name),
    }
}

macro_rules! stores {
    ($($name:ident: $site:ty = |$record:ident, $cx:ident, $slot:ident, $key:ident, $value:ident| $quick:expr;)*) => {$(
        #[inline(always)]
        pub fn $name($record: Record, $cx: &mut Realm, line: u32, site: &$site, $slot: u32, $key: Value, $value: Value) -> Result<Value> {
            #[cold]
            #[inline(never)]
            fn missed(cx: &mut Realm, line: u32, site: &$site, object: Value, key: Value, value: Value) -> Result<Value> {
                cx.line = line;
                cached::$name(cx, site, object, key, value)
            }
            if $quick { DONE } else { missed($cx, line, site, $record.receiver(), $key, $value) }
        }
    )*};
}

stores! {
    set_private: PrivateSite = |record, cx, slot, name, value| record.try_set(cx, slot, value);
    define_private: DefineSite = |record, cx, slot, name, value| record.try_define(cx, slot, name, value);
    define_field: DefineSite = |record, cx, slot, key, value| record.try_define(cx, slot, key, value);
}
