//! The operations of `jsmelt_dialects::banana`.

use crate::dialect::dialect_ops;

/// Passes the table of this dialect's operations to the macro `$consumer`.
#[macro_export]
macro_rules! banana_ops {
    ($consumer:ident) => {
        $consumer! { banana:
            INSTALL = install() -> Any, Opaque;
            FINISH = finish(value) -> Any, Opaque;
            FAIL = fail(message) -> Any, Fails;
            CAUGHT = caught(thrown) -> Any, Opaque;
            DECLARE_GLOBAL = declare_global(name, value) -> Any, DefinesGlobal;
            DELETE_GLOBAL = delete_global(name) -> Any, Opaque;

            TYPE_OF = type_of(value) -> String, Pure;
            EXPECT_BOOLEAN = expect_boolean(value) -> Bool, Pure;
            ARE_NUMBERS = are_numbers(left, right) -> Bool, TestsNumbers;
            REFUSE_OPERAND = refuse_operand(value, operator) -> Any, Fails;
            REFUSE_OPERANDS = refuse_operands(left, right, operator) -> Any, Fails;
            EXPECT_STRINGS = expect_strings(left, right, operator) -> Any, Pure;

            IS_OBJECT = is_object(value) -> Bool, Pure;
            IS_NULL_OR = is_null_or(value, flag) -> Bool, Pure;
            IS_NAMED_STORE = is_named_store(subject, value) -> Bool, Pure;
            IS_ELEMENT = is_element(subject, key) -> Bool, Pure;
            IS_ELEMENT_STORE = is_element_store(subject, key, value) -> Bool, Pure;
            REFUSE_MEMBER = refuse_member(subject, key) -> Any, Fails;
            GET_MEMBER = get_member(subject, key) -> Any, Opaque;
            SET_MEMBER = set_member(subject, key, value) -> Any, Opaque;
            START_WALK = start_walk(subject) -> Any, Opaque;
            KEY_AT = key_at(walk, subject, position) -> Any, Opaque;

            APPEND = append(array, value) -> Any, Opaque;
            APPEND_ALL = append_all(array, values) -> Any, Opaque;
            APPLY = apply(callee, this, arguments) -> Any, Opaque;
        }
    };
}

banana_ops!(dialect_ops);
