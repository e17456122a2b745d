//! Numbers the states of each location. Two reads under one number see the same contents.

use rustc_hash::FxHashMap;

use super::{BlockId, Cfg, Effects, Graph, Location};

#[derive(Clone, Default)]
pub struct Memory {
    /// Of what has not been written since a script could last run.
    rest: u32,
    written: FxHashMap<Location, u32>,
}

pub struct Versions {
    last: u32,
    at_end: FxHashMap<BlockId, Memory>,
    /// By header.
    loops: FxHashMap<BlockId, Effects>,
}

impl Memory {
    pub fn version(&self, location: &Location) -> u32 {
        self.written.get(location).copied().unwrap_or(self.rest)
    }
}

impl Versions {
    pub fn new(graph: &Graph, cfg: &Cfg) -> Versions {
        let loops =
            cfg.loops().into_iter().map(|it| (it.header, Effects::of_blocks(graph, &it.blocks))).collect();
        Versions { last: 0, at_end: FxHashMap::default(), loops }
    }

    fn fresh(&mut self) -> u32 {
        self.last += 1;
        self.last
    }

    pub fn apply(&mut self, memory: &mut Memory, effects: &Effects) {
        if effects.runs_script {
            return *memory = Memory { rest: self.fresh(), ..Memory::default() };
        }
        effects.writes.iter().for_each(|location| _ = memory.written.insert(location.clone(), self.fresh()));
    }

    /// The blocks before it must be finished.
    pub fn at_start(&mut self, cfg: &Cfg, block: BlockId) -> Memory {
        let mut arrivals = cfg.predecessors(block).iter().filter_map(|from| self.at_end.get(from));
        let (mut memory, mut changes) =
            (arrivals.next().cloned().unwrap_or_default(), self.loops.remove(&block).unwrap_or_default());
        for other in arrivals {
            changes.runs_script |= other.rest != memory.rest;
            let differs = |location: &&Location| other.version(location) != memory.version(location);
            changes.writes.extend(other.written.keys().chain(memory.written.keys()).filter(differs).cloned());
        }
        self.apply(&mut memory, &changes);
        memory
    }

    pub fn finish(&mut self, block: BlockId, memory: Memory) {
        self.at_end.insert(block, memory);
    }
}
