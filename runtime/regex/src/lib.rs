//! ECMAScript's regular expressions, over Latin-1 and UTF-16 text.
//!
//! ```text
//! source ─ parse ─▶ tree ─ simplify ─▶ tree ─ compile ─▶ program, to interpret or to emit as Rust
//!                                        └─ prefilter ─▶ where a match can start
//! ```
//!
//! Each width of text has its own program, as most of what Unicode asks for falls away in Latin-1.

#![forbid(unsafe_code)]

mod compile;
pub mod flags;
mod follow;
mod interpret;
pub mod machine;
mod parse;
mod prefilter;
pub mod program;
mod set;
mod simplify;
mod tree;
mod unicode;
mod unit;

use std::cell::{Cell, OnceCell};

pub use flags::Flags;
use machine::{Halt, Machine, Matcher};
pub use parse::{Groups, SyntaxError};
use prefilter::Prefilter;
use program::Program;
use tree::Tree;
pub use unit::{Unit, position, splits_pair};

pub struct Regex {
    source: Box<[u16]>,
    pub flags: Flags,
    pub groups: Groups,
    /// The Rust that the compiler made of [`Regex::latin1_program`].
    pub matcher: Cell<Option<Matcher>>,
    /// For each width. They are made on first use, as programs often make many more patterns than they run.
    searchers: [OnceCell<Box<Searcher>>; 2],
}

struct Searcher {
    prefilter: Prefilter,
    /// It is empty where a matcher or the prefilter does its work.
    program: Program,
}

impl Regex {
    pub fn new(source: Box<[u16]>, flags: Flags) -> Result<Regex, SyntaxError> {
        let groups = parse::check(&source, flags)?;
        Ok(Regex { source, flags, groups, matcher: Cell::new(None), searchers: Default::default() })
    }

    /// `None` if the prefilter finds each match by itself.
    pub fn latin1_program(&self) -> Option<Program> {
        let tree = self.tree(false);
        Prefilter::of(&tree).exact_length().is_none().then(|| compile::compile(&tree))
    }

    /// About how much memory it has once it has been used.
    pub fn expected_bytes(&self) -> usize {
        size_of::<Searcher>() + self.source.len() * 2 * size_of::<program::Instruction>()
    }

    fn tree(&self, is_wide: bool) -> Tree {
        let mut tree = parse::parse(&self.source, self.flags, &self.groups, is_wide);
        tree.root = simplify::simplify(tree.root);
        tree
    }

    #[inline]
    fn searcher<U: Unit>(&self) -> &Searcher {
        self.searchers[usize::from(U::IS_WIDE)].get_or_init(|| self.new_searcher(U::IS_WIDE))
    }

    #[cold]
    fn new_searcher(&self, is_wide: bool) -> Box<Searcher> {
        let tree = self.tree(is_wide);
        let prefilter = Prefilter::of(&tree);
        let is_interpreted = prefilter.exact_length().is_none() && (is_wide || self.matcher.get().is_none());
        let program = if is_interpreted { compile::compile(&tree) } else { Program::default() };
        Box::new(Searcher { prefilter, program })
    }

    /// Looks for a match at `start` or, unless `sticky`, after it. The machine then has its groups.
    #[inline(always)]
    pub fn find<U: Unit>(
        &self,
        machine: &mut Machine,
        text: &[U],
        mut start: usize,
        sticky: bool,
    ) -> Result<bool, Halt> {
        if U::IS_WIDE && self.flags.has(Flags::CODE_POINTS) && unit::splits_pair(text, start) {
            start -= 1;
        }
        let Searcher { prefilter, program } = self.searcher::<U>();
        let Some(mut start) = prefilter.first_candidate(text, start, sticky) else { return Ok(false) };
        machine.prepare(self.groups.count);
        let mut landmark_at = None;
        let found = loop {
            let end = match (prefilter.exact_length(), self.matcher.get().zip(U::as_latin1(text))) {
                (Some(length), _) => Some(start + length),
                (None, Some((matcher, bytes))) => matcher(machine, bytes, start),
                (None, None) => interpret::attempt(machine, program, text, start),
            };
            if let Some(end) = end {
                machine.finish(start, end);
                break true;
            }
            machine.take_halt()?;
            match (!sticky).then(|| prefilter.next_candidate(text, start, &mut landmark_at)).flatten() {
                Some(next) => start = next,
                None => break false,
            }
        };
        machine.release();
        Ok(found)
    }
}
