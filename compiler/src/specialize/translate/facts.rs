//! What is known at a point of specialised code, and what makes it unknown again.

use std::collections::{BTreeMap, HashMap, HashSet};

use jsmelt_abi::{ElementType, Place, Primitive};
use jsmelt_ir::{Constant, FunctionRef, Local, Operand, Text};

/// An operand that can be hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Index {
    Local(Local),
    Number(u64),
}

impl Index {
    pub fn of(operand: &Operand) -> Option<Index> {
        match operand {
            Operand::Local(local) => Some(Index::Local(*local)),
            Operand::Constant(Constant::Number(number)) => Some(Index::Number(number.to_bits())),
            Operand::Constant(_) => None,
        }
    }
}

/// A question whose answer is at hand. Its locals are temporaries, which never change.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// The current value of one of the source's variables.
    Variable(Local),
    /// The same value, with a narrower type.
    Refined(Local),
    /// The result of a primitive that depends on nothing else.
    Derived(&'static Primitive, Local),
    /// The same, for an operation with several operands.
    Computed(&'static str, Vec<Index>),
    Initialized(Local),
    ParentScope(Local),
    Truth(Local),
    IsObject(Local),
    IsClosureOf(Local, FunctionRef),
    IsBuiltin(Local, Text),
    Property(Local, Text),
    /// A group of an object's properties, to which more names can be added.
    Fields(Local),
    /// The same, for the names that the function never assigns.
    UnassignedFields(Local),
    /// A group of an object's own slots, which can be assigned through it.
    OwnFields(Local),
    /// A group of names that assignment would only add to an heir of this prototype.
    Additions(Local),
    Global(Text),
    Slot(Local, u32),
    Element(Local, Index),
    Private(Local, Local),
    View(Local, ElementType),
}

/// What some code may change.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    pub runs_script: bool,
    pub elements: bool,
    pub lengths: bool,
    pub privates: bool,
    /// An exported variable, which is also a property of its module's namespace.
    pub exports: bool,
    /// A property may have been added.
    pub moves_slots: bool,
    pub names: HashSet<Text>,
    pub slots: HashSet<u32>,
    pub variables: HashSet<Local>,
}

impl Effects {
    /// `name` is that of the property that the primitive writes, unless it is private.
    pub fn of(primitive: &Primitive, name: Option<&Text>) -> Effects {
        let mut effects = Effects::default();
        for place in primitive.writes {
            match (place, name) {
                (Place::Property, Some(name)) => _ = effects.names.insert(name.clone()),
                (Place::Property, None) => effects.privates = true,
                (Place::Layout, _) => effects.moves_slots = true,
                (Place::Elements, _) => effects.elements = true,
                (Place::Lengths, _) => effects.lengths = true,
                (Place::Scope, _) => unreachable!("no primitive changes what a closure captured"),
                (Place::Bookkeeping, _) => {}
            }
        }
        effects
    }

    pub fn add(&mut self, other: &Effects) {
        self.runs_script |= other.runs_script;
        self.elements |= other.elements;
        self.lengths |= other.lengths;
        self.exports |= other.exports;
        self.privates |= other.privates;
        self.moves_slots |= other.moves_slots;
        self.names.extend(other.names.iter().cloned());
        self.slots.extend(&other.slots);
        self.variables.extend(&other.variables);
    }

    fn spoil(&self, fact: &Fact) -> bool {
        match fact {
            Fact::Variable(variable) => self.variables.contains(variable),
            Fact::Refined(_)
            | Fact::Derived(..)
            | Fact::Computed(..)
            | Fact::Initialized(_)
            | Fact::ParentScope(_)
            | Fact::Truth(_)
            | Fact::IsObject(_)
            | Fact::IsClosureOf(..)
            | Fact::IsBuiltin(..) => false,
            _ if self.runs_script => true,
            Fact::Property(..) | Fact::Fields(_) | Fact::UnassignedFields(_) if self.exports => true,
            Fact::Property(_, name) | Fact::Global(name) => {
                self.names.contains(name) || self.lengths && name.is("length")
            }
            Fact::Fields(_) => !self.names.is_empty(),
            Fact::OwnFields(_) => self.moves_slots,
            Fact::Slot(_, slot) => self.slots.contains(slot),
            Fact::Element(..) => self.elements,
            Fact::Private(..) => self.privates,
            Fact::View(..) | Fact::UnassignedFields(_) | Fact::Additions(_) => false,
        }
    }
}

/// An object that has not been made yet.
#[derive(Clone, PartialEq)]
pub struct Virtual {
    /// `None` for a literal.
    pub prototype: Option<Operand>,
    pub fields: Vec<(Text, Operand)>,
}

#[derive(Clone, Default)]
pub struct Facts {
    answers: HashMap<Fact, Operand>,
    /// Each goes by a temporary that is never assigned.
    pub virtuals: BTreeMap<Local, Virtual>,
}

impl Facts {
    pub fn get(&self, fact: &Fact) -> Option<Operand> {
        self.answers.get(fact).cloned()
    }

    pub fn insert(&mut self, fact: Fact, answer: Operand) {
        self.answers.insert(fact, answer);
    }

    pub fn forget(&mut self, effects: &Effects) {
        self.answers.retain(|fact, _| !effects.spoil(fact));
    }

    /// The source's variables whose current value is this temporary.
    pub fn variables_holding(&self, value: Local) -> Vec<Local> {
        let holder = |(fact, answer): (&Fact, &Operand)| match fact {
            Fact::Variable(variable) if answer.as_local() == Some(value) => Some(*variable),
            _ => None,
        };
        let mut variables: Vec<Local> = self.answers.iter().filter_map(holder).collect();
        variables.sort_unstable();
        variables
    }

    /// Forgets objects that nothing needs, and that dead variables hold them.
    pub fn drop_virtuals_except(&mut self, kept: &[Local]) {
        for (dropped, _) in self.virtuals.extract_if(.., |identity, _| !kept.contains(identity)) {
            self.answers.retain(|_, answer| answer.as_local() != Some(dropped));
        }
    }

    /// What holds where two paths meet. `None` is a path that nothing takes.
    pub fn meet(first: Option<Facts>, second: Option<Facts>) -> Option<Facts> {
        match (first, second) {
            (Some(mut first), Some(second)) => {
                debug_assert!(
                    first.virtuals.keys().eq(second.virtuals.keys()),
                    "one path has made an object"
                );
                // 0 and -0 compare equal, but are different answers.
                let is_same = |a: &Operand, b: &Operand| a == b && Index::of(a) == Index::of(b);
                first.answers.retain(|fact, answer| {
                    second.answers.get(fact).is_some_and(|other| is_same(answer, other))
                });
                Some(first)
            }
            (first, second) => first.or(second),
        }
    }
}
