//! Turns a graph back into structured IR, for the emitter to print.

mod exits;
mod generic;
mod instructions;
mod lines;
mod structure;

use std::rc::Rc;

pub use exits::{FrameState, InlinedCall};
pub use generic::generic_version;
use jsmelt_abi::primitives;
use jsmelt_ir::{
    Block, Fast, Function, FunctionRef, Instruction, Label, Local, Op, Operand, Span, Statement,
};
pub use lines::{InlinedLine, Lines};
use rustc_hash::FxHashMap;
use structure::Layout;

use crate::analysis::types::{INT32, Type, Types};
use crate::infer::Prediction;
use crate::prepare::Point;
use crate::ssa::{self, BlockId, Cfg, Frame, Graph, NodeId};

/// The optimised version of a function.
pub struct OptimizedCode {
    pub function: Function,
    pub types: Types,
    /// By site.
    pub predictions: Vec<Prediction>,
    /// Empty if it never deoptimises.
    pub frame_states: Vec<FrameState>,
}

struct Lowering<'a, 'u> {
    graph: &'a Graph,
    cfg: &'a Cfg,
    layout: &'a Layout,
    lines: &'a mut Lines<'u>,
    code: OptimizedCode,
    /// By node.
    uses: Vec<u32>,
    locals: FxHashMap<NodeId, Local>,
    /// The label that a jump to each block breaks out of, and that of each loop.
    labels: FxHashMap<BlockId, Label>,
    loops: FxHashMap<BlockId, Label>,
    /// The exits whose labels are in force, with their frame states.
    exits: Vec<(&'a ssa::FrameState, Label)>,
    /// The row of each frame among the frame states.
    rows: FxHashMap<Rc<Frame>, u32>,
    /// Every exit puts its point in this local, and breaks out of this label.
    way_out: (Local, Label),
    span: Span,
}

/// Also gives the points at which it makes generic versions resume.
pub fn lower(graph: &Graph, lines: &mut Lines) -> (OptimizedCode, Vec<(FunctionRef, Point)>) {
    let (cfg, source) = (Cfg::of(graph), graph.source());
    let mut function =
        Function { name: source.function.name.clone(), span: source.function.span, ..Function::default() };
    let (mut types, way_out) =
        (graph.rules.clone(), (function.new_local(Some("point".to_owned())), function.new_label()));
    types.push(Type::Integer(INT32));
    let mut lowering = Lowering {
        graph,
        cfg: &cfg,
        layout: &Layout::of(graph, &cfg),
        lines,
        code: OptimizedCode { function, types, predictions: Vec::new(), frame_states: Vec::new() },
        uses: graph.count_uses(&cfg),
        locals: FxHashMap::default(),
        labels: FxHashMap::default(),
        loops: FxHashMap::default(),
        exits: Vec::new(),
        rows: FxHashMap::default(),
        way_out,
        span: source.function.span,
    };
    lowering.code.function.parameters =
        graph.parameters.iter().map(|&parameter| lowering.local(parameter)).collect();
    let mut body = lowering.tree(BlockId::ENTRY);
    if !lowering.rows.is_empty() {
        let result = lowering.new_local(None, Type::Any);
        body = vec![
            Statement::Block { label: way_out.1, body },
            lowering
                .statement(None, Op::primitive(&primitives::CHARGE, Some(source.debt.clone()), Vec::new())),
            lowering.statement(Some(result), Fast::Resume.with(vec![way_out.0.into()])),
            Statement::Return(result.into()),
        ];
    }
    lowering.code.function.body = body;
    let points =
        lowering.rows.keys().map(|frame| (graph[frame.activation].source.reference, frame.point)).collect();
    (lowering.code, points)
}

impl Lowering<'_, '_> {
    fn new_local(&mut self, name: Option<&str>, ty: Type) -> Local {
        self.code.types.push(ty);
        self.code.function.new_local(name.map(str::to_owned))
    }

    fn local(&mut self, node: NodeId) -> Local {
        let known = self.locals.get(&node).copied();
        let local =
            known.unwrap_or_else(|| self.new_local(self.graph[node].name.as_deref(), self.graph[node].ty));
        self.locals.insert(node, local);
        local
    }

    fn operand(&mut self, node: NodeId) -> Operand {
        self.graph.as_constant(node).cloned().map_or_else(|| self.local(node).into(), Operand::Constant)
    }

    fn statement(&mut self, target: Option<Local>, op: Op) -> Statement {
        self.code.predictions.push(Prediction::None);
        Statement::Do(Instruction { target, op, site: self.code.function.new_site(), span: self.span })
    }

    /// Gives the phis of a block their values, all at once.
    fn assign_phis(&mut self, target: BlockId, arguments: &[NodeId], block: &mut Block) {
        let phis = &self.graph[target].phis;
        let mut moves = Vec::new();
        for (position, (&phi, &argument)) in
            phis.iter().zip(arguments).enumerate().filter(|(_, (phi, it))| phi != it)
        {
            let mut value = self.operand(argument);
            if phis[..position].contains(&argument) {
                let saved = self.new_local(self.graph[argument].name.as_deref(), self.graph[argument].ty);
                block
                    .push(self.statement(Some(saved), Op::Copy(std::mem::replace(&mut value, saved.into()))));
            }
            moves.push((self.local(phi), value));
        }
        block.extend(moves.into_iter().map(|(phi, value)| self.statement(Some(phi), Op::Copy(value))));
    }
}
