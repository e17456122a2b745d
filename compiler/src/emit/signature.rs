//! What the Rust function of a script's function takes.

use jsmelt_ir::{Fast, Function, Instruction, Op, Statement};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::identifier;

/// What a function may take from its entry besides its parameters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Implicit {
    /// Where its caller is, if that has pushed no frame.
    Position,
    Callee,
    Scope,
    This,
    NewTarget,
    Args,
}

impl Implicit {
    /// Those that any of a function's versions reads, in the order of its parameters.
    pub fn read_by(versions: &[&Function], takes_position: bool) -> Vec<Implicit> {
        let mut implicits = Vec::from_iter(takes_position.then_some(Implicit::Position));
        for version in versions {
            Statement::walk(&version.body, &mut |statement| {
                let Statement::Do(Instruction { op, .. }) = statement else { return };
                implicits.extend_from_slice(match op {
                    Op::This { .. } => &[Implicit::This],
                    Op::NewTarget => &[Implicit::NewTarget],
                    Op::Callee => &[Implicit::Callee],
                    Op::CapturedScope => &[Implicit::Scope],
                    Op::Arguments { strict: false } => &[Implicit::Args, Implicit::Callee],
                    Op::Arguments { .. } | Op::RestArguments(_) => &[Implicit::Args],
                    Op::Fast {
                        op: Fast::ArgumentCount | Fast::Argument | Fast::Forward(_) | Fast::SloppyArguments,
                        ..
                    } => &[Implicit::Args],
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
            Implicit::Position => "at",
            Implicit::NewTarget => "new_target",
            Implicit::Callee => "callee",
            Implicit::Scope => "captured",
            Implicit::This => "this",
            Implicit::Args => "args",
        })
    }

    pub fn parameter(self) -> TokenStream {
        let name = self.name();
        match self {
            Implicit::Position => quote!(#name: u32),
            Implicit::Args => quote!(#name: raw::Args),
            _ => quote!(#name: Value),
        }
    }

    /// What a function's entry passes for it.
    pub fn at_entry(self) -> TokenStream {
        match self {
            Implicit::Position => quote!(0),
            Implicit::NewTarget => quote!(cx.new_target()),
            Implicit::Callee => quote!(callee.value()),
            Implicit::Scope => quote!(callee.scope()),
            Implicit::This => quote!(this),
            Implicit::Args => quote!(args),
        }
    }
}
