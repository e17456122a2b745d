//! Fails the build if a row of the compiler's table of primitives differs from its function. The constants
//! have no names, so they add nothing to an executable.

use super::{Path, View};
use crate::{LayoutRef, Layouts, Realm, Record, Value};

// With the imports, these give each `Repr` its type.
type I32 = i32;
type I64 = i64;
type F64 = f64;
type Bool = bool;
type Layout = (Layouts, LayoutRef);
type Slot = u32;

mod kinds {
    pub use crate::site::listed::*;
    pub use crate::site::named::*;
    pub use crate::site::unnamed::*;
}

macro_rules! outcome {
    () => { () };
    (else fail) => { Option<()> };
    ($result:ident) => { $result };
    ($result:ident else fail) => { Option<$result> };
}

macro_rules! check {
    ($(
        $constant:ident = $name:ident $([$realm:ty])? $(@$site:ident)? ($($parameter:ident),*)
        $(-> $result:ident)? $(else $fail:ident)? $(, $effect:ident $(($($place:ident),+))?)*;
    )*) => {$(
        const _: fn($($realm,)? $(&kinds::$site,)? $($parameter),*) -> outcome!($($result)? $(else $fail)?) =
            super::$name;
    )*};
}

jsmelt_abi::with_primitives!(check);
