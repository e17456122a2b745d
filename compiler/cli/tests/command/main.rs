//! Runs the `jsmelt` command as its users do.

mod cargo;
mod faults;
mod files;
mod honesty;
mod kinds;
mod limits;
mod manual;
mod memory;
mod output;
mod released;
mod resolution;
mod shipping;
mod terminal;
mod usage;

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs};

use jsmelt_cli::Cache;
use tempfile::TempDir;

/// A folder of scripts to run the command in.
struct Project(TempDir);

#[derive(Debug)]
struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

fn shared_cache() -> PathBuf {
    Cache::chosen_folder().unwrap_or_else(|| env!("CARGO_TARGET_TMPDIR").into())
}

fn outcome(command: &mut Command) -> Outcome {
    let output = command.stdin(Stdio::null()).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { status: output.status.code(), stdout, stderr }
}

impl Outcome {
    #[track_caller]
    fn prints(&self, expected: &str) {
        assert_eq!((self.status, &*self.stdout), (Some(0), expected), "{}", self.stderr);
    }

    #[track_caller]
    fn fails(&self, status: i32, mentions: &[&str]) {
        assert!(
            self.status == Some(status) && mentions.iter().all(|text| self.stderr.contains(text)),
            "{self:?}"
        );
    }
}

impl Project {
    fn with(files: &[(&str, &str)]) -> Project {
        let project = Project(tempfile::tempdir().unwrap());
        for (name, text) in files {
            fs::create_dir_all(project.path(name).parent().unwrap()).unwrap();
            fs::write(project.path(name), text).unwrap();
        }
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_jsmelt"));
        command.args(line.split_whitespace()).current_dir(&self.0).env("JSMELT_CACHE_DIR", shared_cache());
        command
    }

    fn jsmelt(&self, line: &str) -> Outcome {
        outcome(&mut self.command(line))
    }

    /// Runs a line in the shell, where `jsmelt` is the command under test.
    fn shell(&self, line: &str) -> Outcome {
        let folder = PathBuf::from(env!("CARGO_BIN_EXE_jsmelt")).with_file_name("");
        let path = format!("{}:{}", folder.display(), env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        outcome(
            shell
                .args(["-c", line])
                .current_dir(&self.0)
                .env("PATH", path)
                .env("JSMELT_CACHE_DIR", shared_cache()),
        )
    }

    /// Runs a line that builds, deletes the source, and gives a folder that has only the executable, as `bin/tool`.
    #[track_caller]
    fn ship(&self, line: &str) -> (Project, Outcome) {
        let elsewhere = Project::with(&[("bin/tool", "")]);
        let built = self.shell(&format!("{line} --debug -o {}", elsewhere.path("bin/tool").display()));
        built.prints("");
        fs::remove_dir_all(&self.0).unwrap();
        (elsewhere, built)
    }

    fn execute(&self, name: &str) -> Outcome {
        outcome(Command::new(self.path(name)).env_clear())
    }
}
