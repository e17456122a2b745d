//! The words and bits of a recorded profile. Saved profiles hold them, so none may change within a version.

pub const MAGIC: &str = "jsmelt-profile";
pub const VERSION: &str = "1";

/// Notes on a site: it ran a getter, a setter or a hook; it ended at a prototype; its receiver lacked the key.
pub const RUNS_SCRIPT: &str = "script";
pub const INHERITED: &str = "inherited";
pub const ABSENT: &str = "absent";

/// A bit for each kind of value that specialised code tells apart.
pub mod kind {
    use crate::ElementType;

    pub const INT: u32 = 1;
    /// A whole number beyond int32.
    pub const WHOLE: u32 = 1 << 1;
    pub const DOUBLE: u32 = 1 << 2;
    /// A number of unknown form. It is inferred, and never recorded.
    pub const NUMBER: u32 = 1 << 3;
    pub const BOOL: u32 = 1 << 4;
    pub const NULLISH: u32 = 1 << 5;
    pub const STRING: u32 = 1 << 6;
    /// A symbol or a BigInt.
    pub const RARE: u32 = 1 << 7;
    pub const ARRAY: u32 = 1 << 8;
    /// Any object that is not an array or a typed array.
    pub const OBJECT: u32 = 1 << 9;
    /// Anything. It is inferred, and never recorded.
    pub const UNKNOWN: u32 = 1 << 10;
    /// Every type of typed array.
    pub const TYPED: u32 = (typed(ElementType::BigUint64) << 1) - typed(ElementType::Int8);

    #[inline]
    pub const fn typed(element: ElementType) -> u32 {
        1 << (16 + element as u32)
    }
}
