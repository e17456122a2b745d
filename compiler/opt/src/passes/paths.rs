//! Gathers the lookups and tests that start from one constant object, such as those for `new shapes.Point(…)`, into one
//! guard: a *path*. The runtime watches every object on it, so the guard need only compare the first.

use jsmelt_abi::{MOST_PATH_VALUES, Place, primitives as fast};
use jsmelt_ir::{Constant, Fast, Repr, Step, StepKind};
use rustc_hash::FxHashMap;

use crate::analysis::types::Type;
use crate::ssa::{BlockId, Cfg, Effects, Graph, Location, Memory, NodeId, Operation, Versions};

struct Path {
    /// Where its guard goes: in place of its first member.
    block: BlockId,
    memory: Memory,
    /// The root, and what each lookup finds, with the block in which that is known to be looked into.
    values: Vec<(NodeId, BlockId)>,
    members: Vec<(NodeId, Step)>,
}

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let (mut versions, mut paths) = (Versions::new(graph, &cfg), Vec::<Path>::new());
    let mut paths_of = FxHashMap::<NodeId, Vec<usize>>::default();
    for &block in &cfg.order {
        let mut memory = versions.at_start(&cfg, block);
        for (position, &node) in graph[block].body.iter().enumerate() {
            versions.apply(&mut memory, &Effects::of(graph, node));
            let Some((subject, kind)) = as_step(graph, node) else { continue };
            let mut known = paths_of.get(&subject).into_iter().flatten().copied();
            let index = match known
                .find(|&it| paths[it].takes(graph, &cfg, (block, &memory), node, subject, &kind))
            {
                Some(index) => index,
                None if graph[node].lends_state()
                    && is_root(graph, subject, &graph[block].body[position..]) =>
                {
                    paths.push(Path {
                        block,
                        memory: memory.clone(),
                        values: vec![(subject, block)],
                        members: Vec::new(),
                    });
                    paths_of.entry(subject).or_default().push(paths.len() - 1);
                    paths.len() - 1
                }
                None => continue,
            };
            if paths[index].add(block, node, subject, kind) {
                paths_of.entry(node).or_default().push(index);
            }
        }
        versions.finish(block, memory);
    }
    paths
        .iter()
        .filter(|path| path.members.len() > 1 && path.values.len() > 1)
        .for_each(|path| path.replace(graph));
}

fn as_step(graph: &Graph, id: NodeId) -> Option<(NodeId, StepKind)> {
    let (node, &input) = (&graph[id], graph[id].inputs.first()?);
    let kind = match (&node.op, &graph[input].op) {
        (Operation::Check(true), Operation::Fast(Fast::IsClosureOf(function))) => {
            return Some((graph[input].inputs[0], StepKind::IsClosureOf(*function)));
        }
        (Operation::Check(true), test @ Operation::Fast(Fast::Call(_, names)))
            if test.is(&fast::IS_BUILTIN) =>
        {
            return Some((graph[input].inputs[0], StepKind::IsBuiltin(names[0].clone())));
        }
        (Operation::Check(true), test) if test.is(&fast::IS_SAME) => {
            let &Constant::Number(number) = graph.as_constant(graph[input].inputs[1])? else { return None };
            return Some((graph[input].inputs[0], StepKind::IsNumber(number.to_bits())));
        }
        (op, _) if op.is(&fast::HEIR_PROTOTYPE) => StepKind::HeirPrototype,
        (op, _) if op.is(&fast::OBJECT) => StepKind::IsObject,
        (op @ Operation::Fast(Fast::Call(_, names)), _) => match names.as_slice() {
            _ if op.is(&fast::MAY_ADD) => StepKind::MayAdd(names.clone()),
            [name] if name.is("length") => return None,
            [name]
                if op.is(&fast::GET_CONSTANT)
                    || op.is(&fast::GET_METHOD)
                    || op.is(&fast::GET) && name.is("apply") =>
            {
                StepKind::Get(name.clone())
            }
            _ => return None,
        },
        _ => return None,
    };
    Some((input, kind))
}

/// Whether one of these nodes takes a value for the same object on every run.
fn is_root(graph: &Graph, value: NodeId, nodes: &[NodeId]) -> bool {
    let is_constant = |op: &Operation| op.is(&fast::GET_CONSTANT) || op.is(&fast::HEIR_PROTOTYPE);
    nodes.iter().any(|&node| is_constant(&graph[node].op) && graph[node].inputs[0] == value)
}

impl Path {
    fn position(&self, value: NodeId) -> usize {
        self.values.iter().position(|known| known.0 == value).expect("it is a value of the path")
    }

    /// Whether a step can be done early, by this path's guard.
    fn takes(
        &self,
        graph: &Graph,
        cfg: &Cfg,
        (block, memory): (BlockId, &Memory),
        node: NodeId,
        subject: NodeId,
        kind: &StepKind,
    ) -> bool {
        let reads = Effects::of(graph, node).reads.into_iter().chain([Location::Other(Place::Structure)]);
        let is_lookup = matches!(kind, StepKind::Get(_) | StepKind::HeirPrototype);
        // A branch may have tested that the subject is there at all, unless the path has already relied on that.
        let position = self.position(subject);
        let is_relied_on = self.members.iter().any(|(_, step)| usize::from(step.subject) == position);
        cfg.dominates(self.block, block)
            && (self.values[position].1 == block
                || is_relied_on && !matches!(kind, StepKind::IsClosureOf(_) | StepKind::IsBuiltin(_)))
            && (!is_lookup || self.values.len() <= MOST_PATH_VALUES)
            && { reads }.all(|location| memory.version(&location) == self.memory.version(&location))
    }

    /// Says whether the node is a new value of the path.
    fn add(&mut self, block: BlockId, node: NodeId, subject: NodeId, kind: StepKind) -> bool {
        let is_lookup = matches!(kind, StepKind::Get(_) | StepKind::HeirPrototype);
        self.members.push((node, Step { subject: self.position(subject) as u8, kind }));
        self.values.extend(is_lookup.then_some((node, block)));
        is_lookup
    }

    fn replace(&self, graph: &mut Graph) {
        let (first, steps) = (self.members[0].0, self.members.iter().map(|(_, step)| step.clone()).collect());
        let guard = graph.derive(
            first,
            Operation::Fast(Fast::Path(steps)),
            vec![self.values[0].0],
            Type::Internal(Repr::Path),
        );
        let mut nodes = vec![guard];
        for (position, &(found, _)) in (0..).zip(&self.values[1..]) {
            let inputs = vec![guard, graph.int(position)];
            nodes.push(graph.derive(found, Operation::primitive(&fast::PATH_VALUE, None), inputs, Type::Any));
            graph.replace(found, nodes[nodes.len() - 1]);
        }
        let place =
            graph[self.block].body.iter().position(|&node| node == first).expect("it is in its block");
        graph[self.block].body.splice(place..place, nodes);
        for &(member, _) in &self.members {
            if graph[member].op != Operation::Alias {
                graph.remove(member);
            }
        }
    }
}
