//! Finds cargo and rustc, and gives both the same compiler, flags and target.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, io};

use crate::cargo_settings::{Linking, environment_flags};
use crate::digest::digest;
use crate::{Cache, Error, Result};

const INSTALL_ADVICE: &str = "jsmelt compiles through Rust, so it needs cargo and rustc. \
    Install them from https://rustup.rs, or set RUSTC and CARGO to where they are.";

/// The Rust compiler that builds the runtime and every program on top of it.
pub struct Toolchain {
    rustc: PathBuf,
    wrapper: Option<PathBuf>,
    flags: Vec<String>,
    linker: Option<PathBuf>,
    version: String,
    target: String,
}

impl Toolchain {
    /// Asks rustc about itself. Tools always run inside the cache, so that a `rust-toolchain` file
    /// near the script cannot give the runtime and the program different compilers.
    pub fn find(cache: &Cache, target: Option<&str>) -> Result<Self> {
        Self::find_for(cache, target, cache.root())
    }

    /// The same, with the linker that Cargo would use in the folder `project`.
    pub fn find_for(cache: &Cache, target: Option<&str>, project: &Path) -> Result<Self> {
        let rustc = tool("RUSTC").unwrap_or_else(|| "rustc".into());
        let version = query(&rustc, cache, &["-vV"])?;
        let field = |name| version.lines().find_map(|line| line.strip_prefix(name));
        let (Some(host), Some(release)) = (field("host: "), field("release: ")) else {
            return Err(Error::new(format!("{} is not a Rust compiler\n{INSTALL_ADVICE}", rustc.display())));
        };
        let oldest = env!("CARGO_PKG_RUST_VERSION");
        if release_number(release) < release_number(oldest) {
            let message = format!("Rust {release} is too old: run `rustup update` to get {oldest} or later");
            return Err(Error::new(message));
        }
        if let Some(target) = target {
            let library = query(&rustc, cache, &["--print=target-libdir", &format!("--target={target}")])?;
            if !Path::new(library.trim_end()).is_dir() {
                let message = format!("Rust lacks the target {target}: run `rustup target add {target}`");
                return Err(Error::new(message));
            }
        }
        let target = target.unwrap_or(host).to_string();
        let mut linking = Linking::configured(project, &rustc, host, &target);
        if !linking.is_set() && project != cache.root() {
            linking = Linking::configured(cache.root(), &rustc, host, &target);
        }
        let linker = tool(&linker_variable(&target)).or(linking.linker);
        let own_flags = size_flags(&target).iter().map(ToString::to_string).chain(privacy_flags());
        let flags = own_flags.chain(environment_flags().unwrap_or(linking.flags)).collect();
        Ok(Toolchain { rustc, wrapper: tool("RUSTC_WRAPPER"), flags, linker, version, target })
    }

    /// What the target's executables end in.
    pub fn executable_suffix(&self) -> &'static str {
        match &self.target {
            target if target.contains("windows") => ".exe",
            target if target.starts_with("wasm") => ".wasm",
            _ => "",
        }
    }

    /// A user who wants the tables back says so in a later flag.
    pub(crate) fn omits_unwind_tables(&self) -> bool {
        self.flags
            .iter()
            .rfind(|flag| flag.contains("force-unwind-tables"))
            .is_some_and(|it| it == NO_UNWIND_TABLES)
    }

    /// Changes whenever the same source would compile to something else.
    pub(crate) fn identity(&self) -> String {
        let profile =
            env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"CARGO_PROFILE_"));
        let mut settings: Vec<_> = profile.map(|setting| format!("{setting:?}")).collect();
        settings.sort();
        settings.push(format!("{:?}", self.linker));
        digest([&self.version, &self.target].into_iter().chain(&self.flags).chain(&settings))
    }

    pub(crate) fn cargo_build(&self, project: &Path) -> Command {
        let mut command = Command::new(tool("CARGO").unwrap_or_else(|| "cargo".into()));
        command
            .args(["build", "--release", "--target-dir=target", "--target", &self.target])
            .current_dir(project)
            .env("RUSTC", &self.rustc)
            .env("CARGO_ENCODED_RUSTFLAGS", self.flags.join("\x1f"))
            .env("CARGO_BUILD_BUILD_DIR", project.join("target"))
            .stdin(Stdio::null());
        if let Some(wrapper) = &self.wrapper {
            command.env("RUSTC_WRAPPER", wrapper);
        }
        if let Some(linker) = &self.linker {
            command.env(linker_variable(&self.target), linker);
        }
        command
    }

    /// `arguments` come before `RUSTFLAGS`, so that the user's flags win.
    pub(crate) fn rustc(&self, folder: &Path, arguments: &[OsString]) -> Command {
        let mut command = Command::new(self.wrapper.as_ref().unwrap_or(&self.rustc));
        command.args(self.wrapper.as_ref().map(|_| &self.rustc));
        command.args(["--target", &self.target]).args(arguments).current_dir(folder).stdin(Stdio::null());
        if let Some(linker) = &self.linker {
            command.arg("-C").arg(OsString::from_iter(["linker=".as_ref(), linker.as_os_str()]));
        }
        command.args(&self.flags);
        command
    }
}

fn linker_variable(target: &str) -> String {
    format!("CARGO_TARGET_{}_LINKER", target.to_uppercase().replace(['-', '.'], "_"))
}

/// The messages of panics name source files, and those of libraries lie in the builder's home.
fn privacy_flags() -> impl Iterator<Item = String> {
    [("CARGO_HOME", "cargo"), ("RUSTUP_HOME", "rustup")].into_iter().filter_map(|(variable, name)| {
        let folder = env::var_os(variable)
            .map(PathBuf::from)
            .or_else(|| Some(env::home_dir()?.join(format!(".{name}"))))?;
        Some(format!("--remap-path-prefix={}={name}", folder.to_str()?))
    })
}

const NO_UNWIND_TABLES: &str = "-Cforce-unwind-tables=no";

/// Relocations and unwind tables would be a seventh of an executable, and applying the former is much of a
/// short run. Other systems insist on one or both.
fn size_flags(target: &str) -> &'static [&'static str] {
    if target.ends_with("-linux-gnu") { &["-Crelocation-model=static", NO_UNWIND_TABLES] } else { &[] }
}

/// Words the failure to start `command`.
pub(crate) fn cannot_start(command: &Command, cause: io::Error) -> Error {
    let program = command.get_program().display();
    Error::new(match cause.kind() {
        ErrorKind::NotFound => format!("cannot find {program}\n{INSTALL_ADVICE}"),
        _ => format!("cannot run {program}: {cause}"),
    })
}

/// The program that an environment variable names, in a form that survives a change of folder.
fn tool(variable: &str) -> Option<PathBuf> {
    let path = PathBuf::from(env::var_os(variable).filter(|value| !value.is_empty())?);
    if path.components().count() > 1 { path::absolute(&path).ok() } else { Some(path) }
}

fn query(rustc: &Path, cache: &Cache, arguments: &[&str]) -> Result<String> {
    let mut command = Command::new(rustc);
    command.args(arguments).current_dir(cache.root()).stdin(Stdio::null());
    let output = command.output().map_err(|cause| cannot_start(&command, cause))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(Error::new(format!("{} failed:\n{}", rustc.display(), complaint.trim_end())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn release_number(release: &str) -> Vec<u32> {
    release.split('.').take(2).map(|part| part.parse().unwrap_or(0)).collect()
}
