//! Builds that race, are killed, or run out of disk.

#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::{fs, thread};

use crate::{Project, outcome, shared_cache};

#[test]
fn parallel_builds_share_the_cache() {
    let project = &Project::with(&[]);
    let text = format!("{:?}", project.0.path().file_name().unwrap());
    fs::write(project.path("app.js"), format!("console.log({text}.length > 0)")).unwrap();
    thread::scope(|scope| {
        (0..4).for_each(|_| drop(scope.spawn(|| project.jsmelt("run app.js").prints("true\n"))))
    });
}

#[test]
fn a_damaged_cache_entry_is_built_again() {
    let project = Project::with(&[("damaged.js", "console.log('whole')")]);
    project.jsmelt("build damaged.js").prints("");
    let built = fs::read(project.path("damaged")).unwrap();
    let entries = fs::read_dir(shared_cache().join("jsmelt-builds/programs")).unwrap().flatten();
    let mut programs = entries.map(|entry| entry.path().join("program"));
    let cached = programs.find(|path| fs::read(path).is_ok_and(|content| content == built)).unwrap();
    fs::write(cached, &built[..1000]).unwrap();
    project.jsmelt("run damaged.js").prints("whole\n");
}

#[test]
fn the_rustc_wrapper_is_used_and_its_failure_spares_the_old_output() {
    let project = Project::with(&[("warm.js", ""), ("app.js", "console.log('never built')"), ("app", "old")]);
    project.jsmelt("build warm.js").prints("");
    fs::write(project.path("wrapper"), "#!/bin/sh\necho \"refused $1\" >&2\nexit 1\n").unwrap();
    fs::set_permissions(project.path("wrapper"), fs::Permissions::from_mode(0o755)).unwrap();
    outcome(project.command("build app.js").env("RUSTC_WRAPPER", "./wrapper"))
        .fails(1, &["refused", "rustc"]);
    assert_eq!(project.read("app"), "old");
}

#[test]
fn clean_empties_a_cache_that_only_its_user_can_enter() {
    let project = Project::with(&[("notes.txt", "mine")]);
    fs::create_dir_all(project.path("jsmelt-builds/programs/stale")).unwrap();
    outcome(project.command("clean").env("JSMELT_CACHE_DIR", ".")).prints("");
    assert!(!project.path("jsmelt-builds/programs/stale").exists());
    assert_eq!(fs::metadata(project.path("jsmelt-builds")).unwrap().permissions().mode() & 0o777, 0o700);
    assert_eq!(project.read("notes.txt"), "mine");
}

/// A script that no earlier run has left in the cache, and an old output.
fn new_script() -> Project {
    let project = Project::with(&[("warm.js", ""), ("app", "old")]);
    fs::write(project.path("app.js"), format!("console.log({:?} && 'new')", project.0.path())).unwrap();
    project.jsmelt("build warm.js").prints("");
    project
}

#[test]
fn a_killed_build_spares_the_old_output_and_the_next_build() {
    let project = new_script();
    // In rustc's place, this leaves half an executable and kills the build that called it.
    fs::write(project.path("wrapper"), "#!/bin/sh\necho half > program\nkill -9 $PPID\n").unwrap();
    fs::set_permissions(project.path("wrapper"), fs::Permissions::from_mode(0o755)).unwrap();
    assert_eq!(outcome(project.command("build app.js").env("RUSTC_WRAPPER", "./wrapper")).status, None);
    assert_eq!(project.read("app"), "old");
    project.jsmelt("build app.js").prints("");
    project.execute("app").prints("new\n");
}

#[test]
fn a_full_disk_spares_the_old_output_and_the_next_build() {
    let project = new_script();
    let cramped = || project.shell("trap '' XFSZ; ulimit -f 200; jsmelt build app.js");
    cramped().fails(1, &["could not compile"]);
    project.jsmelt("run app.js").prints("new\n");
    cramped().fails(1, &["cannot write app"]);
    assert_eq!(project.read("app"), "old");
    assert_eq!(fs::read_dir(&project.0).unwrap().count(), 4, "a partial file is left");
}
