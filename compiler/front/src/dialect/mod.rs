//! The front ends of the three small dialects. Each lowers to the same IR as JavaScript, and calls
//! its own operations in `jsmelt-dialects` wherever its rules differ.

mod banana;
mod builder;
mod sjs;
mod smalljs;

pub use jsmelt_abi::Dialect;
use jsmelt_ir::{Source, Span, Unit};

use crate::{Diagnostic, DiagnosticKind, Goal, InputType, Lowered, Options};

/// Says that a dialect lacks something, and what to write instead.
fn refusal(dialect: Dialect, lacks: &str, advice: &str, span: Span) -> Diagnostic {
    Diagnostic::error(DiagnosticKind::Syntax, format!("{dialect} has no {lacks}: {advice}"), span)
}

pub(crate) fn lower(source: &Source, options: &Options) -> Result<Lowered, Vec<Diagnostic>> {
    let script = Options { input_type: InputType::Script, ..options.clone() };
    let alone =
        |unit: Unit| Lowered { unit, warnings: Vec::new(), requests: Vec::new(), evaluates_source: None };
    match options.dialect {
        Dialect::Js => crate::compile(source, Goal::Program(options)),
        Dialect::Sjs => sjs::lower(source, &script),
        Dialect::SmallJs => smalljs::lower(source, &script).map(alone),
        Dialect::Banana => banana::lower(source, &script).map(alone),
    }
}

/// Declares a dialect's operations, each a function of that name in its module of `jsmelt-dialects`.
macro_rules! dialect_ops {
    ($module:ident: $($name:ident = $function:ident($($operand:ident),*) -> $kind:ident, $role:expr;)*) => {$(
        pub const $name: jsmelt_ir::RuntimeOp = jsmelt_ir::RuntimeOp::Dialect(&jsmelt_ir::DialectOp {
            module: stringify!($module),
            function: stringify!($function),
            operands: &[$(stringify!($operand)),*],
            result: jsmelt_ir::ValueKind::$kind,
            role: {
                #[allow(unused_imports)]
                use jsmelt_ir::{BinaryOp::*, Role::*};
                $role
            },
        });
    )*};
}
use dialect_ops;
