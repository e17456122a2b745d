//! The table of primitives. The runtime does not build unless each row has its function's signature.

use crate::{Place, Primitive, Repr, SiteKind};

/// Hands the table to another macro. In a row, `[…]` is how the function takes the realm, `@` gives the kind
/// of its site, `else fail` marks a guard, and the effects follow.
#[macro_export]
macro_rules! with_primitives {
    ($consumer:ident) => {
        $consumer! {
            ADMIT = admit @Debt () else fail, reads(Bookkeeping);
            CHARGE = charge @Debt (), writes(Bookkeeping);
            GAMBLE = gamble(I32) else fail, reads(Bookkeeping);
            IS_DUE = is_due @Debt () -> Bool, reads(Bookkeeping), writes(Bookkeeping);
            CARRY = carry[&mut Realm](I32, Value), writes(Bookkeeping);
            CARRIED = carried[&mut Realm](I32) -> Value, reads(Bookkeeping);
            REENTER = reenter[&mut Realm](I32), writes(Bookkeeping);
            TAKE_REENTRY = take_reentry[&mut Realm]() -> I32, reads(Bookkeeping), writes(Bookkeeping);
            COLD_PATH = cold_path(), reads(Bookkeeping);
            EXPECT = expect(Bool) else fail;

            INT = int(Value) -> I32 else fail;
            WHOLE = whole(Value) -> I64 else fail;
            FLOAT = float(Value) -> F64 else fail;
            NUMBER = number(Value) -> Value else fail;
            STRING = string(Value) -> Value else fail;
            BOOLEAN = boolean(Value) -> Bool else fail;
            OBJECT = object(Value) else fail;
            PRIMITIVE = primitive(Value) else fail;
            PRESENT = present(Value) else fail;
            HAS_TYPE = has_type(Value, I32) -> Bool;
            IS_INT = is_int(Value, I32) -> Bool;
            IS_TEXT = is_text[&mut Realm](Value, Value) -> Bool, allocates;
            IS_SAME = is_same(Value, Value) -> Bool;
            SAME_VALUE = same_value[&mut Realm](Value, Value) -> Bool, allocates;
            TO_FLOAT = to_float(Value) -> F64 else fail;
            TO_NUMBER = to_number(Value) -> Value else fail;
            TRUNCATE = truncate(Value) -> I32 else fail;
            TRUNCATE_WIDE = truncate_wide(Value) -> I32 else fail;
            FROM_BOOL = from_bool(Bool) -> I32;
            INT_OF = int_of(F64) -> I32 else fail;
            WHOLE_OF = whole_of(F64) -> I64 else fail;
            NARROW = narrow(I64) -> I32 else fail;
            BOUND = bound(I64) -> I64 else fail;
            MULTIPLY = multiply(I64, I64) -> I64 else fail;
            MULTIPLY_SIGNED = multiply_signed(I64, I64) -> I64 else fail;
            REMAINDER = remainder(I64, I64) -> I64 else fail;
            REMAINDER_SIGNED = remainder_signed(I64, I64) -> I64 else fail;
            ADD_NUMBERS = add_numbers(Value, Value) -> Value else fail;
            SUBTRACT_NUMBERS = subtract_numbers(Value, Value) -> Value else fail;
            MULTIPLY_NUMBERS = multiply_numbers(Value, Value) -> Value else fail;
            EQUALS_INT = equals_int[&mut Realm](Value, I32) -> Bool else fail, allocates;
            EQUALS = equals[&mut Realm](Value, Value) -> Bool else fail, allocates;

            EQUALS_OBJECTS = equals_objects[&mut Realm](Value, Value) -> Bool else fail, allocates;
            FLOOR = floor(F64) -> Value;
            CEIL = ceil(F64) -> Value;
            ROUND = round(F64) -> Value;
            TRUNC = trunc(F64) -> Value;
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
            MIN_NUMBERS = min_numbers(Value, Value) -> Value else fail;
            MAX_NUMBERS = max_numbers(Value, Value) -> Value else fail;
            IS_INTEGER = is_integer(Value) -> Bool;
            IS_SAFE_INTEGER = is_safe_integer(Value) -> Bool;
            IS_FINITE = is_finite(Value) -> Bool;
            IS_NAN = is_nan(Value) -> Bool;
            IS_ARRAY = is_array(Value) -> Bool else fail;
            CALL_ON_STRING = call_on_string[&mut Realm](Value, Value, Value, Value) -> Value else fail, allocates;
            COMPUTE = compute[&mut Realm](Value, Value, Value) -> Value else fail, allocates;

            RECORD = record(Value, Layout) -> Record;
            EXPECT_RECORD = expect_record(Value, Layout) -> Record else fail;
            PRIVATE = private(Record, Value, Layout, Slot) -> Record, reads(Structure);
            FIELD = field[&Realm](Record, Slot) -> Value else fail, reads(Property, Exports);
            GET_FIELD = get_field[&mut Realm] @Inherited (Record, Slot) -> Value else fail,
                reads(Property, Exports), allocates;
            SET_FIELD = set_field[&mut Realm] @Store (Record, Value, Slot) else fail, writes(Property), allocates;
            SET_PLAIN_FIELD = set_plain_field[&mut Realm] @Store (Record, Value, Slot) else fail,
                writes(Property), allocates;
            OVERWRITE_FIELD = overwrite_field[&mut Realm] @Store (Record, Value, Slot) else fail, writes(Property), allocates;
            OVERWRITE_PLAIN_FIELD = overwrite_plain_field[&mut Realm] @Store (Record, Value, Slot) else fail,
                writes(Property), allocates;
            INIT_FIELD = init_field[&mut Realm] @Store (Record, Value, Slot) else fail, writes(Property), allocates;
            DEFINE_FIELD = define_field[&mut Realm] @Define (Record, Value, Value, Slot) else fail,
                writes(Property), allocates;
            GET_PRIVATE_FIELD = get_private_field[&mut Realm] @Private (Record, Value, Slot) -> Value else fail,
                reads(Property), allocates;
            SET_PRIVATE_FIELD = set_private_field[&mut Realm] @Private (Record, Value, Value, Slot) else fail,
                writes(Property), allocates;

            GET = get[&mut Realm] @Load (Value) -> Value else fail, reads(Property, Exports), allocates;
            GET_INHERITED = get_inherited[&mut Realm] @Inherited (Value) -> Value else fail,
                reads(Property, Exports), allocates;
            GET_CONSTANT = get_constant[&mut Realm] @Constant (Value) -> Value else fail,
                reads(Property, Exports), allocates;
            GET_METHOD = get_method[&mut Realm] @Method (Value) -> Value else fail,
                reads(Property, Exports), allocates;
            ACCESSOR = accessor[&mut Realm] @Accessor (Value, I32) -> Value, reads(Property), allocates;
            GET_STRING_METHOD = get_string_method[&mut Realm] @Load (Value) -> Value else fail,
                reads(Property, Exports), allocates;
            LENGTH = length[&mut Realm] @Length (Value) -> Value else fail,
                reads(Property, Exports, Lengths), allocates;
            ARRAY_LENGTH = array_length[&mut Realm] @Length (Value) -> I32 else fail,
                reads(Property, Exports, Lengths), allocates;
            STRING_LENGTH = string_length(Value) -> I32 else fail;
            ITERATION_LENGTH = iteration_length[&Realm] (Value) -> I32 else fail, reads(Lengths);
            TYPED_LENGTH = typed_length[&mut Realm] @Length (Value) -> I32 else fail, reads(Property), allocates;
            SET = set[&mut Realm] @Store (Value, Value) else fail, writes(Property), allocates;
            SET_PLAIN = set_plain[&mut Realm] @Store (Value, Value) else fail, writes(Property), allocates;
            REPLACE = replace[&mut Realm] @Replace (Value, Value) else fail, writes(Property), allocates;
            REPLACE_PLAIN = replace_plain[&mut Realm] @Replace (Value, Value) else fail, writes(Property), allocates;
            DEFINE = define[&mut Realm] @Define (Value, Value, Value) else fail, writes(Property), allocates;
            GET_PRIVATE = get_private[&mut Realm] @Private (Value, Value) -> Value else fail,
                reads(Property), allocates;
            SET_PRIVATE = set_private[&mut Realm] @Private (Value, Value, Value) else fail,
                writes(Property), allocates;
            GLOBAL = global[&mut Realm] @Global () -> Value else fail, reads(Property), allocates;
            SET_GLOBAL = set_global[&mut Realm] @SetGlobal (Value) else fail, writes(Property), allocates;
            INSTANCE_OF = instance_of[&mut Realm] @Constant (Value, Value) -> Bool else fail,
                reads(Property), allocates;

            ELEMENT = element[&mut Realm](Value, I32) -> Value else fail, reads(Elements, Lengths, Slots), allocates;
            STRING_ELEMENT = string_element[&mut Realm](Value, I32) -> Value else fail,
                reads(Elements, Lengths, Slots), allocates;
            DENSE_ELEMENT = dense_element(Value, I32) -> Value else fail, reads(Elements, Lengths);
            DENSE_INT = dense_int(Value, I32) -> I32 else fail, reads(Elements, Lengths);
            DENSE_FLOAT = dense_float(Value, I32) -> F64 else fail, reads(Elements, Lengths);
            REPLACE_ELEMENT = replace_element[&mut Realm](Value, I32, Value) else fail, writes(Elements);
            REPLACE_PLAIN_ELEMENT = replace_plain_element(Value, I32, Value) else fail, writes(Elements);
            OVERWRITE_ELEMENT = overwrite_element[&mut Realm](Value, I32, Value) else fail, writes(Elements);
            OVERWRITE_PLAIN_ELEMENT = overwrite_plain_element[&Realm](Value, I32, Value) else fail, writes(Elements);
            SET_ELEMENT = set_element[&mut Realm](Value, I32, Value) else fail, writes(Elements, Lengths), allocates;
            SET_PLAIN_ELEMENT = set_plain_element[&mut Realm](Value, I32, Value) else fail,
                writes(Elements, Lengths), allocates;
            IS_PLAIN_ARRAY = is_plain_array[&mut Realm] @Load (Value) -> Bool, reads(Property), allocates;
            HAS_ELEMENT = has_element(Value, I32) else fail, reads(Elements, Lengths);
            APPEND = append[&mut Realm](Value, Value) else fail, writes(Elements, Lengths), allocates;
            PUSH = push[&mut Realm](Value, Value) -> I32 else fail, writes(Elements, Lengths), allocates;
            POP = pop(Value) -> Value else fail, writes(Elements, Lengths);
            CHAR_CODE = char_code[&mut Realm](Value, I32) -> Value else fail, allocates;
            CHAR_AT = char_at[&mut Realm](Value, I32) -> Value else fail, allocates;
            CODE_POINT = code_point[&mut Realm](Value, I32) -> Value else fail, allocates;
            FROM_CHAR_CODE = from_char_code[&mut Realm](I32) -> Value, allocates;
            ARRAY_AT = array_at(Value, I32) -> Value else fail, reads(Elements, Lengths);
            VIEW = view[&mut Realm](Value, I32) -> View else fail, reads(Structure);
            UNBOUNDED = unbounded[&Realm](View) -> View;
            LOAD_WHOLE = load_whole(View, I32, I32) -> I64 else fail, reads(Elements);
            LOAD_FLOAT = load_float(View, I32, I32) -> F64 else fail, reads(Elements);
            STORE_INT = store_int(View, I32, I32, I32), writes(Elements);
            STORE_FLOAT = store_float(View, I32, I32, F64), writes(Elements);
            DATA_VIEW = data_view[&mut Realm](Value) -> View else fail, reads(Structure);
            READ_WHOLE = read_whole(View, I32, I32, Bool) -> I64 else fail, reads(Elements);
            READ_FLOAT = read_float(View, I32, I32, Bool) -> F64 else fail, reads(Elements);
            WRITE_INT = write_int(View, I32, I32, Bool, I32) else fail, writes(Elements);
            WRITE_FLOAT = write_float(View, I32, I32, Bool, F64) else fail, writes(Elements);

            FIELD_OR_HOLE = field_or_hole[&Realm](Record, Slot) -> Value, reads(Property, Exports);
            FIELD_INT = field_int[&Realm](Record, Slot) -> I32 else fail, reads(Property, Exports);
            FIELD_FLOAT = field_float[&Realm](Record, Slot) -> F64 else fail, reads(Property, Exports);
            GET_FIELD_INT = get_field_int[&mut Realm] @Inherited (Record, Slot) -> I32 else fail,
                reads(Property, Exports), allocates;
            GET_FIELD_FLOAT = get_field_float[&mut Realm] @Inherited (Record, Slot) -> F64 else fail,
                reads(Property, Exports), allocates;
            ELEMENT_INT = element_int[&mut Realm](Value, I32) -> I32 else fail, reads(Elements, Lengths, Slots), allocates;
            ELEMENT_WHOLE = element_whole[&mut Realm](Value, I32) -> I64 else fail, reads(Elements, Lengths, Slots), allocates;
            ELEMENT_FLOAT = element_float[&mut Realm](Value, I32) -> F64 else fail,
                reads(Elements, Lengths, Slots), allocates;
            ELEMENT_BITS = element_bits[&mut Realm](Value, I32) -> I32 else fail,
                reads(Elements, Lengths, Slots), allocates;
            CHAR_CODE_INT = char_code_int[&mut Realm](Value, I32) -> I32 else fail, allocates;
            FLOOR_INT = floor_int(F64) -> I32 else fail;

            RECORD_ENTRY = record_entry(I32, Value), writes(Bookkeeping);
            RECORD_RUN = record_run(I32), writes(Bookkeeping);
            RECORD_VALUE = record_value[&mut Realm](I32, Value), writes(Bookkeeping);
            RECORD_CALLEE = record_callee[&mut Realm](I32, Value, Value), writes(Bookkeeping);
            RECORD_ELEMENT = record_element(I32, Value, Value), reads(Elements, Lengths), writes(Bookkeeping);
            RECORD_ACCESS = record_access[&mut Realm](I32, Value, Value, I32),
                reads(Property), writes(Bookkeeping), allocates;
            RECORD_CLASS = record_class[&mut Realm](I32, Value),
                reads(Property), writes(Bookkeeping), allocates;

            PATH_VALUE = path_value[&Realm](Path, I32) -> Value;
            SCOPE_OF = scope_of[&Realm](Value) -> Value;
            COERCE_THIS = coerce_this[&mut Realm](Value) -> Value, creates;
            ARGUMENTS_FROM = arguments_from[&mut Realm](Value, Value) -> Value, reads(Elements, Lengths), creates;
            HEIR_PROTOTYPE = heir_prototype[&mut Realm] @Constant (Value) -> Value else fail, reads(Property), allocates;
            NEW_THIS = new_this[&mut Realm](Value) -> Value, creates;
            MAY_ADD = may_add[&mut Realm] @Additions (Value) else fail, reads(Structure), allocates;
            IS_BUILTIN = is_builtin[&mut Realm] @Builtin (Value) -> Bool, allocates;
        }
    };
}

macro_rules! declare {
    ($(
        $constant:ident = $name:ident $([$realm:ty])? $(@$site:ident)? ($($parameter:ident),*)
        $(-> $result:ident)? $(else $fail:ident)? $(, $effect:ident $(($($place:ident),+))?)*;
    )*) => {$(
        pub static $constant: Primitive = Primitive {
            name: stringify!($name),
            takes_realm: !stringify!($($realm)?).is_empty(),
            site: [$(Some(SiteKind::$site),)? None][0],
            parameters: &[$(Repr::$parameter),*],
            result: [$(Some(Repr::$result),)? None][0],
            can_fail: !stringify!($($fail)?).is_empty(),
            allocates: false,
            creates: false,
            reads: &[],
            writes: &[],
        }$(.$effect($(&[$(Place::$place),+])?))*;
    )*};
}

with_primitives!(declare);
