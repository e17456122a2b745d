//! Costly members of modules. A program gets one if it uses the module and mentions one of the names.

mod files;
mod process;
mod streams;
mod utilities;

/// A module, the names, and the statement that adds the member.
pub type Extra = (&'static str, &'static [&'static str], &'static str);

/// Among the names: a program that computes property names gets the member too.
pub const ANY_NAME: &str = "*";

/// A module that an earlier statement requires counts as used for the later ones.
pub fn all() -> impl Iterator<Item = &'static Extra> {
    [files::EXTRAS, process::EXTRAS, streams::EXTRAS, utilities::EXTRAS].into_iter().flatten()
}
