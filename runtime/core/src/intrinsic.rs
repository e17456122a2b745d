//! Built-in objects as static tables. An object is made when it is first touched, and each of its
//! properties when that is first read.

use crate::object::shape::Found;
use crate::value::{ADDRESS_MASK, MEMBER_TAG};
use crate::{Attributes, Key, NativeFn, NativeSpec, Object, Realm, Result, ToKey, Value, WellKnown};

/// A built-in object. Declare it as a `static`: its address is its identity.
pub struct Intrinsic {
    /// Makes the bare object. It may ask for other intrinsics, such as its prototype, but not in a cycle.
    pub create: fn(&mut Realm) -> Object,
    pub members: &'static [Member],
}

const RECENT_INTRINSICS: usize = 256;

/// Finds most built-in objects by address, with no hashing.
pub(crate) type RecentIntrinsics = [Option<(&'static Intrinsic, Object)>; RECENT_INTRINSICS];

#[derive(Clone, Copy)]
pub enum Name {
    Text(&'static str),
    Symbol(WellKnown),
}

/// How a member's value is made.
#[derive(Clone, Copy)]
pub enum Definition {
    /// A function with this `length`.
    Method(u32, NativeFn),
    /// A getter, and perhaps a setter.
    Accessor(NativeFn, Option<NativeFn>),
    /// An accessor whose getter and setter are both this function.
    AccessorOf(&'static Intrinsic),
    Object(&'static Intrinsic),
    Number(f64),
    Text(&'static str),
    /// If this throws, it is asked again at the next read.
    Computed(fn(&mut Realm) -> Result<Value>),
}

/// A row of a built-in's table.
#[derive(Clone, Copy)]
pub struct Member {
    pub name: Name,
    pub definition: Definition,
    pub attributes: Attributes,
}

impl Member {
    /// With the usual attributes: constants have none, accessors are configurable, and the rest are
    /// writable too.
    pub const fn new(name: Name, definition: Definition) -> Member {
        let attributes = match definition {
            Definition::Number(_) => Attributes::NONE,
            Definition::Accessor(..) | Definition::AccessorOf(_) => Attributes::CONFIGURABLE,
            _ => Attributes::HIDDEN,
        };
        Member { name, definition, attributes }
    }

    pub const fn method(name: &'static str, length: u32, function: NativeFn) -> Member {
        Member::new(Name::Text(name), Definition::Method(length, function))
    }

    pub const fn getter(name: &'static str, get: NativeFn) -> Member {
        Member::new(Name::Text(name), Definition::Accessor(get, None))
    }

    pub const fn object(name: &'static str, object: &'static Intrinsic) -> Member {
        Member::new(Name::Text(name), Definition::Object(object))
    }

    pub const fn number(name: &'static str, number: f64) -> Member {
        Member::new(Name::Text(name), Definition::Number(number))
    }

    /// The `Symbol.toStringTag` property.
    pub const fn tag(tag: &'static str) -> Member {
        Member::new(Name::Symbol(WellKnown::ToStringTag), Definition::Text(tag))
            .with(Attributes::CONFIGURABLE)
    }

    pub const fn with(self, attributes: Attributes) -> Member {
        Member { attributes, ..self }
    }

    fn function(&self, cx: &mut Realm, prefix: &str, length: u32, function: NativeFn) -> Value {
        let name = match self.name {
            Name::Text(text) if prefix.is_empty() => cx.permanent_atom(text),
            Name::Text(text) => cx.new_string(&[prefix, text].concat()),
            Name::Symbol(symbol) => cx.new_string(&[prefix, "[", symbol.description(), "]"].concat()),
        };
        cx.new_function(NativeSpec::method(name, length, function), Value::UNDEFINED).into()
    }

    fn slot_value(&self, cx: &mut Realm) -> Result<Value> {
        Ok(match self.definition {
            Definition::Method(length, function) => self.function(cx, "", length, function),
            Definition::Accessor(get, set) => {
                let get = self.function(cx, "get ", 0, get);
                if matches!(self.name, Name::Text("length" | "size" | "byteLength" | "byteOffset" | "buffer"))
                {
                    get.known_object().header().add_state(crate::heap::state::QUIET);
                }
                let set = set.map_or(Value::UNDEFINED, |set| self.function(cx, "set ", 1, set));
                cx.new_record(&[get, set]).into()
            }
            Definition::AccessorOf(function) => {
                let function = cx.intrinsic(function).into();
                cx.new_record(&[function, function]).into()
            }
            Definition::Object(intrinsic) => cx.intrinsic(intrinsic).into(),
            Definition::Number(number) => number.into(),
            Definition::Text(text) => cx.permanent_atom(text).into(),
            Definition::Computed(compute) => compute(cx)?,
        })
    }
}

impl Object {
    /// Adds the rows of a table as properties, replacing any with the same keys.
    pub fn install(self, cx: &mut Realm, members: &'static [Member]) {
        let count = self.become_dictionary(cx).used.get();
        self.reserve_slots(cx, count + members.len() as u32);
        for member in members {
            let key = match member.name {
                Name::Text(text) => cx.permanent_atom(text).to_key(cx),
                Name::Symbol(symbol) => symbol.to_key(cx),
            };
            let is_accessor =
                matches!(member.definition, Definition::Accessor(..) | Definition::AccessorOf(_));
            let attributes = (member.attributes | Attributes::LAZY | Attributes::BUILT_IN)
                .with(Attributes::ACCESSOR, is_accessor);
            self.put_slot(
                cx,
                key,
                Value::from_bits(MEMBER_TAG | std::ptr::from_ref(member) as u64),
                attributes,
            );
        }
    }

    #[cold]
    pub(crate) fn fill_lazy_slot(self, cx: &mut Realm, key: Key, slot: u32) -> Result<Option<Found>> {
        let placeholder = self.slot(slot).get();
        // SAFETY: `install` put the address of a static row in each lazy slot.
        let member = unsafe { &*((placeholder.bits() & ADDRESS_MASK) as *const Member) };
        let value = member.slot_value(cx)?;
        // No cache knows a lazy slot, so it can change in place.
        if let Some(found) = self.shape().find(key).filter(|found| self.slot(found.slot).get() == placeholder)
        {
            self.store_slot(cx, found.slot, value);
            self.shape().table.borrow_mut().entry_mut(key).attributes =
                found.attributes.with(Attributes::LAZY, false);
        }
        self.find_filled_slot(cx, key)
    }
}

impl Realm {
    #[inline]
    pub fn intrinsic(&mut self, intrinsic: &'static Intrinsic) -> Object {
        let position = std::ptr::from_ref(intrinsic) as usize / align_of::<Intrinsic>() % RECENT_INTRINSICS;
        match self.recent_intrinsics[position] {
            Some((recent, object)) if std::ptr::eq(recent, intrinsic) => object,
            _ => self.find_intrinsic(intrinsic, position),
        }
    }

    #[cold]
    fn find_intrinsic(&mut self, intrinsic: &'static Intrinsic, position: usize) -> Object {
        let object = self.existing_intrinsic(intrinsic).unwrap_or_else(|| self.create_intrinsic(intrinsic));
        self.recent_intrinsics[position] = Some((intrinsic, object));
        object
    }

    /// The object, if anything has touched it yet.
    #[inline]
    pub fn existing_intrinsic(&self, intrinsic: &'static Intrinsic) -> Option<Object> {
        self.intrinsics.get(&std::ptr::from_ref(intrinsic)).copied()
    }

    #[cold]
    fn create_intrinsic(&mut self, intrinsic: &'static Intrinsic) -> Object {
        let object = (intrinsic.create)(self);
        self.keep_forever(object.into());
        self.intrinsics.insert(intrinsic, object);
        if !intrinsic.members.is_empty() {
            object.install(self, intrinsic.members);
            object.shape().dictionary.pristine.set(true);
        }
        object
    }
}
