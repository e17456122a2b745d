//! The operations of `jsmelt_dialects::banana`.

use crate::dialect::dialect_ops;

/// Passes the table of this dialect's operations to the macro `$consumer`.
#[macro_export]
macro_rules! banana_ops {
    ($consumer:ident) => {
        $consumer! { banana:
            INSTALL = install() -> Any;
            FINISH = finish(value) -> Any;
            FAIL = fail(message) -> Any;
            CAUGHT = caught(thrown) -> Any;
            DECLARE_GLOBAL = declare_global(name, value) -> Any;
            DELETE_GLOBAL = delete_global(name) -> Any;

            TYPE_OF = type_of(value) -> String;
            EXPECT_BOOLEAN = expect_boolean(value) -> Bool;
            ARE_NUMBERS = are_numbers(left, right) -> Bool;
            REFUSE_OPERAND = refuse_operand(value, operator) -> Any;
            REFUSE_OPERANDS = refuse_operands(left, right, operator) -> Any;
            EXPECT_STRINGS = expect_strings(left, right, operator) -> Any;

            IS_OBJECT = is_object(value) -> Bool;
            IS_NULL_OR = is_null_or(value, flag) -> Bool;
            IS_NAMED_STORE = is_named_store(subject, value) -> Bool;
            IS_ELEMENT = is_element(subject, key) -> Bool;
            IS_ELEMENT_STORE = is_element_store(subject, key, value) -> Bool;
            GET_MEMBER = get_member(subject, key) -> Any;
            SET_MEMBER = set_member(subject, key, value) -> Any;
            START_WALK = start_walk(subject) -> Any;
            KEY_AT = key_at(walk, subject, position) -> Any;

            APPEND = append(array, value) -> Any;
            APPEND_ALL = append_all(array, values) -> Any;
            APPLY = apply(callee, this, arguments) -> Any;
        }
    };
}

banana_ops!(dialect_ops);
