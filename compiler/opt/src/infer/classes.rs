//! Gives layouts to the things that the analysis has found.

use std::collections::BTreeMap;

use jsmelt_ir::{Constructor, Fast, FunctionRef, Op, Operand, RuntimeOp, Text};
use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::{Activation, Analysis, Kind, Place};
use super::graph::Thing;
use super::layouts::{FieldName, LayoutId, Layouts};
use super::prediction::InstanceLayout;

/// As many as the runtime takes.
const MOST_FIELDS: usize = 512;
/// A larger literal is a table, not a record.
const MOST_LITERAL_FIELDS: usize = 64;
/// A store that may reach more things than this says little about any of them, unless it is to `this`.
const MOST_RECEIVERS: usize = 2;
const MOST_INITIALIZERS: usize = 16;
/// A class whose objects get more names than this from other code is many types in one, like a parser's nodes. Each
/// object would use few of their slots.
const MOST_FOREIGN_FIELDS: usize = 12;

pub struct Classes {
    pub layouts: Layouts,
    pub of_things: FxHashMap<Thing, LayoutId>,
    pub of_functions: FxHashMap<FunctionRef, InstanceLayout>,
    /// The things that others inherit from.
    pub prototypes: FxHashSet<Thing>,
    /// The constructors, and the functions that they run on `this`.
    pub initializers: FxHashSet<FunctionRef>,
    /// The fields that those always give an instance.
    pub initialized: FxHashSet<(Thing, FieldName)>,
    /// The constructors whose objects might get an index, after which the runtime gives up their layout.
    pub suspects: FxHashSet<Thing>,
}

/// What is stored in a class's instances.
#[derive(Default)]
struct Stores {
    names: Vec<FieldName>,
    seen: FxHashSet<FieldName>,
    /// Those that are stored in `this`.
    own: FxHashSet<FieldName>,
}

struct Finder<'f, 'a> {
    analysis: &'f Analysis<'a>,
    prototypes: FxHashSet<Thing>,
    initializers: FxHashSet<FunctionRef>,
    initialized: FxHashSet<(Thing, FieldName)>,
    /// By constructor.
    stores: FxHashMap<Thing, Stores>,
    /// The constructors and literals whose objects get computed keys, which may be indices.
    keyed: FxHashSet<Thing>,
    suspects: FxHashSet<Thing>,
    lists: FxHashMap<Thing, Option<Vec<FieldName>>>,
}

impl Analysis<'_> {
    pub fn private_name(&self, thing: Thing) -> Option<FieldName> {
        let Kind::PrivateName(text, function, site) = self.kind(thing) else { return None };
        Some(FieldName::private(text, function, site))
    }

    /// The object and the name that an operation stores under, if it may add a property.
    fn addition<'o>(&self, activation: &Activation, op: &'o Op) -> Option<(&'o Operand, FieldName)> {
        match op {
            Op::Set { object, name, .. } if !name.is("__proto__") => Some((object, FieldName::public(name))),
            Op::Runtime(RuntimeOp::DefineField, operands) => {
                let name = operands[1].as_text().filter(|name| name.as_array_index().is_none())?;
                Some((&operands[0], FieldName::public(name)))
            }
            Op::Runtime(RuntimeOp::DefinePrivate, operands) => Some((
                &operands[0],
                self.private_name(*self.graph.things(activation.node(&operands[1])).first()?)?,
            )),
            _ => None,
        }
    }

    /// Whether a key is a counter or the result of arithmetic.
    fn looks_like_index(&self, activation: &Activation, key: &Operand) -> bool {
        let parameters = &self.function(activation.function).parameters;
        match self.summary(activation.function).definition(key) {
            Some(Op::Binary(_, left, right)) => left.as_text().or(right.as_text()).is_none(),
            Some(Op::Runtime(RuntimeOp::PrepareKey, operands)) => {
                self.looks_like_index(activation, &operands[1])
            }
            Some(Op::Get { name, .. }) => name.is("length"),
            Some(op) => matches!(op, Op::Unary(..) | Op::Copy(_)),
            None => key.as_local().is_none_or(|key| !parameters.contains(&key)),
        }
    }

    /// The nearest thing on a chain that has something in a place.
    pub fn holder(&self, chain: &[Thing], place: Place) -> Option<Thing> {
        chain.iter().copied().find(|&link| self.has_own(link, place))
    }
}

impl Classes {
    pub fn find(analysis: &Analysis, runs_once: &dyn Fn(FunctionRef) -> bool) -> Classes {
        let things = || (0..analysis.things.len() as u32).map(Thing);
        let prototypes = things().flat_map(|thing| analysis.held(thing, Place::Prototype)).copied().collect();
        let (initializers, initialized, stores, keyed, suspects, lists) = Default::default();
        let mut finder =
            Finder { analysis, prototypes, initializers, initialized, stores, keyed, suspects, lists };
        finder.find_stores();

        let constructors =
            Vec::from_iter(things().filter(|&thing| analysis.made.contains_key(&(None, thing))));
        let mut closures = FxHashMap::<FunctionRef, usize>::default();
        constructors
            .iter()
            .filter_map(|&it| analysis.function_of(it))
            .for_each(|it| *closures.entry(it).or_default() += 1);
        // A layout belongs to a function, however many closures it has.
        let (mut owners, mut owned) = (FxHashMap::<Thing, FunctionRef>::default(), BTreeMap::new());
        let mut of_functions = FxHashMap::default();
        for constructor in constructors {
            let Some((function, list)) = analysis.function_of(constructor).zip(finder.list(constructor))
            else {
                continue;
            };
            let initializer = finder.initializer(constructor, function).filter(|_| closures[&function] > 1);
            let owner = initializer.map_or(function, |(_, method)| method);
            if !list.is_empty() {
                of_functions
                    .extend(initializer.map(|(name, _)| (function, InstanceLayout::OfMethod(name.clone()))));
                owners.insert(constructor, owner);
                owned.entry(owner).or_insert(list);
            }
        }
        let literals = Vec::from_iter(things().filter_map(|thing| Some((thing, finder.literal(thing)?))));

        let mut labelled = BTreeMap::new();
        for (&owner, list) in &owned {
            let function = analysis.function(owner);
            let is_method = function.name.units().is_empty() || !closures.contains_key(&owner);
            let label =
                function.owner.clone().filter(|_| is_method).unwrap_or_else(|| function.name.to_string());
            labelled.entry(list.clone()).or_insert(label);
        }
        for (thing, (function, list)) in &literals {
            let is_top_level =
                analysis.world.bodies.contains(function) && analysis.things[thing.0 as usize].is_single;
            if !runs_once(*function)
                && !is_top_level
                && !finder.keyed.contains(thing)
                && !finder.prototypes.contains(thing)
            {
                let label = Vec::from_iter(list.iter().take(3).map(|name| name.text.to_string())).join(" ");
                labelled.entry(list.clone()).or_insert(label);
            }
        }
        let layouts = Layouts::new(labelled);

        let of_owners: FxHashMap<_, _> =
            owned.iter().filter_map(|(&owner, list)| Some((owner, layouts.find(list)?))).collect();
        of_functions.extend(of_owners.iter().map(|(&owner, &layout)| (owner, InstanceLayout::Own(layout))));
        let instances = things().filter_map(|thing| match analysis.kind(thing) {
            Kind::Instance(constructor) => Some((thing, *of_owners.get(owners.get(&constructor)?)?)),
            _ => None,
        });
        let literals = literals.iter().filter_map(|(thing, (_, list))| Some((*thing, layouts.find(list)?)));
        Classes {
            of_things: instances.chain(literals).collect(),
            layouts,
            of_functions,
            prototypes: finder.prototypes,
            initializers: finder.initializers,
            initialized: finder.initialized,
            suspects: finder.suspects,
        }
    }
}

impl<'a> Finder<'_, 'a> {
    /// Construction comes first and in order, so that most objects fill their slots from the front.
    fn find_stores(&mut self) {
        let analysis = self.analysis;
        for (constructor, activation) in analysis.activations.iter().map(|it| (it.closure, it)) {
            if let Some(&instance) = analysis.made.get(&(None, constructor)) {
                self.initialize(instance, activation, &mut Vec::new());
            }
        }
        for activation in &analysis.activations {
            let summary = analysis.summary(activation.function);
            let receivers = |object: &'a Operand| {
                let things = analysis.graph.things(activation.node(object));
                if summary.is_this(object) || things.len() <= MOST_RECEIVERS { things } else { &[] }
            };
            for (instruction, _) in &summary.instructions {
                if let Op::SetKeyed { object, key, value, .. } = &instruction.op
                    && summary.copied_from(key, value).is_none()
                    && key.as_text().is_none()
                {
                    // A store that may be to several things is probably to an array among them.
                    let is_own =
                        summary.is_this(object) || matches!(summary.definition(object), Some(Op::New { .. }));
                    for &thing in
                        Some(receivers(object)).filter(|it| it.len() == 1 || is_own).into_iter().flatten()
                    {
                        match analysis.kind(thing) {
                            Kind::Instance(constructor)
                                if is_own && analysis.looks_like_index(activation, key) =>
                            {
                                self.keyed.insert(constructor)
                            }
                            // A name, or an array that has been lost track of, is as likely.
                            Kind::Instance(constructor) => self.suspects.insert(constructor),
                            _ => self.keyed.insert(thing),
                        };
                    }
                }
                if let Some((object, name)) = analysis.addition(activation, &instruction.op) {
                    receivers(object)
                        .iter()
                        .for_each(|&thing| self.note(thing, &name, summary.is_this(object)));
                }
            }
        }
    }

    fn note(&mut self, thing: Thing, name: &FieldName, is_own: bool) {
        if let Kind::Instance(constructor) = self.analysis.kind(thing)
            && !self.prototypes.contains(&thing)
        {
            let stores = self.stores.entry(constructor).or_default();
            stores.names.extend(stores.seen.insert(name.clone()).then(|| name.clone()));
            stores.own.extend(is_own.then(|| name.clone()));
        }
    }

    /// Follows a function that runs on an instance as it is constructed. `visited` are those followed so far.
    fn initialize(&mut self, instance: Thing, activation: &Activation, visited: &mut Vec<Thing>) {
        if visited.contains(&activation.closure) || visited.len() >= MOST_INITIALIZERS {
            return;
        }
        visited.push(activation.closure);
        self.initializers.insert(activation.function);
        let (analysis, summary) = (self.analysis, self.analysis.summary(activation.function));
        for (instruction, _) in &summary.instructions {
            let (callee, this) = match &instruction.op {
                Op::Call { callee, this, .. } if summary.is_this(this) => (callee, this),
                Op::Call { this: callee, arguments, .. }
                    if arguments.first().is_some_and(|it| summary.is_this(it)) =>
                {
                    (callee, &arguments[0])
                }
                Op::Fast { op: Fast::Forward(_), operands, .. } if summary.is_this(&operands[1]) => {
                    (&operands[0], &operands[1])
                }
                Op::Runtime(RuntimeOp::SuperCall, operands) => (&operands[0], &operands[2]),
                op => {
                    let addition =
                        analysis.addition(activation, op).filter(|(object, _)| summary.is_this(object));
                    if let Some((_, name)) = addition {
                        self.note(instance, &name, true);
                        if summary.unconditional.contains(&instruction.site) {
                            self.initialized.insert((instance, name));
                        }
                    }
                    continue;
                }
            };
            let callees = match summary.method_name(callee, this).and_then(|name| analysis.known_name(name)) {
                Some(name) => (analysis.holder(&analysis.chain(instance), Place::Named(name)))
                    .map_or(&[][..], |holder| analysis.held(holder, Place::Named(name))),
                None => analysis.graph.things(activation.node(callee)),
            };
            for next in
                callees.iter().take(MOST_RECEIVERS).filter_map(|&it| analysis.activation_ids.get(&(it, None)))
            {
                self.initialize(instance, &analysis.activations[next.0 as usize], visited);
            }
        }
    }

    /// Whether a constructor only borrows a class's prototype to make that of an heir. With a layout, it would be the
    /// first to use that prototype, and give the class's instances the wrong one.
    fn is_surrogate(&self, constructor: Thing) -> bool {
        let names = self.stores.get(&constructor).map_or(&[][..], |stores| &stores.names);
        self.analysis.borrows_prototype(constructor) && names.iter().all(|name| name.text.is("constructor"))
    }

    /// The names of a constructor's instances, those of its parent first. `None` if a layout does not suit them.
    fn list(&mut self, constructor: Thing) -> Option<Vec<FieldName>> {
        if let Some(list) = self.lists.get(&constructor) {
            return list.clone();
        }
        // This also ends a circle of parents.
        self.lists.insert(constructor, None);
        if self.is_surrogate(constructor) {
            return None;
        }
        let analysis = self.analysis;
        let chain = analysis.chain(*analysis.made.get(&(None, constructor))?);
        let parent = chain.iter().find_map(|&link| match analysis.kind(link) {
            Kind::PrototypeOf(parent)
                if parent != constructor
                    && analysis.made.contains_key(&(None, parent))
                    && !self.is_surrogate(parent) =>
            {
                Some(parent)
            }
            _ => None,
        });
        let mut list = match parent.and_then(|parent| self.list(parent)) {
            Some(list) => list,
            // A built-in probably makes the object.
            None if analysis.function(analysis.function_of(constructor)?).constructor
                == Constructor::DerivedClass =>
            {
                return None;
            }
            None => Vec::new(),
        };
        let has_setter = |name: &FieldName| {
            analysis
                .known_name(&name.text)
                .is_some_and(|name| analysis.holder(&chain, Place::Setter(name)).is_some())
        };
        let inherited = FxHashSet::from_iter(list.iter().cloned());
        let stored = self.stores.get(&constructor).into_iter().flat_map(|Stores { names, own, .. }| {
            names.iter().filter(|name| names.len() - own.len() <= MOST_FOREIGN_FIELDS || own.contains(name))
        });
        list.extend(stored.filter(|name| !inherited.contains(name) && !has_setter(name)).cloned());
        list.truncate(MOST_FIELDS);
        let list = Some(list).filter(|_| !self.keyed.contains(&constructor));
        self.lists.insert(constructor, list.clone());
        list
    }

    /// The method to which a constructor hands its arguments, with its name.
    fn initializer(&self, constructor: Thing, function: FunctionRef) -> Option<(&'a Text, FunctionRef)> {
        let (analysis, summary) = (self.analysis, self.analysis.summary(function));
        let chain = analysis.chain(*analysis.made.get(&(None, constructor))?);
        summary.instructions.iter().find_map(|(instruction, _)| {
            let name = match &instruction.op {
                Op::Fast { op: Fast::Forward(_), operands, .. } => {
                    summary.method_name(&operands[0], &operands[1])
                }
                Op::Call { callee, this, .. } if summary.is_this(this) => summary.method_name(callee, this),
                _ => None,
            }?;
            let place = Place::Named(analysis.known_name(name)?);
            Some((
                name,
                analysis.function_of(*analysis.held(analysis.holder(&chain, place)?, place).first()?)?,
            ))
        })
    }

    fn literal(&self, thing: Thing) -> Option<(FunctionRef, Vec<FieldName>)> {
        let Kind::Literal(Some((function, properties))) = self.analysis.kind(thing) else { return None };
        let names = Vec::from_iter(properties.iter().map(|(name, _)| FieldName::public(name)));
        (1..=MOST_LITERAL_FIELDS).contains(&names.len()).then_some((function, names))
    }
}
