//! Flow through properties.

use super::analysis::{Analysis, Kind, Name, Place, Rule};
use super::graph::{Node, Thing};

/// Longer prototype chains are probably circles that imprecision has made.
const LONGEST_CHAIN: usize = 32;

impl Analysis<'_> {
    pub fn cell(&mut self, thing: Thing, place: Place) -> Node {
        *self.cells.entry((thing, place)).or_insert_with(|| self.graph.node())
    }

    /// What a place is known to hold.
    pub fn held(&self, thing: Thing, place: Place) -> &[Thing] {
        self.cells.get(&(thing, place)).map_or(&[], |&cell| self.graph.things(cell))
    }

    pub fn has_own(&self, thing: Thing, place: Place) -> bool {
        self.stored.contains_key(&(thing, place))
    }

    /// A thing and its prototypes, the nearest first.
    pub fn chain(&self, thing: Thing) -> Vec<Thing> {
        let (mut chain, mut next) = (vec![thing], 0);
        while let Some(&link) = chain.get(next).filter(|_| chain.len() < LONGEST_CHAIN) {
            for &prototype in self.held(link, Place::Prototype) {
                chain.extend((!chain.contains(&prototype)).then_some(prototype));
            }
            next += 1;
        }
        chain
    }

    pub fn lookup(&mut self, thing: Thing, place: Place) -> Node {
        if let Some(&node) = self.lookups.get(&(thing, place)) {
            return node;
        }
        let (node, own, prototypes) =
            (self.graph.node(), self.cell(thing, place), self.cell(thing, Place::Prototype));
        self.lookups.insert((thing, place), node);
        self.graph.flow(own, node);
        self.graph.watch(prototypes, Rule::Inherit { place, to: node });
        node
    }

    pub fn store(&mut self, thing: Thing, place: Place, from: Node) {
        let cell = self.cell(thing, place);
        self.graph.flow(from, cell);
        let is_property =
            matches!(place, Place::Named(_) | Place::Getter(_) | Place::Setter(_) | Place::Private(_));
        if !is_property {
            return;
        }
        let stores = self.stored.entry((thing, place)).or_default();
        stores.count += 1;
        if stores.count > 1 {
            return;
        }
        let info = &mut self.things[thing.0 as usize];
        info.stored.push(place);
        if let Place::Getter(name) | Place::Setter(name) = place {
            self.has_accessor[name.0 as usize] = true;
        }
        info.copies.iter().for_each(|&object| self.graph.watch(object, Rule::Store { place, from: cell }));
        if matches!((info.kind, place), (Kind::Literal(_), Place::Named(_))) {
            let values = self.cell(thing, Place::Values);
            self.graph.flow(cell, values);
        }
    }

    pub fn put(&mut self, thing: Thing, place: Place, value: Thing) {
        self.store(thing, place, self.alone(value));
    }

    pub fn get(&mut self, thing: Thing, name: Name, to: Node) {
        let lookup = self.lookup(thing, Place::Named(name));
        self.graph.flow(lookup, to);
        self.call_accessor(thing, name, Place::Getter(name), Node::NOTHING, to);
    }

    pub fn set(&mut self, thing: Thing, name: Name, from: Node, runs_once: bool) {
        self.store(thing, Place::Named(name), from);
        self.stored.entry((thing, Place::Named(name))).or_default().may_repeat |= !runs_once;
        self.call_accessor(thing, name, Place::Setter(name), from, Node::NOTHING);
    }

    fn call_accessor(&mut self, thing: Thing, name: Name, place: Place, argument: Node, result: Node) {
        if self.has_accessor[name.0 as usize] {
            let (accessors, call) = (self.lookup(thing, place), self.new_call(vec![argument], result));
            self.graph.watch(accessors, Rule::Call { call, this: self.alone(thing) });
        }
    }

    pub fn load_by_key(&mut self, object: Node, key: Thing, to: Node) {
        match (key.as_name(), self.kind(key)) {
            (Some(name), _) => self.graph.watch(object, Rule::Get { name, to }),
            (_, Kind::PrivateName(..)) => {
                self.graph.watch(object, Rule::Load { place: Place::Private(key), to })
            }
            _ => {}
        }
    }

    pub fn store_by_key(&mut self, object: Node, key: Thing, from: Node) {
        let private = matches!(self.kind(key), Kind::PrivateName(..)).then_some(Place::Private(key));
        if let Some(place) = key.as_name().map(Place::Named).or(private) {
            self.graph.watch(object, Rule::Store { place, from });
        }
    }

    pub fn copy_properties(&mut self, source: Thing, object: Node) {
        // A copy of an instance is rarely a mixin, and would make its data look like that of others.
        if matches!(self.kind(source), Kind::Instance(_) | Kind::Collection | Kind::Closure(_)) {
            return;
        }
        self.things[source.0 as usize].copies.push(object);
        for place in self.things[source.0 as usize].stored.clone() {
            let from = self.cell(source, place);
            self.graph.watch(object, Rule::Store { place, from });
        }
    }

    /// Defines properties as a descriptor says, under the constant keys that are known by now.
    pub fn define(&mut self, object: Node, key: Node, descriptor: Thing) {
        let keys = self.graph.things(key).iter().filter_map(|key| key.as_name());
        for name in Vec::from_iter(keys.chain(self.descriptor_keys.get(&descriptor).copied())) {
            for (part, place) in
                [("value", Place::Named(name)), ("get", Place::Getter(name)), ("set", Place::Setter(name))]
            {
                let part = self.named(part);
                if self.has_own(descriptor, part) {
                    let from = self.cell(descriptor, part);
                    self.graph.watch(object, Rule::Store { place, from });
                }
            }
        }
    }
}
