//! Describes the scopes around a direct `eval` as text, which the compiled program carries and the
//! front end reads back at run time.
//!
//! The first line says whether the code is strict. Each other line is a scope, outermost first: its
//! kind, whether it has a record, then `name,kind,slot,has dead zone,is cell` for each binding.

use std::fmt::Write;

use super::{BindingKind, FunctionKind, NEVER, Record, ScopeId, ScopeKind, Scopes};

const SCOPE_KINDS: [ScopeKind; 19] = [
    ScopeKind::Body,
    ScopeKind::Block,
    ScopeKind::Loop,
    ScopeKind::Catch,
    ScopeKind::With,
    ScopeKind::Members,
    ScopeKind::Function(FunctionKind::Script),
    ScopeKind::Function(FunctionKind::Enclosed),
    ScopeKind::Function(FunctionKind::Module),
    ScopeKind::Function(FunctionKind::DirectEval),
    ScopeKind::Function(FunctionKind::IndirectEval),
    ScopeKind::Function(FunctionKind::Plain),
    ScopeKind::Function(FunctionKind::Arrow),
    ScopeKind::Function(FunctionKind::Method { is_static: false }),
    ScopeKind::Function(FunctionKind::Method { is_static: true }),
    ScopeKind::Function(FunctionKind::Constructor { is_derived: false }),
    ScopeKind::Function(FunctionKind::Constructor { is_derived: true }),
    ScopeKind::Function(FunctionKind::Fields { is_static: false }),
    ScopeKind::Function(FunctionKind::Fields { is_static: true }),
];

const BINDING_KINDS: [BindingKind; 16] = [
    BindingKind::Var,
    BindingKind::Parameter,
    BindingKind::Arguments,
    BindingKind::Let,
    BindingKind::Const,
    BindingKind::BlockFunction,
    BindingKind::CatchName,
    BindingKind::FunctionName,
    BindingKind::ClassName,
    BindingKind::Import,
    BindingKind::Hidden,
    BindingKind::PrivateField,
    BindingKind::PrivateMethod { is_static: false },
    BindingKind::PrivateMethod { is_static: true },
    BindingKind::PrivateAccessor { is_static: false },
    BindingKind::PrivateAccessor { is_static: true },
];

pub(crate) fn describes_strict_code(description: &str) -> bool {
    description.starts_with("strict")
}

fn code<T: PartialEq>(kinds: &[T], kind: T) -> usize {
    kinds.iter().position(|listed| *listed == kind).expect("every kind is listed")
}

impl<'a> Scopes<'a> {
    pub fn describe(&self, scope: ScopeId) -> String {
        let mut text = String::from(if self[scope].is_strict { "strict" } else { "sloppy" });
        for scope in self.chain(scope).collect::<Vec<_>>().into_iter().rev().map(|id| &self[id]) {
            let _ = write!(text, "\n{} {}", code(&SCOPE_KINDS, scope.kind), u8::from(scope.record.is_some()));
            for binding in scope.bindings.iter().map(|&id| &self[id]).filter(|binding| binding.is_captured) {
                let kind = code(&BINDING_KINDS, binding.kind);
                let (dead_zone, cell) = (u8::from(binding.initialized.is_some()), u8::from(binding.is_cell));
                let _ = write!(text, " {},{kind},{},{dead_zone},{cell}", binding.name, binding.slot);
            }
        }
        text
    }

    /// Adds the scopes that [`Scopes::describe`] wrote, and returns the innermost.
    pub(super) fn inherit(&mut self, description: &'a str) -> Option<ScopeId> {
        let mut innermost = None;
        for line in description.lines().skip(1) {
            let mut words = line.split(' ');
            let scope = self.add_scope(*SCOPE_KINDS.get(words.next()?.parse::<usize>().ok()?)?, innermost, 0);
            self[scope].record = (words.next()? == "1").then(Record::default);
            for word in words {
                let [name, kind, slot, dead_zone, cell] = word.split(',').collect::<Vec<_>>()[..] else {
                    return None;
                };
                let id = self.add_binding(scope, name, *BINDING_KINDS.get(kind.parse::<usize>().ok()?)?);
                let binding = &mut self[id];
                binding.slot = slot.parse().ok()?;
                binding.initialized = NEVER.filter(|_| dead_zone == "1");
                (binding.is_captured, binding.is_cell) = (true, cell == "1");
            }
            innermost = Some(scope);
        }
        self.inherited = self.scopes.len() as u32;
        innermost
    }
}
