//! Runs a program that may hang, crash or print without end.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

const OUTPUT_LIMIT: u64 = 64 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End {
    Status(i32),
    /// Killed by a signal.
    Crashed(String),
    /// Stopped for taking too long or printing too much.
    TimedOut,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub end: End,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(command: &mut Command, limit: Duration) -> io::Result<Outcome> {
    run_with_id(command, limit).map(|(outcome, _)| outcome)
}

/// The same, and then ends whatever the program has started and left in its process group.
#[cfg(unix)]
pub fn run_as_group(command: &mut Command, limit: Duration) -> io::Result<Outcome> {
    let (outcome, group) = run_with_id(std::os::unix::process::CommandExt::process_group(command, 0), limit)?;
    Command::new("sh").args(["-c", "kill -s KILL -- -$0", &group.to_string()]).output().map(|_| outcome)
}

fn run_with_id(command: &mut Command, limit: Duration) -> io::Result<(Outcome, u32)> {
    // Files, unlike pipes, need no thread to drain them.
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    let mut child = command.stdout(stdout.try_clone()?).stderr(stderr.try_clone()?).spawn()?;
    let start = Instant::now();
    let end = loop {
        if let Some(status) = child.try_wait()? {
            break status.code().map_or_else(|| End::Crashed(status.to_string()), End::Status);
        }
        if start.elapsed() > limit || stdout.metadata()?.len() + stderr.metadata()?.len() > OUTPUT_LIMIT {
            child.kill()?;
            child.wait()?;
            break End::TimedOut;
        }
        thread::sleep((start.elapsed() / 4).clamp(Duration::from_micros(500), Duration::from_millis(50)));
    };
    Ok((Outcome { end, stdout: read(stdout)?, stderr: read(stderr)? }, child.id()))
}

fn read(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(OUTPUT_LIMIT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
