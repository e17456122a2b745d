//! The operations of `jsmelt_dialects::smalljs`.

use crate::dialect::dialect_ops;

/// Passes the table of this dialect's operations to the macro `$consumer`.
#[macro_export]
macro_rules! smalljs_ops {
    ($consumer:ident) => {
        $consumer! { smalljs:
            INSTALL = install() -> Any, Opaque;
            DEFINE_GLOBAL = define_global(name, value) -> Any, DefinesGlobal;
            ADD = add(left, right) -> Int32, OnInts(Add);
            SUBTRACT = subtract(left, right) -> Int32, OnInts(Subtract);
            MULTIPLY = multiply(left, right) -> Int32, OnInts(Multiply);
            DIVIDE = divide(left, right) -> Int32, Pure;
            REMAINDER = remainder(left, right) -> Int32, OnInts(Remainder);
            LESS = less(left, right) -> Bool, OnInts(Less);
            LESS_OR_EQUAL = less_or_equal(left, right) -> Bool, OnInts(LessOrEqual);
            GREATER = greater(left, right) -> Bool, OnInts(Greater);
            GREATER_OR_EQUAL = greater_or_equal(left, right) -> Bool, OnInts(GreaterOrEqual);
            IS_TRUE = is_true(value) -> Bool, Pure;
            CHECK_CALL = check_call(callee, count) -> Any, Pure;
            FIELDS = fields(object) -> Any, KeepsObject;
            GET_SHADOWED = get_shadowed(object, name) -> Any, Opaque;
            SET_SHADOWED = set_shadowed(object, name, value) -> Any, Opaque;
            NEW_OBJECT = new_object(proto) -> Any, MakesHeir;
            GET_PROTO = get_proto(object) -> Any, Opaque;
            SET_PROTO = set_proto(object, proto) -> Any, Opaque;
            SET_LISTING = set_listing(code, listing) -> Any, Opaque;
        }
    };
}

smalljs_ops!(dialect_ops);
