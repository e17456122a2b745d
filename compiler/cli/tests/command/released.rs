//! Every command, flag and variable of the last release still does what it did.

#![cfg(unix)]

use std::fs;
use std::path::Path;

use crate::Project;

#[test]
fn the_released_command_lines_still_work() {
    let (released, project) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/released"), Project::with(&[]));
    for file in fs::read_dir(released.join("js")).unwrap().flatten() {
        fs::copy(file.path(), project.0.path().join(file.file_name())).unwrap();
    }
    let transcript = fs::read_to_string(released.join("commands.txt")).unwrap();
    let steps: Vec<_> = transcript.trim_end().split("\n$ ").skip(1).collect();
    assert!(!steps.is_empty());
    for step in steps {
        let mut lines = step.lines();
        let (result, expected) = (project.shell(lines.next().unwrap()), Vec::from_iter(lines));
        assert!(result.status == Some(0) && result.stdout.lines().eq(expected), "{step}\n{result:?}");
    }
}
