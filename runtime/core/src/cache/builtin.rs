//! Sites that recognise a built-in function.

use std::cell::Cell;

use super::site::{Site, impl_site, is_held};
use crate::fast::builtin_name;
use crate::{Realm, Value};

#[repr(C)]
pub struct BuiltinSite {
    /// The heap keeps its address from being reused until the next flush.
    function: Cell<Option<Value>>,
    listed: Cell<bool>,
    _padding: [u64; 2],
    /// Its owner and its name, such as `Math.floor`.
    path: &'static &'static str,
}

impl_site!(Site for BuiltinSite [function]);

impl BuiltinSite {
    #[inline(always)]
    pub(crate) fn is(&self, cx: &mut Realm, callee: Value) -> bool {
        is_held(&self.function, callee) || self.recognise(cx, callee).is_some()
    }

    #[cold]
    #[inline(never)]
    fn recognise(&self, cx: &mut Realm, callee: Value) -> Option<()> {
        is_named(cx, callee, self.path).then_some(())?;
        cx.heap.cached.push(callee);
        self.function.set(Some(callee));
        self.enlist(cx);
        Some(())
    }
}

/// Whether a value is the built-in with this owner and name.
pub(super) fn is_named(cx: &Realm, callee: Value, path: &str) -> bool {
    builtin_name(cx, callee).is_some_and(|found| path.split_once('.') == Some(found))
}
