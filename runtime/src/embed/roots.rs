//! The table that keeps handles' values alive, wherever the handles themselves are stored.
//!
//! A handle that only instances of Rust classes hold is no root: it lives as long as they do, so that a cycle
//! through one can be freed. That is found by counting. If a `Trace` counts wrongly, the worst that
//! follows is a handle that says its value is gone.

use std::cell::{OnceCell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};

use jsmelt_core::{self as core, Value};

use crate::embed::session::{Attempt, Session, Shared};
use crate::{Error, Tracer};

#[derive(Default)]
pub struct Roots {
    slots: RefCell<Slots>,
    /// The instances that may hold handles, each with its object, which this does not keep alive.
    holders: RefCell<Vec<(Value, Rc<dyn Holder>)>>,
    /// The slots that the present collection does not take for roots.
    inner: RefCell<Vec<usize>>,
}

#[derive(Default)]
struct Slots {
    /// Empty where the value has been collected.
    values: Vec<Value>,
    free: Vec<usize>,
}

pub trait Holder {
    fn list_handles(&self, tracer: &mut Tracer);
    /// The values of its handles at the latest collection, for its object to keep alive.
    fn edges(&self) -> &RefCell<Vec<Value>>;
}

/// The table, as the realm has it.
#[derive(Default)]
pub struct RootTable(pub Rc<Roots>);

impl core::Trace for RootTable {
    fn trace(&self, marker: &mut core::Tracer) {
        let roots = &*self.0;
        let outside = roots.count_outside_handles(marker);
        let (slots, mut inner) = (roots.slots.borrow(), roots.inner.borrow_mut());
        marker.count_work(slots.values.len());
        for (slot, &value) in slots.values.iter().enumerate() {
            if outside.get(slot) == Some(&Some(0)) { inner.push(slot) } else { marker.visit(value) }
        }
    }

    fn forget_dead(&self, marker: &core::Tracer) {
        let values = &mut self.0.slots.borrow_mut().values;
        for slot in self.0.inner.take() {
            if !marker.is_live(values[slot]) {
                values[slot] = Value::EMPTY;
            }
        }
        // Each object's payload has another reference, so this runs none of the user's code.
        self.0.holders.borrow_mut().retain(|(object, _)| marker.is_live(*object));
    }
}

impl Roots {
    pub fn add_holder(&self, object: Value, holder: Rc<dyn Holder>) {
        self.holders.borrow_mut().push((object, holder));
    }

    /// For each slot that an instance has a handle to, how many other handles it has.
    fn count_outside_handles(&self, marker: &mut core::Tracer) -> Vec<Option<usize>> {
        let holders = self.holders.borrow();
        let mut outside = vec![None; if holders.is_empty() { 0 } else { self.slots.borrow().values.len() }];
        let mut tracer = Tracer::new(self);
        marker.count_work(holders.len());
        for (object, holder) in holders.iter() {
            // A panic must not leave the collection half done.
            let _ =
                catch_unwind(AssertUnwindSafe(|| holder.list_handles(&mut tracer))).map_err(std::mem::forget);
            let (slots, mut edges) = (self.slots.borrow(), holder.edges().borrow_mut());
            edges.clear();
            for (slot, count) in tracer.drain() {
                outside[slot] = Some(outside[slot].unwrap_or(count).saturating_sub(1));
                edges.push(slots.values[slot]);
            }
            // A minor collection does not look into an old object.
            if marker.is_live(*object) {
                core::Trace::trace(&*edges, marker);
            }
        }
        outside
    }
}

/// One slot of the table. It does not keep its context alive, so a callback that holds a handle
/// makes no cycle. An instance that Rust has made has no slot until a script first gets it.
#[derive(Default)]
pub struct Root(OnceCell<(Weak<Shared>, usize)>);

impl Root {
    pub fn owner(&self) -> crate::Result<Rc<Shared>> {
        let owner = self.0.get().and_then(|(owner, _)| owner.upgrade());
        owner.ok_or_else(|| Error::misuse("this handle belongs to a context that was dropped"))
    }

    pub fn is_bound(&self) -> bool {
        self.0.get().is_some()
    }

    pub fn slot_in(&self, roots: &Roots) -> Option<usize> {
        let (owner, slot) = self.0.get()?;
        std::ptr::eq(&*owner.upgrade()?.roots, roots).then_some(*slot)
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        if let Some((owner, slot)) = self.0.get()
            && let Some(owner) = owner.upgrade()
        {
            let mut slots = owner.roots.slots.borrow_mut();
            slots.values[*slot] = Value::UNDEFINED;
            slots.free.push(*slot);
        }
    }
}

impl Session<'_> {
    pub fn root(&self, value: Value) -> Rc<Root> {
        let root = Rc::default();
        self.bind(&root, value);
        root
    }

    pub fn bind(&self, root: &Root, value: Value) {
        root.0.get_or_init(|| {
            let mut slots = self.shared.roots.slots.borrow_mut();
            let slot = slots.free.pop().unwrap_or_else(|| {
                slots.values.push(Value::UNDEFINED);
                slots.values.len() - 1
            });
            slots.values[slot] = value;
            (Rc::downgrade(self.shared), slot)
        });
    }

    #[inline]
    pub fn value(&self, root: &Root) -> Attempt<Value> {
        let fault = match root.0.get() {
            // The weak reference keeps the address from being given to a later context.
            Some((owner, slot)) if owner.as_ptr() == Rc::as_ptr(self.shared) => {
                match self.shared.roots.slots.borrow().values[*slot] {
                    value if value.is_empty() => "an instance that was collected",
                    value => return Ok(value),
                }
            }
            Some((owner, _)) if owner.strong_count() > 0 => "another context",
            _ => "a context that was dropped",
        };
        Err(Error::misuse(format_args!("this handle belongs to {fault}")).into())
    }
}
