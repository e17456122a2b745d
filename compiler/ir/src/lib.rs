//! jsmelt's intermediate representation: what every front end produces, and what the emitter and
//! the interpreter consume.
//!
//! Control flow is structured, so it maps straight onto Rust's. Operands are locals or constants,
//! so evaluation order is the order of statements. Bindings are already resolved to locals, scope
//! slots or globals.

#![forbid(unsafe_code)]

pub mod archive;
mod fast;
mod liveness;
mod operation;
mod print;
mod runtime_op;
mod source;
mod specifier;
mod state_machine;
mod statement;
mod text;
mod unit;
mod verify;

pub use fast::{Fast, LayoutId, Step, StepKind};
pub use jsmelt_abi::{Primitive, Repr};
pub use liveness::{Liveness, Locals};
pub use operation::{BinaryOp, Constant, Data, Op, Operand, UnaryOp};
pub use runtime_op::{DialectOp, Role, RuntimeOp, ValueKind};
pub use source::{Repair, Source, Span};
pub use specifier::{
    LoadKind, decode_url_path, file_of, file_url, has_extension, is_builtin, is_json, is_relative,
    module_name, relative_path, variant_name, variant_of,
};
pub use state_machine::{Coroutine, ResumeMode, StateMachine, Suspension};
pub use statement::{Block, Instruction, Label, SiteId, Statement, SwitchArm};
pub use text::Text;
pub use unit::{Constructor, Declared, Function, FunctionId, FunctionRef, Local, LocalInfo, Unit};
pub use verify::{VerifyError, Violation, verify, verify_unit, verify_version};
