//! Holds the samples in the manual to the product.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use crate::Project;

/// The files that are compiled and run by other tests, from which every Rust sample is quoted.
const RUST_SOURCES: [&str; 7] = [
    "runtime/tests/embedding/manual.rs",
    "runtime/tests/embedding/futures.rs",
    "examples/build-script/build.rs",
    "examples/build-script/src/main.rs",
    "examples/included/src/main.rs",
    "examples/plugins/src/main.rs",
    "examples/rules/src/main.rs",
];

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap()
}

/// The page and text of each sample in this language.
fn samples(language: &str) -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut found = Vec::new();
    for page in docs.chain([repository().join("README.md")]).filter(|it| it.extension().unwrap() == "md") {
        let text = fs::read_to_string(&page).unwrap();
        let blocks = text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
        found.extend(
            blocks.filter(|block| block.0 == language).map(|block| (page.clone(), block.1.to_owned())),
        );
    }
    assert!(!found.is_empty());
    found
}

#[test]
fn every_jsmelt_command_succeeds() {
    let project =
        Project::with(&[("app.js", "console.log(process.argv.length)"), ("tool.mjs", "import 'marked'")]);
    for folder in ["node_modules/marked", "node_modules/dayjs/locale", "plugins"] {
        fs::create_dir_all(project.path(folder)).unwrap();
    }
    for file in ["node_modules/marked/index.js", "plugins/extra.js"] {
        fs::write(project.path(file), "").unwrap();
    }
    for folder in ["docs", "examples"] {
        symlink(repository().join(folder), project.path(folder)).unwrap();
    }
    for (page, text) in samples("sh") {
        for line in text.lines().filter(|line| line.starts_with("jsmelt ") || line.contains("| jsmelt ")) {
            let result = project.shell(line);
            assert_eq!(result.status, Some(0), "{}: {line}: {result:?}", page.display());
        }
    }
}

/// A line that prints says what, in a comment.
#[test]
fn every_script_prints_what_it_says() {
    for (page, text) in samples("js") {
        let topic = page.file_stem().unwrap().to_str().unwrap();
        let dialect = if ["sjs", "smalljs", "banana"].contains(&topic) { topic } else { "js" };
        let expected: String =
            text.lines().filter_map(|line| Some(line.split_once("// ")?.1.to_owned() + " ")).collect();
        let result =
            Project::with(&[("app.js", &text)]).jsmelt(&format!("run --debug --dialect {dialect} app.js"));
        assert_eq!(
            (result.status, result.stdout.replace('\n', " ")),
            (Some(0), expected),
            "{topic}: {result:?}"
        );
    }
}

#[test]
fn every_rust_sample_is_quoted_from_tested_code() {
    let bare = |text: &str| {
        String::from_iter(text.lines().flat_map(|line| line.split(" // ").next().unwrap().split_whitespace()))
    };
    let sources = RUST_SOURCES.map(|path| bare(&fs::read_to_string(repository().join(path)).unwrap()));
    for (page, text) in samples("rust") {
        assert!(sources.iter().any(|source| source.contains(&bare(&text))), "{}: {text}", page.display());
    }
}

#[test]
fn the_page_on_shipping_works_as_written() {
    let project = Project::with(&[]);
    symlink(repository().join("examples"), project.path("examples")).unwrap();
    let (_, commands) = samples("sh").into_iter().find(|(page, _)| page.ends_with("shipping.md")).unwrap();
    let result = project.shell(&format!("set -e\n{commands}"));
    result.prints(&format!("{}\n", commands.rsplit_once("# ").unwrap().1.trim()));
    let (_, listing) = samples("text").into_iter().find(|(page, _)| page.ends_with("shipping.md")).unwrap();
    assert!(result.stderr.contains(&listing), "{result:?}");
}
