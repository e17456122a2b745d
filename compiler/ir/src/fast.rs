//! The operations that only the optimiser makes. Front ends and the interpreter never see them.

use jsmelt_abi::Primitive;

use crate::{FunctionRef, Op, Operand, Text};

/// A position in the program's sorted layouts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LayoutId(pub u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fast {
    /// With the names of its site: none if it has no site, and one unless the site's kind takes a list.
    Call(&'static Primitive, Vec<Text>),
    /// A primitive that takes a layout.
    OnLayout(&'static Primitive, LayoutId),
    /// One that takes the slot of a field. A private field has no name.
    OnField {
        primitive: &'static Primitive,
        layout: LayoutId,
        slot: u32,
        name: Option<Text>,
    },
    /// Whether the operand is a closure of this function.
    IsClosureOf(FunctionRef),
    /// A guard that reads a method which is predicted to be inherited, and perhaps to be a closure of `sole`.
    FindMethod {
        name: Text,
        selector: u32,
        sole: Option<FunctionRef>,
    },
    /// The same, but it fails unless the receiver is an object and the method is a closure of `function`.
    ExpectMethod {
        name: Text,
        selector: u32,
        function: FunctionRef,
    },
    /// An ordinary object. The operands are its prototype, and a value for each of the names.
    Instance {
        names: Vec<Text>,
        /// The one that it is predicted to get.
        layout: Option<LayoutId>,
        is_cold: bool,
    },
    /// A guard that does several lookups and tests, from the object that is its operand.
    Path(Vec<Step>),
    /// A scope. The operands are its parent, and a value for each slot.
    Scope,
    /// The `arguments` of sloppy code, with the operand as its `callee`.
    SloppyArguments,
    ArgumentCount,
    /// The argument at this index, or else the empty value.
    Argument,
    /// Calls a function, on a receiver, with the running function's arguments. It names the callee
    /// as [`Op::Call`] does.
    Forward(String),
    /// In optimised code: finishes the inlined calls of a frame state, whose values are the operands, and gives the
    /// point to resume at. With `is_thrown`, an exception comes before them.
    Deoptimize {
        state: u32,
        is_thrown: bool,
    },
    /// In optimised code: runs the generic version from the point that the operand gives.
    Resume,
    /// In the generic version: the point to start from.
    ResumePoint,
    /// Whether a branch takes its first arm. The operands are the point being skipped to or 0, the last point in that
    /// arm, and the branch's own condition, which is not looked at while skipping.
    Steer,
    /// In the generic version: what a spill slot holds.
    Reload(u8),
    /// In the generic version: the result of the call whose outcome the operand is. It throws if that call did.
    Deliver,
}

/// A part of a [`Fast::Path`]. It is done to one of the path's values: 0 is the operand, and each lookup adds the next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub subject: u8,
    pub kind: StepKind,
}

/// Each is as the primitive or operation of its name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum StepKind {
    Get(Text),
    HeirPrototype,
    IsObject,
    /// With the bits of a double.
    IsNumber(u64),
    IsClosureOf(FunctionRef),
    IsBuiltin(Text),
    MayAdd(Vec<Text>),
}

impl Fast {
    pub fn primitive(&self) -> Option<&'static Primitive> {
        match *self {
            Fast::Call(primitive, _) | Fast::OnLayout(primitive, _) | Fast::OnField { primitive, .. } => {
                Some(primitive)
            }
            _ => None,
        }
    }

    /// The operation, which must be no guard.
    pub fn with(self, operands: Vec<Operand>) -> Op {
        Op::Fast { op: self, operands, otherwise: None }
    }
}

impl Op {
    /// A call of a primitive that cannot fail.
    pub fn primitive(primitive: &'static Primitive, site: Option<Text>, operands: Vec<Operand>) -> Op {
        Fast::Call(primitive, Vec::from_iter(site)).with(operands)
    }
}
