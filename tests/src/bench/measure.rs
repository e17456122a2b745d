//! Times commands and reads their peak memory.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::Result;

/// GNU time. A child started from here would inherit this process's own peak, so a small program
/// must stand between.
const TIME: &str = "/usr/bin/time";

/// A program and its arguments.
pub type Invocation = Vec<OsString>;

pub struct Run {
    pub stdout: String,
    pub time: Duration,
    peak_kilobytes: Option<f64>,
}

impl Run {
    pub fn peak_memory(&self) -> String {
        self.peak_bytes().map_or_else(|| "needs GNU time".to_string(), megabytes)
    }

    pub fn peak_bytes(&self) -> Option<f64> {
        self.peak_kilobytes.map(|peak| peak * 1024.0)
    }
}

/// Runs a command that must succeed.
pub fn timed(command: &mut Command) -> Result<Run> {
    let start = Instant::now();
    let output = command.stdin(Stdio::null()).output().map_err(|cause| format!("{command:?}: {cause}"))?;
    let time = start.elapsed();
    let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    if !output.status.success() {
        return Err(format!("{command:?} failed ({})\n{stdout}{stderr}", output.status).into());
    }
    let peak_kilobytes = stderr.lines().last().and_then(|line| line.strip_prefix("peak ")?.parse().ok());
    Ok(Run { stdout: stdout.into_owned(), time, peak_kilobytes })
}

pub fn with_memory(invocation: &Invocation) -> Result<Run> {
    if cfg!(target_os = "linux") && Path::new(TIME).exists() {
        return timed(Command::new(TIME).args(["-f", "peak %M"]).args(invocation));
    }
    once(invocation)
}

pub fn once(invocation: &Invocation) -> Result<Run> {
    timed(Command::new(&invocation[0]).args(&invocation[1..]))
}

/// The median time of each invocation. They take turns, so a busy moment weighs on all alike.
pub fn medians(invocations: &[Invocation], rounds: usize) -> Result<Vec<Duration>> {
    let mut times = vec![Vec::new(); invocations.len()];
    for _ in 0..rounds {
        for (invocation, times) in invocations.iter().zip(&mut times) {
            times.push(once(invocation)?.time);
        }
    }
    Ok(times.into_iter().map(|mut times| *times.select_nth_unstable(rounds / 2).1).collect())
}

pub fn megabytes(bytes: f64) -> String {
    format!("{:.2} MB", bytes / 1e6)
}

pub fn seconds(time: Duration) -> String {
    format!("{:.2} s", time.as_secs_f64())
}
