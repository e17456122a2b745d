//! Sites for a *path*: several lookups from one object, such as `a.b.c`, and tests of what they find.
//!
//! Every object on the way is watched, so the site need only hold the first, and a change to any of them flushes it.

use std::cell::Cell;

use jsmelt_abi::MOST_PATH_VALUES;

use super::blueprint::only_adds;
use super::builtin::is_named;
use super::constant::MISSES_PER_RETRY;
use super::site::{Site, impl_site, is_held};
use crate::{Code, Key, Realm, Value};

/// A site that keeps missing takes a newer root this often, as when a function defines a class each time that it runs.
const MISSES_PER_REFILL: u16 = 16;

/// Each names a value of its path: 0 is the root, and each step that finds something adds the next.
pub enum Step {
    /// Finds a data property.
    Get(u8, &'static str),
    /// Finds a constructor's `prototype`, and gives that the constructor's layout.
    HeirPrototype(u8),
    IsObject(u8),
    IsNumber(u8, f64),
    IsClosureOf(u8, &'static Code),
    /// It is the built-in of this name, such as `Math.floor`.
    IsBuiltin(u8, &'static str),
    /// Assigning these names to an heir of it would only add them.
    MayAdd(u8, &'static [&'static str]),
}

pub struct PathSite {
    root: Cell<Option<Value>>,
    /// They last until the next allocation. If `root` is set they are what its steps find.
    values: [Cell<Option<Value>>; MOST_PATH_VALUES],
    misses: Cell<u16>,
    listed: Cell<bool>,
}

impl_site!(Site for PathSite [root]);

/// One run of a path's steps.
struct Walk {
    values: [Value; MOST_PATH_VALUES + 1],
    count: usize,
    /// Each object so far is watched.
    is_watched: bool,
    insists: bool,
}

impl PathSite {
    /// Runs no script, and fails if a step would have to or does not hold.
    #[inline(always)]
    pub(crate) fn follow(&self, cx: &mut Realm, root: Value, steps: &'static [Step]) -> Option<()> {
        if is_held(&self.root, root) { Some(()) } else { self.walk(cx, root, steps) }
    }

    /// What a step has just found. The first is 0.
    #[inline(always)]
    pub(crate) fn value(&self, position: usize) -> Value {
        // SAFETY: emitted code asks only for what a step of the site's path has found, which `walk` has stored.
        unsafe { self.values[position].get().unwrap_unchecked() }
    }

    #[cold]
    #[inline(never)]
    fn walk(&self, cx: &mut Realm, root: Value, steps: &'static [Step]) -> Option<()> {
        // The values are about to be another root's.
        self.root.set(None);
        let (misses, flushes) = (self.misses.get(), cx.caches.flushes);
        self.misses.set(if self.listed.get() { misses.wrapping_add(1) } else { 0 });
        let is_watched = self.misses.get().is_multiple_of(MISSES_PER_REFILL);
        let insists = self.misses.get() % MISSES_PER_RETRY == MISSES_PER_RETRY - MISSES_PER_REFILL;
        let mut walk = Walk { values: [root; MOST_PATH_VALUES + 1], count: 1, is_watched, insists };
        steps.iter().try_for_each(|step| walk.step(cx, step))?;
        self.values.iter().zip(&walk.values[1..]).for_each(|(held, &value)| held.set(Some(value)));
        if walk.is_watched && cx.caches.flushes == flushes {
            cx.heap.cached.push(root);
            self.root.set(Some(root));
        }
        self.enlist(cx);
        Some(())
    }
}

impl Walk {
    fn step(&mut self, cx: &mut Realm, step: &Step) -> Option<()> {
        let (Step::Get(at, _)
        | Step::HeirPrototype(at)
        | Step::IsObject(at)
        | Step::IsNumber(at, _)
        | Step::IsClosureOf(at, _)
        | Step::IsBuiltin(at, _)
        | Step::MayAdd(at, _)) = *step;
        let subject = self.values[usize::from(at)];
        match *step {
            Step::Get(_, name) => {
                let key = Key::decode(cx.permanent_atom(name).into());
                self.get(cx, subject, key).map(drop)
            }
            Step::HeirPrototype(_) => {
                let prototype = self.get(cx, subject, cx.common.prototype)?;
                cx.choose_layout(subject.as_object()?, prototype.as_object()?);
                Some(())
            }
            Step::IsObject(_) => subject.is_object().then_some(()),
            Step::IsNumber(_, number) => (subject.as_number()?.to_bits() == number.to_bits()).then_some(()),
            Step::IsClosureOf(_, code) => subject.runs(code).then_some(()),
            Step::IsBuiltin(_, name) => is_named(cx, subject, name).then_some(()),
            Step::MayAdd(_, names) => {
                only_adds(cx, subject, names).map(|is_watched| self.is_watched &= is_watched)
            }
        }
    }

    fn get(&mut self, cx: &mut Realm, receiver: Value, key: Key) -> Option<Value> {
        let watched = receiver.as_object().filter(|_| self.is_watched).and_then(|object| {
            let mut chain = std::iter::successors(Some(object), |link| link.stored_prototype());
            chain.find_map(|link| {
                link.watch_own(cx, key, self.insists).map_or(Some(None), |own| own.map(Some))
            })?
        });
        self.is_watched = watched.is_some();
        let value = watched.or_else(|| {
            let object = receiver.as_object().or_else(|| cx.primitive_prototype(receiver))?;
            object.load_entry(cx, key).ok()??.load_quietly(cx, object, receiver)
        })?;
        (self.values[self.count], self.count) = (value, self.count + 1);
        Some(value)
    }
}
