//! Narrows the functions that a call may reach, by the class that its text names or stands in.

use super::{Inliner, MOST_CANDIDATES};
use crate::hints::Callee;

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

    /// Keeps the receiver's own method alone, if that is sure to be the one or the rest are too many.
    pub(super) fn narrow(&self, callees: &mut Vec<Callee>, receiver: &Receiver) {
        let is_own = |callee: &&Callee| match callee {
            Callee::Closure(function) if function.unit == self.unit_index => {
                receiver.class.is_some() && self.unit.function(function.id).owner == receiver.class
            }
            _ => false,
        };
        match *callees.iter().filter(is_own).collect::<Vec<_>>() {
            [&own] if receiver.is_exact => *callees = vec![own],
            [&own] if callees.len() > MOST_CANDIDATES && !self.hints.observed => {
                *callees = vec![own, Callee::Unknown]
            }
            _ => {}
        }
    }
}
