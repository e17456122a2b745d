//! Positions in the array that describes a class's element to its decorators.

pub const KIND: usize = 0;
pub const KEY: usize = 1;
pub const IS_STATIC: usize = 2;
/// The private name that the element's objects have, or `undefined`.
pub const PRIVATE_NAME: usize = 3;
/// The element's functions, which decorators replace, fill the rest.
pub const FIRST_FUNCTION: usize = 4;
