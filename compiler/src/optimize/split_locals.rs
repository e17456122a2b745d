//! Gives each unrelated use of a variable a local of its own, so that each can have its own type,
//! and drops unreachable code.
//!
//! Assignments that can reach the same read form a *web*. The web that includes a local's initial
//! value keeps the local; every other web gets a new one. Initial values become assignments, so
//! afterwards every local but a parameter is assigned before it is read.

use std::collections::{HashMap, HashSet};

use jsmelt_ir::{Block, Function, Instruction, Label, Local, Op, Operand, Statement};

use crate::analysis::usage::Usage;

/// An assignment, or a meeting of several. The first nodes are the initial values, by position.
type Node = u32;
/// For each tracked local, the node that reaches this point. `None` where nothing does.
type State = Option<Vec<Node>>;

struct Webs {
    /// The position of each local that is not a simple temporary.
    tracked: Vec<Option<usize>>,
    parents: Vec<Node>,
    /// The inputs of the meetings that no read has reached yet.
    inputs: Vec<Vec<Node>>,
    /// The node of each mention of a tracked local, in the order of the walk.
    mentions: Vec<Node>,
    at_break: HashMap<Label, State>,
    at_continue: HashMap<Label, Vec<(usize, Node)>>,
    /// For each enclosing `try`, the assignments made in its body.
    in_try: Vec<Vec<(usize, Node)>>,
}

pub fn run(function: &mut Function) {
    let usage = Usage::of(function);
    let originals: Vec<Local> =
        (0..function.locals.len() as u32).map(Local).filter(|&local| usage.is_variable(local)).collect();
    let mut webs = Webs::new(function.locals.len(), &originals);
    let initial = originals.iter().map(|_| webs.node(Vec::new())).collect();
    webs.block(&mut function.body, Some(initial));
    webs.settle();

    let mut names: HashMap<Node, Local> =
        (0..).zip(&originals).map(|(node, &local)| (webs.find(node), local)).collect();
    let mut mentions = std::mem::take(&mut webs.mentions).into_iter();
    let mut body = std::mem::take(&mut function.body);
    let mut mentioned = HashSet::new();
    for_each_mention(&mut body, &mut |local| {
        if webs.tracked[local.index()].is_some() {
            let web = webs.find(mentions.next().expect("both walks take the same order"));
            let name = function.locals[local.index()].name.clone();
            *local = *names.entry(web).or_insert_with(|| function.new_local(name));
            mentioned.insert(*local);
        }
    });
    let is_read_unassigned =
        |local: &Local| mentioned.contains(local) && !function.parameters.contains(local);
    let unassigned: Vec<Local> = originals.into_iter().filter(is_read_unassigned).collect();
    function.body = unassigned.into_iter().map(|local| initialize(function, local)).chain(body).collect();
}

fn initialize(function: &mut Function, local: Local) -> Statement {
    let (site, span) = (function.new_site(), function.span);
    Statement::Do(Instruction { target: Some(local), op: Op::Copy(Operand::UNDEFINED), site, span })
}

/// Visits locals in the order in which [`Webs::statement`] does.
fn for_each_mention(block: &mut Block, visit: &mut impl FnMut(&mut Local)) {
    for statement in block {
        for operand in statement.operands_mut() {
            if let Operand::Local(local) = operand {
                visit(local);
            }
        }
        match statement {
            Statement::Do(instruction) => instruction.target.iter_mut().for_each(&mut *visit),
            Statement::Try { body, exception, handler } => {
                for_each_mention(body, visit);
                visit(exception);
                for_each_mention(handler, visit);
            }
            other => other.blocks_mut().into_iter().for_each(|inner| for_each_mention(inner, visit)),
        }
    }
}

impl Webs {
    fn new(local_count: usize, originals: &[Local]) -> Webs {
        let mut tracked = vec![None; local_count];
        originals.iter().enumerate().for_each(|(position, local)| tracked[local.index()] = Some(position));
        Webs {
            tracked,
            parents: Vec::new(),
            inputs: Vec::new(),
            mentions: Vec::new(),
            at_break: HashMap::new(),
            at_continue: HashMap::new(),
            in_try: Vec::new(),
        }
    }

    fn node(&mut self, inputs: Vec<Node>) -> Node {
        self.inputs.push(inputs);
        self.parents.push(self.parents.len() as Node);
        self.parents.len() as Node - 1
    }

    fn find(&mut self, mut node: Node) -> Node {
        while self.parents[node as usize] != node {
            self.parents[node as usize] = self.parents[self.parents[node as usize] as usize];
            node = self.parents[node as usize];
        }
        node
    }

    /// A meeting joins its inputs only if a read depends on it.
    fn settle(&mut self) {
        let mut pending = self.mentions.clone();
        while let Some(node) = pending.pop() {
            for input in std::mem::take(&mut self.inputs[node as usize]) {
                let (root, input_root) = (self.find(node), self.find(input));
                self.parents[root as usize] = input_root;
                pending.push(input);
            }
        }
    }

    fn meet(&mut self, left: State, right: State) -> State {
        let (Some(left), Some(right)) = (&left, &right) else { return left.or(right) };
        Some(left.iter().zip(right).map(|(&a, &b)| if a == b { a } else { self.node(vec![a, b]) }).collect())
    }

    fn block(&mut self, block: &mut Block, mut state: State) -> State {
        block.retain_mut(|statement| {
            let Some(nodes) = state.take() else { return false };
            state = self.statement(statement, nodes);
            true
        });
        state
    }

    fn assign(&mut self, local: Local, nodes: &mut [Node]) {
        if let Some(position) = self.tracked[local.index()] {
            nodes[position] = self.node(Vec::new());
            self.mentions.push(nodes[position]);
            self.in_try.iter_mut().for_each(|assignments| assignments.push((position, nodes[position])));
        }
    }

    fn statement(&mut self, statement: &mut Statement, mut nodes: Vec<Node>) -> State {
        for local in statement.operands().into_iter().filter_map(Operand::as_local) {
            self.mentions.extend(self.tracked[local.index()].map(|position| nodes[position]));
        }
        match statement {
            Statement::Do(instruction) => {
                instruction.target.inspect(|&target| self.assign(target, &mut nodes));
                Some(nodes)
            }
            Statement::Block { label, body } => {
                let (at_end, at_break) =
                    (self.block(body, Some(nodes)), self.at_break.remove(label).flatten());
                self.meet(at_end, at_break)
            }
            Statement::Loop { label, body } => self.repeat(*label, body, nodes),
            Statement::If { .. } | Statement::Switch { .. } => {
                statement.blocks_mut().into_iter().fold(None, |met, arm| {
                    let at_end = self.block(arm, Some(nodes.clone()));
                    self.meet(met, at_end)
                })
            }
            Statement::Try { body, exception, handler } => {
                self.in_try.push(Vec::new());
                let after_body = self.block(body, Some(nodes.clone()));
                for (position, assignment) in self.in_try.pop().unwrap_or_default() {
                    nodes[position] = self.node(vec![nodes[position], assignment]);
                }
                self.assign(*exception, &mut nodes);
                let after_handler = self.block(handler, Some(nodes));
                self.meet(after_body, after_handler)
            }
            Statement::Break(label) => {
                let earlier = self.at_break.remove(label).flatten();
                let met = self.meet(earlier, Some(nodes));
                self.at_break.insert(*label, met);
                None
            }
            Statement::Continue(label) => {
                self.loop_back(*label, &nodes);
                None
            }
            Statement::Return(_) | Statement::Throw { .. } => None,
        }
    }

    fn repeat(&mut self, label: Label, body: &mut Block, mut nodes: Vec<Node>) -> State {
        let mut assigned = Vec::new();
        Statement::walk(body, &mut |inner| {
            assigned.extend(inner.target().and_then(|local| self.tracked[local.index()]))
        });
        assigned.sort_unstable();
        assigned.dedup();
        let heads = assigned.into_iter().map(|position| {
            nodes[position] = self.node(vec![nodes[position]]);
            (position, nodes[position])
        });
        let heads = heads.collect();
        self.at_continue.insert(label, heads);
        if let Some(at_end) = self.block(body, Some(nodes)) {
            self.loop_back(label, &at_end);
        }
        self.at_break.remove(&label).flatten()
    }

    fn loop_back(&mut self, label: Label, nodes: &[Node]) {
        for &(position, head) in &self.at_continue[&label] {
            self.inputs[head as usize].push(nodes[position]);
        }
    }
}
