//! The script half of Node's modules, as text. It is a crate apart from the system calls, so that the compiler can
//! read it without building the runtime.

#![forbid(unsafe_code)]

pub mod extras;

/// A file under `modules`, named by its path without the extension.
pub struct Script {
    pub name: &'static str,
    pub is_typescript: bool,
    pub text: &'static str,
}

pub const SCRIPTS: &[Script] = include!(concat!(env!("OUT_DIR"), "/scripts.rs"));

impl Script {
    pub fn named(name: &str) -> Option<&'static Script> {
        SCRIPTS.iter().find(|script| script.name == name)
    }

    /// The modules that it loads. Each names those in double quotes, with `node:`.
    pub fn dependencies(&self) -> impl Iterator<Item = &'static str> {
        let lines = self.text.lines().filter(|line| !line.starts_with("import type "));
        lines.flat_map(|line| line.split("\"node:").skip(1)).filter_map(|rest| Some(rest.split_once('"')?.0))
    }
}
