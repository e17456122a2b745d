//! The constructors and prototypes of Rust types.

use std::any::TypeId;
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use jsmelt_core::{self as core, Args, Attributes, Descriptor, Object, Value, WellKnown};
use serde::{Serialize, Serializer};

use crate::Trace;
use crate::embed::call::{Member, Role};
use crate::embed::callback::Body;
use crate::embed::convert::Parcel;
use crate::embed::declarations::Scope;
use crate::embed::dialect::Semantics;
use crate::embed::session::{Attempt, Session};

/// A Rust type that scripts see as a class. The attribute [`class`](macro@crate::class) implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a class",
    note = "put `#[jsmelt::class]` on the type, as well as on its `impl`"
)]
pub trait Class: Trace + Sized + 'static {
    /// The name that scripts know it by.
    const NAME: &'static str;
    #[doc(hidden)]
    const HOLDS_HANDLES: bool;
    /// Those of its fields, and those of its `impl`.
    #[doc(hidden)]
    const MEMBERS: [&'static [Member]; 2];
    #[doc(hidden)]
    fn heap_size(&self) -> usize;
    /// Declares it in TypeScript: as a class if it `has_constructor` there, or else as an interface.
    #[doc(hidden)]
    fn declare(scope: &mut Scope, has_constructor: bool);
}

/// What a class has if no `impl` gives it inherent items of these names.
#[doc(hidden)]
pub trait NoMethods {
    const JSMELT_METHODS: &'static [Member] = &[];

    fn jsmelt_heap_size(&self) -> usize {
        0
    }

    fn jsmelt_declare_methods(_: &mut Scope, _has_constructor: bool) -> String {
        String::new()
    }
}

impl<T> NoMethods for T {}

/// Becomes the constructor of `T` when it is passed to a script. [`constructor`] makes it.
pub struct Constructor<T>(PhantomData<fn() -> T>);

/// The class `T`, for a script to use with `new`, `instanceof` and `extends`.
pub fn constructor<T: Class>() -> Constructor<T> {
    Constructor(PhantomData)
}

/// The constructor and the prototype of each class that a realm has met.
#[derive(Default)]
struct Classes(Vec<(TypeId, (Object, Object))>);

impl core::Trace for Classes {
    fn trace(&self, tracer: &mut core::Tracer) {
        self.0.iter().for_each(|(_, objects)| core::Trace::trace(objects, tracer));
    }
}

impl Session<'_> {
    pub(crate) fn class<T: Class>(&mut self) -> Attempt<(Object, Object)> {
        let known = self.cx.state::<Classes>().0.iter().find(|(id, _)| *id == TypeId::of::<T>());
        if let Some(&(_, objects)) = known {
            return Ok(objects);
        }
        let objects = self.define_class(T::NAME, T::MEMBERS)?;
        self.cx.state::<Classes>().0.push((TypeId::of::<T>(), objects));
        Ok(objects)
    }

    fn define_class(
        &mut self,
        name: &'static str,
        members: [&'static [Member]; 2],
    ) -> Attempt<(Object, Object)> {
        self.require_javascript("classes")?;
        let members = members.into_iter().flatten();
        let maker = members.clone().find(|member| member.role == Role::Constructor);
        let body: Body = Rc::new(move |session, _, args| construct(session, name, maker, args));
        let constructor =
            self.new_function(name, maker.map_or(0, |it| it.length), core::Constructor::DerivedClass, body);
        let prototype = self.cx.new_object();
        let (tag, text) = (self.cx.symbol(WellKnown::ToStringTag), self.cx.static_string(name));
        prototype.init(self.cx, "constructor", constructor, Attributes::HIDDEN);
        prototype.init(self.cx, tag, text, Attributes::CONFIGURABLE);
        constructor.define_or_throw(
            self.cx,
            "prototype",
            core::Property::data(prototype.into(), Attributes::NONE),
        )?;
        for member in members.filter(|member| member.role != Role::Constructor) {
            let owner = if member.is_static { constructor } else { prototype };
            self.define_member(
                owner,
                member,
                false,
                Rc::new(|session, this, args| member.run(session, this, args)),
            )?;
        }
        Ok((constructor, prototype))
    }

    pub(crate) fn define_member(
        &mut self,
        owner: Object,
        member: &Member,
        is_enumerable: bool,
        body: Body,
    ) -> Attempt<()> {
        let value = Some(match member.role {
            Role::Constant => body(self, Value::UNDEFINED, Args::new(&[]))?,
            _ => self.new_function(member.name, member.length, core::Constructor::None, body).into(),
        });
        let base =
            Descriptor { enumerable: Some(is_enumerable), configurable: Some(true), ..Descriptor::default() };
        let descriptor = match member.role {
            Role::Getter => Descriptor { get: value, ..base },
            Role::Setter => Descriptor { set: value, ..base },
            role => Descriptor { value, writable: Some(role != Role::Constant), ..base },
        };
        let key = self.dialect().key(self.cx, member.name);
        Ok(owner.define_or_throw(self.cx, key, descriptor)?)
    }
}

fn construct(session: &mut Session, name: &str, maker: Option<&Member>, args: Args) -> Attempt<Value> {
    let cx = &mut *session.cx;
    let Some(new_target) = cx.new_target().as_object() else {
        return Err(cx
            .type_error(format_args!("Class constructor {name} cannot be invoked without 'new'"))
            .into());
    };
    let maker = maker.ok_or_else(|| cx.type_error(format_args!("{name} has no constructor")))?;
    let heir = if new_target == cx.callee() { None } else { new_target.get(cx, "prototype")?.as_object() };
    let instance = maker.run(session, Value::UNDEFINED, args)?;
    let Some(object) = instance.as_object() else {
        return Err(session.cx.type_error(format_args!("The constructor of {name} gave no instance")).into());
    };
    if heir.is_some() {
        object.set_prototype_of(session.cx, heir)?;
    }
    Ok(instance)
}

impl<T: Class> Serialize for Constructor<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Parcel::maker(|session| Ok(session.class::<T>()?.0.into())).send(serializer)
    }
}

impl<T: Class> fmt::Debug for Constructor<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Constructor<{}>", T::NAME)
    }
}
