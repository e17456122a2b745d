//! Flow through calls.
//!
//! The helpers that set a program up, such as `inherits` or a bundler's `require`, are called with unrelated
//! things. So a small function that is called from code which runs once is looked at anew for each call.

use jsmelt_ir::Constructor;
use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::{Activation, ActivationId, Analysis, Builtin, Call, CallId, Kind, Place, Rule};
use super::graph::{Node, Thing};

/// In operations, those of its inner functions included.
const LARGEST_HELPER: usize = 150;
const DEEPEST_HELPER: u32 = 4;
/// How many arguments are followed through `arguments` or a rest parameter.
const FORWARDED_ARGUMENTS: usize = 6;

impl Analysis<'_> {
    /// A call that the program does not spell out.
    pub fn new_call(&mut self, arguments: Vec<Node>, result: Node) -> CallId {
        self.add_call(Call { arguments, result, runs_once: false, is_distinct: false, depth: 0 })
    }

    pub fn add_call(&mut self, call: Call) -> CallId {
        self.calls.push(call);
        CallId(self.calls.len() as u32 - 1)
    }

    fn activate(&mut self, closure: Thing, id: CallId) -> Option<ActivationId> {
        let (function, call) = (self.function_of(closure)?, &self.calls[id.0 as usize]);
        let (source, summary) = (self.function(function), self.summary(function));
        if let Some(&own) = self.activation_ids.get(&(closure, Some(id))) {
            return Some(own);
        }
        let is_own = call.is_distinct
            && call.depth < DEEPEST_HELPER
            && summary.size <= LARGEST_HELPER.min(self.copy_budget);
        let key = (closure, is_own.then_some(id));
        if let Some(&shared) = self.activation_ids.get(&key) {
            return Some(shared);
        }
        let (runs_once, depth) = (call.runs_once, if is_own { call.depth + 1 } else { 0 });
        self.copy_budget -= if is_own { summary.size } else { 0 };
        let first_local = self.graph.nodes(source.locals.len(), is_own);
        let mut arguments = Vec::from_iter(source.parameters.iter().map(|it| first_local.offset(it.index())));
        if summary.takes_more {
            arguments.resize_with(arguments.len().max(FORWARDED_ARGUMENTS), || self.graph.node());
        }
        let [this, new_target, result] = [(); 3].map(|()| self.graph.node());
        let activation = ActivationId(self.activations.len() as u32);
        self.activations.push(Activation {
            function,
            closure,
            first_local,
            this,
            new_target,
            result,
            arguments,
            runs_once,
            depth,
        });
        self.activation_ids.insert(key, activation);
        self.fresh.push(activation);
        Some(activation)
    }

    /// Passes a call's arguments to a closure.
    fn enter(&mut self, id: CallId, closure: Thing, this: Node, new_target: Node) -> Option<Node> {
        let activation = self.activate(closure, id)?;
        let (callee, call) = (&self.activations[activation.0 as usize], &self.calls[id.0 as usize]);
        self.graph.flow(this, callee.this);
        self.graph.flow(new_target, callee.new_target);
        call.arguments.iter().zip(&callee.arguments).for_each(|(&from, &to)| self.graph.flow(from, to));
        Some(callee.result)
    }

    pub fn call(&mut self, id: CallId, callee: Thing, this: Node) {
        if let Kind::Builtin(builtin) = self.kind(callee) {
            self.call_builtin(id, builtin, this);
        } else if let Some(result) = self.enter(id, callee, this, Node::NOTHING) {
            self.graph.flow(result, self.calls[id.0 as usize].result);
        }
    }

    pub fn call_parent(&mut self, id: CallId, parent: Thing, this: Node, new_target: Node) {
        self.enter(id, parent, this, new_target);
    }

    /// The instances of a closure, or the one that a particular call makes.
    pub fn instance(&mut self, closure: Thing, call: Option<CallId>) -> Thing {
        if let Some(&instance) = self.made.get(&(call, closure)) {
            return instance;
        }
        let (instance, prototype) = (self.new_thing(Kind::Instance(closure)), self.named("prototype"));
        let prototypes = self.cell(closure, prototype);
        self.store(instance, Place::Prototype, prototypes);
        self.made.insert((call, closure), instance);
        instance
    }

    pub fn construct(&mut self, id: CallId, callee: Thing) {
        let Call { runs_once, result, ref arguments, .. } = self.calls[id.0 as usize];
        match self.kind(callee) {
            Kind::Builtin(builtin @ (Builtin::MakesObject | Builtin::MakesCollection)) => {
                self.call_builtin(id, builtin, Node::NOTHING)
            }
            Kind::Closure(function) if self.function(function).constructor != Constructor::None => {
                // It may become a prototype, whose methods must not look like every instance's fields.
                let is_particular = runs_once && arguments.is_empty();
                let instance = self.instance(callee, is_particular.then_some(id));
                self.constructed.insert(callee);
                self.graph.add(result, instance);
                self.enter(id, callee, self.alone(instance), self.alone(callee));
            }
            _ => {}
        }
    }

    /// Calls what nothing is seen to call, among the things from `first` on: a class is constructed, and its
    /// methods are called on its instance. Returns the number of things that have been dealt with.
    pub fn seed(&mut self, first: usize) -> usize {
        let (end, call) = (self.things.len(), self.new_call(Vec::new(), Node::NOTHING));
        let closures = Vec::from_iter(
            (first as u32..end as u32).map(Thing).filter(|&it| self.function_of(it).is_some()),
        );
        for &closure in &closures {
            let methods = self.methods_of(closure);
            let is_class = self.function_of(closure).is_some_and(|function| {
                matches!(
                    self.function(function).constructor,
                    Constructor::BaseClass | Constructor::DerivedClass
                )
            });
            if is_class || !methods.is_empty() || self.constructed.contains(&closure) {
                let instance = self.instance(closure, None);
                self.enter(call, closure, self.alone(instance), self.alone(closure));
                methods
                    .into_iter()
                    .for_each(|method| _ = self.enter(call, method, self.alone(instance), Node::NOTHING));
            }
        }
        let active = FxHashSet::from_iter(self.activations.iter().map(|activation| activation.closure));
        for closure in closures.into_iter().filter(|closure| !active.contains(closure)) {
            self.activate(closure, call);
        }
        self.trust_annotations();
        end
    }

    /// Gives a parameter that nothing has reached an instance of the class that its annotation names.
    fn trust_annotations(&mut self) {
        let mut instances = FxHashMap::default();
        for (&(_, class), &instance) in self.made.iter().filter(|((call, _), _)| call.is_none()) {
            let name = self.function_of(class).map(|class| self.function(class).name.to_string());
            instances
                .entry(name)
                .and_modify(|first: &mut Thing| *first = instance.min(*first))
                .or_insert(instance);
        }
        for activation in &self.activations {
            let function = self.units[activation.function.unit].function(activation.function.id);
            for (parameter, &node) in function.parameters.iter().zip(&activation.arguments) {
                let class = &function.locals[parameter.index()].class;
                if let Some(&instance) =
                    instances.get(class).filter(|_| class.is_some() && self.graph.things(node).is_empty())
                {
                    self.graph.add(node, instance);
                }
            }
        }
    }

    /// Some helpers lend a prototype to an empty function, only to make an heir of it.
    pub fn borrows_prototype(&self, constructor: Thing) -> bool {
        let place = self.known_name(&"prototype".into()).map(Place::Named);
        let is_borrowed =
            |it: &Thing| matches!(self.kind(*it), Kind::PrototypeOf(owner) if owner != constructor);
        place.is_some_and(|place| self.held(constructor, place).iter().any(is_borrowed))
    }

    /// The functions that a constructor's own prototype has.
    fn methods_of(&mut self, constructor: Thing) -> Vec<Thing> {
        let (prototype, back) = (self.named("prototype"), self.named("constructor"));
        let prototypes = self.held(constructor, prototype);
        if self.borrows_prototype(constructor) {
            return Vec::new();
        }
        let places = prototypes
            .iter()
            .flat_map(|&it| self.things[it.0 as usize].stored.iter().map(move |&place| (it, place)));
        let held = places
            .filter(|&(_, place)| place != back)
            .flat_map(|(prototype, place)| self.held(prototype, place));
        held.copied().filter(|&method| self.function_of(method).is_some()).collect()
    }

    /// Calls `callee` as a built-in does that passes a call on.
    pub fn pass_on(&mut self, like: CallId, callee: Node, this: Node, arguments: Vec<Node>, result: Node) {
        let call = self.add_call(Call { arguments, result, ..self.calls[like.0 as usize] });
        self.graph.watch(callee, Rule::Call { call, this });
    }
}
