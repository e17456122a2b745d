//! Replaces a node with an earlier one that is sure to have the same value. That removes repeated guards, and the loads
//! of what has been loaded or stored since it could last have changed.

use jsmelt_abi::primitives as fast;
use jsmelt_ir::{BinaryOp, Fast, LayoutId, Op, Repr, Text, UnaryOp};
use rustc_hash::FxHashMap;

use super::{Context, simplify};
use crate::analysis::types::Type;
use crate::infer::Layouts;
use crate::ssa::{
    BlockId, Cfg, Effects, Graph, Location, Memory, NodeId, Operation, Terminator, Versions, fold,
};

/// What a node computes, apart from its inputs.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Question {
    Unary(UnaryOp),
    Binary(BinaryOp, Repr),
    Fast(Fast),
    Generic(String),
    /// However it is read or stored.
    Property(Text),
    Global(Text),
    Private,
    Slot(u32),
    /// Answered by a constant.
    Truth,
    /// The same value, with a narrower type.
    Refined,
    /// The guard that lists what may be added to the heirs of a prototype.
    Additions,
    /// A guard has shown that it has this layout.
    Record(LayoutId),
}

type Key = (Question, Vec<NodeId>, Vec<u32>);

struct Numbering<'a> {
    graph: &'a mut Graph,
    cfg: &'a Cfg,
    layouts: &'a Layouts,
    answers: FxHashMap<Key, Vec<(BlockId, NodeId)>>,
    block: BlockId,
    memory: Memory,
}

pub fn run(graph: &mut Graph, context: &Context) {
    let cfg = Cfg::of(graph);
    let mut versions = Versions::new(graph, &cfg);
    let (answers, memory) = Default::default();
    let mut numbering =
        Numbering { graph, cfg: &cfg, layouts: context.layouts, answers, block: BlockId::ENTRY, memory };
    for &block in &cfg.order {
        (numbering.block, numbering.memory) = (block, versions.at_start(&cfg, block));
        for node in numbering.graph[block].body.clone() {
            numbering.node(node, &mut versions);
        }
        numbering.terminator();
        versions.finish(block, std::mem::take(&mut numbering.memory));
    }
    graph.sweep();
    simplify::run(graph);
}

impl Numbering<'_> {
    fn key(&self, question: Question, inputs: &[NodeId], reads: &[Location]) -> Key {
        (question, inputs.to_vec(), reads.iter().map(|location| self.memory.version(location)).collect())
    }

    fn known(&self, key: &Key) -> Option<NodeId> {
        let found = self.answers.get(key)?.iter().rfind(|&&(block, _)| self.cfg.dominates(block, self.block));
        found.map(|&(_, answer)| answer)
    }

    fn learn(&mut self, key: Key, answer: NodeId) {
        self.answers.entry(key).or_default().push((self.block, answer));
    }

    fn refined(&self, node: NodeId) -> NodeId {
        let node = self.graph.resolve(node);
        match self.graph[node].ty.repr() {
            Repr::Value | Repr::I64 => {
                self.known(&(Question::Refined, vec![node], Vec::new())).unwrap_or(node)
            }
            _ => node,
        }
    }

    fn truth(&self, node: NodeId) -> Option<NodeId> {
        self.known(&(Question::Truth, vec![node], Vec::new()))
    }

    fn terminator(&mut self) {
        let uses =
            Vec::from_iter(self.graph[self.block].terminator.uses().iter().map(|&it| self.refined(it)));
        self.graph[self.block].terminator.uses_mut().copy_from_slice(&uses);
        let Terminator::Branch(condition, arms) = self.graph[self.block].terminator else { return };
        if let Some(truth) = self.truth(condition) {
            return self.graph[self.block].terminator = Terminator::Branch(truth, arms);
        }
        for (arm, truth) in arms.into_iter().zip([true, false]) {
            let truth = self.graph.bool(truth);
            self.answers
                .entry((Question::Truth, vec![condition], Vec::new()))
                .or_default()
                .push((arm, truth));
        }
    }

    fn node(&mut self, node: NodeId, versions: &mut Versions) {
        let uses = Vec::from_iter(self.graph[node].uses().map(|used| self.refined(used)));
        self.graph[node].uses_mut().zip(uses).for_each(|(used, refined)| *used = refined);
        if let Operation::Check(_) = self.graph[node].op
            && let Some(truth) = self.truth(self.graph[node].inputs[0])
        {
            self.graph[node].inputs[0] = truth;
        }
        if let Some(folded) = fold(self.graph, node).or_else(|| self.implied(node)) {
            return self.graph.replace(node, folded);
        }
        let effects = Effects::of(self.graph, node);
        let keys = if effects.is_unique { Vec::new() } else { self.keys(node, &effects) };
        // Only a node with no type of its own can take whatever was stored.
        let takes_any = matches!(self.graph[node].ty, Type::Any | Type::Internal(Repr::Callee));
        if let Some(earlier) = keys.iter().take(if takes_any { 2 } else { 1 }).find_map(|key| self.known(key))
        {
            return self.graph.replace(node, earlier);
        }
        keys.into_iter().for_each(|key| self.learn(key, node));
        versions.apply(&mut self.memory, &effects);
        self.learn_from(node);
    }

    /// What it computes exactly, and then what it reads, if other operations can read or store that too.
    fn keys(&self, id: NodeId, effects: &Effects) -> Vec<Key> {
        let node = &self.graph[id];
        let exact = match &node.op {
            Operation::Unary(operator) => Question::Unary(*operator),
            Operation::Binary(operator) => Question::Binary(*operator, node.ty.repr()),
            Operation::Fast(fast) => Question::Fast(fast.clone()),
            Operation::Generic(Op::LoadSlot { slot, .. }) => Question::Slot(*slot),
            Operation::Generic(op) => Question::Generic(op.head()),
            _ => return Vec::new(),
        };
        [self.key(exact, &node.inputs, &effects.reads)].into_iter().chain(self.place(id)).collect()
    }

    /// The object that a record stands for.
    fn receiver(&self, mut node: NodeId) -> NodeId {
        while self.graph[node].ty == Type::Internal(Repr::Record) && self.graph[node].op != Operation::Phi {
            node = self.graph[node].inputs[0];
        }
        node
    }

    fn property(&self, object: NodeId, name: &Text) -> Key {
        let read = Effects::of_primitive(&fast::GET, Some(name));
        self.key(Question::Property(name.clone()), &[self.receiver(object)], &read.reads)
    }

    /// The property or variable that a node reads or stores.
    fn place(&self, id: NodeId) -> Option<Key> {
        let (Operation::Fast(op), inputs) = (&self.graph[id].op, &self.graph[id].inputs) else { return None };
        let is = |others: &[&'static jsmelt_abi::Primitive]| {
            others.iter().any(|other| self.graph[id].op.is(other))
        };
        let private =
            || self.key(Question::Private, &[self.receiver(inputs[0]), inputs[1]], &[Location::Privates]);
        Some(match op {
            Fast::FindMethod { name, .. } | Fast::OnField { name: Some(name), .. } => {
                self.property(inputs[0], name)
            }
            Fast::OnField { .. } if !is(&[&fast::PRIVATE]) => private(),
            Fast::Call(..) if is(&[&fast::GET_PRIVATE, &fast::SET_PRIVATE]) => private(),
            Fast::Call(_, names) if is(&[&fast::GLOBAL, &fast::SET_GLOBAL]) => {
                let read = Effects::of_primitive(&fast::GLOBAL, names.first());
                self.key(Question::Global(names[0].clone()), &[], &read.reads)
            }
            Fast::Call(_, names)
                if is(&[&fast::GET, &fast::GET_INHERITED, &fast::GET_CONSTANT, &fast::GET_METHOD])
                    || is(&[&fast::SET, &fast::SET_PLAIN, &fast::REPLACE, &fast::REPLACE_PLAIN]) =>
            {
                self.property(inputs[0], &names[0])
            }
            _ => return None,
        })
    }

    /// What makes a guard needless, though it is another guard.
    fn implied(&mut self, id: NodeId) -> Option<NodeId> {
        let &input = self.graph[id].inputs.first()?;
        match self.graph[id].op.clone() {
            Operation::Fast(Fast::OnLayout(_, layout)) => {
                self.known(&(Question::Record(layout), vec![input], Vec::new()))
            }
            Operation::Fast(Fast::Call(_, names)) if self.graph[id].op.is(&fast::MAY_ADD) => {
                let earlier = self.known(&self.additions(input))?;
                if let Operation::Fast(Fast::Call(_, listed)) = &mut self.graph[earlier].op {
                    names
                        .into_iter()
                        .for_each(|name| listed.extend((!listed.contains(&name)).then_some(name)));
                }
                Some(earlier)
            }
            op if op.is(&fast::TO_FLOAT) => {
                self.known(&(Question::Fast(Fast::Call(&fast::FLOAT, Vec::new())), vec![input], Vec::new()))
            }
            _ => None,
        }
    }

    fn additions(&self, prototype: NodeId) -> Key {
        self.key(Question::Additions, &[prototype], &[Location::Other(jsmelt_abi::Place::Structure)])
    }

    /// Notes what holds once a node has run.
    fn learn_from(&mut self, id: NodeId) {
        let (op, inputs) = (self.graph[id].op.clone(), self.graph[id].inputs.clone());
        let stored = |this: &Self, names: &[Text], values: &[NodeId]| {
            Vec::from_iter(names.iter().zip(values).map(|(name, &value)| (this.property(id, name), value)))
        };
        let slot =
            |slot: u32, scope: NodeId| self.key(Question::Slot(slot), &[scope], &[Location::Slot(slot)]);
        let facts = match &op {
            Operation::Check(truth) => vec![((Question::Truth, inputs, Vec::new()), self.graph.bool(*truth))],
            Operation::Generic(Op::StoreSlot { slot: position, .. }) => {
                vec![(slot(*position, inputs[0]), inputs[1])]
            }
            Operation::Fast(Fast::Scope) => {
                (0..).zip(&inputs[1..]).map(|(at, &value)| (slot(at, id), value)).collect()
            }
            Operation::Generic(Op::Object(properties)) => {
                stored(self, &Vec::from_iter(properties.iter().map(|(name, _)| name.clone())), &inputs)
            }
            Operation::Fast(Fast::Instance { names, .. }) => stored(self, names, &inputs[1..]),
            Operation::Fast(Fast::OnLayout(_, layout)) if op.is_guard() => {
                let extended = std::iter::successors(Some(*layout), |&it| self.layouts.get(it).parent);
                extended.map(|layout| ((Question::Record(layout), inputs.clone(), Vec::new()), id)).collect()
            }
            _ if op.is(&fast::MAY_ADD) => vec![(self.additions(inputs[0]), id)],
            _ if [&fast::INT, &fast::NARROW, &fast::WHOLE, &fast::STRING].iter().any(|it| op.is(it)) => {
                vec![((Question::Refined, inputs, Vec::new()), id)]
            }
            Operation::Fast(store) if store.primitive().is_some_and(|it| !it.writes.is_empty()) => {
                Vec::from_iter(self.place(id).zip(inputs.last().copied()))
            }
            _ => Vec::new(),
        };
        facts.into_iter().for_each(|(key, answer)| self.learn(key, answer));
    }
}
