//! The operations of `jsmelt_dialects::smalljs`.

use crate::dialect::dialect_ops;

/// Passes the table of this dialect's operations to the macro `$consumer`.
#[macro_export]
macro_rules! smalljs_ops {
    ($consumer:ident) => {
        $consumer! { smalljs:
            INSTALL = install() -> Any;
            DEFINE_GLOBAL = define_global(name, value) -> Any;
            ADD = add(left, right) -> Int32;
            SUBTRACT = subtract(left, right) -> Int32;
            MULTIPLY = multiply(left, right) -> Int32;
            DIVIDE = divide(left, right) -> Int32;
            REMAINDER = remainder(left, right) -> Int32;
            LESS = less(left, right) -> Bool;
            LESS_OR_EQUAL = less_or_equal(left, right) -> Bool;
            GREATER = greater(left, right) -> Bool;
            GREATER_OR_EQUAL = greater_or_equal(left, right) -> Bool;
            IS_TRUE = is_true(value) -> Bool;
            CHECK_CALL = check_call(callee, count) -> Any;
            FIELDS = fields(object) -> Any;
            GET_SHADOWED = get_shadowed(object, name) -> Any;
            SET_SHADOWED = set_shadowed(object, name, value) -> Any;
            NEW_OBJECT = new_object(proto) -> Any;
            GET_PROTO = get_proto(object) -> Any;
            SET_PROTO = set_proto(object, proto) -> Any;
            SET_LISTING = set_listing(function, listing) -> Any;
        }
    };
}

smalljs_ops!(dialect_ops);
