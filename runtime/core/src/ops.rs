//! The rows of the IR's table of runtime operations that need nothing but the core.

use crate::{Realm, Result, Value};

pub fn to_string(cx: &mut Realm, value: Value) -> Result<Value> {
    value.to_string(cx).map(Value::from)
}
