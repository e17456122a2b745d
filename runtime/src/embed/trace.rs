//! How the collector finds the handles inside an instance of a Rust class.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::marker::PhantomData;
use std::rc::Rc;

use crate::embed::roots::{Root, Roots};

/// Data that can list the handles it owns. [`class`](macro@crate::class) follows each field of such a type, and
/// `#[derive(Trace)]` makes one of a struct or an enum.
///
/// A handle that is not listed, as one behind an `Rc` is not, keeps its value alive until it is dropped, even in a cycle.
/// One that is listed twice may lose its value, and then gives an error.
pub trait Trace {
    /// Whether it never holds a handle.
    #[doc(hidden)]
    const IS_LEAF: bool = false;

    /// Calls `trace` on each part that it owns. It runs during a collection, when the context cannot be used.
    fn trace(&self, tracer: &mut Tracer);
}

/// Gathers handles for the collector.
pub struct Tracer<'a> {
    roots: &'a Roots,
    /// Each handle's slot, and the number of its clones.
    found: Vec<(usize, usize)>,
}

impl<'a> Tracer<'a> {
    pub(crate) fn new(roots: &'a Roots) -> Self {
        Tracer { roots, found: Vec::new() }
    }

    pub(crate) fn visit(&mut self, root: &Rc<Root>) {
        self.found.extend(root.slot_in(self.roots).map(|slot| (slot, Rc::strong_count(root))));
    }

    pub(crate) fn drain(&mut self) -> impl Iterator<Item = (usize, usize)> {
        self.found.drain(..)
    }
}

/// Lets a macro trace a field if its type allows that: an inherent item goes before one of [`Untraced`].
pub struct Traced<T: ?Sized>(PhantomData<T>);

#[doc(hidden)]
impl<T: Trace + ?Sized> Traced<T> {
    pub const IS_LEAF: bool = T::IS_LEAF;

    pub fn trace(field: &T, tracer: &mut Tracer) {
        field.trace(tracer);
    }
}

#[doc(hidden)]
pub trait Untraced {
    const IS_LEAF: bool = true;

    fn trace<T: ?Sized>(_: &T, _: &mut Tracer) {}
}

impl<T: ?Sized> Untraced for Traced<T> {}

macro_rules! leaves {
    ($($type:ty),*) => {$(
        impl Trace for $type {
            const IS_LEAF: bool = true;

            fn trace(&self, _: &mut Tracer) {}
        }
    )*};
}

leaves!(
    bool,
    char,
    u8,
    u16,
    u32,
    u64,
    u128,
    usize,
    i8,
    i16,
    i32,
    i64,
    i128,
    isize,
    f32,
    f64,
    String,
    str,
    &str,
    ()
);
leaves!(std::time::Duration, std::time::Instant, std::path::PathBuf, crate::Date);

macro_rules! containers {
    ($([$($parameters:tt)*] $type:ty, |$this:ident| $items:expr;)*) => {$(
        impl<$($parameters)*> Trace for $type where T: Trace {
            const IS_LEAF: bool = T::IS_LEAF;

            fn trace(&self, tracer: &mut Tracer) {
                let $this = self;
                if !T::IS_LEAF {
                    $items.for_each(|item| T::trace(item, tracer));
                }
            }
        }
    )*};
}

containers! {
    [T] Option<T>, |it| it.iter();
    [T] [T], |it| it.iter();
    [T] Vec<T>, |it| it.iter();
    [T] VecDeque<T>, |it| it.iter();
    [T, const N: usize] [T; N], |it| it.iter();
    [T: ?Sized] Box<T>, |it| std::iter::once(&**it);
    [T] OnceCell<T>, |it| it.get().into_iter();
    [T: ?Sized] RefCell<T>, |it| it.try_borrow().ok().as_deref().into_iter();
    [K, T] BTreeMap<K, T>, |it| it.values();
    [K, T, S] HashMap<K, T, S>, |it| it.values();
}

macro_rules! tuples {
    ($($($type:ident $index:tt)*;)*) => {$(
        impl<$($type: Trace),*> Trace for ($($type,)*) {
            const IS_LEAF: bool = $($type::IS_LEAF)&&*;

            fn trace(&self, tracer: &mut Tracer) {
                $(self.$index.trace(tracer);)*
            }
        }
    )*};
}

tuples! { A 0 B 1; A 0 B 1 C 2; A 0 B 1 C 2 D 3; }
