//! What a source uses of the world around it: modules, files, and names that it does not declare.
//!
//! This follows constants through variables, and knows `path`'s functions by their names. It decides
//! what a program is built from, never what its code means.

mod calls;
mod collect;
mod containment;
mod values;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use collect::find;
pub use containment::Containment;
use jsmelt_ir::{LoadKind, Span};

use crate::Need;

/// Stands in a [`Pattern`] for text that is known only at run time.
pub const ANY: char = '\0';

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Uses {
    pub loads: Vec<Load>,
    pub paths: Vec<PathUse>,
    /// The short strings of a source that builds paths from its own.
    pub strings: BTreeSet<String>,
    /// Globals that are read, and members that are called or looked into, such as `Intl` and `node:fs.watch`.
    pub names: BTreeMap<String, NameUse>,
    /// Such names that the source assigns, as a polyfill does. `.name` is a property of an unknown object,
    /// and `name.*` an unknown property.
    pub provided: BTreeSet<String>,
    /// The names that the source asks about, and so may have made sure of.
    pub tested: BTreeSet<String>,
    /// Whether it is a block with a top-level `await`.
    pub awaits: bool,
    /// The first call of a function constructor under another name.
    pub makes_function: Option<Span>,
    pub imports: Vec<Import>,
    pub exports: BTreeSet<String>,
    /// The specifiers of `export * from`.
    pub stars: Vec<String>,
    pub containment: Containment,
}

/// A path or a specifier, as far as it is known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pattern {
    pub anchor: Option<Anchor>,
    /// What follows the anchor's path. It may hold [`ANY`].
    pub text: String,
    /// Whether this is only one of the values that it may have.
    pub has_alternatives: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Anchor {
    OwnFile,
    /// The file that a specifier resolves to.
    Resolved(String, LoadKind),
}

/// An import, or a call that loads or resolves a module.
#[derive(Clone, Debug)]
pub struct Load {
    pub specifier: Pattern,
    pub span: Span,
    pub kind: LoadKind,
    pub need: Need,
    /// The `type` attribute. It may hold [`ANY`].
    pub module_type: Option<String>,
    pub only_resolves: bool,
    /// The `paths` of `require.resolve`.
    pub folders: Vec<Pattern>,
}

#[derive(Clone, Debug)]
pub struct PathUse {
    pub path: Pattern,
    pub access: Access,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Written,
    /// It goes to code that might do anything with it.
    Passed,
}

#[derive(Clone, Copy, Debug)]
pub struct NameUse {
    pub span: Span,
    /// Whether it runs whenever its module does.
    pub is_unconditional: bool,
}

/// A name that an ES module imports, or exports again.
#[derive(Clone, Debug)]
pub struct Import {
    pub specifier: String,
    pub name: String,
    pub span: Span,
    pub is_exported: bool,
}

impl Pattern {
    pub fn of_text(text: impl Into<String>) -> Pattern {
        Pattern { text: text.into(), ..Pattern::default() }
    }

    /// The whole of it, if that is a constant.
    pub fn constant(&self) -> Option<&str> {
        (self.anchor.is_none() && !self.text.contains(ANY)).then_some(&self.text)
    }
}
