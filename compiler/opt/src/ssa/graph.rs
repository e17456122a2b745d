//! The graph and its blocks.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use jsmelt_ir::{Constant, Text};
use rustc_hash::FxHashMap;

use super::{Activation, ActivationId, Cfg, FrameState, Node, NodeId, Operation, Origin};
use crate::analysis::types::{Type, Types};
use crate::hints::Kinds;
use crate::prepare::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(pub u32);

#[derive(Clone, Debug, Default)]
pub enum Terminator {
    /// With a value for each of the target's phis.
    Jump(BlockId, Vec<NodeId>),
    /// To the first target if the value is truthy. Here and in a switch, each target has no other way in.
    Branch(NodeId, [BlockId; 2]),
    /// To the first target that has a case strictly equal to the value, or else to the last.
    Switch { value: NodeId, cases: Vec<Vec<i32>>, targets: Vec<BlockId> },
    /// The last node leaves the function.
    #[default]
    End,
}

#[derive(Clone, Default)]
pub struct Block {
    pub phis: Vec<NodeId>,
    pub body: Vec<NodeId>,
    pub terminator: Terminator,
    /// It heads a loop that a coroutine enters on its way to where it stopped. Its locals are then not yet restored, and
    /// it seldom turns twice, so a guard before it would fail often and save nothing.
    pub is_resumed: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum ConstantKey {
    Number(u64),
    String(Text),
    Bool(bool),
    Other(std::mem::Discriminant<Constant>),
}

pub struct Graph {
    pub nodes: Vec<Node>,
    /// The first is the entry. Some may be unreachable.
    pub blocks: Vec<Block>,
    pub activations: Vec<Activation>,
    pub parameters: Vec<NodeId>,
    /// Gives the types of operators.
    pub rules: Types,
    constants: FxHashMap<ConstantKey, NodeId>,
    root_origin: Origin,
}

impl BlockId {
    pub const ENTRY: BlockId = BlockId(0);
}

impl Terminator {
    pub fn successors(&self) -> &[BlockId] {
        match self {
            Terminator::Jump(target, _) => std::slice::from_ref(target),
            Terminator::Branch(_, targets) => targets,
            Terminator::Switch { targets, .. } => targets,
            Terminator::End => &[],
        }
    }

    pub fn uses(&self) -> &[NodeId] {
        match self {
            Terminator::Jump(_, arguments) => arguments,
            Terminator::Branch(value, _) | Terminator::Switch { value, .. } => std::slice::from_ref(value),
            Terminator::End => &[],
        }
    }

    pub fn uses_mut(&mut self) -> &mut [NodeId] {
        match self {
            Terminator::Jump(_, arguments) => arguments,
            Terminator::Branch(value, _) | Terminator::Switch { value, .. } => std::slice::from_mut(value),
            Terminator::End => &mut [],
        }
    }
}

impl Block {
    /// It must end in a jump, as each block does that leads to one with phis.
    pub fn arguments(&mut self) -> &mut Vec<NodeId> {
        let Terminator::Jump(_, arguments) = &mut self.terminator else {
            unreachable!("no edge is critical")
        };
        arguments
    }
}

impl Graph {
    pub fn new(source: Rc<Source>, may_see_bigint: bool) -> Graph {
        let root_origin =
            Origin { activation: ActivationId::ROOT, span: source.function.span, hint: Rc::default() };
        Graph {
            nodes: Vec::new(),
            blocks: vec![Block::default()],
            activations: vec![Activation {
                source,
                caller: None,
                arguments: 0,
                constructs: false,
                runs: 1.0,
            }],
            parameters: Vec::new(),
            rules: Types::empty(may_see_bigint),
            constants: FxHashMap::default(),
            root_origin,
        }
    }

    pub fn source(&self) -> &Rc<Source> {
        &self[ActivationId::ROOT].source
    }

    /// For a node that stands for nothing in the script.
    pub fn root_origin(&self) -> Origin {
        self.root_origin.clone()
    }

    /// Adds a node, which is in no block yet.
    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// The same, for what is done on behalf of another node. A guard gets that one's frame state.
    pub fn derive(&mut self, from: NodeId, op: Operation, inputs: Vec<NodeId>, ty: Type) -> NodeId {
        let state = if op.is_guard() { self[from].state.clone() } else { None };
        self.add(Node { state, ..Node::new(op, inputs, ty, self[from].origin.clone()) })
    }

    pub fn new_block(&mut self) -> BlockId {
        self.blocks.push(Block::default());
        BlockId(self.blocks.len() as u32 - 1)
    }

    /// The jumps to the block need an argument for it.
    pub fn new_phi(&mut self, block: BlockId, ty: Type, name: Option<Rc<str>>) -> NodeId {
        let phi = self.add(Node { name, ..Node::new(Operation::Phi, Vec::new(), ty, self.root_origin()) });
        self[block].phis.push(phi);
        phi
    }

    pub fn constant(&mut self, constant: Constant) -> NodeId {
        let key = match &constant {
            Constant::Number(number) => ConstantKey::Number(number.to_bits()),
            Constant::String(text) => ConstantKey::String(text.clone()),
            Constant::Bool(truth) => ConstantKey::Bool(*truth),
            other => ConstantKey::Other(std::mem::discriminant(other)),
        };
        if let Some(&known) = self.constants.get(&key) {
            return known;
        }
        let (ty, expected) = (Type::of_constant(&constant), Kinds::of_constant(&constant));
        let node =
            Node { expected, ..Node::new(Operation::Constant(constant), Vec::new(), ty, self.root_origin()) };
        let node = self.add(node);
        self.constants.insert(key, node);
        node
    }

    pub fn undefined(&mut self) -> NodeId {
        self.constant(Constant::Undefined)
    }

    pub fn bool(&mut self, truth: bool) -> NodeId {
        self.constant(Constant::Bool(truth))
    }

    pub fn int(&mut self, number: i32) -> NodeId {
        self.constant(Constant::Number(number.into()))
    }

    pub fn as_constant(&self, node: NodeId) -> Option<&Constant> {
        if let Operation::Constant(constant) = &self[node].op { Some(constant) } else { None }
    }

    pub fn as_int(&self, node: NodeId) -> Option<i32> {
        let range = self.as_constant(node).and(self[node].ty.range())?;
        i32::try_from(range.min).ok()
    }

    pub fn as_text(&self, node: NodeId) -> Option<&Text> {
        if let Some(Constant::String(text)) = self.as_constant(node) { Some(text) } else { None }
    }

    /// The node that now stands for this one.
    pub fn resolve(&self, mut node: NodeId) -> NodeId {
        while self[node].op == Operation::Alias {
            node = self[node].inputs[0];
        }
        node
    }

    pub fn resolve_inputs(&mut self, node: NodeId) {
        for position in 0..self[node].inputs.len() {
            self[node].inputs[position] = self.resolve(self[node].inputs[position]);
        }
    }

    /// Makes all users of `old` use `new`, and drops `old`.
    pub fn replace(&mut self, old: NodeId, new: NodeId) {
        if self[new].name.is_none() && self.as_constant(new).is_none() {
            self[new].name = self[old].name.clone();
        }
        self[old].rewrite(Operation::Alias, vec![new]);
    }

    /// Drops a node that has no value.
    pub fn remove(&mut self, node: NodeId) {
        let undefined = self.undefined();
        self.replace(node, undefined);
    }

    /// Takes what has been replaced out of its block, and out of its users.
    pub fn sweep(&mut self) {
        let cfg = Cfg::of(self);
        let targets = Vec::from_iter((0..self.nodes.len() as u32).map(|node| self.resolve(NodeId(node))));
        let is_kept = |node: &NodeId| targets[node.0 as usize] == *node;
        for &block in &cfg.order {
            self.retain_phis(&cfg, block, is_kept);
            self[block].body.retain(is_kept);
        }
        for &block in &cfg.order {
            let block = &mut self.blocks[block.0 as usize];
            block.terminator.uses_mut().iter_mut().for_each(|used| *used = targets[used.0 as usize]);
            for node in &block.body {
                self.nodes[node.0 as usize].uses_mut().for_each(|used| *used = targets[used.0 as usize]);
            }
        }
    }

    pub fn retain_phis(&mut self, cfg: &Cfg, block: BlockId, is_kept: impl Fn(&NodeId) -> bool) {
        let kept = Vec::from_iter(self[block].phis.iter().map(&is_kept));
        if kept.contains(&false) {
            self[block].phis.retain(is_kept);
            for &predecessor in cfg.predecessors(block) {
                let mut kept = kept.iter();
                self[predecessor].arguments().retain(|_| kept.next() == Some(&true));
            }
        }
    }

    /// By node.
    pub fn count_uses(&self, cfg: &Cfg) -> Vec<u32> {
        let mut counts = vec![0; self.nodes.len()];
        for block in cfg.order.iter().map(|&block| &self[block]) {
            let uses = block.body.iter().flat_map(|&node| self[node].uses());
            uses.chain(block.terminator.uses().iter().copied()).for_each(|used| counts[used.0 as usize] += 1);
        }
        counts
    }

    /// What each way into a block gives the phi at this position.
    pub fn phi_inputs(&self, cfg: &Cfg, block: BlockId, position: usize) -> Vec<NodeId> {
        let argument = |&predecessor: &BlockId| self.resolve(self[predecessor].terminator.uses()[position]);
        cfg.predecessors(block).iter().map(argument).collect()
    }

    /// What each phi of a block takes from one that jumps there.
    pub fn values_on_edge(&self, from: BlockId, to: BlockId) -> FxHashMap<NodeId, NodeId> {
        self[to].phis.iter().copied().zip(self[from].terminator.uses().iter().copied()).collect()
    }

    /// Copies nodes, into no block. Each copy uses what `values` puts in the place of a value, and is added to that.
    pub fn copy_nodes(&mut self, nodes: &[NodeId], values: &mut FxHashMap<NodeId, NodeId>) -> Vec<NodeId> {
        let copy = |&original: &NodeId| {
            let mut copy = self[original].clone();
            copy.uses_mut().for_each(|used| *used = values.get(used).copied().unwrap_or(*used));
            let copy = self.add(copy);
            values.insert(original, copy);
            copy
        };
        nodes.iter().map(copy).collect()
    }

    /// The state at the head of a loop, as it is at the end of a block that jumps there. The allocations that it
    /// defers are added to that block.
    pub fn state_on_edge(&mut self, from: BlockId, header: BlockId) -> Option<FrameState> {
        let checkpoint = self[header].body.iter().position(|&node| !self[node].is_deferred)?;
        let start = self[header].body[..=checkpoint].to_vec();
        if self[start[checkpoint]].op != Operation::Checkpoint {
            return None;
        }
        let mut copies = self.copy_nodes(&start, &mut self.values_on_edge(from, header));
        let state = self[copies.pop()?].state.take();
        self[from].body.append(&mut copies);
        state
    }
}

macro_rules! index_by {
    ($($id:ty => $field:ident: $item:ty),*) => {$(
        impl Index<$id> for Graph {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0 as usize]
            }
        }

        impl IndexMut<$id> for Graph {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$field[id.0 as usize]
            }
        }
    )*};
}

index_by!(NodeId => nodes: Node, BlockId => blocks: Block, ActivationId => activations: Activation);
