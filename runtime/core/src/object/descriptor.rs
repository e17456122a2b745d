//! Property attributes and descriptors.

use std::ops::BitOr;

use crate::{Realm, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Attributes(u8);

impl Attributes {
    pub const NONE: Attributes = Attributes(0);
    pub const WRITABLE: Attributes = Attributes(1);
    pub const ENUMERABLE: Attributes = Attributes(2);
    pub const CONFIGURABLE: Attributes = Attributes(4);
    /// What assignment gives a new property.
    pub const ALL: Attributes = Attributes(7);
    /// Writable and configurable, like a built-in method.
    pub const HIDDEN: Attributes = Attributes(5);
    /// The slot holds a record of a getter and a setter.
    pub(crate) const ACCESSOR: Attributes = Attributes(8);
    /// The slot points to the table row from which its value will be made.
    pub(crate) const LAZY: Attributes = Attributes(16);
    /// The property came from a table, and is unchanged.
    pub(crate) const BUILT_IN: Attributes = Attributes(32);

    /// Whether any of `other` is set.
    #[inline]
    pub const fn has(self, other: Attributes) -> bool {
        self.0 & other.0 != 0
    }

    pub const fn with(self, other: Attributes, on: bool) -> Attributes {
        Attributes(if on { self.0 | other.0 } else { self.0 & !other.0 })
    }

    pub const fn writable(self) -> bool {
        self.has(Self::WRITABLE)
    }

    pub const fn enumerable(self) -> bool {
        self.has(Self::ENUMERABLE)
    }

    pub const fn configurable(self) -> bool {
        self.has(Self::CONFIGURABLE)
    }

    pub(crate) const fn public(self) -> Attributes {
        Attributes(self.0 & Self::ALL.0)
    }
}

impl BitOr for Attributes {
    type Output = Attributes;

    fn bitor(self, other: Attributes) -> Attributes {
        self.with(other, true)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Content {
    Data(Value),
    /// A missing half is `undefined`.
    Accessor {
        get: Value,
        set: Value,
    },
}

/// A property as an object has it. An accessor is never `WRITABLE`.
#[derive(Clone, Copy, Debug)]
pub struct Property {
    pub content: Content,
    pub attributes: Attributes,
}

impl Property {
    pub fn data(value: Value, attributes: Attributes) -> Property {
        Property { content: Content::Data(value), attributes }
    }

    pub fn accessor(get: Value, set: Value, attributes: Attributes) -> Property {
        Property {
            content: Content::Accessor { get, set },
            attributes: attributes.with(Attributes::WRITABLE, false),
        }
    }

    pub fn value(self) -> Option<Value> {
        match self.content {
            Content::Data(value) => Some(value),
            Content::Accessor { .. } => None,
        }
    }
}

/// A request to define or change a property.
#[derive(Clone, Copy, Debug, Default)]
pub struct Descriptor {
    pub value: Option<Value>,
    pub writable: Option<bool>,
    pub get: Option<Value>,
    pub set: Option<Value>,
    pub enumerable: Option<bool>,
    pub configurable: Option<bool>,
}

impl Descriptor {
    pub fn is_accessor(&self) -> bool {
        self.get.is_some() || self.set.is_some()
    }

    pub fn is_data(&self) -> bool {
        self.value.is_some() || self.writable.is_some()
    }

    /// CompletePropertyDescriptor.
    pub fn complete(&self) -> Property {
        self.merge(Property::data(Value::UNDEFINED, Attributes::NONE))
    }

    /// What the property becomes, or `None` if the change is not allowed: the checking half of
    /// ValidateAndApplyPropertyDescriptor.
    pub fn apply_to(&self, cx: &mut Realm, current: Option<Property>, extensible: bool) -> Option<Property> {
        match current {
            None => extensible.then(|| self.complete()),
            Some(current) => (current.attributes.configurable() || self.suits_fixed(cx, current))
                .then(|| self.merge(current)),
        }
    }

    fn suits_fixed(&self, cx: &mut Realm, current: Property) -> bool {
        let mut keeps =
            |wanted: Option<Value>, present| wanted.is_none_or(|wanted| wanted.same_value(cx, present));
        self.configurable != Some(true)
            && self.enumerable.is_none_or(|wanted| wanted == current.attributes.enumerable())
            && match current.content {
                Content::Accessor { get, set } => {
                    !self.is_data() && keeps(self.get, get) && keeps(self.set, set)
                }
                Content::Data(_) if self.is_accessor() => false,
                Content::Data(value) => {
                    current.attributes.writable() || self.writable != Some(true) && keeps(self.value, value)
                }
            }
    }

    fn merge(&self, current: Property) -> Property {
        let wishes = [
            (Attributes::WRITABLE, self.writable),
            (Attributes::ENUMERABLE, self.enumerable),
            (Attributes::CONFIGURABLE, self.configurable),
        ];
        let attributes = wishes
            .into_iter()
            .fold(current.attributes, |all, (one, wanted)| wanted.map_or(all, |on| all.with(one, on)));
        let (get, set) = match current.content {
            Content::Accessor { get, set } if !self.is_data() => (get, set),
            _ if self.is_accessor() => (Value::UNDEFINED, Value::UNDEFINED),
            _ => return Property::data(self.value.or(current.value()).unwrap_or_default(), attributes),
        };
        Property::accessor(self.get.unwrap_or(get), self.set.unwrap_or(set), attributes)
    }
}

impl From<Property> for Descriptor {
    fn from(Property { content, attributes }: Property) -> Descriptor {
        let common = Descriptor {
            enumerable: Some(attributes.enumerable()),
            configurable: Some(attributes.configurable()),
            ..Descriptor::default()
        };
        match content {
            Content::Data(value) => {
                Descriptor { value: Some(value), writable: Some(attributes.writable()), ..common }
            }
            Content::Accessor { get, set } => Descriptor { get: Some(get), set: Some(set), ..common },
        }
    }
}
