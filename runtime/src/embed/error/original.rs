//! The Rust error inside an [`Error`](super::Error). That is `Send`, and a callback's error need not be, so such a
//! one stays in a table of its thread.

use std::cell::RefCell;
use std::collections::HashMap;
use std::error::Error;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::{Arc, Weak};

#[derive(Clone)]
pub enum Original {
    Portable(Arc<dyn Error + Send + Sync>),
    Local(Arc<Ticket>),
}

/// Its address is the key of an entry, whose weak reference keeps that from being used again.
pub struct Ticket;

#[derive(Default)]
struct Table {
    entries: HashMap<*const Ticket, (Weak<Ticket>, Rc<dyn Error>)>,
    /// The size at which to look for entries whose tickets were dropped on another thread.
    next_sweep: usize,
}

thread_local!(static TABLE: RefCell<Table> = RefCell::default());

impl Original {
    pub fn local(error: Rc<dyn Error>) -> Original {
        let ticket = Arc::new(Ticket);
        // An error's `Drop` may use the table, so the dead are dropped outside it.
        let _dead = TABLE.try_with(|table| {
            let Table { entries, next_sweep } = &mut *table.borrow_mut();
            entries.insert(Arc::as_ptr(&ticket), (Arc::downgrade(&ticket), error));
            let mut dead = Vec::new();
            if entries.len() > *next_sweep {
                dead.extend(entries.extract_if(|_, (ticket, _)| ticket.strong_count() == 0));
                *next_sweep = 2 * entries.len();
            }
            dead
        });
        Original::Local(ticket)
    }

    pub fn downcast<E: Error + 'static>(&self) -> Option<Downcast<E>> {
        let error: Box<dyn Deref<Target = dyn Error>> = match self {
            Original::Portable(error) => Box::new(Arc::clone(error) as Arc<dyn Error>),
            Original::Local(ticket) => {
                let find = |table: &RefCell<Table>| {
                    Some(Rc::clone(&table.borrow().entries.get(&Arc::as_ptr(ticket))?.1))
                };
                Box::new(TABLE.try_with(find).ok()??)
            }
        };
        error.is::<E>().then_some(Downcast(error, PhantomData))
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        let _entry = TABLE.try_with(|table| table.borrow_mut().entries.remove(&std::ptr::from_ref(self)));
    }
}

pub struct Downcast<E>(Box<dyn Deref<Target = dyn Error>>, PhantomData<E>);

impl<E: Error + 'static> Deref for Downcast<E> {
    type Target = E;

    fn deref(&self) -> &E {
        self.0.downcast_ref().expect("its type was checked")
    }
}
