//! The operations that only the optimiser makes. Front ends and the interpreter never see them.

use jsmelt_abi::Primitive;

use crate::{FunctionRef, Text};

#[derive(Clone, Debug, PartialEq)]
pub enum Fast {
    /// With the names of its site: none if it has no site, and one unless the site's kind takes a list.
    Call(&'static Primitive, Vec<Text>),
    /// Whether the operand is a closure of this function. A [`Method`](crate::Repr::Method) comes with a second
    /// operand: the function's position among its candidates.
    IsClosureOf(FunctionRef),
    /// A guard that reads a method, which is expected to be a closure of one of the candidates.
    FindMethod {
        name: Text,
        candidates: Vec<FunctionRef>,
        /// Present if the method is predicted to be inherited.
        selector: Option<u32>,
    },
    /// An ordinary object. The operands are its prototype, or `undefined` for the usual one, and a value
    /// for each of the names.
    Instance {
        names: Vec<Text>,
        is_cold: bool,
    },
    ArgumentCount,
    /// The argument at this index, or else the empty value.
    Argument,
    /// Calls a function, on a receiver, with the running function's arguments. It names the callee
    /// as [`Op::Call`](crate::Op::Call) does.
    Forward(String),
    /// In specialised code: puts each operand in its spill slot, and returns what the generic
    /// version does from `point` on. Point 0 is its start.
    Exit {
        point: u32,
        slots: Vec<u32>,
    },
    /// In the generic version: the point to start from.
    ResumePoint,
    /// In the generic version: what a spill slot holds.
    Reload(u32),
}
