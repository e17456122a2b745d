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
    Ok(Outcome { end, stdout: read(stdout)?, stderr: read(stderr)? })
}

fn read(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(OUTPUT_LIMIT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
