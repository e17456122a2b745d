//! What the end-to-end tests, the runners of outside suites and the benchmarks share.

#![forbid(unsafe_code)]

pub mod batch;
pub mod bench;
pub mod differential;
pub mod expectations;
pub mod grammar;
pub mod limits;
#[cfg(unix)]
pub mod node_suite;
pub mod process;
pub mod test262;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use jsmelt_cli::{Builder, Cache};
pub use jsmelt_cli::{cores, parallel_map};
use jsmelt_compiler::{Input, Report};
use jsmelt_front::InputType;
use jsmelt_ir::Source;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A path from the top of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

/// `JSMELT_CACHE_DIR`, or else a folder that keeps tests out of the user's own cache.
pub fn cache_folder() -> PathBuf {
    Cache::chosen_folder().unwrap_or_else(|| repository("target/tmp"))
}

pub fn builder() -> Result<Builder> {
    Ok(Builder::new(Cache::open_at(&cache_folder())?, None)?)
}

pub fn input(name: &str, text: &str, input_type: InputType) -> Input {
    Input {
        source: Source::new(name, text),
        options: jsmelt_front::Options { input_type, ..Default::default() },
    }
}

/// Prints why a command could not do its work, which is status 2.
pub fn exit_code(outcome: Result<ExitCode>) -> ExitCode {
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

/// Diagnostics as the command line prints them.
pub fn render(reports: &[Report]) -> String {
    let render =
        |report: &Report| format!("{}\n", report.diagnostic.render(&report.source, false).trim_end());
    reports.iter().map(render).collect()
}

/// The files under `folder` as sorted relative paths, with `/` between their parts.
pub fn files_under(folder: &Path) -> Vec<String> {
    let mut files = Vec::new();
    for item in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = item.file_name().to_string_lossy().into_owned();
        if item.file_type().is_ok_and(|kind| kind.is_dir()) {
            files.extend(files_under(&item.path()).into_iter().map(|inner| format!("{name}/{inner}")));
        } else {
            files.push(name);
        }
    }
    files.sort();
    files
}

/// FNV-1a, which unlike the standard hasher is the same in every release of Rust.
pub fn checksum(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |sum, byte| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}
