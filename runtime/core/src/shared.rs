//! A realm with many owners, which a callback can enter again while a script is running.

use std::cell::Cell;
use std::ptr::NonNull;

use crate::Realm;

/// Like a `RefCell<Realm>`, except that whoever has the realm can lend it back for a while. Each
/// borrow is then derived from the one before it, so no two are ever usable at once.
pub struct SharedRealm {
    owned: NonNull<Realm>,
    available: Cell<Option<NonNull<Realm>>>,
}

/// Puts back what was available, even after a panic.
struct Restore<'a>(&'a SharedRealm, Option<NonNull<Realm>>);

impl Drop for Restore<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.available.set(self.1);
    }
}

impl SharedRealm {
    pub fn new(realm: Box<Realm>) -> Self {
        let owned = NonNull::from(Box::leak(realm));
        SharedRealm { owned, available: Cell::new(Some(owned)) }
    }

    /// Gives `None` if the realm is in use and has not been lent.
    #[inline]
    pub fn with<R>(&self, body: impl FnOnce(&mut Realm) -> R) -> Option<R> {
        let mut realm = self.available.take()?;
        let _restore = Restore(self, Some(realm));
        // SAFETY: the pointer is the owned one, or comes from a borrow that `lend` still holds; and
        // having been taken, it is given to nobody else until `body` ends.
        Some(body(unsafe { realm.as_mut() }))
    }

    /// Makes `realm`, which came from [`SharedRealm::with`], available to `body`.
    #[inline]
    pub fn lend<R>(&self, realm: &mut Realm, body: impl FnOnce() -> R) -> R {
        let realm = NonNull::from(realm);
        assert!(realm == self.owned, "only the shared realm itself can be lent");
        let _restore = Restore(self, self.available.replace(Some(realm)));
        // SAFETY: it comes from an exclusive borrow that lasts, and only `body` can reach it.
        unsafe { crate::stack::suspend(realm, body) }
    }
}

impl Drop for SharedRealm {
    fn drop(&mut self) {
        // SAFETY: this came from a box, and every borrow of it borrowed `self` too.
        drop(unsafe { Box::from_raw(self.owned.as_ptr()) });
    }
}
