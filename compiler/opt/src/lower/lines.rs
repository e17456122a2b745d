//! The lines of inlined code, for stack traces. Such a line is a position in a table of its unit.

use jsmelt_abi::INLINED;
use jsmelt_ir::{Source, Span, Text};
use rustc_hash::FxHashMap;

use crate::ssa::{ActivationId, Graph, Origin};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct InlinedLine {
    pub function: Text,
    pub file: String,
    pub line: u32,
    /// The line of the call, which may be inlined too.
    pub caller: u32,
}

pub struct Lines<'a> {
    /// By unit.
    sources: Vec<&'a Source>,
    pub tables: Vec<Vec<InlinedLine>>,
    positions: FxHashMap<(usize, InlinedLine), u32>,
}

impl<'a> Lines<'a> {
    pub fn new(sources: Vec<&'a Source>) -> Lines<'a> {
        Lines { tables: vec![Vec::new(); sources.len()], sources, positions: FxHashMap::default() }
    }

    pub(super) fn line(&mut self, graph: &Graph, activation: ActivationId, span: Span) -> u32 {
        let function = &graph[activation].source;
        let (source, unit) = (self.sources[function.reference.unit], graph.source().reference.unit);
        let Some((caller, call)) = graph[activation].caller else { return source.line(span.start) };
        let line = InlinedLine {
            function: function.function.name.clone(),
            file: source.name.clone(),
            line: source.line(span.start),
            caller: self.line(graph, caller, call),
        };
        let table = &mut self.tables[unit];
        *self.positions.entry((unit, line)).or_insert_with_key(|(_, line)| {
            table.push(line.clone());
            INLINED | (table.len() as u32 - 1)
        })
    }

    /// The span that the emitter takes for this line.
    pub(super) fn span(&mut self, graph: &Graph, origin: &Origin) -> Span {
        match origin.activation {
            ActivationId::ROOT => origin.span,
            inlined => Span { start: self.line(graph, inlined, origin.span), end: 0 },
        }
    }
}
