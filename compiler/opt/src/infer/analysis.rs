//! The state of the points-to analysis, and the loop that solves it.

use jsmelt_ir::{Constant, Function, FunctionRef, Operand, SiteId, Text, Unit};
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Node, Thing};
use super::summary::{self, Summaries, Summary};

/// The analysis gives up after this many steps for each operation, so that its time stays linear.
const STEPS_PER_OPERATION: usize = 1000;
const LEAST_STEPS: usize = 1 << 20;

/// The thing that stands for each built-in function which is not followed.
pub const SOME_BUILTIN: &str = "some built-in";
/// The name that stands for `Symbol.iterator`.
pub const ITERATOR: &str = "@@iterator";

/// A property's name, interned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(pub u32);

/// A place in a thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Named(Name),
    Getter(Name),
    Setter(Name),
    Private(Thing),
    Prototype,
    /// Whatever is under a computed key, or in a collection.
    Elements,
    /// Whatever a literal has under any name.
    Values,
    Slot(u32),
    Parent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Call,
    Apply,
    Create,
    Assign,
    DefineProperty,
    DefineProperties,
    SetPrototypeOf,
    GetPrototypeOf,
    ReturnsArgument,
    MakesObject,
    MakesCollection,
    /// Of a collection: puts its arguments in.
    Stores,
    ReturnsElement,
    ReturnsReceiver,
    Visits,
    Maps,
    /// That of one unit.
    Require(usize),
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Closure(FunctionRef),
    /// What `new` makes of a closure.
    Instance(Thing),
    /// The `prototype` that a closure starts with.
    PrototypeOf(Thing),
    /// An object literal, which is `None` if it is constant data.
    Literal(Option<(FunctionRef, &'a [(Text, Operand)])>),
    /// An array, a `Map` or the like.
    Collection,
    Builtin(Builtin),
    PrivateName(&'a Text, FunctionRef, SiteId),
    Other,
}

/// The operations that store in one place.
#[derive(Default)]
pub struct Stores {
    pub count: u32,
    pub may_repeat: bool,
}

pub struct ThingInfo<'a> {
    pub kind: Kind<'a>,
    /// The named places that something is stored in, in the order found.
    pub stored: Vec<Place>,
    /// The objects that get a copy of each of its properties.
    pub copies: Vec<Node>,
    /// It is made by code that probably runs once.
    pub is_single: bool,
    /// A node that holds just this.
    pub alone: Node,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ActivationId(pub u32);

/// The variables of a function, for the calls of one closure or for one such call.
#[derive(Clone)]
pub struct Activation {
    pub function: FunctionRef,
    pub closure: Thing,
    pub first_local: Node,
    pub this: Node,
    pub new_target: Node,
    pub result: Node,
    pub arguments: Vec<Node>,
    /// It is probably part of the program's setting up.
    pub runs_once: bool,
    /// How many activations made for a single call lead to this one, itself included.
    pub depth: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CallId(pub u32);

#[derive(Clone)]
pub struct Call {
    pub arguments: Vec<Node>,
    pub result: Node,
    pub runs_once: bool,
    /// A small callee gets an activation for this call alone.
    pub is_distinct: bool,
    pub depth: u32,
}

/// What to do with each thing that a node holds.
#[derive(Clone, Copy)]
pub enum Rule {
    /// Reads an own or inherited property, through a getter if there is one.
    Get {
        name: Name,
        to: Node,
    },
    Set {
        name: Name,
        from: Node,
        runs_once: bool,
    },
    Load {
        place: Place,
        to: Node,
    },
    Store {
        place: Place,
        from: Node,
    },
    /// On a prototype.
    Inherit {
        place: Place,
        to: Node,
    },
    /// On a key or a private name.
    LoadByKey {
        object: Node,
        to: Node,
    },
    StoreByKey {
        object: Node,
        from: Node,
    },
    CopyTo {
        object: Node,
    },
    /// On a descriptor.
    Define {
        object: Node,
        key: Node,
    },
    /// On a receiver.
    Dispatch {
        name: Name,
        call: CallId,
    },
    /// These three are on a callee.
    Call {
        call: CallId,
        this: Node,
    },
    Construct {
        call: CallId,
    },
    Super {
        call: CallId,
        this: Node,
        new_target: Node,
    },
}

pub struct Analysis<'a> {
    pub units: &'a [Unit],
    summaries: &'a Summaries<'a>,
    pub graph: Graph<Rule>,
    pub things: Vec<ThingInfo<'a>>,
    pub names: Vec<Text>,
    name_ids: FxHashMap<Text, Name>,
    constants: FxHashMap<Name, Node>,
    pub cells: FxHashMap<(Thing, Place), Node>,
    pub stored: FxHashMap<(Thing, Place), Stores>,
    /// A place of a thing together with the same place of its prototypes.
    pub lookups: FxHashMap<(Thing, Place), Node>,
    pub activations: Vec<Activation>,
    pub activation_ids: FxHashMap<(Thing, Option<CallId>), ActivationId>,
    /// Those whose operations have not been looked at yet.
    pub fresh: Vec<ActivationId>,
    pub calls: Vec<Call>,
    /// The objects that a call makes, by the call and the constructor.
    pub made: FxHashMap<(Option<CallId>, Thing), Thing>,
    /// The closures that the program itself constructs.
    pub constructed: FxHashSet<Thing>,
    pub has_accessor: Vec<bool>,
    /// The constant `key` of a literal that describes a property, as Babel writes them.
    pub descriptor_keys: FxHashMap<Thing, Name>,
    /// How many more operations may be looked at again, for a single call.
    pub copy_budget: usize,
    pub world: World,
}

/// The things that are there before the program runs.
#[derive(Default)]
pub struct World {
    pub things: FxHashMap<&'static str, Thing>,
    /// By unit: its CommonJS `module`, and its namespace.
    pub modules: Vec<(Thing, Thing)>,
    /// The functions that hold the top-level code of ES modules.
    pub bodies: FxHashSet<FunctionRef>,
    /// The unit that a unit's specifier names.
    pub resolutions: FxHashMap<(usize, Text), usize>,
}

impl<'a> Analysis<'a> {
    pub fn new(units: &'a [Unit], summaries: &'a Summaries<'a>) -> Self {
        Analysis {
            units,
            summaries,
            graph: Graph::new(),
            things: Vec::new(),
            names: Vec::new(),
            name_ids: FxHashMap::default(),
            constants: FxHashMap::default(),
            cells: FxHashMap::default(),
            stored: FxHashMap::default(),
            lookups: FxHashMap::default(),
            activations: Vec::new(),
            activation_ids: FxHashMap::default(),
            fresh: Vec::new(),
            calls: Vec::new(),
            made: FxHashMap::default(),
            constructed: FxHashSet::default(),
            has_accessor: Vec::new(),
            descriptor_keys: FxHashMap::default(),
            copy_budget: 0,
            world: World::default(),
        }
    }

    pub fn run(&mut self) {
        let size: usize = self.summaries.iter().flatten().map(|summary| summary.instructions.len()).sum();
        let most_steps = LEAST_STEPS + size * STEPS_PER_OPERATION;
        self.copy_budget = size + LEAST_STEPS / 64;
        self.declare_builtins();
        self.declare_modules();
        let mut seeded = 0;
        while self.graph.steps < most_steps {
            if let Some(activation) = self.fresh.pop() {
                self.follow(activation);
            } else if let Some((rule, thing)) = self.graph.next_due() {
                self.apply(rule, thing);
            } else if seeded < self.things.len() {
                seeded = self.seed(seeded);
            } else {
                break;
            }
        }
    }

    fn apply(&mut self, rule: Rule, thing: Thing) {
        match rule {
            Rule::LoadByKey { object, to } => self.load_by_key(object, thing, to),
            Rule::StoreByKey { object, from } => self.store_by_key(object, thing, from),
            _ if thing.is_constant() => {}
            Rule::Get { name, to } => self.get(thing, name, to),
            Rule::Set { name, from, runs_once } => self.set(thing, name, from, runs_once),
            Rule::Load { place, to } => {
                let cell = self.cell(thing, place);
                self.graph.flow(cell, to);
            }
            Rule::Store { place, from } => self.store(thing, place, from),
            Rule::Inherit { place, to } => {
                let lookup = self.lookup(thing, place);
                self.graph.flow(lookup, to);
            }
            Rule::CopyTo { object } => self.copy_properties(thing, object),
            Rule::Define { object, key } => self.define(object, key, thing),
            Rule::Dispatch { name, call } => {
                let methods = self.lookup(thing, Place::Named(name));
                self.graph.watch(methods, Rule::Call { call, this: self.alone(thing) });
            }
            Rule::Call { call, this } => self.call(call, thing, this),
            Rule::Construct { call } => self.construct(call, thing),
            Rule::Super { call, this, new_target } => self.call_parent(call, thing, this, new_target),
        }
    }

    pub fn function(&self, function: FunctionRef) -> &'a Function {
        self.units[function.unit].function(function.id)
    }

    pub fn summary(&self, function: FunctionRef) -> &'a Summary<'a> {
        summary::of(self.summaries, function)
    }

    pub fn new_thing(&mut self, kind: Kind<'a>) -> Thing {
        let (thing, alone) = (Thing(self.things.len() as u32), self.graph.node());
        self.things.push(ThingInfo { kind, stored: Vec::new(), copies: Vec::new(), is_single: false, alone });
        self.graph.add(alone, thing);
        thing
    }

    pub fn kind(&self, thing: Thing) -> Kind<'a> {
        self.things.get(thing.0 as usize).map_or(Kind::Other, |info| info.kind)
    }

    pub fn alone(&self, thing: Thing) -> Node {
        self.things[thing.0 as usize].alone
    }

    pub fn function_of(&self, thing: Thing) -> Option<FunctionRef> {
        if let Kind::Closure(function) = self.kind(thing) { Some(function) } else { None }
    }

    pub fn name(&mut self, text: &Text) -> Name {
        self.known_name(text).unwrap_or_else(|| {
            let name = Name(self.names.len() as u32);
            self.names.push(text.clone());
            self.has_accessor.push(false);
            self.name_ids.insert(text.clone(), name);
            name
        })
    }

    pub fn known_name(&self, text: &Text) -> Option<Name> {
        self.name_ids.get(text).copied()
    }

    pub fn named(&mut self, text: &str) -> Place {
        Place::Named(self.name(&text.into()))
    }

    /// A node that holds a name as a constant.
    pub fn constant(&mut self, name: Name) -> Node {
        *self.constants.entry(name).or_insert_with(|| {
            let node = self.graph.nodes(1, true);
            self.graph.add(node, Thing(name.0 | Thing::CONSTANT));
            node
        })
    }

    /// The node of an operand that may be used as a key.
    pub fn key(&mut self, activation: &Activation, operand: &Operand) -> Node {
        let text = match operand {
            Operand::Constant(Constant::String(text)) => text.clone(),
            Operand::Constant(Constant::Number(number)) => number.to_string().as_str().into(),
            _ if self.summary(activation.function).is_iterator_symbol(operand) => ITERATOR.into(),
            _ => return activation.node(operand),
        };
        let name = self.name(&text);
        self.constant(name)
    }
}

impl Activation {
    pub fn node(&self, operand: &Operand) -> Node {
        operand.as_local().map_or(Node::NOTHING, |local| self.first_local.offset(local.index()))
    }
}

impl Thing {
    pub fn as_name(self) -> Option<Name> {
        self.is_constant().then_some(Name(self.0 & !Thing::CONSTANT))
    }
}
