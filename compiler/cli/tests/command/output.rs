//! What a program prints arrives, and what it cannot do is said.

#![cfg(unix)]

use std::io::Read;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::Command;
use std::time::Duration;

use crate::{Project, outcome};

const MEGABYTES: usize = 100;

#[test]
fn a_slow_non_blocking_reader_gets_everything() {
    let script = format!(
        "const fs = require('node:fs');
         for (let i = 0; i < {MEGABYTES}; i++) {{
           const line = String(i % 10).repeat((1 << 20) - 1);
           if (i % 3 === 0) console.log(line);
           else if (i % 3 === 1) process.stdout.write(line + '\\n');
           else fs.writeFileSync(1, line + '\\n');
         }}
         process.exit(0);"
    );
    let project = Project::with(&[("app.cjs", &script)]);
    project.jsmelt("build --debug app.cjs").prints("");
    // Node's own pipes to a child are such pairs too.
    let (mut reader, writer) = UnixStream::pair().unwrap();
    writer.set_nonblocking(true).unwrap();
    let mut child = Command::new(project.path("app")).stdout(OwnedFd::from(writer)).spawn().unwrap();
    let mut line = vec![0; 1 << 20];
    for index in 0..MEGABYTES {
        std::thread::sleep(Duration::from_millis(5));
        reader.read_exact(&mut line).unwrap();
        let expected = [vec![b'0' + (index % 10) as u8; line.len() - 1], vec![b'\n']].concat();
        assert!(line == expected, "line {index} differs");
    }
    assert_eq!((reader.read(&mut line).unwrap(), child.wait().unwrap().code()), (0, Some(0)));
}

#[test]
fn output_is_there_when_the_program_is_killed() {
    let project = Project::with(&[("app.js", "console.log('started'); for (;;);")]);
    project.jsmelt("build --debug app.js").prints("");
    let wait = "for i in $(seq 600); do [ -s log ] && break; sleep 0.1; done";
    project.shell(&format!("./app > log & {wait}; kill -KILL $!; cat log")).prints("started\n");
}

#[test]
fn a_time_zone_that_cannot_be_found_is_reported() {
    let project = Project::with(&[("app.js", "console.log(new Date(0).getHours(), new Date(1).getHours())")]);
    project.jsmelt("build --debug app.js").prints("");
    let run = |zone| {
        let result = outcome(Command::new(project.path("app")).env("TZ", zone));
        (result.stdout, result.stderr.lines().filter(|line| line.contains(zone)).count())
    };
    assert_eq!(run("Asia/Tokyo"), ("9 9\n".into(), 0));
    assert_eq!(run(":Asia/Tokyo"), ("9 9\n".into(), 0));
    assert_eq!(run("JST-9"), ("9 9\n".into(), 0));
    assert_eq!(run("Etc/UTC"), ("0 0\n".into(), 0));
    assert_eq!(run(""), ("0 0\n".into(), 0));
    assert_eq!(run("Asia/Nowhere"), ("0 0\n".into(), 1));
}
