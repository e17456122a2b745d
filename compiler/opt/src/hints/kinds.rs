//! Sets of the kinds of value that optimised code tells apart.

use std::ops::{BitOr, BitOrAssign};

use jsmelt_abi::ElementType;
use jsmelt_abi::profile::kind;
use jsmelt_ir::{Constant, Declared};

use crate::analysis::types::{INT32, Range};

/// A type of typed array that optimised code accesses directly.
pub struct TypedArray {
    pub name: &'static str,
    pub element: ElementType,
    /// Of its elements, if they are whole.
    pub range: Option<Range>,
}

const fn whole(name: &'static str, element: ElementType, min: i64, max: i64) -> TypedArray {
    TypedArray { name, element, range: Some(Range { min, max }) }
}

pub const TYPED_ARRAYS: &[TypedArray] = &[
    whole("Int8Array", ElementType::Int8, -128, 127),
    whole("Uint8Array", ElementType::Uint8, 0, 255),
    whole("Uint8ClampedArray", ElementType::Uint8Clamped, 0, 255),
    whole("Int16Array", ElementType::Int16, -32768, 32767),
    whole("Uint16Array", ElementType::Uint16, 0, 65535),
    whole("Int32Array", ElementType::Int32, INT32.min, INT32.max),
    whole("Uint32Array", ElementType::Uint32, 0, u32::MAX as i64),
    TypedArray { name: "Float32Array", element: ElementType::Float32, range: None },
    TypedArray { name: "Float64Array", element: ElementType::Float64, range: None },
];

/// A set of the bits in [`kind`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kinds(pub u32);

impl Kinds {
    pub const NONE: Kinds = Kinds(0);
    pub const INT: Kinds = Kinds(kind::INT);
    pub const WHOLE: Kinds = Kinds(kind::WHOLE);
    pub const DOUBLE: Kinds = Kinds(kind::DOUBLE);
    pub const NUMBER: Kinds = Kinds(kind::NUMBER);
    pub const BOOL: Kinds = Kinds(kind::BOOL);
    pub const NULLISH: Kinds = Kinds(kind::NULLISH);
    pub const STRING: Kinds = Kinds(kind::STRING);
    pub const RARE: Kinds = Kinds(kind::RARE);
    pub const ARRAY: Kinds = Kinds(kind::ARRAY);
    pub const OBJECT: Kinds = Kinds(kind::OBJECT);
    pub const UNKNOWN: Kinds = Kinds(kind::UNKNOWN);

    pub const NUMERIC: Kinds = Kinds(kind::INT | kind::WHOLE | kind::DOUBLE | kind::NUMBER);
    pub const TYPED: Kinds = Kinds(kind::TYPED);
    pub const OBJECTS: Kinds = Kinds(Self::ARRAY.0 | Self::OBJECT.0 | Self::TYPED.0);

    pub fn typed(element: ElementType) -> Kinds {
        Kinds(kind::typed(element))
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

    /// Whether a `for`-`of` over such a value is expected to need no iterator.
    pub fn iterates_by_index(self) -> bool {
        self.meets(Kinds::ARRAY | Kinds::TYPED) && self.is_only(Kinds::ARRAY | Kinds::TYPED | Kinds::NULLISH)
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
