//! The shape of a graph's control flow: order, dominators and loops. It holds until an edge changes.

use super::{BlockId, Graph};

const UNREACHED: u32 = u32::MAX;

pub struct Loop {
    pub header: BlockId,
    /// The one block outside it that jumps to the header.
    pub entry: BlockId,
    /// The blocks in it that do.
    pub latches: Vec<BlockId>,
    /// In order.
    pub blocks: Vec<BlockId>,
}

pub struct Cfg {
    /// The reachable blocks in reverse postorder, which is that of the source where there is a choice.
    pub order: Vec<BlockId>,
    /// These three are by block.
    positions: Vec<u32>,
    predecessors: Vec<Vec<BlockId>>,
    dominators: Vec<BlockId>,
    /// By block: its range in a preorder walk of the dominator tree.
    spans: Vec<(u32, u32)>,
}

fn reverse_postorder(graph: &Graph) -> Vec<BlockId> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; graph.blocks.len()]);
    let mut stack = vec![(BlockId::ENTRY, graph[BlockId::ENTRY].terminator.successors())];
    while let Some((block, successors)) = stack.last_mut() {
        match successors.split_off_last() {
            Some(&next) if std::mem::replace(&mut is_seen[next.0 as usize], true) => {}
            Some(&next) => stack.push((next, graph[next].terminator.successors())),
            None => {
                order.push(*block);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}

impl Cfg {
    pub fn of(graph: &Graph) -> Cfg {
        let (order, count) = (reverse_postorder(graph), graph.blocks.len());
        let mut cfg = Cfg {
            order: Vec::new(),
            positions: vec![UNREACHED; count],
            predecessors: vec![Vec::new(); count],
            dominators: vec![BlockId::ENTRY; count],
            spans: vec![(0, 1); count],
        };
        for (position, &block) in (0..).zip(&order) {
            cfg.positions[block.0 as usize] = position;
            graph[block]
                .terminator
                .successors()
                .iter()
                .for_each(|next| cfg.predecessors[next.0 as usize].push(block));
        }
        // Every loop is entered at its header, so the forward edges decide, in one pass.
        for &block in &order[1..] {
            let forward =
                cfg.predecessors(block).iter().copied().filter(|&from| !cfg.is_back_edge(from, block));
            cfg.dominators[block.0 as usize] =
                forward.reduce(|first, second| cfg.common_dominator(first, second)).unwrap_or(BlockId::ENTRY);
        }
        let mut sizes = vec![1; count];
        order[1..]
            .iter()
            .rev()
            .for_each(|&block| sizes[cfg.dominator(block).0 as usize] += sizes[block.0 as usize]);
        for &block in &order[1..] {
            let parent = cfg.dominator(block).0 as usize;
            let start = cfg.spans[parent].1;
            cfg.spans[parent].1 += sizes[block.0 as usize];
            cfg.spans[block.0 as usize] = (start, start + 1);
        }
        Cfg { order, ..cfg }
    }

    fn common_dominator(&self, mut first: BlockId, mut second: BlockId) -> BlockId {
        while first != second {
            let later = if self.position(first) > self.position(second) { &mut first } else { &mut second };
            *later = self.dominator(*later);
        }
        first
    }

    pub fn position(&self, block: BlockId) -> u32 {
        self.positions[block.0 as usize]
    }

    /// In order, so a loop's entry comes before its latches.
    pub fn predecessors(&self, block: BlockId) -> &[BlockId] {
        &self.predecessors[block.0 as usize]
    }

    /// The immediate one. That of the entry is itself.
    pub fn dominator(&self, block: BlockId) -> BlockId {
        self.dominators[block.0 as usize]
    }

    /// The block itself, and each that dominates it, up to the entry.
    pub fn dominators(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(Some(block), |&block| (block != BlockId::ENTRY).then(|| self.dominator(block)))
    }

    pub fn dominates(&self, first: BlockId, second: BlockId) -> bool {
        let (start, end) = self.spans[first.0 as usize];
        (start..end).contains(&self.spans[second.0 as usize].0)
    }

    pub fn is_back_edge(&self, from: BlockId, to: BlockId) -> bool {
        self.position(to) <= self.position(from)
    }

    pub fn is_header(&self, block: BlockId) -> bool {
        self.predecessors(block).last().is_some_and(|&from| self.is_back_edge(from, block))
    }

    /// Outer ones first.
    pub fn loops(&self) -> Vec<Loop> {
        self.order
            .iter()
            .filter(|&&block| self.is_header(block))
            .map(|&header| self.loop_at(header))
            .collect()
    }

    pub fn loop_at(&self, header: BlockId) -> Loop {
        let (&entry, latches) = self.predecessors(header).split_first().expect("a header has predecessors");
        let (mut is_inside, mut pending) = (vec![false; self.positions.len()], latches.to_vec());
        is_inside[header.0 as usize] = true;
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut is_inside[block.0 as usize], true) {
                pending.extend(self.predecessors(block));
            }
        }
        let blocks = self.order.iter().copied().filter(|block| is_inside[block.0 as usize]).collect();
        Loop { header, entry, latches: latches.to_vec(), blocks }
    }
}
