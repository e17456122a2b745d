//! Runtime operations as the interpreter calls them. It knows those of JavaScript; a host that
//! wants a dialect's supplies them, so that no other program links them.

use jsmelt_core::{Realm, Result, Value, trace_fields};
use jsmelt_ir::DialectOp;

/// A runtime operation, with its operands in a slice.
pub type Operation = fn(&mut Realm, &[Value]) -> Result<Value>;

/// Makes an [`Operation`] of a row of a table of operations.
#[macro_export]
macro_rules! operation {
    ($module:ident::$function:ident($($operand:ident),*)) => {
        |cx, operands| {
            let &[$($operand),*] = operands else { unreachable!("the IR has an operand for each parameter") };
            $module::$function(cx, $($operand),*)
        }
    };
}

#[derive(Default)]
struct Dialect(Option<fn(&DialectOp) -> Option<Operation>>);

trace_fields!(Dialect);

/// Lets the realm interpret the operations that `find` knows.
pub fn set_dialect(cx: &mut Realm, find: fn(&DialectOp) -> Option<Operation>) {
    cx.state::<Dialect>().0 = Some(find);
}

pub(crate) fn dialect_operation(cx: &mut Realm, operation: &DialectOp) -> Operation {
    let found = cx.state::<Dialect>().0.and_then(|find| find(operation));
    found.unwrap_or(|cx, _| Err(cx.type_error("This interpreter runs only JavaScript")))
}
