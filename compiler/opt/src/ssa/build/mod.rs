//! Turns the IR of a function into blocks and nodes, for itself or in place of a call.

mod instructions;

use std::collections::BTreeSet;
use std::rc::Rc;

use jsmelt_abi::primitives;
use jsmelt_ir::{Constant, Label, Local, Operand, SiteId, Span, Statement};
use rustc_hash::FxHashMap;

use super::{
    ActivationId, BlockId, Effects, Frame, FrameState, Graph, Node, NodeId, Operation, Origin, Terminator,
    fold, truth,
};
use crate::analysis::types::Type;
use crate::cost;
use crate::prepare::{Point, Source};

/// What an inlined call passes, and where it stands.
pub struct Invocation {
    pub callee: NodeId,
    pub this: NodeId,
    pub new_target: NodeId,
    pub arguments: Vec<NodeId>,
    /// That of the caller while the call runs.
    pub state: FrameState,
    pub on_throw: Option<FrameState>,
}

/// The end of a block, with what each local holds there.
struct Path {
    block: BlockId,
    locals: Vec<NodeId>,
}

struct Builder<'a> {
    graph: &'a mut Graph,
    source: &'a Source,
    activation: ActivationId,
    call: Option<&'a Invocation>,
    /// `None` where control cannot be.
    path: Option<Path>,
    /// The paths that break out of each label.
    arrivals: FxHashMap<Label, Vec<Path>>,
    /// The header of each loop, and the locals that it has phis for.
    headers: FxHashMap<Label, (BlockId, Vec<Local>)>,
    /// The mark of the innermost `try`.
    handler: Option<SiteId>,
    /// The last operation on the way here.
    last_site: SiteId,
    returns: Vec<(BlockId, NodeId)>,
}

pub fn build_function(source: Rc<Source>, may_see_bigint: bool) -> Graph {
    let mut graph = Graph::new(source.clone(), may_see_bigint);
    for (local, &expected) in source.function.parameters.iter().zip(&source.parameters) {
        let name = source.function.locals[local.index()].name.as_deref().map(Rc::from);
        let parameter = Node::new(Operation::Parameter, Vec::new(), Type::Any, graph.root_origin());
        let parameter = graph.add(Node { name, expected, ..parameter });
        graph.parameters.push(parameter);
    }
    let parameters = graph.parameters.clone();
    Builder::run(&mut graph, ActivationId::ROOT, None, BlockId::ENTRY, &parameters);
    graph
}

/// Goes on from the end of `block`. Returns the blocks in which the call ends, which need terminators, each with
/// its result.
pub fn build_inlined(
    graph: &mut Graph,
    activation: ActivationId,
    call: &Invocation,
    block: BlockId,
) -> Vec<(BlockId, NodeId)> {
    Builder::run(graph, activation, Some(call), block, &call.arguments)
}

fn mark_of(body: &[Statement]) -> SiteId {
    let Some(Statement::Do(mark)) = body.first() else { unreachable!("it has been given a mark") };
    mark.site
}

impl Builder<'_> {
    fn run(
        graph: &mut Graph,
        activation: ActivationId,
        call: Option<&Invocation>,
        block: BlockId,
        arguments: &[NodeId],
    ) -> Vec<(BlockId, NodeId)> {
        let source = graph[activation].source.clone();
        let mut locals = vec![graph.undefined(); source.function.locals.len()];
        source
            .function
            .parameters
            .iter()
            .zip(arguments)
            .for_each(|(local, &value)| locals[local.index()] = value);
        let mut builder = Builder {
            graph,
            source: &source,
            activation,
            call,
            path: Some(Path { block, locals }),
            arrivals: FxHashMap::default(),
            headers: FxHashMap::default(),
            handler: None,
            last_site: source.entry,
            returns: Vec::new(),
        };
        builder.sequence(&source.function.body);
        builder.sequence(&[Statement::Return(Operand::UNDEFINED)]);
        builder.returns
    }

    fn path(&mut self) -> &mut Path {
        self.path.as_mut().expect("only reachable code is built")
    }

    fn value(&mut self, operand: &Operand) -> NodeId {
        match operand {
            Operand::Local(local) => self.path().locals[local.index()],
            Operand::Constant(constant) => self.graph.constant(constant.clone()),
        }
    }

    fn origin(&self, span: Span) -> Origin {
        Origin { activation: self.activation, span, hint: self.source.hint(self.last_site).clone() }
    }

    /// Adds a node, unless it folds to another.
    fn push(&mut self, node: Node) -> NodeId {
        let id = self.graph.add(node);
        if let Some(folded) = fold(self.graph, id) {
            self.graph.replace(id, folded);
            return folded;
        }
        if Effects::of(self.graph, id).can_throw {
            self.graph[id].on_throw = self.on_throw();
        }
        let block = self.path().block;
        self.graph[block].body.push(id);
        id
    }

    /// Adds a node that has no value.
    fn effect(&mut self, op: Operation, inputs: Vec<NodeId>, state: Option<FrameState>) {
        self.push(Node { state, ..Node::new(op, inputs, Type::Any, self.origin(self.source.function.span)) });
    }

    fn state(&mut self, point: Point, locals: Rc<[Local]>) -> FrameState {
        let mut values = Vec::from_iter(locals.iter().map(|local| self.path().locals[local.index()]));
        if let Some(call) = self.call {
            let activation = &self.graph[self.activation];
            values.extend(&call.arguments[..activation.arguments.into()]);
            values.extend(activation.constructs.then_some(call.this));
            values.extend(&call.state.values);
        }
        let caller = self.call.map(|call| call.state.frame.clone());
        let frame = Rc::new(Frame { activation: self.activation, point, locals, caller });
        FrameState { frame, values, presumes_failure: false }
    }

    fn state_before(&mut self, site: SiteId) -> FrameState {
        self.state(Point::Before(site), self.source.live_before(site))
    }

    /// The generic version takes an exception just after the mark of its `try`.
    fn on_throw(&mut self) -> Option<FrameState> {
        match self.handler {
            Some(mark) => Some(self.state(Point::After(mark), self.source.live_at_throw(mark))),
            None => self.call?.on_throw.clone(),
        }
    }

    fn sequence(&mut self, statements: &[Statement]) {
        for statement in statements {
            if self.path.is_some() {
                self.statement(statement);
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Do(instruction) => self.instruction(instruction),
            Statement::Block { label, body } => {
                self.sequence(body);
                let mut paths = self.arrivals.remove(label).unwrap_or_default();
                paths.extend(self.path.take());
                self.merge(paths);
            }
            Statement::Loop { label, body } => self.repeat(*label, body),
            Statement::If { condition, then, otherwise } => {
                let condition = self.value(condition);
                match truth(self.graph, condition) {
                    Some(truth) => self.sequence(if truth { then } else { otherwise }),
                    None => self
                        .fork(statement, |targets| Terminator::Branch(condition, [targets[0], targets[1]])),
                }
            }
            Statement::Switch { value, arms, default } => {
                let (value, cases) = (self.value(value), arms.iter().map(|arm| arm.cases.clone()).collect());
                match self.graph.as_int(value) {
                    Some(case) => self.sequence(
                        arms.iter().find(|arm| arm.cases.contains(&case)).map_or(default, |it| &it.body),
                    ),
                    None => self.fork(statement, |targets| Terminator::Switch { value, cases, targets }),
                }
            }
            Statement::Try { body, .. } => {
                let outer = self.handler.replace(mark_of(body));
                self.sequence(body);
                self.handler = outer;
            }
            Statement::Break(label) => self.arrivals.entry(*label).or_default().extend(self.path.take()),
            Statement::Continue(label) => self.jump_to_header(*label),
            Statement::Return(value) => {
                let (value, block) = (self.value(value), self.path().block);
                match self.call {
                    Some(_) => self.returns.push((block, value)),
                    None => self.effect(Operation::Return, vec![value], None),
                }
                self.path = None;
            }
            Statement::Throw { value, span } => {
                let value = self.value(value);
                self.push(Node::new(Operation::Throw, vec![value], Type::Any, self.origin(*span)));
                self.path = None;
            }
        }
    }

    fn fork(&mut self, statement: &Statement, terminator: impl FnOnce(Vec<BlockId>) -> Terminator) {
        let (arms, Some(Path { block, locals })) = (statement.blocks(), self.path.take()) else { return };
        let (targets, site) = (Vec::from_iter(arms.iter().map(|_| self.graph.new_block())), self.last_site);
        self.graph[block].terminator = terminator(targets.clone());
        let mut paths = Vec::new();
        for (arm, block) in arms.into_iter().zip(targets) {
            self.path = Some(Path { block, locals: locals.clone() });
            if self.is_rare(arm, site) {
                self.effect(Operation::primitive(&primitives::COLD_PATH, None), Vec::new(), None);
            }
            self.sequence(arm);
            paths.extend(self.path.take());
        }
        self.last_site = site;
        self.merge(paths);
    }

    /// Whether a profile saw an arm taken seldom, of the times that `before` ran.
    fn is_rare(&self, arm: &[Statement], before: SiteId) -> bool {
        let Some(Statement::Do(first)) = arm.first() else { return false };
        let [runs, reached] = [first.site, before].map(|site| self.source.hint(site).runs_per_call);
        self.source.is_observed && runs > 0.0 && runs < reached * cost::RARE_SHARE
    }

    fn new_phi(&mut self, block: BlockId, local: usize, ty: Type) -> NodeId {
        self.graph.new_phi(block, ty, self.source.function.locals[local].name.as_deref().map(Rc::from))
    }

    fn merge(&mut self, mut paths: Vec<Path>) {
        if paths.len() < 2 {
            return self.path = paths.pop();
        }
        let (block, mut locals) = (self.graph.new_block(), paths[0].locals.clone());
        paths.iter().for_each(|path| self.graph[path.block].terminator = Terminator::Jump(block, Vec::new()));
        for (local, value) in locals.iter_mut().enumerate() {
            if paths.iter().any(|path| path.locals[local] != *value) {
                let are_objects = paths.iter().all(|path| self.graph[path.locals[local]].ty == Type::Object);
                *value = self.new_phi(block, local, if are_objects { Type::Object } else { Type::Any });
                paths.iter().for_each(|path| self.graph[path.block].arguments().push(path.locals[local]));
            }
        }
        self.path = Some(Path { block, locals });
    }

    fn repeat(&mut self, label: Label, body: &[Statement]) {
        let (mark, header, mut assigned) = (mark_of(body), self.graph.new_block(), BTreeSet::new());
        Statement::walk(body, &mut |statement| assigned.extend(statement.target()));
        let carried =
            Vec::from_iter(self.source.live_before(mark).iter().copied().filter(|it| assigned.contains(it)));
        let mut locals = self.path().locals.clone();
        carried
            .iter()
            .for_each(|local| locals[local.index()] = self.new_phi(header, local.index(), Type::Any));
        let function = &self.source.function;
        self.graph[header].is_resumed = function.resumes && assigned.contains(&function.parameters[0]);
        self.headers.insert(label, (header, carried));
        self.jump_to_header(label);
        self.path = Some(Path { block: header, locals });
        let state = self.state_before(mark);
        self.effect(Operation::Checkpoint, Vec::new(), Some(state));
        self.sequence(body);
        self.jump_to_header(label);
        let exits = self.arrivals.remove(&label).unwrap_or_default();
        self.merge(exits);
    }

    fn jump_to_header(&mut self, label: Label) {
        let Some(Path { block, locals }) = self.path.take() else { return };
        let (header, carried) = &self.headers[&label];
        self.graph[block].terminator =
            Terminator::Jump(*header, carried.iter().map(|it| locals[it.index()]).collect());
    }

    fn empty(&mut self) -> NodeId {
        self.graph.constant(Constant::Empty)
    }
}
