//! The built-ins that objects flow through.

use super::analysis::{Analysis, Builtin, Call, CallId, Kind, Place, Rule, SOME_BUILTIN};
use super::graph::{Node, Thing};

const OBJECT: &[(&str, Builtin)] = &[
    ("create", Builtin::Create),
    ("assign", Builtin::Assign),
    ("defineProperty", Builtin::DefineProperty),
    ("defineProperties", Builtin::DefineProperties),
    ("setPrototypeOf", Builtin::SetPrototypeOf),
    ("getPrototypeOf", Builtin::GetPrototypeOf),
    ("freeze seal preventExtensions", Builtin::ReturnsArgument),
];
const FUNCTION: &[(&str, Builtin)] = &[("call", Builtin::Call), ("apply", Builtin::Apply)];
/// One prototype serves arrays, maps and sets.
const COLLECTION: &[(&str, Builtin)] = &[
    ("push unshift splice fill add set", Builtin::Stores),
    ("pop shift at get", Builtin::ReturnsElement),
    ("slice concat reverse values", Builtin::ReturnsReceiver),
    ("forEach filter find findIndex some every sort", Builtin::Visits),
    ("map", Builtin::Maps),
];

impl<'a> Analysis<'a> {
    pub fn declare_builtins(&mut self) {
        let [global, object_prototype, function, function_prototype, collection_prototype, some_builtin] =
            [(); 6].map(|()| self.new_thing(Kind::Other));
        let object = self.new_thing(Kind::Builtin(Builtin::MakesObject));
        let collection = self.new_thing(Kind::Builtin(Builtin::MakesCollection));
        self.things.iter_mut().for_each(|thing| thing.is_single = true);
        self.things[global.0 as usize].is_single = false;
        self.world.things.extend([
            ("global", global),
            (SOME_BUILTIN, some_builtin),
            ("Function.prototype", function_prototype),
            ("Array.prototype", collection_prototype),
        ]);
        self.put(function_prototype, Place::Prototype, object_prototype);
        let links = [
            (global, "globalThis global window self", global),
            (global, "Object", object),
            (global, "Function", function),
            (global, "Array Map Set WeakMap", collection),
            (object, "prototype", object_prototype),
            (function, "prototype", function_prototype),
            (collection, "prototype", collection_prototype),
        ];
        links.into_iter().for_each(|(owner, names, value)| self.put_under(owner, names, value));
        for (owner, members) in
            [(object, OBJECT), (function_prototype, FUNCTION), (collection_prototype, COLLECTION)]
        {
            for &(names, builtin) in members {
                let member = self.new_thing(Kind::Builtin(builtin));
                self.put_under(owner, names, member);
            }
        }
    }

    pub fn put_under(&mut self, owner: Thing, names: &str, value: Thing) {
        for name in names.split(' ') {
            let place = self.named(name);
            self.put(owner, place, value);
        }
    }

    pub fn new_collection(&mut self) -> Thing {
        let collection = self.new_thing(Kind::Collection);
        self.put(collection, Place::Prototype, self.world.things["Array.prototype"]);
        collection
    }

    /// The one thing that a call of a built-in makes.
    fn made_by(&mut self, call: CallId, make: fn(&mut Self) -> Thing) -> Thing {
        let key = (Some(call), self.world.things["global"]);
        let made = self.made.get(&key).copied().unwrap_or_else(|| make(self));
        self.made.insert(key, made);
        self.things[made.0 as usize].is_single = self.calls[call.0 as usize].runs_once;
        self.graph.add(self.calls[call.0 as usize].result, made);
        made
    }

    pub fn elements_of(&mut self, collection: Node) -> Node {
        let to = self.graph.node();
        self.graph.watch(collection, Rule::Load { place: Place::Elements, to });
        to
    }

    pub fn call_builtin(&mut self, id: CallId, builtin: Builtin, this: Node) {
        let Call { arguments, result, .. } = self.calls[id.0 as usize].clone();
        let [first, second, third] =
            std::array::from_fn(|at| arguments.get(at).copied().unwrap_or(Node::NOTHING));
        let rest = arguments.get(1..).unwrap_or_default();
        match builtin {
            Builtin::Call => self.pass_on(id, this, first, rest.to_vec(), result),
            Builtin::Apply => self.pass_on(id, this, first, Vec::new(), result),
            Builtin::Create => {
                let object = self.made_by(id, |this| this.new_thing(Kind::Other));
                self.store(object, Place::Prototype, first);
            }
            Builtin::Assign => {
                rest.iter().for_each(|&source| self.graph.watch(source, Rule::CopyTo { object: first }))
            }
            Builtin::DefineProperty => self.graph.watch(third, Rule::Define { object: first, key: second }),
            Builtin::DefineProperties => self.define_all(first, second),
            Builtin::SetPrototypeOf => {
                self.graph.watch(first, Rule::Store { place: Place::Prototype, from: second })
            }
            Builtin::GetPrototypeOf => {
                self.graph.watch(first, Rule::Load { place: Place::Prototype, to: result })
            }
            Builtin::ReturnsArgument => {}
            Builtin::MakesObject => _ = self.made_by(id, |this| this.new_thing(Kind::Other)),
            Builtin::MakesCollection => _ = self.made_by(id, Self::new_collection),
            Builtin::Stores => arguments
                .iter()
                .for_each(|&from| self.graph.watch(this, Rule::Store { place: Place::Elements, from })),
            Builtin::ReturnsElement => {
                self.graph.watch(this, Rule::Load { place: Place::Elements, to: result })
            }
            Builtin::ReturnsReceiver => self.graph.flow(this, result),
            Builtin::Visits | Builtin::Maps => {
                let (element, mut outcome) = (self.elements_of(this), Node::NOTHING);
                if builtin == Builtin::Maps {
                    let mapped = self.made_by(id, Self::new_collection);
                    outcome = self.cell(mapped, Place::Elements);
                } else {
                    self.graph.flow(this, result);
                    self.graph.flow(element, result);
                }
                let call = self.new_call(vec![element, element], outcome);
                self.graph.watch(first, Rule::Call { call, this: second });
            }
            Builtin::Require(unit) => self.require(unit, first, result),
        }
        use Builtin::{Assign, DefineProperties, DefineProperty, ReturnsArgument, SetPrototypeOf};
        if matches!(builtin, Assign | DefineProperty | DefineProperties | SetPrototypeOf | ReturnsArgument) {
            self.graph.flow(first, result);
        }
    }

    fn define_all(&mut self, object: Node, descriptors: Node) {
        for table in self.graph.things(descriptors).to_vec().into_iter().filter(|it| !it.is_constant()) {
            for place in self.things[table.0 as usize].stored.clone() {
                if let Place::Named(name) = place {
                    let (key, descriptor) = (self.constant(name), self.cell(table, place));
                    self.graph.watch(descriptor, Rule::Define { object, key });
                }
            }
        }
    }
}
