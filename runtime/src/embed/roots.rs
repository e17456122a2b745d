//! The table that keeps handles' values alive, wherever the handles themselves are stored.

use std::rc::{Rc, Weak};

use jsmelt_core::{Value, trace_fields};

use crate::Error;
use crate::embed::session::{Attempt, Session, Shared};

#[derive(Default)]
pub struct Roots {
    values: Vec<Value>,
    free: Vec<usize>,
}

trace_fields!(Roots: values);

/// One slot of the table. It does not keep its context alive, so a callback that holds a handle
/// makes no cycle.
pub struct Root {
    owner: Weak<Shared>,
    slot: usize,
}

impl Root {
    pub fn owner(&self) -> crate::Result<Rc<Shared>> {
        self.owner.upgrade().ok_or_else(|| Error::misuse("this handle belongs to a context that was dropped"))
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        if let Some(owner) = self.owner.upgrade() {
            let mut roots = owner.roots.borrow_mut();
            roots.values[self.slot] = Value::UNDEFINED;
            roots.free.push(self.slot);
        }
    }
}

impl Session<'_> {
    pub fn root(&self, value: Value) -> Rc<Root> {
        let mut roots = self.shared.roots.borrow_mut();
        let slot = roots.free.pop().unwrap_or_else(|| {
            roots.values.push(Value::UNDEFINED);
            roots.values.len() - 1
        });
        roots.values[slot] = value;
        Rc::new(Root { owner: Rc::downgrade(self.shared), slot })
    }

    #[inline]
    pub fn value(&self, root: &Root) -> Attempt<Value> {
        // The weak reference keeps the address from being given to a later context.
        if root.owner.as_ptr() != Rc::as_ptr(self.shared) {
            let owner =
                if root.owner.strong_count() == 0 { "a context that was dropped" } else { "another context" };
            return Err(Error::misuse(format_args!("this handle belongs to {owner}")).into());
        }
        Ok(self.shared.roots.borrow().values[root.slot])
    }
}
