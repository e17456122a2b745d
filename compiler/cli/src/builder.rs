//! Turns emitted Rust into an executable with one call of rustc, or finds it in the cache.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::{env, io};

use jsmelt_compiler::{Archive, Package, embedded};

use crate::cache::{Area, Entry};
use crate::digest::{digest, digest_stream};
use crate::files::{write_archive, write_atomically};
use crate::parallel::{cores, parallel_map};
use crate::runtime::Variant;
use crate::toolchain::cannot_start;
use crate::{Cache, Error, IoContext, Result, Toolchain, progress};

/// The parts of the runtime that sit behind a cargo feature because they are slow to compile, by how their names start.
const OPTIONAL_PARTS: &[(&str, &str)] = &[
    ("EVAL", "eval"),
    ("INTL", "intl"),
    ("NODE", "node"),
    ("NODE_URL", "node-url"),
    ("TEMPORAL", "temporal"),
];

/// Long functions make rustc recurse deeply.
const RUSTC_STACK_BYTES: &str = "268435456";

/// How hard rustc works on emitted code. The runtime is optimised in both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    Optimized,
    Debug,
}

/// The source of one executable.
pub struct Program<'a> {
    /// What progress messages call it.
    pub name: &'a str,
    /// A whole `main.rs`.
    pub rust: &'a str,
    /// The names of the runtime's parts that it links.
    pub parts: &'a [&'a str],
    /// The crates that it refers to.
    pub packages: &'a [Package],
}

/// An executable in the cache, safe from eviction while this value lives.
pub struct Executable {
    path: PathBuf,
    _entry: Entry,
}

pub struct Builder {
    cache: Cache,
    toolchain: Toolchain,
}

impl Program<'_> {
    pub(crate) fn features(&self) -> Vec<&'static str> {
        let needed =
            OPTIONAL_PARTS.iter().filter(|(start, _)| self.parts.iter().any(|part| part.starts_with(start)));
        let mut features: Vec<_> = needed.map(|&(_, feature)| feature).collect();
        features.dedup();
        features
    }
}

impl Executable {
    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl Builder {
    pub fn new(cache: Cache, target: Option<&str>) -> Result<Self> {
        let toolchain = Toolchain::find(&cache, target)?;
        Ok(Builder { cache, toolchain })
    }

    /// As `new`, with the linker that Cargo would use beside `script`.
    pub fn for_script(cache: Cache, target: Option<&str>, script: &Path) -> Result<Self> {
        let script = std::path::absolute(script).cannot("find", script)?;
        let toolchain = Toolchain::find_for(&cache, target, script.parent().unwrap_or(&script))?;
        Ok(Builder { cache, toolchain })
    }

    pub fn toolchain(&self) -> &Toolchain {
        &self.toolchain
    }

    pub fn build(&self, program: &Program, profile: Profile) -> Result<Executable> {
        self.build_with_files(program, &Archive::default(), profile)
    }

    /// Builds a program whose Rust includes an archive.
    pub fn build_with_files(
        &self,
        program: &Program,
        archive: &Archive,
        profile: Profile,
    ) -> Result<Executable> {
        let files = digest_stream(|hasher| archive.write_to(hasher))
            .map_err(|cause| Error::new(format!("cannot embed {cause}")))?;
        let variant = Variant::new(&self.toolchain, program.features())?;
        let flags = rustc_flags(profile);
        let settings = digest([&*variant.identity()].iter().chain(&flags));
        let package_keys: Vec<String> = (program.packages.iter())
            .map(|package| {
                digest([settings.clone(), compiler_identity()].into_iter().chain(package.identity()))
            })
            .collect();
        let key = digest(
            [&*settings, program.rust, &files].into_iter().chain(package_keys.iter().map(String::as_str)),
        );
        let file_name = format!("program{}", self.toolchain.executable_suffix());
        let (entry, path) = self.cached(&key, &file_name, |folder| {
            let runtime = variant.prepare(&self.cache)?;
            let mut arguments: Vec<OsString> = flags.iter().map(OsString::from).collect();
            arguments.extend(runtime.link_arguments());
            progress::step(&format!("compiling {}", program.name), |_| {
                let packages: Vec<_> = program.packages.iter().zip(&package_keys).collect();
                let libraries = parallel_map(&packages, cores(), |&(package, key)| {
                    self.build_package(package, key, &arguments)
                });
                let libraries = libraries.into_iter().collect::<Result<Vec<_>>>()?;
                for (position, (_, path)) in libraries.iter().enumerate() {
                    let name = format!("--extern={}=", Package::crate_name(position));
                    arguments.push(OsString::from_iter([name.as_ref(), path.as_os_str()]));
                }
                arguments.extend(["--crate-name=program", "-o", &file_name].map(OsString::from));
                if profile == Profile::Optimized && self.can_drop_unwind_tables()? {
                    arguments.push(write_linker_script(folder)?);
                }
                write_archive(folder, archive)?;
                let outcome = self.run_rustc(folder, program.name, program.rust, &arguments);
                _ = fs::remove_file(folder.join(Archive::FILE_NAME));
                outcome
            })
        })?;
        Ok(Executable { path, _entry: entry })
    }

    fn build_package(
        &self,
        package: &Package,
        key: &str,
        arguments: &[OsString],
    ) -> Result<(Entry, PathBuf)> {
        let (crate_name, file_name) =
            (format!("--crate-name=package_{key}"), format!("libpackage_{key}.rlib"));
        let own =
            [&crate_name, "--crate-type=rlib", "-Cembed-bitcode=no", "-o", &file_name].map(OsString::from);
        self.cached(key, &file_name, |folder| {
            let rust = package.try_rust().map_err(|reports| Error::new(embedded::describe(&reports[0])))?;
            self.run_rustc(folder, &package.name, &rust, &[arguments, &own].concat())
        })
    }

    /// Not every linker reads the script, so it is tried once on an empty program.
    fn can_drop_unwind_tables(&self) -> Result<bool> {
        if !self.toolchain.omits_unwind_tables() {
            return Ok(false);
        }
        let key = digest([&self.toolchain.identity(), LINKER_SCRIPT]);
        let (_entry, answer) = self.cached(&key, "answer", |folder| {
            let arguments = ["-Cpanic=abort".into(), write_linker_script(folder)?];
            let links = self.run_rustc(folder, "an empty program", "fn main() {}", &arguments).is_ok();
            _ = fs::remove_file(folder.join("main"));
            write_atomically(&folder.join("answer"), &[u8::from(links)])
        })?;
        Ok(fs::read(&answer).cannot("read", &answer)? == [1])
    }

    /// The file of this name in the cache entry `key`, which `make` writes if it is missing or damaged.
    fn cached(
        &self,
        key: &str,
        file_name: &str,
        make: impl Fn(&Path) -> Result<()>,
    ) -> Result<(Entry, PathBuf)> {
        let checksum = |folder: &Path| {
            digest_stream(|hasher| io::copy(&mut File::open(folder.join(file_name))?, hasher).map(drop))
        };
        // The checksum is written last, so it also tells a finished entry from an interrupted one.
        let load = |folder: &Path| {
            let intact = fs::read_to_string(folder.join("checksum")).ok()? == checksum(folder).ok()?;
            intact.then(|| folder.join(file_name))
        };
        let fill = |folder: &Path| {
            make(folder)?;
            write_atomically(&folder.join("checksum"), checksum(folder).cannot("read", folder)?.as_bytes())
        };
        self.cache.entry(Area::Programs, key, load, fill)
    }

    fn run_rustc(&self, folder: &Path, name: &str, rust: &str, arguments: &[OsString]) -> Result<()> {
        let source = folder.join("main.rs");
        write_atomically(&source, rust.as_bytes())?;
        let mut command = self.toolchain.rustc(folder, arguments);
        command.arg("main.rs").env("RUST_MIN_STACK", RUSTC_STACK_BYTES);
        let output = command.output().map_err(|cause| cannot_start(&command, cause))?;
        if output.status.success() {
            return fs::remove_file(&source).cannot("remove", &source);
        }
        let complaint = String::from_utf8_lossy(&output.stderr);
        let mut opening: Vec<_> = complaint.lines().take(60).collect();
        if output.status.code().is_none() {
            opening.push("It may have run out of memory. A build with --debug needs less.");
        }
        Err(Error::new(format!(
            "rustc could not compile {} ({}); its input is {}\n{}",
            name,
            output.status,
            source.display(),
            opening.join("\n")
        )))
    }
}

/// The standard library comes compiled with unwind tables, a twelfth of a small program, which never unwinds.
const LINKER_SCRIPT: &str =
    "SECTIONS { /DISCARD/ : { *(.eh_frame) *(.gcc_except_table*) } } INSERT AFTER .text;";

/// Returns the argument that makes rustc use it.
fn write_linker_script(folder: &Path) -> Result<OsString> {
    write_atomically(&folder.join("discard.ld"), LINKER_SCRIPT.as_bytes())?;
    Ok("-Clink-arg=-Wl,-T,discard.ld,--no-eh-frame-hdr".into())
}

/// Changes with the emitter. A package is looked up before its Rust is written, so its key needs this.
fn compiler_identity() -> String {
    let executable = env::current_exe().and_then(fs::metadata);
    format!("{:?}", executable.and_then(|file| Ok((file.len(), file.modified()?))).ok())
}

fn rustc_flags(profile: Profile) -> Vec<&'static str> {
    let level = match profile {
        Profile::Optimized => "-Copt-level=3",
        Profile::Debug => "-Copt-level=0",
    };
    vec![
        "--edition=2024",
        "--cap-lints=allow",
        "-Cpanic=abort",
        // Neither finds anything in emitted code, and together they would double the time of a build.
        "-Clto=off",
        "-Cno-vectorize-slp",
        "-Cstrip=symbols",
        "-Cdebug-assertions=off",
        level,
    ]
}
