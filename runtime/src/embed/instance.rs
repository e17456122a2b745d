//! Rust values that scripts hold as objects.

use std::cell::{Ref, RefCell, RefMut};
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use jsmelt_core::{self as core, Object, Realm, Value};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::embed::convert::{self, Parcel};
use crate::embed::held::{Held, Holdable};
use crate::embed::roots::{Holder, Root};
use crate::embed::session::{Attempt, Session};
use crate::{Class, Error, Result, Returned, Trace, Tracer};

/// A handle to an instance of a [`class`](macro@crate::class), through which Rust borrows its data back. It passes to and from
/// scripts by reference, as other handles do.
///
/// The data is dropped once no script and no handle can reach it, or with its context.
pub struct Instance<T> {
    data: Rc<Data<T>>,
    root: Rc<Root>,
}

pub struct Data<T> {
    /// Taken at the end, as handles inside instances can form a cycle of `Rc`s.
    value: RefCell<Option<T>>,
    edges: RefCell<Vec<Value>>,
}

/// The data, as its object holds it.
struct Owned<T> {
    data: Rc<Data<T>>,
    bytes: usize,
}

fn name_of<T>() -> &'static str {
    std::any::type_name::<T>().rsplit("::").next().unwrap_or_default()
}

#[cold]
fn unavailable<T>(why: &str) -> Error {
    Error::misuse(format_args!("this {} {why}", name_of::<T>()))
}

const IN_USE: &str = "is in use: it cannot be changed and used at once";
const GONE: &str = "has been taken or dropped";

impl<T> Data<T> {
    #[inline]
    pub fn borrow(&self) -> Result<Ref<'_, T>> {
        let value = self.value.try_borrow().map_err(|_| unavailable::<T>(IN_USE))?;
        Ref::filter_map(value, Option::as_ref).map_err(|_| unavailable::<T>(GONE))
    }

    #[inline]
    pub fn borrow_mut(&self) -> Result<RefMut<'_, T>> {
        let value = self.value.try_borrow_mut().map_err(|_| unavailable::<T>(IN_USE))?;
        RefMut::filter_map(value, Option::as_mut).map_err(|_| unavailable::<T>(GONE))
    }

    pub fn take(&self) -> Result<T> {
        let value = self.value.try_borrow_mut().map_err(|_| unavailable::<T>(IN_USE))?.take();
        value.ok_or_else(|| unavailable::<T>(GONE))
    }
}

impl<T: Trace> Holder for Data<T> {
    /// While a method is changing it, its handles count as roots.
    fn list_handles(&self, tracer: &mut Tracer) {
        self.value.trace(tracer);
    }

    fn edges(&self) -> &RefCell<Vec<Value>> {
        &self.edges
    }
}

impl<T: 'static> Holdable for Owned<T> {
    fn trace(&self, tracer: &mut core::Tracer) {
        core::Trace::trace(&*self.data.edges.borrow(), tracer);
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        let value = self.data.value.try_borrow_mut().ok().and_then(|mut value| value.take());
        drop(value);
    }
}

#[inline]
pub fn data_of<T: 'static>(cx: &Realm, value: Value) -> Option<Rc<Data<T>>> {
    Some(Rc::clone(&value.downcast::<Held<Owned<T>>>()?.read(cx).item.as_ref()?.data))
}

impl<T: 'static> Instance<T> {
    /// Wraps a value. It joins a context when a script of that context first gets it.
    pub fn new(value: T) -> Self {
        let data = Data { value: RefCell::new(Some(value)), edges: RefCell::default() };
        Instance { data: Rc::new(data), root: Rc::default() }
    }

    /// Borrows the data. It fails while a method is changing it, and once it has been taken or dropped.
    pub fn borrow(&self) -> Result<Ref<'_, T>> {
        self.data.borrow()
    }

    /// Borrows the data to change it. Meanwhile a script's use of the instance throws.
    pub fn borrow_mut(&self) -> Result<RefMut<'_, T>> {
        self.data.borrow_mut()
    }

    /// Moves the data out. From then on a script's use of the instance throws.
    pub fn take(&self) -> Result<T> {
        self.data.take()
    }

    /// Makes its object.
    pub(crate) fn bind(&self, session: &mut Session, prototype: Option<Object>, bytes: usize) -> Value {
        let object = session.hold(prototype, Owned { data: Rc::clone(&self.data), bytes }).into();
        session.bind(&self.root, object);
        object
    }
}

impl<T: Class> Instance<T> {
    fn to_script(&self, session: &mut Session) -> Attempt<Value> {
        if self.root.is_bound() {
            return session.value(&self.root);
        }
        let (_, prototype) = session.class::<T>()?;
        let bytes = size_of::<Data<T>>().saturating_add(self.borrow().map_or(0, |data| data.heap_size()));
        session.cx.check_memory(bytes)?;
        let object = self.bind(session, Some(prototype), bytes);
        if T::HOLDS_HANDLES {
            session.shared.roots.add_holder(object, Rc::clone(&self.data) as Rc<dyn Holder>);
        }
        Ok(object)
    }
}

impl<T> Clone for Instance<T> {
    fn clone(&self) -> Self {
        Instance { data: Rc::clone(&self.data), root: Rc::clone(&self.root) }
    }
}

impl<T> fmt::Debug for Instance<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Instance<{}>(..)", name_of::<T>())
    }
}

impl<T> Trace for Instance<T> {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.root);
    }
}

impl<T: Class> Serialize for Instance<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let instance = self.clone();
        Parcel::maker(move |session| instance.to_script(session)).send(serializer)
    }
}

impl<'de, T: 'static> Deserialize<'de> for Instance<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        convert::receive(
            deserializer,
            &format_args!("an instance of {}", name_of::<T>()),
            |session, value| {
                Ok(data_of::<T>(session.cx, value)
                    .map(|data| Parcel::data(Instance { data, root: session.root(value) })))
            },
        )
    }
}

/// Marks a callback that returns a class by value.
pub struct NewInstance<Form>(PhantomData<Form>);

impl<T: Class> Returned<NewInstance<()>> for T {
    fn deliver(self, session: &mut Session) -> Attempt<Value> {
        Instance::new(self).to_script(session)
    }
}

impl<T: Class> Returned<NewInstance<Option<()>>> for Option<T> {
    fn deliver(self, session: &mut Session) -> Attempt<Value> {
        session.import(&self.map(Instance::new))
    }
}

impl<Form, T: Class, E> Returned<NewInstance<(Form,)>> for std::result::Result<T, E>
where
    std::result::Result<Instance<T>, E>: Returned<Form>,
{
    fn deliver(self, session: &mut Session) -> Attempt<Value> {
        self.map(Instance::new).deliver(session)
    }
}
