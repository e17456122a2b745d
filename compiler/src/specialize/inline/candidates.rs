//! Decides which of the functions that a call may reach are candidates for inlining.

use jsmelt_ir::{Constructor, Fast, Function, FunctionRef, Instruction, Op, RuntimeOp, Statement};

use super::{CallSite, Inliner, MOST_CANDIDATES};
use crate::hints::Callee;
use crate::specialize::contains;

/// What `this` is in the function being copied.
#[derive(Clone, Default)]
pub struct Receiver {
    pub class: Option<String>,
    /// It is not an instance of a subclass.
    pub is_exact: bool,
}

/// The class in a callee that is written like `A.B`, `A.B.prototype` or `B`.
pub fn class_in(written: &str) -> &str {
    written.rsplit('.').find(|&part| part != "prototype").unwrap_or(written)
}

impl Inliner<'_> {
    /// A closure needs the sites of its own module, and Node's library trims stack traces by its frames.
    pub(super) fn can_copy(&self, function: FunctionRef) -> bool {
        let is_foreign = function.unit != self.stack[0].unit;
        let is_in_the_way = |statement: &Statement| match statement {
            Statement::Do(Instruction { op: Op::Closure { .. }, .. }) => is_foreign,
            other => {
                matches!(other, Statement::Do(Instruction { op: Op::Fast { op: Fast::Argument, .. }, .. }))
            }
        };
        !(is_foreign && self.units[function.unit].source.name.starts_with("node:")
            || contains(&self.source(function).body, is_in_the_way))
    }

    /// A class that may descend from a built-in keeps its frame, at which an error's trace starts.
    pub(super) fn can_construct(&self, function: FunctionRef, generations: usize) -> bool {
        let is_known = |parent: &Callee| matches!(*parent, Callee::Closure(parent) if generations > 0 && self.can_construct(parent, generations - 1));
        let calls_unknown_parent = |statement: &Statement| match statement {
            Statement::Do(Instruction { op: Op::Runtime(RuntimeOp::SuperCall, _), site, .. }) => {
                !matches!(self.hints_of(function).at(*site).callees.as_slice(), [parent] if is_known(parent))
            }
            _ => false,
        };
        match self.source(function).constructor {
            Constructor::None => false,
            Constructor::Ordinary | Constructor::BaseClass => true,
            Constructor::DerivedClass => !contains(&self.source(function).body, calls_unknown_parent),
        }
    }

    /// The receiver of a call that is written so.
    pub(super) fn receiver_of(&self, written: &str) -> Receiver {
        let written =
            [".apply", ".call"].iter().find_map(|suffix| written.strip_suffix(suffix)).unwrap_or(written);
        match written.rsplit_once('.') {
            Some(("this", _)) => self.receivers.last().cloned().unwrap_or_default(),
            Some((object, _)) => Receiver { class: Some(class_in(object).to_owned()), is_exact: true },
            None => Receiver::default(),
        }
    }

    /// Keeps the receiver's own method alone, if that is sure to be the one. Of too many guesses it keeps
    /// that method, or else the methods that take as many arguments and are not the caller.
    pub(super) fn narrow(&self, callees: &mut Vec<Callee>, CallSite { receiver, arguments, .. }: &CallSite) {
        let having = |test: &dyn Fn(FunctionRef) -> bool| {
            Vec::from_iter(
                callees.iter().copied().filter(|callee| matches!(*callee, Callee::Closure(it) if test(it))),
            )
        };
        let own =
            having(&|function| receiver.class.is_some() && self.source(function).owner == receiver.class);
        if own.len() == 1 && receiver.is_exact {
            *callees = own;
        } else if callees.len() > MOST_CANDIDATES && !self.hints.observed {
            let fits = |function| {
                let Function { owner, parameters, .. } = self.source(function);
                owner.is_some() && parameters.len() == arguments.len() && !self.stack.contains(&function)
            };
            *callees = [if own.len() == 1 { own } else { having(&fits) }, vec![Callee::Unknown]].concat();
        }
    }
}
