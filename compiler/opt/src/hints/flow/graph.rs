//! The variables of the flow analysis, and what they may hold.

use std::rc::Rc;

use crate::hints::{Callee, FunctionRef, Kinds};

/// Beyond this, further callees are just unknown.
const MOST_CALLEES: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(pub u32);

/// Arrays, or scopes, that meet in a variable, and so share their contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Container(u32);

#[derive(Clone, Debug, Default)]
pub struct Flow {
    pub kinds: Kinds,
    /// Sorted.
    pub callees: Option<Rc<[Callee]>>,
    pub container: Option<Container>,
    /// The bits of the one number that it holds.
    pub constant: Option<u64>,
}

impl Flow {
    pub fn of(kinds: Kinds) -> Flow {
        Flow { kinds, ..Flow::default() }
    }

    pub fn callee(callee: Callee) -> Flow {
        Flow { kinds: Kinds::OBJECT, callees: Some(Rc::new([callee])), ..Flow::default() }
    }

    pub fn holding(kinds: Kinds, container: Container) -> Flow {
        Flow { kinds, container: Some(container), ..Flow::default() }
    }

    /// Takes the script's functions among its callees to be these.
    pub fn focus(&mut self, functions: &[FunctionRef]) {
        let others = self.callees().iter().copied().filter(|callee| !matches!(callee, Callee::Closure(_)));
        let mut callees = Vec::from_iter(others.chain(functions.iter().copied().map(Callee::Closure)));
        callees.sort_unstable();
        self.callees = Some(callees.into());
    }

    pub fn callees(&self) -> &[Callee] {
        self.callees.as_deref().unwrap_or_default()
    }
}

#[derive(Default)]
pub struct Graph {
    nodes: Vec<Flow>,
    parents: Vec<Container>,
    slots: Vec<Vec<Node>>,
    pub changed: bool,
}

impl Graph {
    /// The first of `count` new nodes in a row.
    pub fn nodes(&mut self, count: usize) -> Node {
        self.nodes.resize(self.nodes.len() + count, Flow::default());
        Node((self.nodes.len() - count) as u32)
    }

    pub fn get(&self, node: Node) -> Flow {
        self.nodes[node.0 as usize].clone()
    }

    pub fn container(&mut self) -> Container {
        self.parents.push(Container(self.parents.len() as u32));
        self.slots.push(Vec::new());
        Container(self.parents.len() as u32 - 1)
    }

    fn root(&mut self, mut container: Container) -> usize {
        while self.parents[container.0 as usize] != container {
            let grandparent = self.parents[self.parents[container.0 as usize].0 as usize];
            self.parents[container.0 as usize] = grandparent;
            container = grandparent;
        }
        container.0 as usize
    }

    pub fn slot(&mut self, container: Container, slot: u32) -> Node {
        let root = self.root(container);
        while self.slots[root].len() <= slot as usize {
            let node = self.nodes(1);
            self.slots[root].push(node);
        }
        self.slots[root][slot as usize]
    }

    pub fn load(&mut self, holder: &Flow, slot: u32) -> Flow {
        holder
            .container
            .map(|container| self.slot(container, slot))
            .map(|node| self.get(node))
            .unwrap_or_default()
    }

    pub fn store(&mut self, holder: &Flow, slot: u32, value: &Flow) {
        if let Some(node) = holder.container.map(|container| self.slot(container, slot)) {
            self.add(node, value);
        }
    }

    pub fn add(&mut self, node: Node, value: &Flow) {
        let old = self.get(node);
        let joined = self.join(old.clone(), value);
        if joined.kinds != old.kinds
            || joined.callees().len() != old.callees().len()
            || joined.container != old.container
            || joined.constant != old.constant
        {
            // Joining may have reached this very node through a container.
            let current = self.get(node);
            self.nodes[node.0 as usize] = self.join(current, &joined);
            self.changed = true;
        }
    }

    pub fn join(&mut self, mut flow: Flow, other: &Flow) -> Flow {
        if other.kinds != Kinds::NONE {
            flow.constant =
                other.constant.filter(|_| flow.kinds == Kinds::NONE || flow.constant == other.constant);
        }
        flow.kinds |= other.kinds;
        let is_new = |callee: &&Callee| flow.callees().binary_search(callee).is_err();
        if flow.callees.is_none() {
            flow.callees.clone_from(&other.callees);
        } else if flow.callees().len() <= MOST_CALLEES && other.callees().iter().any(|callee| is_new(&callee))
        {
            let mut all: Vec<Callee> =
                flow.callees().iter().chain(other.callees().iter().filter(is_new)).copied().collect();
            all.sort_unstable();
            flow.callees = Some(all.into());
        }
        match (flow.container, other.container) {
            (Some(first), Some(second)) => self.unite(first, second),
            (first, second) => flow.container = first.or(second),
        }
        flow
    }

    fn unite(&mut self, first: Container, second: Container) {
        let (kept, merged) = (self.root(first), self.root(second));
        if kept != merged {
            self.parents[merged] = Container(kept as u32);
            self.changed = true;
            for (slot, node) in (0..).zip(std::mem::take(&mut self.slots[merged])) {
                let (target, value) = (self.slot(first, slot), self.get(node));
                self.add(target, &value);
            }
        }
    }
}
