//! What the compiler works out about a whole program before it emits any of it.

#![forbid(unsafe_code)]

pub mod infer;
