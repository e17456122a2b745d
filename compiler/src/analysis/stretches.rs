//! Where to cut a very long function. rustc's time and memory grow with the square of a function's size, and
//! the top level of a large script can be as long as the rest of it.

use std::collections::{HashMap, HashSet};
use std::ptr;

use jsmelt_ir::{Function, Local, Operand, Statement};

use super::heat::size;

/// In statements: a function is cut only if it is longer than this.
const LONGEST_FUNCTION: usize = 2000;
/// A stretch is closed once it is this long.
const FULL_STRETCH: usize = 400;
/// A shorter one is not worth a call.
const SHORTEST_STRETCH: usize = 20;

/// A *stretch* is a run of statements that only a throw can leave early. None lies in a loop, so a local that
/// no other code mentions can belong to the stretch.
#[derive(Default)]
pub struct Stretches {
    /// The number of statements in each, by the address of its first.
    lengths: HashMap<*const Statement, usize>,
    /// The locals that a stretch has in common with any other code.
    pub shared: Vec<Local>,
}

impl Stretches {
    pub fn of(function: &Function) -> Stretches {
        if size(&function.body) <= LONGEST_FUNCTION {
            return Stretches::default();
        }
        let mut found = Vec::new();
        find(&function.body, &mut found);
        let mut all_mentions = mentions(&function.body);
        function.parameters.iter().for_each(|&parameter| *all_mentions.entry(parameter).or_default() += 1);
        let mut shared: Vec<Local> = (found.iter().flat_map(|stretch| mentions(stretch)))
            .filter_map(|(local, count)| (count < all_mentions[&local]).then_some(local))
            .collect();
        shared.sort_unstable_by_key(|local| local.index());
        shared.dedup();
        Stretches { lengths: found.iter().map(|stretch| (stretch.as_ptr(), stretch.len())).collect(), shared }
    }

    /// The length of the stretch that starts at this statement. It is given only once.
    pub fn take(&mut self, first: &Statement) -> Option<usize> {
        self.lengths.remove(&ptr::from_ref(first))
    }

    pub fn starts_at(&self, first: &Statement) -> bool {
        self.lengths.contains_key(&ptr::from_ref(first))
    }
}

/// How often each local is read or assigned.
pub fn mentions(block: &[Statement]) -> HashMap<Local, u32> {
    let mut counts = HashMap::new();
    Statement::walk(block, &mut |statement| {
        let read = statement.operands().into_iter().filter_map(Operand::as_local);
        read.chain(statement.target()).for_each(|local| *counts.entry(local).or_default() += 1);
    });
    counts
}

fn find<'a>(block: &'a [Statement], found: &mut Vec<&'a [Statement]>) {
    let (mut start, mut filled) = (0, 0);
    for (index, statement) in block.iter().enumerate() {
        let own_size = size(std::slice::from_ref(statement));
        let is_cut_inside = own_size > FULL_STRETCH && !matches!(statement, Statement::Loop { .. });
        let fits = !is_cut_inside && stays_inside(statement);
        if !fits || filled >= FULL_STRETCH {
            found.extend((filled >= SHORTEST_STRETCH).then(|| &block[start..index]));
            (start, filled) = (index + usize::from(!fits), 0);
        }
        if fits {
            filled += own_size;
        } else if is_cut_inside {
            statement.blocks().into_iter().for_each(|inner| find(inner, found));
        }
    }
    found.extend((filled >= SHORTEST_STRETCH).then(|| &block[start..]));
}

/// Whether control goes on to the next statement, unless something throws.
fn stays_inside(statement: &Statement) -> bool {
    let (mut labels, mut leaves) = (HashSet::new(), statement.is_jump());
    Statement::walk(std::slice::from_ref(statement), &mut |inner| match inner {
        Statement::Block { label, .. } | Statement::Loop { label, .. } => _ = labels.insert(*label),
        Statement::Break(label) | Statement::Continue(label) => leaves |= !labels.contains(label),
        Statement::Return(_) => leaves = true,
        _ => {}
    });
    !leaves
}
