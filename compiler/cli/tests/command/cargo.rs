//! The user's settings for Cargo, and Cargo's own choice of layout.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::{Project, outcome};

/// One test, since each of these needs a runtime of its own.
#[test]
fn a_build_follows_the_configured_linker_the_encoded_flags_and_the_new_layout() {
    let project = Project::with(&[
        ("app.js", "console.log(new Date(0).toISOString())"),
        ("linker", "#!/bin/sh\nprintf '%s\\n' \"$@\" >> \"$0.log\"\nexec cc \"$@\"\n"),
    ]);
    fs::set_permissions(project.path("linker"), fs::Permissions::from_mode(0o755)).unwrap();
    fs::create_dir(project.path(".cargo")).unwrap();
    let config = "[target.'cfg(unix)']\nlinker = './linker'\n[profile.release.package.'*']\nopt-level = 0\n";
    fs::write(project.path(".cargo/config.toml"), config).unwrap();

    let mut build = project.command("build --debug app.js");
    build.envs([
        ("JSMELT_CACHE_DIR", "cache"),
        ("JSMELT_RUNTIME_OPT_LEVEL", "0"),
        ("RUSTC_BOOTSTRAP", "1"),
        ("CARGO_UNSTABLE_BUILD_DIR_NEW_LAYOUT", "true"),
        ("CARGO_ENCODED_RUSTFLAGS", "-C\x1flink-arg=-L/a folder"),
        ("RUSTFLAGS", "--not-a-flag"),
    ]);
    outcome(&mut build).prints("");
    project.execute("app").prints("1970-01-01T00:00:00.000Z\n");

    let linked = project.read("linker.log");
    let core = linked.lines().find(|line| line.contains("libjsmelt_core-")).expect("our linker made it");
    assert!(!core.contains("/deps/"), "the layout is the old one: {core}");
    assert!(linked.lines().any(|line| line == "-L/a folder"));
}
