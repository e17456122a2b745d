//! What the host lets scripts do.

use crate::{ErrorKind, Realm, Result, trace_fields};

/// Set by a Rust host. A standalone program has none, and may do anything.
#[derive(Clone, Copy)]
pub struct Embedding {
    /// Whether scripts may use files, processes, standard input and the environment.
    pub allow_system: bool,
}

/// The variables that a host gives its scripts in place of the process's own.
#[derive(Default)]
pub struct HostEnvironment(pub Option<Vec<(String, String)>>);

trace_fields!(HostEnvironment);

#[derive(Default)]
struct Applied(Option<Embedding>);

trace_fields!(Applied);

impl Embedding {
    pub fn apply(self, cx: &mut Realm) {
        cx.state::<Applied>().0 = Some(self);
    }

    pub fn of(cx: &mut Realm) -> Option<Embedding> {
        cx.state::<Applied>().0
    }
}

/// Comes before any call to the system.
pub fn require_system(cx: &mut Realm, name: &str) -> Result<()> {
    if Embedding::of(cx).is_some_and(|embedding| !embedding.allow_system) {
        let message = format_args!("`{name}` needs a context built with `allow_system(true)`");
        return Err(cx.throw_new(ErrorKind::Error, &message));
    }
    Ok(())
}
