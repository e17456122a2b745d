//! Drops the tests of bounds and for holes that earlier code has settled: those of a store to what has just been read, and
//! those of an index that has been compared with its typed array's length.

use jsmelt_abi::{Place, Primitive, primitives as fast};
use jsmelt_ir::{BinaryOp, Fast};
use rustc_hash::FxHashMap;

use crate::ssa::{BlockId, Cfg, Effects, Graph, Location, Memory, NodeId, Operation, Terminator, Versions};

/// These fail unless their field or element is there.
const FINDERS: [&Primitive; 5] =
    [&fast::FIELD, &fast::DENSE_ELEMENT, &fast::DENSE_INT, &fast::DENSE_FLOAT, &fast::HAS_ELEMENT];
/// A store, and the same for a place that is known to be there.
const STORES: [[&Primitive; 2]; 5] = [
    [&fast::SET_FIELD, &fast::OVERWRITE_FIELD],
    [&fast::INIT_FIELD, &fast::OVERWRITE_FIELD],
    [&fast::SET_PLAIN_FIELD, &fast::OVERWRITE_PLAIN_FIELD],
    [&fast::REPLACE_ELEMENT, &fast::OVERWRITE_ELEMENT],
    [&fast::REPLACE_PLAIN_ELEMENT, &fast::OVERWRITE_PLAIN_ELEMENT],
];
/// Each takes a view, the type of its elements, and an index.
const VIEW_ACCESSES: [&Primitive; 4] =
    [&fast::LOAD_WHOLE, &fast::LOAD_FLOAT, &fast::STORE_INT, &fast::STORE_FLOAT];

/// A field or an element, in one state of whatever could remove it.
#[derive(PartialEq, Eq, Hash)]
enum Presence {
    Field { record: NodeId, slot: u32, structure: u32 },
    Element { array: NodeId, index: NodeId, lengths: u32 },
}

/// A typed array, in one state of the buffers.
type Extent = (NodeId, u32);

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let mut versions = Versions::new(graph, &cfg);
    let mut found = FxHashMap::<Presence, Vec<BlockId>>::default();
    // For each view and each length of a typed array.
    let mut extents = FxHashMap::<NodeId, Extent>::default();
    for &block in &cfg.order {
        let mut memory = versions.at_start(&cfg, block);
        for id in std::mem::take(&mut graph[block].body) {
            let (op, inputs) = (graph[id].op.clone(), graph[id].inputs.clone());
            if FINDERS.iter().any(|finder| op.is(finder)) {
                found.entry(presence(&op, &inputs, &memory)).or_default().push(block);
            } else if let Some([_, quick]) = STORES.iter().find(|[store, _]| op.is(store)) {
                let mut finders = found.get(&presence(&op, &inputs, &memory)).into_iter().flatten();
                if finders.any(|&earlier| cfg.dominates(earlier, block)) {
                    graph[id].op = op.with_primitive(quick);
                }
            } else if op.is(&fast::VIEW) || op.is(&fast::TYPED_LENGTH) {
                extents.insert(id, (inputs[0], memory.version(&Location::Other(Place::Structure))));
            } else if VIEW_ACCESSES.iter().any(|access| op.is(access))
                && let &[view, _, index, ..] = &inputs[..]
                && let Some(extent) = extents.get(&view)
                && graph[index].ty.range().is_some_and(|range| range.min >= 0)
                && is_below(graph, &cfg, index, block, &|limit| extents.get(&limit) == Some(extent))
            {
                let unbounded = graph.derive(
                    id,
                    Operation::primitive(&fast::UNBOUNDED, None),
                    vec![view],
                    graph[view].ty,
                );
                // The allocations that a guard's state defers must stay just before it.
                let place = graph[block]
                    .body
                    .iter()
                    .rposition(|&it| !graph[it].is_deferred)
                    .map_or(0, |last| last + 1);
                graph[block].body.insert(place, unbounded);
                graph[id].inputs[0] = unbounded;
            }
            versions.apply(&mut memory, &Effects::of(graph, id));
            graph[block].body.push(id);
        }
        versions.finish(block, memory);
    }
}

fn presence(op: &Operation, inputs: &[NodeId], memory: &Memory) -> Presence {
    let version = |place| memory.version(&Location::Other(place));
    match *op {
        Operation::Fast(Fast::OnField { slot, .. }) => {
            Presence::Field { record: inputs[0], slot, structure: version(Place::Structure) }
        }
        _ => Presence::Element { array: inputs[0], index: inputs[1], lengths: version(Place::Lengths) },
    }
}

/// Whether an index is less than a limit in some block: by a branch on the way there, or, once its loop has been rotated,
/// by one on each way to its phi.
fn is_below(
    graph: &Graph,
    cfg: &Cfg,
    index: NodeId,
    block: BlockId,
    is_limit: &dyn Fn(NodeId) -> bool,
) -> bool {
    let is_tested = |index: NodeId, block: BlockId| {
        cfg.dominators(block).any(|block| {
            let &[from] = cfg.predecessors(block) else { return false };
            matches!(graph[from].terminator, Terminator::Branch(test, [then, _]) if then == block
                && graph[test].op == Operation::Binary(BinaryOp::Less)
                && graph[test].inputs[0] == index
                && is_limit(graph[test].inputs[1]))
        })
    };
    let is_tested_on_entry = |home: BlockId| {
        graph[home].phis.iter().position(|&phi| phi == index).is_some_and(|position| {
            let mut ways = graph.phi_inputs(cfg, home, position).into_iter().zip(cfg.predecessors(home));
            ways.all(|(input, &from)| is_tested(input, from))
        })
    };
    is_tested(index, block) || cfg.dominators(block).any(is_tested_on_entry)
}
