//! The signatures of the runtime's `fast` module.

use jsmelt_ir::{Fast, Op, Operand, Primitive, Repr, Text};

macro_rules! primitives {
    ($($constant:ident = $name:ident $([$realm:tt])? ($($parameter:ident),*) $(-> $result:ident)?;)*) => {$(
        pub static $constant: Primitive = Primitive {
            name: stringify!($name),
            takes_realm: !stringify!($($realm)?).is_empty(),
            parameters: &[$(Repr::$parameter),*],
            result: [$(Some(Repr::$result),)? None][0],
        };
    )*};
}

primitives! {
    ENTER = enter();
    CHARGE = charge(I32);
    GAMBLE = gamble(I32);
    IS_DUE = is_due() -> Bool;
    CARRY = carry[cx](I32, Value);
    CARRIED = carried[cx](I32) -> Value;
    REENTER = reenter[cx](I32);
    TAKE_REENTRY = take_reentry[cx]() -> I32;
    COLD_PATH = cold_path();
    EXPECT = expect(Bool);

    INT = int(Value) -> I32;
    WHOLE = whole(Value) -> I64;
    FLOAT = float(Value) -> F64;
    NUMBER = number(Value) -> Value;
    STRING = string(Value) -> Value;
    BOOLEAN = boolean(Value) -> Bool;
    OBJECT = object(Value);
    PRIMITIVE = primitive(Value);
    TO_FLOAT = to_float(Value) -> F64;
    TO_NUMBER = to_number(Value) -> Value;
    TRUNCATE = truncate(Value) -> I32;
    INT_OF = int_of(F64) -> I32;
    WHOLE_OF = whole_of(F64) -> I64;
    NARROW = narrow(I64) -> I32;
    BOUND = bound(I64) -> I64;
    MULTIPLY = multiply(I64, I64) -> I64;
    MULTIPLY_SIGNED = multiply_signed(I64, I64) -> I64;
    REMAINDER = remainder(I64, I64) -> I64;
    REMAINDER_SIGNED = remainder_signed(I64, I64) -> I64;
    EQUALS = equals[cx](Value, Value) -> Bool;

    FLOOR = floor(F64) -> Value;
    CEIL = ceil(F64) -> Value;
    SQRT = sqrt(F64) -> F64;
    ABS = abs(F64) -> F64;
    ABS_WHOLE = abs_whole(I64) -> I64;
    FROUND = fround(F64) -> F64;
    IMUL = imul(I32, I32) -> I32;
    CLZ32 = clz32(I32) -> I32;
    MIN = min(F64, F64) -> F64;
    MAX = max(F64, F64) -> F64;
    MIN_WHOLE = min_whole(I64, I64) -> I64;
    MAX_WHOLE = max_whole(I64, I64) -> I64;
    COMPUTE = compute[cx](Value, Value, Value) -> Value;

    FIELDS = fields[cx](Value) -> Fields;
    OWN_FIELDS = own_fields[cx](Value) -> Fields;
    SET_FIELD = set_field(Fields, I32, Value);
    FIELD = field(Fields, I32) -> Value;
    GET = get[cx](Value) -> Value;
    GET_INHERITED = get_inherited[cx](Value) -> Value;
    GET_METHOD = get_method[cx](Value) -> Value;
    ACCESSOR = accessor[cx](Value, I32) -> Value;
    METHOD_VALUE = method_value(Method) -> Value;
    GET_STRING_METHOD = get_string_method[cx](Value) -> Value;
    LENGTH = length[cx](Value) -> Value;
    ARRAY_LENGTH = array_length[cx](Value) -> I32;
    STRING_LENGTH = string_length[cx](Value) -> I32;
    SET = set[cx](Value, Value);
    SET_PLAIN = set_plain[cx](Value, Value);
    REPLACE = replace[cx](Value, Value);
    REPLACE_PLAIN = replace_plain[cx](Value, Value);
    DEFINE = define[cx](Value, Value, Value);
    GET_PRIVATE = get_private[cx](Value, Value) -> Value;
    SET_PRIVATE = set_private[cx](Value, Value, Value);
    GLOBAL = global[cx]() -> Value;
    SET_GLOBAL = set_global[cx](Value);
    INSTANCE_OF = instance_of[cx](Value, Value) -> Bool;

    ELEMENT = element[cx](Value, I32) -> Value;
    DENSE_ELEMENT = dense_element(Value, I32) -> Value;
    DENSE_INT = dense_int(Value, I32) -> I32;
    DENSE_FLOAT = dense_float(Value, I32) -> F64;
    REPLACE_ELEMENT = replace_element[cx](Value, I32, Value);
    REPLACE_PLAIN_ELEMENT = replace_plain_element(Value, I32, Value);
    SET_ELEMENT = set_element[cx](Value, I32, Value);
    SET_PLAIN_ELEMENT = set_plain_element[cx](Value, I32, Value);
    IS_PLAIN_ARRAY = is_plain_array[cx](Value) -> Bool;
    HAS_ELEMENT = has_element(Value, I32);
    APPEND = append[cx](Value, Value);
    PUSH = push[cx](Value, Value) -> I32;
    POP = pop(Value) -> Value;
    CHAR_CODE = char_code[cx](Value, I32) -> Value;
    CHAR_AT = char_at[cx](Value, I32) -> Value;
    VIEW = view[cx](Value, I32) -> View;
    LOAD_WHOLE = load_whole(View, I32, I32) -> I64;
    LOAD_FLOAT = load_float(View, I32, I32) -> F64;
    STORE_INT = store_int(View, I32, I32, I32);
    STORE_FLOAT = store_float(View, I32, I32, F64);

    RECORD_ENTRY = record_entry(I32, Value);
    RECORD_RUN = record_run(I32);
    RECORD_VALUE = record_value[cx](I32, Value);
    RECORD_CALLEE = record_callee[cx](I32, Value, Value);
    RECORD_ELEMENT = record_element(I32, Value, Value);
    RECORD_ACCESS = record_access[cx](I32, Value, Value, I32);
    RECORD_CLASS = record_class[cx](I32, Value);

    SCOPE_OF = scope_of[cx](Value) -> Value;
    COERCE_THIS = coerce_this[cx](Value) -> Value;
    ARGUMENTS_FROM = arguments_from[cx](Value, Value) -> Value;
    NEW_THIS = new_this[cx](Value) -> Value;
    MAY_ADD = may_add[cx](Value) -> Bool;
    IS_BUILTIN = is_builtin[cx](Value) -> Bool;
}

/// A call of a primitive that cannot fail.
pub fn call(primitive: &'static Primitive, site: Option<Text>, operands: Vec<Operand>) -> Op {
    Op::Fast { op: Fast::Call(primitive, site), operands, otherwise: None }
}
