//! What the Rust function of a script's function takes.

use jsmelt_ir::{Fast, Function, Instruction, Op, Statement};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::identifier;

/// What a function may take from its entry besides its parameters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Implicit {
    Callee,
    Scope,
    This,
    Args,
}

impl Implicit {
    /// Those that any of a function's versions reads, in the order of its parameters.
    pub fn read_by(versions: &[&Function]) -> Vec<Implicit> {
        let mut implicits = Vec::new();
        for version in versions {
            Statement::walk(&version.body, &mut |statement| {
                let Statement::Do(Instruction { op, .. }) = statement else { return };
                implicits.extend_from_slice(match op {
                    Op::This { .. } => &[Implicit::This],
                    Op::Callee => &[Implicit::Callee],
                    Op::CapturedScope => &[Implicit::Scope],
                    Op::Arguments { strict: false } => &[Implicit::Args, Implicit::Callee],
                    Op::Arguments { .. } | Op::RestArguments(_) => &[Implicit::Args],
                    Op::Fast { op: Fast::ArgumentCount | Fast::Argument | Fast::Forward(_), .. } => {
                        &[Implicit::Args]
                    }
                    _ => &[],
                });
            });
        }
        implicits.sort_unstable();
        implicits.dedup();
        implicits
    }

    pub fn name(self) -> Ident {
        identifier(match self {
            Implicit::Callee => "callee",
            Implicit::Scope => "captured",
            Implicit::This => "this",
            Implicit::Args => "args",
        })
    }

    pub fn parameter(self) -> TokenStream {
        let name = self.name();
        if self == Implicit::Args { quote!(#name: raw::Args) } else { quote!(#name: Value) }
    }

    /// What a function's entry passes for it.
    pub fn at_entry(self) -> TokenStream {
        match self {
            Implicit::Callee => quote!(callee.value()),
            Implicit::Scope => quote!(callee.scope()),
            Implicit::This => quote!(this),
            Implicit::Args => quote!(args),
        }
    }
}
