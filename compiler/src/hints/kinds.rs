//! Sets of the kinds of value that specialised code tells apart.

use std::ops::{BitOr, BitOrAssign};

use jsmelt_ir::{Constant, Declared};

use crate::analysis::types::{INT32, Range};

/// A type of typed array that specialised code accesses directly.
pub struct TypedArray {
    pub name: &'static str,
    /// The runtime's number for its element type.
    pub element: i32,
    /// Of its elements, if they are whole.
    pub range: Option<Range>,
}

const fn whole(name: &'static str, element: i32, min: i64, max: i64) -> TypedArray {
    TypedArray { name, element, range: Some(Range { min, max }) }
}

pub const TYPED_ARRAYS: &[TypedArray] = &[
    whole("Int8Array", 0, -128, 127),
    whole("Uint8Array", 1, 0, 255),
    whole("Uint8ClampedArray", 2, 0, 255),
    whole("Int16Array", 3, -32768, 32767),
    whole("Uint16Array", 4, 0, 65535),
    whole("Int32Array", 6, INT32.min, INT32.max),
    whole("Uint32Array", 7, 0, u32::MAX as i64),
    TypedArray { name: "Float32Array", element: 8, range: None },
    TypedArray { name: "Float64Array", element: 9, range: None },
];
const FIRST_TYPED_BIT: i32 = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kinds(pub u32);

impl Kinds {
    pub const NONE: Kinds = Kinds(0);
    pub const INT: Kinds = Kinds(1);
    /// A whole number beyond int32.
    pub const WHOLE: Kinds = Kinds(1 << 1);
    pub const DOUBLE: Kinds = Kinds(1 << 2);
    /// A number of unknown form.
    pub const NUMBER: Kinds = Kinds(1 << 3);
    pub const BOOL: Kinds = Kinds(1 << 4);
    pub const NULLISH: Kinds = Kinds(1 << 5);
    pub const STRING: Kinds = Kinds(1 << 6);
    /// A symbol or a BigInt.
    pub const RARE: Kinds = Kinds(1 << 7);
    pub const ARRAY: Kinds = Kinds(1 << 8);
    /// Any object that is not an array or a typed array.
    pub const OBJECT: Kinds = Kinds(1 << 9);
    pub const UNKNOWN: Kinds = Kinds(1 << 10);

    pub const NUMERIC: Kinds = Kinds(0xF);
    pub const TYPED: Kinds = Kinds(0xFFF << FIRST_TYPED_BIT);
    pub const OBJECTS: Kinds = Kinds(Self::ARRAY.0 | Self::OBJECT.0 | Self::TYPED.0);

    pub fn typed(element: i32) -> Kinds {
        Kinds(1 << (FIRST_TYPED_BIT + element))
    }

    pub fn of_constant(constant: &Constant) -> Kinds {
        match *constant {
            Constant::Number(number) if f64::from(number as i32).to_bits() == number.to_bits() => Kinds::INT,
            Constant::Number(number) if number != 0.0 && number.fract() == 0.0 && number.abs() < 1e15 => {
                Kinds::WHOLE
            }
            Constant::Number(_) => Kinds::DOUBLE,
            Constant::Bool(_) => Kinds::BOOL,
            Constant::String(_) => Kinds::STRING,
            Constant::Undefined | Constant::Null => Kinds::NULLISH,
            Constant::Empty => Kinds::NONE,
        }
    }

    /// The kinds that fit an annotation, and the one to assume if nothing says more.
    pub fn of_declared(declared: Declared) -> (Kinds, Kinds) {
        match declared {
            Declared::Number => (Kinds::NUMERIC, Kinds::NUMBER),
            Declared::String => (Kinds::STRING, Kinds::STRING),
            Declared::Boolean => (Kinds::BOOL, Kinds::BOOL),
            Declared::Array => (Kinds::ARRAY, Kinds::ARRAY),
        }
    }

    pub fn meets(self, other: Kinds) -> bool {
        self.0 & other.0 != 0
    }

    pub fn without(self, other: Kinds) -> Kinds {
        Kinds(self.0 & !other.0)
    }

    pub fn within(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }

    /// Whether there is some kind, and none outside `other`.
    pub fn is_only(self, other: Kinds) -> bool {
        self != Kinds::NONE && self.without(other) == Kinds::NONE
    }

    /// The kinds of the elements of the typed arrays among these.
    pub fn typed_elements(self) -> Kinds {
        let present = TYPED_ARRAYS.iter().filter(|array| self.meets(Kinds::typed(array.element)));
        present.fold(Kinds::NONE, |all, array| {
            all | array
                .range
                .map_or(Kinds::DOUBLE, |range| if INT32.contains(range) { Kinds::INT } else { Kinds::WHOLE })
        })
    }
}

impl BitOr for Kinds {
    type Output = Kinds;

    fn bitor(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }
}

impl BitOrAssign for Kinds {
    fn bitor_assign(&mut self, other: Kinds) {
        self.0 |= other.0;
    }
}
