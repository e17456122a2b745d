//! The optimiser's passes, a file each, and their order.

mod bounds;
mod dead_code;
mod escape;
mod exits;
mod fuse;
mod hoist;
mod inline;
mod kinds;
mod paths;
mod ranges;
mod representation;
mod rotate;
mod simplify;
mod speculate;
mod value_numbering;

use std::rc::Rc;

use jsmelt_ir::FunctionRef;

use crate::cost::Workload;
use crate::infer::Layouts;
use crate::prepare::Source;
use crate::ssa::{Graph, verify};

/// What the passes know of the program.
pub struct Context<'a> {
    /// Another function, if it can be inlined into this one.
    pub callee: &'a dyn Fn(FunctionRef) -> Option<Rc<Source>>,
    pub layouts: &'a Layouts,
    pub workload: Workload,
    /// Makes guards fail at random, from this seed.
    pub failure_seed: Option<i32>,
}

type Pass = fn(&mut Graph, &Context);

const PASSES: &[(&str, Pass)] = &[
    ("inline", inline::run),
    ("simplify", |graph, _| simplify::run(graph)),
    ("escape", |graph, _| escape::run(graph)),
    ("kinds", |graph, _| kinds::run(graph)),
    ("speculate", |graph, _| speculate::run(graph)),
    ("value_numbering", value_numbering::run),
    ("representation", |graph, _| representation::run(graph)),
    ("rotate", |graph, _| rotate::run(graph)),
    ("value_numbering", value_numbering::run),
    ("hoist", |graph, _| hoist::run(graph)),
    ("value_numbering", value_numbering::run),
    ("ranges", |graph, _| ranges::run(graph)),
    ("bounds", |graph, _| bounds::run(graph)),
    ("exits", exits::run),
    ("paths", |graph, _| paths::run(graph)),
    ("fuse", |graph, _| fuse::run(graph)),
];

/// Shows the graph to `observe` after each pass. An error is a bug in the pass that it names.
pub fn run(
    graph: &mut Graph,
    context: &Context,
    observe: &mut dyn FnMut(&str, &Graph),
) -> Result<(), String> {
    let mut check = |name: &str, graph: &Graph| {
        observe(name, graph);
        verify(graph).map_err(|problem| format!("after the pass `{name}`, {problem}"))
    };
    dead_code::run(graph);
    check("build", graph)?;
    PASSES.iter().try_for_each(|(name, pass)| {
        pass(graph, context);
        graph.sweep();
        dead_code::run(graph);
        check(name, graph)
    })
}
