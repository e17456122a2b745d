//! The front ends of the three small dialects. Each lowers to the same IR as JavaScript, and calls
//! its own operations in `jsmelt-dialects` wherever its rules differ.

mod banana;
mod builder;
mod sjs;
mod smalljs;

use std::fmt;
use std::str::FromStr;

use jsmelt_ir::{Source, Span, Unit};

use crate::{Diagnostic, DiagnosticKind, Goal, InputType, Lowered, Options};

/// The language that a source is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    #[default]
    Js,
    Sjs,
    SmallJs,
    Banana,
}

impl Dialect {
    pub const NAMES: [&str; 4] = ["js", "sjs", "smalljs", "banana"];
    const ALL: [Dialect; 4] = [Dialect::Js, Dialect::Sjs, Dialect::SmallJs, Dialect::Banana];

    /// Says that the dialect lacks something, and what to write instead.
    fn refusal(self, lacks: &str, advice: &str, span: Span) -> Diagnostic {
        Diagnostic::error(DiagnosticKind::Syntax, format!("{self} has no {lacks}: {advice}"), span)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAMES[*self as usize])
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|dialect| dialect.to_string() == name);
        found.ok_or_else(|| format!("unknown dialect `{name}`: use one of {}", Self::NAMES.join(", ")))
    }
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
