//! Calls of the runtime's `fast` module.

pub use jsmelt_abi::primitives::*;
use jsmelt_ir::{Fast, Op, Operand, Primitive, Text};

/// A call of a primitive that cannot fail.
pub fn call(primitive: &'static Primitive, site: Option<Text>, operands: Vec<Operand>) -> Op {
    Op::Fast { op: Fast::Call(primitive, Vec::from_iter(site)), operands, otherwise: None }
}
