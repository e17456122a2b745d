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
