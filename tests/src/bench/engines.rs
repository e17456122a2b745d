//! Installs the engines, and readies a script for each.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime};
use std::{env, fs};

use clap::ValueEnum;
use tempfile::TempDir;

use super::Arguments;
use super::measure::{Invocation, Run, timed, with_memory};
use crate::{Result, cache_folder, repository};

const PACKAGES: [&str; 2] = ["benchmark-octane@1.0.1", "node@26"];

/// Makes Node run a file as the others do: as a classic script, with `print`.
const NODE_LOADER: &str =
    "globalThis.print = console.log; vm.runInThisContext(fs.readFileSync(process.argv[1], 'utf8'))";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Engine {
    Jsmelt,
    /// jsmelt, with a profile recorded from one run of the same program
    Profiled,
    Node,
    Jitless,
    Quickjs,
}

/// The installed tools, and a folder to build in.
pub struct Workshop {
    jsmelt: PathBuf,
    peers: PathBuf,
    cache: PathBuf,
    scratch: TempDir,
}

/// A script that is ready to run.
pub struct Ready {
    pub invocation: Invocation,
    pub build: Option<Run>,
}

impl Engine {
    pub fn name(self) -> &'static str {
        match self {
            Engine::Jsmelt => "jsmelt",
            Engine::Profiled => "with a profile",
            Engine::Node => "Node",
            Engine::Jitless => "node --jitless",
            Engine::Quickjs => "QuickJS",
        }
    }
}

impl Ready {
    pub fn build_time(&self) -> Option<Duration> {
        self.build.as_ref().map(|build| build.time)
    }

    /// The size of the executable that runs it.
    pub fn size(&self) -> Result<f64> {
        Ok(fs::metadata(&self.invocation[0])?.len() as f64)
    }
}

impl Workshop {
    pub fn new(arguments: &Arguments) -> Result<Self> {
        let peers = path::absolute(arguments.peers.clone().unwrap_or_else(|| repository(".peers")))?;
        if !["node", "benchmark-octane"].iter().all(|name| peers.join("node_modules").join(name).exists()) {
            eprintln!("installing {} into {}", PACKAGES.join(" and "), peers.display());
            fs::create_dir_all(&peers)?;
            timed(Command::new("npm").arg("install").arg("--prefix").arg(&peers).args(PACKAGES))?;
        }
        let jsmelt = match &arguments.jsmelt {
            Some(path) => path::absolute(path)?,
            None => {
                eprintln!("building jsmelt");
                timed(cargo(&repository("")).args([
                    "build",
                    "--release",
                    "-p",
                    "jsmelt-cli",
                    "--target-dir=target",
                ]))?;
                repository("target/release/jsmelt")
            }
        };
        let workshop =
            Workshop { jsmelt, peers, cache: path::absolute(cache_folder())?, scratch: tempfile::tempdir()? };
        // So that no build time includes the runtime's.
        for script in ["", "eval(process.title)", "eval(print())", "process.title", "new URL(process.title)"]
        {
            workshop.compile("warm", script, &["--debug"])?;
        }
        Ok(workshop)
    }

    pub fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    pub fn peers(&self) -> &Path {
        &self.peers
    }

    pub fn node(&self) -> PathBuf {
        self.peers.join("node_modules/node/bin/node")
    }

    pub fn octane_file(&self, name: &str) -> Result<String> {
        let path = self.peers.join("node_modules/benchmark-octane/lib/octane").join(name);
        Ok(fs::read_to_string(&path).map_err(|cause| format!("{}: {cause}", path.display()))?)
    }

    /// Builds a program of `tests/peers` and returns its path.
    pub fn peer(&self, name: &str) -> Result<PathBuf> {
        let target = self.peers.join("target");
        let arguments = ["build", "--release", "-p", name, "--target-dir"];
        timed(cargo(&repository("tests/peers")).args(arguments).arg(&target))?;
        Ok(target.join("release").join(name))
    }

    pub fn ready(&self, engine: Engine, name: &str, script: &str) -> Result<Ready> {
        let node = self.node().into_os_string();
        let mut invocation = match engine {
            Engine::Jsmelt => return self.compile(name, script, &["--input-type=script"]),
            Engine::Profiled => {
                return self.build_profiled(
                    name,
                    &self.fresh_file(name, script)?,
                    &["--input-type=script"],
                    &[],
                );
            }
            Engine::Node => vec![node, "-e".into(), NODE_LOADER.into()],
            Engine::Jitless => vec![node, "--jitless".into(), "-e".into(), NODE_LOADER.into()],
            Engine::Quickjs => vec![self.peer("quickjs")?.into()],
        };
        let file = self.scratch(&format!("{name}.js"));
        fs::write(&file, script)?;
        invocation.push(file.into());
        Ok(Ready { invocation, build: None })
    }

    /// The file's name reaches the emitted Rust, so a new name keeps the cache from answering.
    fn fresh_file(&self, name: &str, script: &str) -> Result<PathBuf> {
        let file = self.scratch(&format!("{name}-{}.js", SystemTime::UNIX_EPOCH.elapsed()?.as_millis()));
        fs::write(&file, script)?;
        Ok(file)
    }

    pub fn compile(&self, name: &str, script: &str, flags: &[&str]) -> Result<Ready> {
        self.build(name, &self.fresh_file(name, script)?, flags)
    }

    pub fn build(&self, name: &str, file: &Path, flags: &[&str]) -> Result<Ready> {
        let (output, mut cache) = (self.scratch(name), OsString::from("JSMELT_CACHE_DIR="));
        cache.push(&self.cache);
        let mut invocation =
            vec!["env".into(), cache, self.jsmelt.clone().into(), "build".into(), file.into()];
        invocation.extend(flags.iter().map(OsString::from).chain(["-o".into(), output.clone().into()]));
        Ok(Ready { build: Some(with_memory(&invocation)?), invocation: vec![output.into()] })
    }

    /// Builds with the profile of one run, which gets the `training` arguments.
    pub fn build_profiled(
        &self,
        name: &str,
        file: &Path,
        flags: &[&str],
        training: &[&str],
    ) -> Result<Ready> {
        let (name, profile) =
            (format!("{name}-profiled"), self.scratch(&format!("{name}.profile")).display().to_string());
        let recorder = self.build(&name, file, &[flags, &["--debug", "--record", &profile]].concat())?;
        timed(Command::new(&recorder.invocation[0]).args(training))?;
        self.build(&name, file, &[flags, &["--profile", &profile]].concat())
    }
}

pub fn cargo(folder: &Path) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(folder);
    command
}
