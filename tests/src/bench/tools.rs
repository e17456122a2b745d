//! Whole runs of the tools in `tests/packages`, which are built on real npm packages.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::engines::{Engine, Workshop};
use super::measure::{Invocation, medians, megabytes, once, seconds, timed, with_memory};
use super::{Arguments, geometric_mean, print_heading, print_row};
use crate::{Result, files_under, repository};

const START_UP_ROUNDS: usize = 31;
/// The command lines that packages ship, each with the arguments for a small job.
const SHIPPED: [(&str, &[&str]); 3] = [
    ("marked", &["--gfm", "-i", "node_modules/marked/README.md"]),
    ("js-yaml", &["package.json"]),
    ("semver", &["-r", "^1.2", "1.3.0", "2.0.0", "v1.2.9"]),
];

/// A folder with a `package.json`, an `inputs.cjs` and `tools`.
pub struct Project {
    title: &'static str,
    source: &'static str,
    /// Where it is installed, among the peers.
    installed: &'static str,
}

pub const TUNED: Project = Project { title: "Tools", source: "tests/packages", installed: "packages" };
/// Nothing may be tuned on these, so that they show what a new user gets.
pub const HELD_OUT: Project =
    Project { title: "Held-out tools", source: "tests/packages/held-out", installed: "held-out" };

impl Project {
    /// Installs the packages, and makes their folder the current one.
    fn enter(&self, workshop: &Workshop) -> Result<()> {
        let folder = workshop.peers().join(self.installed);
        fs::create_dir_all(&folder)?;
        fs::copy(self.path("package.json"), folder.join("package.json"))?;
        timed(Command::new("npm").args(["install", "--ignore-scripts", "--prefix"]).arg(&folder))?;
        Ok(std::env::set_current_dir(folder)?)
    }

    fn path(&self, name: &str) -> PathBuf {
        repository(self.source).join(name)
    }
}

fn invocation(program: &[&Path], arguments: &[&str]) -> Invocation {
    program.iter().map(OsString::from).chain(arguments.iter().map(OsString::from)).collect()
}

pub fn shipped(workshop: &Workshop) -> Result<()> {
    TUNED.enter(workshop)?;
    print_heading("Shipped command lines", ["jsmelt", "Node", "× sooner", "size", "build time"]);
    for (name, arguments) in SHIPPED {
        let entry = fs::canonicalize(Path::new("node_modules/.bin").join(name))?;
        let built = workshop.build(name, &entry, &[])?;
        let pair = [
            invocation(&[built.invocation[0].as_ref()], arguments),
            invocation(&[&workshop.node(), &entry], arguments),
        ];
        if once(&pair[0])?.stdout != once(&pair[1])?.stdout {
            return Err(format!("{name} prints one thing compiled and another under Node").into());
        }
        let times = medians(&pair, START_UP_ROUNDS)?;
        let shown = times.iter().map(|time| format!("{:.1} ms", time.as_secs_f64() * 1e3));
        let ratio = format!("{:.1}", times[1].div_duration_f64(times[0]));
        print_row(
            name,
            shown.chain([
                ratio,
                megabytes(built.size()?),
                built.build_time().map(seconds).unwrap_or_default(),
            ]),
        );
    }
    rebuild(workshop)
}

/// Times a `--debug` build of a tool with many dependencies, before and after an edit of its entry.
fn rebuild(workshop: &Workshop) -> Result<()> {
    let dependencies = ["lodash/lodash.js", "acorn/dist/acorn.js"];
    let lines = dependencies
        .iter()
        .map(|path| Ok(fs::read_to_string(Path::new("node_modules").join(path))?.lines().count()));
    print_heading(&format!("{} lines of dependencies", lines.sum::<Result<usize>>()?), ["--debug build"]);
    for label in ["first build", "after an edit"] {
        let moment = std::time::UNIX_EPOCH.elapsed()?.as_millis();
        fs::write(
            "edited.cjs",
            format!("console.log(require('lodash').size(require('acorn').parse('{moment}', {{}})));"),
        )?;
        print_row(
            label,
            workshop.build("edited", Path::new("edited.cjs"), &["--debug"])?.build_time().map(seconds),
        );
    }
    Ok(())
}

/// Each tool on a large input. A profile is recorded on a smaller and different one.
pub fn throughput(workshop: &Workshop, arguments: &Arguments, project: &Project) -> Result<()> {
    project.enter(workshop)?;
    for share_and_seed in [["1", "0"], ["0.1", "1"]] {
        timed(Command::new(workshop.node()).arg(project.path("inputs.cjs")).args(share_and_seed))?;
    }
    let profiled = arguments.engines.contains(&Engine::Profiled).then_some(Engine::Profiled);
    let engines: Vec<Engine> = [Engine::Jsmelt].into_iter().chain(profiled).collect();
    let columns = engines.iter().flat_map(|engine| [engine.name(), "× Node", "memory", "build time"]);
    print_heading(project.title, ["Node", "memory"].into_iter().chain(columns));
    let mut speeds = vec![Vec::new(); engines.len()];
    for file in files_under(&project.path("tools")) {
        let (entry, name) = (PathBuf::from(&file), file.split('.').next().unwrap_or_default());
        if !arguments.selects(name) {
            continue;
        }
        fs::copy(project.path("tools").join(&file), &entry)?;
        let best = |program: &[&Path]| {
            let runs =
                (0..arguments.runs).map(|_| with_memory(&invocation(program, &[&format!("{name}.0.input")])));
            Result::Ok(
                runs.collect::<Result<Vec<_>>>()?
                    .into_iter()
                    .min_by_key(|run| run.time)
                    .expect("there is a run"),
            )
        };
        let reference = best(&[&workshop.node(), &entry])?;
        let mut cells = vec![seconds(reference.time), reference.peak_memory()];
        for (&engine, speeds) in engines.iter().zip(&mut speeds) {
            let built = match engine {
                Engine::Profiled => {
                    workshop.build_profiled(name, &entry, &[], &[&format!("{name}.1.input")])?
                }
                _ => workshop.build(name, &entry, &[])?,
            };
            let run = best(&[built.invocation[0].as_ref()])?;
            if run.stdout != reference.stdout {
                return Err(format!("{name} prints one thing compiled and another under Node").into());
            }
            let speed = reference.time.div_duration_f64(run.time);
            speeds.push(speed);
            cells.extend([
                seconds(run.time),
                format!("{speed:.2}"),
                run.peak_memory(),
                built.build_time().map(seconds).unwrap_or_default(),
            ]);
        }
        print_row(name, cells);
    }
    let means = speeds.iter().flat_map(|speeds| {
        [String::new(), format!("{:.2}", geometric_mean(speeds)), String::new(), String::new()]
    });
    print_row("geometric mean", [String::new(), String::new()].into_iter().chain(means));
    Ok(())
}
