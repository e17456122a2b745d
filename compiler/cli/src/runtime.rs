//! The compiled runtime in the cache.
//!
//! One cargo project per toolchain holds every variant of it, so that variants and later versions of
//! the source share compiled dependencies. A stamp file per variant records what cargo produced;
//! while it holds, cargo is not run at all.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::{env, iter};

use serde_json::Value as Json;

use crate::cache::{Area, Entry};
use crate::digest::digest;
use crate::files::{write_atomically, write_if_changed};
use crate::project::{RUNTIME_DIGEST, write_project};
use crate::toolchain::cannot_start;
use crate::{Cache, Error, IoContext, Result, Toolchain, progress};

/// Which build of the runtime a program needs.
pub(crate) struct Variant<'a> {
    toolchain: &'a Toolchain,
    features: Vec<&'static str>,
    /// `JSMELT_RUNTIME_OPT_LEVEL`, for people who work on the runtime itself.
    opt_level: Option<String>,
}

/// A compiled runtime, which stays as it is while this value lives.
pub(crate) struct Runtime {
    entry: Entry,
    /// Relative to the entry. The first is the `jsmelt` crate.
    libraries: Vec<PathBuf>,
}

impl<'a> Variant<'a> {
    pub fn new(toolchain: &'a Toolchain, features: Vec<&'static str>) -> Result<Self> {
        let opt_level = env::var("JSMELT_RUNTIME_OPT_LEVEL").ok().filter(|level| !level.is_empty());
        if opt_level.as_deref().is_some_and(|level| !["0", "1", "2", "3", "s", "z"].contains(&level)) {
            return Err(Error::new("JSMELT_RUNTIME_OPT_LEVEL is one of 0, 1, 2, 3, s and z"));
        }
        Ok(Variant { toolchain, features, opt_level })
    }

    /// Changes whenever a program linked against this runtime would.
    pub fn identity(&self) -> String {
        digest([&self.toolchain.identity(), &self.stamp_name(), &*RUNTIME_DIGEST])
    }

    pub fn prepare(&self, cache: &Cache) -> Result<Runtime> {
        let name = format!("{}-{}", env!("CARGO_PKG_VERSION"), self.toolchain.identity());
        let (entry, libraries) =
            cache.entry(Area::Runtimes, &name, |folder| self.load(folder), |folder| self.build(folder))?;
        Ok(Runtime { entry, libraries })
    }

    fn stamp_name(&self) -> String {
        format!("{:?} {:?}", self.opt_level, self.features)
    }

    fn stamp_path(&self, folder: &Path) -> PathBuf {
        folder.join(format!("stamp-{}", digest([self.stamp_name()])))
    }

    /// The source that the stamp is for, and its libraries with whether each still has its size.
    fn read_stamp(&self, folder: &Path) -> Option<(String, Vec<(PathBuf, bool)>)> {
        let stamp = fs::read_to_string(self.stamp_path(folder)).ok()?;
        let mut lines = stamp.lines();
        let source = lines.next()?.to_string();
        let library = |line: &str| {
            let (size, path) = line.split_once(' ')?;
            let intact = fs::metadata(folder.join(path)).is_ok_and(|file| size.parse() == Ok(file.len()));
            Some((PathBuf::from(path), intact))
        };
        Some((source, lines.map(library).collect::<Option<_>>()?))
    }

    fn load(&self, folder: &Path) -> Option<Vec<PathBuf>> {
        let (source, libraries) = self.read_stamp(folder)?;
        let holds = source == *RUNTIME_DIGEST && !libraries.is_empty();
        holds.then(|| libraries.into_iter().map(|(path, intact)| intact.then_some(path)).collect())?
    }

    fn build(&self, folder: &Path) -> Result<()> {
        self.discard_stale(folder)?;
        write_project(folder, "runtime-holder", &self.features)?;
        write_if_changed(&folder.join("src/lib.rs"), b"")?;
        let title = "compiling the runtime, which is done once for each toolchain";
        let mut stamp = format!("{}\n", *RUNTIME_DIGEST);
        for library in progress::step(title, |report| self.run_cargo(folder, report))? {
            let size = fs::metadata(&library).cannot("read", &library)?.len();
            stamp += &format!("{size} {}\n", library.strip_prefix(folder).unwrap_or(&library).display());
        }
        write_atomically(&self.stamp_path(folder), stamp.as_bytes())
    }

    /// Removes damaged libraries, which cargo would take for fresh, and the stamps of other source,
    /// whose libraries this build may overwrite.
    fn discard_stale(&self, folder: &Path) -> Result<()> {
        let libraries = self.read_stamp(folder).into_iter().flat_map(|(_, libraries)| libraries);
        let damaged = libraries.filter(|(_, intact)| !intact).map(|(path, _)| folder.join(path));
        let is_outdated_stamp = |item: &fs::DirEntry| {
            item.file_name().as_encoded_bytes().starts_with(b"stamp-")
                && !fs::read(item.path()).is_ok_and(|stamp| stamp.starts_with(RUNTIME_DIGEST.as_bytes()))
        };
        let outdated = fs::read_dir(folder).cannot("read", folder)?.flatten().filter(is_outdated_stamp);
        for path in damaged.chain(outdated.map(|item| item.path())).filter(|path| path.exists()) {
            fs::remove_file(&path).cannot("remove", &path)?;
        }
        Ok(())
    }

    /// Returns the libraries that cargo built, `jsmelt` first.
    fn run_cargo(&self, folder: &Path, report: &dyn Fn(&str)) -> Result<Vec<PathBuf>> {
        let log_path = folder.join("cargo.log");
        let log = File::create(&log_path).cannot("write", &log_path)?;
        let mut command = self.toolchain.cargo_build(folder);
        command.arg("--message-format=json-render-diagnostics").stdout(Stdio::piped()).stderr(log);
        if let Some(level) = &self.opt_level {
            command.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", level).env("CARGO_INCREMENTAL", "1");
        }
        let mut cargo = command.spawn().map_err(|cause| cannot_start(&command, cause))?;

        let (mut facade, mut others) = (None, Vec::new());
        let lines =
            BufReader::new(cargo.stdout.take().expect("it is piped")).lines().map_while(|line| line.ok());
        for message in lines.filter_map(|line| serde_json::from_str::<Json>(&line).ok()) {
            let texts = |list: &Json| -> Vec<String> {
                list.as_array().into_iter().flatten().filter_map(Json::as_str).map(String::from).collect()
            };
            let (target, files) = (&message["target"], texts(&message["filenames"]));
            // Procedural macros count, since rustc loads those that a library depends on.
            let is_macro = texts(&target["kind"]).iter().any(|kind| kind == "proc-macro");
            let suffixes: &[&str] = if is_macro { &[env::consts::DLL_SUFFIX] } else { &[".rlib", ".rmeta"] };
            let is_library = |file: &String| suffixes.iter().any(|suffix| file.ends_with(suffix));
            for library in files.into_iter().filter(is_library).map(PathBuf::from) {
                match target["name"].as_str().unwrap_or_default() {
                    "jsmelt" if library.extension().is_some_and(|it| it == "rlib") => facade = Some(library),
                    "runtime_holder" => {}
                    name => {
                        report(name);
                        others.push(library);
                    }
                }
            }
        }
        match facade.filter(|_| cargo.wait().is_ok_and(|status| status.success())) {
            Some(facade) => Ok(iter::once(facade).chain(others).collect()),
            None => {
                cargo.wait().cannot("wait for cargo in", folder)?;
                let log = fs::read_to_string(&log_path).unwrap_or_default();
                let complaints: Vec<_> =
                    log.lines().filter(|line| !line.starts_with("   Compiling")).collect();
                Err(Error::new(format!("cargo could not build the runtime:\n{}", complaints.join("\n"))))
            }
        }
    }
}

impl Runtime {
    /// The arguments with which rustc finds it. Where each library lies is up to cargo.
    pub fn link_arguments(&self) -> Vec<OsString> {
        let pair = |flag: &str, key: &str, path: &Path| {
            [flag.into(), OsString::from_iter([key.into(), self.entry.folder.join(path).into_os_string()])]
        };
        let facade = self.libraries.iter().filter(|path| path.file_stem() == self.libraries[0].file_stem());
        let folders: BTreeSet<&Path> = self.libraries.iter().filter_map(|path| path.parent()).collect();
        let externs = facade.flat_map(|path| pair("--extern", "jsmelt=", path));
        externs.chain(folders.into_iter().flat_map(|folder| pair("-L", "dependency=", folder))).collect()
    }
}
