//! The allocations that can be virtual, and what each operation does with one.

use jsmelt_abi::{MOST_VIRTUAL_FIELDS, primitives};
use jsmelt_ir::{Constant, Fast, Op, RuntimeOp, Text};

use crate::infer::Prediction;
use crate::ssa::{Graph, NodeId, Operation};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Name(Text),
    /// Of an element or a slot.
    Index(u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// What `new` makes. It alone may gain fields: a literal's layout depends on its names.
    Heir,
    Literal,
    Array,
    Scope,
    Closure,
}

pub struct Allocation {
    pub node: NodeId,
    kind: Kind,
    /// The prototype of an heir, the parent of a scope, or the scope of a closure.
    pub base: Option<NodeId>,
    pub fields: Vec<(Key, NodeId)>,
}

pub enum Use {
    Load(Key),
    Store(Key, NodeId),
    Add(Key, NodeId),
    /// A read of a name that an heir lacks.
    Inherit(Text),
    Length,
    Base,
    Escape,
}

impl Allocation {
    pub fn of(graph: &mut Graph, node: NodeId) -> Option<Allocation> {
        let (op, mut values) = (graph[node].op.clone(), graph[node].inputs.clone());
        let (kind, names) = match &op {
            _ if graph[node].is_deferred => return None,
            _ if op.is(&primitives::NEW_THIS) => (Kind::Heir, Vec::new()),
            Operation::Fast(Fast::Instance { names, .. }) => (Kind::Heir, names.clone()),
            Operation::Generic(Op::Object(properties)) => {
                (Kind::Literal, properties.iter().map(|it| it.0.clone()).collect())
            }
            Operation::Generic(Op::Array(_)) if !values.contains(&graph.constant(Constant::Empty)) => {
                (Kind::Array, Vec::new())
            }
            Operation::Generic(Op::NewScope { size, empty, .. }) if *size as usize <= MOST_VIRTUAL_FIELDS => {
                let initial = |slot| if slot < *empty { Constant::Empty } else { Constant::Undefined };
                values.extend((0..*size).map(|slot| graph.constant(initial(slot))));
                (Kind::Scope, Vec::new())
            }
            Operation::Fast(Fast::Scope) => (Kind::Scope, Vec::new()),
            Operation::Generic(Op::Closure { .. }) => (Kind::Closure, Vec::new()),
            _ => return None,
        };
        let base = (!matches!(kind, Kind::Literal | Kind::Array)).then(|| values.remove(0));
        let key =
            |position: u32| names.get(position as usize).cloned().map_or(Key::Index(position), Key::Name);
        let fields = Vec::from_iter((0..).map(key).zip(values));
        (fields.len() <= MOST_VIRTUAL_FIELDS).then_some(Allocation { node, kind, base, fields })
    }

    pub fn keys(&self) -> Vec<Key> {
        self.fields.iter().map(|(key, _)| key.clone()).collect()
    }

    /// The operation that makes it whole. Its inputs are the base, if any, and a value for each key.
    pub fn maker(&self, graph: &Graph, keys: &[Key], is_cold: bool) -> Operation {
        let name = |key: &Key| if let Key::Name(name) = key { Some(name.clone()) } else { None };
        match self.kind {
            Kind::Heir if !keys.is_empty() => {
                let layout = match &graph[self.node].hint().prediction {
                    Prediction::Call(callees) if !is_cold => callees.layout,
                    _ => None,
                };
                Operation::Fast(Fast::Instance {
                    names: keys.iter().filter_map(name).collect(),
                    layout,
                    is_cold,
                })
            }
            Kind::Scope => Operation::Fast(Fast::Scope),
            _ => graph[self.node].op.clone(),
        }
    }

    /// `None` if at most a frame state of the node holds it.
    pub fn use_by(&self, graph: &Graph, id: NodeId, keys: &[Key]) -> Option<Use> {
        let node = &graph[id];
        if node.is_deferred || !node.inputs.contains(&self.node) {
            return None;
        }
        let is_subject = !node.inputs[1..].contains(&self.node);
        Some(is_subject.then(|| self.access(graph, id, keys)).flatten().unwrap_or(Use::Escape))
    }

    fn access(&self, graph: &Graph, id: NodeId, keys: &[Key]) -> Option<Use> {
        let (inputs, own) = (&graph[id].inputs, |key: Key| keys.contains(&key).then_some(key));
        let Operation::Generic(op) = &graph[id].op else { return None };
        let index = || own(Key::Index(graph.as_int(inputs[1])?.try_into().ok()?));
        let is_open = self.kind == Kind::Heir && !graph[id].hint().runs_script;
        let store = |name: &Text, value: NodeId| match own(Key::Name(name.clone())) {
            Some(key) => Some(Use::Store(key, value)),
            None => (is_open && keys.len() < MOST_VIRTUAL_FIELDS && name.as_array_index().is_none())
                .then(|| Use::Add(Key::Name(name.clone()), value)),
        };
        match (self.kind, op) {
            (Kind::Scope, Op::LoadSlot { slot, .. }) => own(Key::Index(*slot)).map(Use::Load),
            (Kind::Scope, Op::StoreSlot { slot, .. }) => {
                own(Key::Index(*slot)).map(|key| Use::Store(key, inputs[1]))
            }
            (Kind::Scope, Op::ParentScope(_)) => Some(Use::Base),
            (Kind::Array, Op::Get { name, .. }) if name.is("length") => Some(Use::Length),
            (Kind::Array, Op::GetKeyed { .. }) => index().map(Use::Load),
            (Kind::Array, Op::SetKeyed { .. }) => index().map(|key| Use::Store(key, inputs[2])),
            (Kind::Heir | Kind::Literal, Op::Get { name, .. }) => own(Key::Name(name.clone()))
                .map(Use::Load)
                .or_else(|| is_open.then(|| Use::Inherit(name.clone()))),
            (Kind::Heir | Kind::Literal, Op::Set { name, .. }) => store(name, inputs[1]),
            (Kind::Heir | Kind::Literal, Op::Runtime(RuntimeOp::DefineField, _)) => {
                store(graph.as_text(inputs[1])?, inputs[2])
            }
            _ => None,
        }
    }
}
