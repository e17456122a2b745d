//! Sets of abstract objects, and the constraints between them.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

/// A set stops growing here. What it holds is then a sample.
pub const LARGEST_SET: usize = 24;

/// Stands for all the objects that one place in the program makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Thing(pub u32);

/// A variable, which holds a set of things.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(u32);

struct Variable<R> {
    things: Vec<Thing>,
    /// How many of them its edges and rules have been given.
    passed_on: usize,
    edges: Vec<Node>,
    rules: Vec<R>,
    takes_constants: bool,
}

/// `R` is a rule: something to do with each thing that a node gains.
pub struct Graph<R> {
    variables: Vec<Variable<R>>,
    edges: FxHashSet<(Node, Node)>,
    changed: VecDeque<Node>,
    due: VecDeque<(R, Thing)>,
    /// The steps taken, by which the caller bounds the work.
    pub steps: usize,
}

impl Node {
    /// It stays empty.
    pub const NOTHING: Node = Node(0);

    pub fn offset(self, by: usize) -> Node {
        Node(self.0 + by as u32)
    }
}

impl Thing {
    /// Set in a thing that is a constant key. Those would crowd out the objects, so few nodes take them.
    pub const CONSTANT: u32 = 1 << 31;

    pub fn is_constant(self) -> bool {
        self.0 & Thing::CONSTANT != 0
    }
}

impl<R: Copy> Graph<R> {
    pub fn new() -> Self {
        let (changed, due) = Default::default();
        let mut graph = Graph { variables: Vec::new(), edges: FxHashSet::default(), changed, due, steps: 0 };
        graph.node();
        graph
    }

    pub fn node(&mut self) -> Node {
        self.nodes(1, false)
    }

    /// The first of `count` new nodes in a row.
    pub fn nodes(&mut self, count: usize, takes_constants: bool) -> Node {
        let first = self.variables.len();
        self.variables.resize_with(first + count, || Variable {
            things: Vec::new(),
            passed_on: 0,
            edges: Vec::new(),
            rules: Vec::new(),
            takes_constants,
        });
        Node(first as u32)
    }

    pub fn things(&self, node: Node) -> &[Thing] {
        &self.variables[node.0 as usize].things
    }

    pub fn add(&mut self, node: Node, thing: Thing) {
        self.steps += 1;
        let variable = &mut self.variables[node.0 as usize];
        let is_welcome = node != Node::NOTHING && (variable.takes_constants || !thing.is_constant());
        if is_welcome && variable.things.len() < LARGEST_SET && !variable.things.contains(&thing) {
            if variable.passed_on == variable.things.len() {
                self.changed.push_back(node);
            }
            variable.things.push(thing);
        }
    }

    /// Whatever `from` holds, `to` does too.
    pub fn flow(&mut self, from: Node, to: Node) {
        if from != Node::NOTHING && to != Node::NOTHING && from != to && self.edges.insert((from, to)) {
            self.variables[from.0 as usize].edges.push(to);
            for position in 0..self.variables[from.0 as usize].passed_on {
                self.add(to, self.things(from)[position]);
            }
        }
    }

    pub fn watch(&mut self, node: Node, rule: R) {
        if node != Node::NOTHING {
            let variable = &mut self.variables[node.0 as usize];
            variable.rules.push(rule);
            self.due.extend(variable.things[..variable.passed_on].iter().map(|&thing| (rule, thing)));
        }
    }

    /// Propagates until some rule is due for a thing. Each pair comes once.
    pub fn next_due(&mut self) -> Option<(R, Thing)> {
        while self.due.is_empty() {
            let index = self.changed.pop_front()?.0 as usize;
            while let Some(&thing) = self.variables[index].things.get(self.variables[index].passed_on) {
                for edge in 0..self.variables[index].edges.len() {
                    self.add(self.variables[index].edges[edge], thing);
                }
                let variable = &mut self.variables[index];
                variable.passed_on += 1;
                self.due.extend(variable.rules.iter().map(|&rule| (rule, thing)));
            }
        }
        self.steps += 1;
        self.due.pop_front()
    }
}
