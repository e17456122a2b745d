//! What the user has told Cargo about flags and linking. The direct call of rustc must follow it too.

use std::env;
use std::error::Error;
use std::path::{Path, PathBuf};

use cargo_config2::{Config, PathAndArgs, ResolveOptions};

#[derive(Default)]
pub(crate) struct Linking {
    pub linker: Option<PathBuf>,
    /// The configured `rustflags` that concern linking. The others are meant for the user's own crates.
    pub flags: Vec<String>,
}

/// The flags in the environment, where Cargo prefers the form that can hold spaces.
pub(crate) fn environment_flags() -> Option<Vec<String>> {
    let encoded = |flags: String| flags.split('\x1f').filter(|it| !it.is_empty()).map(String::from).collect();
    let plain = |flags: String| flags.split_whitespace().map(String::from).collect();
    env::var("CARGO_ENCODED_RUSTFLAGS").map(encoded).or_else(|_| env::var("RUSTFLAGS").map(plain)).ok()
}

impl Linking {
    /// From the configuration files of `folder`, of the folders above it, and of Cargo's home.
    pub fn configured(folder: &Path, rustc: &Path, host: &str, target: &str) -> Linking {
        let load = || {
            let options = ResolveOptions::default().rustc(PathAndArgs::new(rustc)).host_triple(host);
            let config = Config::load_with_options(folder, options)?;
            let flags = config.rustflags(target)?.unwrap_or_default().flags;
            Ok(Linking { linker: config.linker(target)?, flags: linking_flags(flags) })
        };
        load().unwrap_or_else(|error: cargo_config2::Error| {
            let cause = error.source().map(|cause| format!(": {cause}")).unwrap_or_default();
            eprintln!("warning: Cargo's configuration is not used: {error}{cause}");
            Linking::default()
        })
    }

    pub fn is_set(&self) -> bool {
        self.linker.is_some() || !self.flags.is_empty()
    }
}

fn linking_flags(flags: Vec<String>) -> Vec<String> {
    let (mut flags, mut kept) = (flags.into_iter(), Vec::new());
    while let Some(flag) = flags.next() {
        let option = match flag.as_str() {
            "-C" | "--codegen" => flags.next(),
            other => other.strip_prefix("-C").or(other.strip_prefix("--codegen=")).map(String::from),
        };
        let is_wanted = |option: &String| {
            let name = option.split('=').next().unwrap_or_default().replace('_', "-");
            ["linker", "linker-flavor", "link-arg", "link-args"].contains(&&*name)
        };
        kept.extend(option.filter(is_wanted).map(|option| format!("-C{option}")));
    }
    kept
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_flags_for_linking_are_taken() {
        let flags =
            "-D warnings -C link-arg=-fuse-ld=mold -Ctarget-cpu=native -Clinker=clang -Clink-dead-code";
        let kept = super::linking_flags(flags.split(' ').map(String::from).collect());
        assert_eq!(kept, ["-Clink-arg=-fuse-ld=mold", "-Clinker=clang"]);
    }
}
