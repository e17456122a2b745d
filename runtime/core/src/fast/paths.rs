//! Lookups from an object that is the same on every run, which share one guard.

pub use crate::cache::Step;
use crate::site::PathSite;
use crate::{Realm, Value};

/// What the lookups have found. It must be read before anything else is done.
#[derive(Clone, Copy)]
pub struct Path(*const PathSite);

impl Path {
    /// What a variable holds before it is assigned.
    pub const PLACEHOLDER: Path = Path(std::ptr::null());
}

#[inline(always)]
pub fn path(cx: &mut Realm, site: &PathSite, root: Value, steps: &'static [Step]) -> Option<Path> {
    site.follow(cx, root, steps).map(|()| Path(site))
}

#[inline(always)]
pub fn path_value(_: &Realm, path: Path, position: i32) -> Value {
    // SAFETY: emitted code passes only what `path` gave it, and a site lives as long as its realm.
    unsafe { &*path.0 }.value(position as usize)
}
