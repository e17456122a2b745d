//! What each operation reads, writes and risks.

use jsmelt_abi::{Place, Primitive, primitives};
use jsmelt_ir::{BinaryOp, Fast, Op, Role, RuntimeOp, Text};

use super::{BlockId, Graph, NodeId, Operation};

/// A part of the heap. Two operations on different ones cannot affect each other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// That of any object, or the global variable.
    Property(Text),
    Privates,
    /// That of any scope.
    Slot(u32),
    Other(Place),
}

#[derive(Default)]
pub struct Effects {
    /// It may run a script, and so read and write everything.
    pub runs_script: bool,
    pub can_throw: bool,
    /// One run of it cannot stand for another, though it changes nothing that a script can see.
    pub is_unique: bool,
    pub reads: Vec<Location>,
    pub writes: Vec<Location>,
}

impl Effects {
    pub fn of(graph: &Graph, id: NodeId) -> Effects {
        let node = &graph[id];
        let on_numbers = || node.inputs.iter().all(|&input| graph[graph.resolve(input)].ty.is_number());
        match &node.op {
            Operation::Generic(op) => Effects::of_generic(graph, op, &node.inputs),
            Operation::Fast(fast) => Effects::of_fast(fast),
            Operation::Binary(operator) => {
                use BinaryOp::{LooseEqual, LooseNotEqual, StrictEqual, StrictNotEqual};
                let is_equality =
                    matches!(operator, LooseEqual | LooseNotEqual | StrictEqual | StrictNotEqual);
                Effects { can_throw: !is_equality && !on_numbers(), ..Effects::default() }
            }
            Operation::Throw => Effects { can_throw: true, ..Effects::UNIQUE },
            Operation::Checkpoint | Operation::Return | Operation::Deoptimize => Effects::UNIQUE,
            _ => Effects::default(),
        }
    }

    const UNIQUE: Effects = Effects {
        runs_script: false,
        can_throw: false,
        is_unique: true,
        reads: Vec::new(),
        writes: Vec::new(),
    };

    fn reading(reads: Vec<Location>) -> Effects {
        Effects { reads, ..Effects::default() }
    }

    fn of_generic(graph: &Graph, op: &Op, inputs: &[NodeId]) -> Effects {
        let script = Effects { runs_script: true, can_throw: true, ..Effects::UNIQUE };
        let throws = Effects { can_throw: true, ..Effects::UNIQUE };
        match op {
            Op::This { coerce: false }
            | Op::Callee
            | Op::NewTarget
            | Op::CapturedScope
            | Op::ParentScope(_) => Effects::default(),
            Op::Fast { op: Fast::ArgumentCount | Fast::Argument, .. } => Effects::default(),
            Op::LoadSlot { slot, .. } => Effects::reading(vec![Location::Slot(*slot)]),
            Op::StoreSlot { slot, .. } => {
                let mut writes = vec![Location::Slot(*slot), Location::Other(Place::Slots)];
                // An exported variable has a scope to itself, which no closure captures.
                let scope = &graph[graph.resolve(inputs[0])].op;
                let is_captured = matches!(scope, Operation::Generic(Op::CapturedScope | Op::ParentScope(_)))
                    || scope.is(&primitives::SCOPE_OF);
                writes.extend((*slot == 0 && !is_captured).then_some(Location::Other(Place::Exports)));
                Effects { writes, ..Effects::UNIQUE }
            }
            Op::NewScope { .. } | Op::CloneScope(_) | Op::Closure { .. } | Op::Object(_) | Op::Array(_) => {
                Effects::UNIQUE
            }
            Op::RestArguments(_) | Op::Arguments { .. } => Effects::UNIQUE,
            Op::Runtime(RuntimeOp::IteratesByIndex | RuntimeOp::ArraysIterateByIndex, _) => Effects::UNIQUE,
            Op::Fast { op: Fast::SloppyArguments, .. } => Effects::UNIQUE,
            Op::CheckInitialized { .. } | Op::Data(_) => throws,
            Op::Runtime(RuntimeOp::RegExpLiteral | RuntimeOp::BigIntLiteral, _) => throws,
            Op::Runtime(
                RuntimeOp::Concat3 | RuntimeOp::Concat4 | RuntimeOp::Concat5 | RuntimeOp::Concat6,
                _,
            ) => throws,
            Op::Runtime(RuntimeOp::IteratorScriptedNext | RuntimeOp::IteratorObject, _) => Effects::default(),
            Op::Runtime(RuntimeOp::PrototypeOf, _) => {
                Effects::reading(vec![Location::Other(Place::Structure)])
            }
            Op::Runtime(RuntimeOp::Dialect(operation), _) => match operation.role {
                Role::Opaque | Role::Fails | Role::DefinesGlobal => script,
                Role::MakesHeir => throws,
                Role::Pure | Role::KeepsObject | Role::TestsNumbers | Role::OnInts(_) => {
                    Effects { can_throw: true, ..Effects::default() }
                }
            },
            _ => script,
        }
    }

    fn of_fast(fast: &Fast) -> Effects {
        match fast {
            Fast::Call(primitive, names) => Effects::of_primitive(primitive, names.first()),
            Fast::OnLayout(primitive, _) => Effects::of_primitive(primitive, None),
            Fast::OnField { primitive, name, .. } => Effects::of_primitive(primitive, name.as_ref()),
            Fast::FindMethod { name, .. } | Fast::ExpectMethod { name, .. } => {
                Effects::of_primitive(&primitives::GET, Some(name))
            }
            Fast::IsClosureOf(_) => Effects::default(),
            _ => Effects::UNIQUE,
        }
    }

    /// `name` is that of the property, unless it is private.
    pub fn of_primitive(primitive: &Primitive, name: Option<&Text>) -> Effects {
        let locate = |&place: &Place| match (place, name.filter(|name| !name.is(Location::PRIVATE))) {
            (Place::Property, Some(name)) => Location::Property(name.clone()),
            (Place::Property, None) => Location::Privates,
            _ => Location::Other(place),
        };
        let mut reads = Vec::from_iter(primitive.reads.iter().map(locate));
        if name.is_some_and(|name| name.is("length")) && primitive.reads.contains(&Place::Exports) {
            reads.push(Location::Other(Place::Lengths));
        }
        Effects {
            is_unique: primitive.creates
                || primitive.reads.contains(&Place::Bookkeeping)
                || !primitive.writes.is_empty(),
            reads,
            writes: primitive.writes.iter().map(locate).collect(),
            ..Effects::default()
        }
    }

    /// What some blocks may write.
    pub fn of_blocks(graph: &Graph, blocks: &[BlockId]) -> Effects {
        let mut all = Effects::default();
        for &node in blocks.iter().flat_map(|&block| &graph[block].body) {
            let Effects { runs_script, writes, .. } = Effects::of(graph, node);
            all.runs_script |= runs_script;
            writes
                .into_iter()
                .for_each(|written| all.writes.extend((!all.writes.contains(&written)).then_some(written)));
        }
        all
    }

    pub fn may_change(&self, location: &Location) -> bool {
        self.runs_script || self.writes.contains(location)
    }

    /// Whether running it a second time could be noticed, so that no later guard may resume before it.
    pub fn is_observable(&self) -> bool {
        self.runs_script || !self.writes.is_empty()
    }
}

impl Location {
    /// What the sites of private fields are called. A public property of this name is taken for one, which is safe.
    pub const PRIVATE: &str = "#private";
}
