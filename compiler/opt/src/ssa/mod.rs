//! The optimiser's form of a function: a graph of blocks in static single assignment, with typed nodes.
//!
//! It has no exception handlers and no slow paths. A guard that fails, or an operation that throws in a `try`,
//! deoptimises with its *frame state*. Every edge into a block with phis is a jump, so no edge is critical, and each
//! loop has one edge into it.

mod build;
mod cfg;
mod effects;
mod fold;
mod frame_state;
mod graph;
mod memory;
mod node;
mod print;
mod variable;
mod verify;

pub use build::{Invocation, build_function, build_inlined};
pub use cfg::{Cfg, Loop};
pub use effects::{Effects, Location};
pub use fold::{fold, truth};
pub use frame_state::{Activation, ActivationId, Frame, FrameState};
pub use graph::{BlockId, Graph, Terminator};
pub use memory::{Memory, Versions};
pub use node::{Node, NodeId, Operation, Origin};
pub use variable::Variable;
pub use verify::verify;
