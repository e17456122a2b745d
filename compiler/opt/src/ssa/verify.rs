//! The rules that every pass must leave a graph within.

use jsmelt_ir::Repr;

use super::{BlockId, Cfg, FrameState, Graph, NodeId, Operation, Terminator};
use crate::analysis::types::Type;

type Verdict = Result<(), String>;

struct Verifier<'a> {
    graph: &'a Graph,
    cfg: Cfg,
    /// By node: its block, once the walk has passed it.
    homes: Vec<Option<BlockId>>,
}

fn require(holds: bool, problem: &str) -> Verdict {
    if holds { Ok(()) } else { Err(problem.to_owned()) }
}

/// Whether a Rust variable of one type can be given a value of another.
fn converts(from: Type, to: Repr) -> bool {
    match (from.repr(), to) {
        (Repr::View | Repr::Record | Repr::Path, _)
        | (_, Repr::View | Repr::Record | Repr::Path | Repr::Callee | Repr::Bool | Repr::I32) => {
            from.repr() == to
        }
        (from, Repr::I64) => from.is_integer(),
        (from, Repr::F64) => from.is_number(),
        _ => true,
    }
}

pub fn verify(graph: &Graph) -> Verdict {
    let mut verifier = Verifier { graph, cfg: Cfg::of(graph), homes: vec![None; graph.nodes.len()] };
    for position in 0..verifier.cfg.order.len() {
        let block = verifier.cfg.order[position];
        verifier.block(block).map_err(|problem| format!("in b{position}, {problem}"))?;
    }
    Ok(())
}

impl Verifier<'_> {
    fn block(&mut self, id: BlockId) -> Verdict {
        let (graph, block) = (self.graph, &self.graph[id]);
        let (back, forward): (Vec<BlockId>, Vec<_>) =
            self.cfg.predecessors(id).iter().partition(|&&from| self.cfg.is_back_edge(from, id));
        require(back.is_empty() || forward.len() == 1, "a loop has several ways in")?;
        require(
            back.iter().all(|&latch| self.cfg.dominates(id, latch)),
            "a loop is not entered at its head",
        )?;
        for &phi in &block.phis {
            require(graph[phi].op == Operation::Phi, "another node is among the phis")?;
            self.place(phi, id)?;
        }
        for (position, &node) in block.body.iter().enumerate() {
            let is_final =
                matches!(graph[node].op, Operation::Return | Operation::Throw | Operation::Deoptimize);
            let is_last = position + 1 == block.body.len() && matches!(block.terminator, Terminator::End);
            require(is_final == is_last, "the function is left other than at the end of a block")?;
            self.node(node, id).map_err(|problem| format!("at {:?}, {problem}", graph[node].op))?;
        }
        block.terminator.uses().iter().try_for_each(|&used| self.operand(used, id, false))?;
        match &block.terminator {
            Terminator::Jump(target, arguments) => {
                let phis = &graph[*target].phis;
                require(arguments.len() == phis.len(), "a jump has too few or too many arguments")?;
                // A branch may show that an integer is narrower than its type.
                let fits = |(&argument, &phi): (&NodeId, &NodeId)| match graph[phi].ty {
                    Type::Integer(_) => converts(graph[argument].ty, Repr::I64),
                    other => converts(graph[argument].ty, other.repr()),
                };
                require(arguments.iter().zip(phis).all(fits), "an argument does not fit its phi")
            }
            Terminator::End => require(!block.body.is_empty(), "the block has no end"),
            other => {
                let is_sole =
                    |&to: &BlockId| self.cfg.predecessors(to).len() == 1 && graph[to].phis.is_empty();
                require(other.successors().iter().all(is_sole), "an edge is critical")
            }
        }
    }

    fn place(&mut self, node: NodeId, block: BlockId) -> Verdict {
        require(self.homes[node.0 as usize].replace(block).is_none(), "a node is placed twice")
    }

    fn operand(&self, used: NodeId, block: BlockId, may_be_deferred: bool) -> Verdict {
        let floats = matches!(self.graph[used].op, Operation::Constant(_) | Operation::Parameter);
        let is_defined = self.homes[used.0 as usize].is_some_and(|home| self.cfg.dominates(home, block));
        require(floats || is_defined, "a value is used where it is not defined")?;
        require(may_be_deferred || !self.graph[used].is_deferred, "a deferred allocation is used")
    }

    fn node(&mut self, id: NodeId, block: BlockId) -> Verdict {
        let (graph, node) = (self.graph, &self.graph[id]);
        let is_misplaced = matches!(
            node.op,
            Operation::Constant(_) | Operation::Parameter | Operation::Phi | Operation::Alias
        );
        require(!is_misplaced, "this cannot be in a block")?;
        require(!node.op.is_guard() || node.state.is_some(), "a guard has no frame state")?;
        node.inputs.iter().try_for_each(|&input| self.operand(input, block, node.is_deferred))?;
        node.states().try_for_each(|state| self.state(state, block))?;
        let types = || node.inputs.iter().map(|&input| graph[input].ty);
        match &node.op {
            Operation::Fast(fast) if let Some(primitive) = fast.primitive() => {
                require(primitive.operands().count() == node.inputs.len(), "the inputs are miscounted")?;
                let fit = types().zip(primitive.operands()).all(|(ty, repr)| converts(ty, repr));
                require(fit, "an input has the wrong type")?;
            }
            Operation::Binary(_) if node.ty.repr().is_number() => {
                require(types().all(Type::is_number), "arithmetic has an input that may be no number")?;
            }
            _ => require(types().all(|ty| converts(ty, Repr::Value)), "an input is no value")?,
        }
        self.place(id, block)
    }

    fn state(&self, state: &FrameState, block: BlockId) -> Verdict {
        let wanted = state.frame.chain().map(|frame| {
            let activation = &self.graph[frame.activation];
            frame.locals.len() + usize::from(activation.arguments) + usize::from(activation.constructs)
        });
        require(wanted.sum::<usize>() == state.values.len(), "a frame state has too few or too many values")?;
        state.values.iter().try_for_each(|&value| {
            require(converts(self.graph[value].ty, Repr::Value), "a frame state holds what is no value")?;
            self.operand(value, block, true)
        })
    }
}
