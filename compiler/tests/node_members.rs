//! Which members of Node's modules a program links.

use jsmelt_compiler::{Input, Options, compile_program};
use jsmelt_front::InputType;
use jsmelt_ir::Source;

/// The parts of the runtime, in an unoptimised build, and the scripts of Node's modules.
fn linked(text: &str, input_type: InputType) -> Vec<String> {
    let options = jsmelt_front::Options { input_type, ..Default::default() };
    let input = Input { source: Source::new("main.js", text), options };
    let compiled =
        compile_program(&[input], &Options { optimize: false, split_packages: true, ..Options::default() });
    let compiled = compiled.unwrap();
    let parts = compiled.parts.iter().map(|part| (*part).to_owned());
    parts.chain(compiled.packages.into_iter().map(|package| package.name)).collect()
}

fn has_all_of_fs(text: &str, input_type: InputType) -> bool {
    linked(text, input_type).iter().any(|name| name == "node:internal/fs/links")
}

#[test]
fn reading_a_file_links_no_more_than_that() {
    let text = "const fs = require('fs'); for (let i = 2; i < 4; i++) console.log(fs.readFileSync(process.argv[i]));";
    let mut parts = linked(text, InputType::CommonJs);
    parts.retain(|name| !name.starts_with("node:"));
    assert_eq!(parts, ["NODE", "NODE_PROCESS", "NODE_READING"]);
}

#[test]
fn a_module_that_is_only_asked_by_name_stays_partial() {
    for (text, input_type) in [
        ("const { readFileSync: read } = require('node:fs'); read(0);", InputType::CommonJs),
        ("require('fs').constants; typeof require('fs');", InputType::CommonJs),
        (
            "import fs from 'fs'; import * as all from 'node:fs'; fs.constants; all.constants;",
            InputType::Module,
        ),
        ("import { readFile } from 'node:fs/promises'; await readFile('a');", InputType::Module),
    ] {
        assert!(!has_all_of_fs(text, input_type), "{text}");
    }
}

#[test]
fn a_module_that_gets_loose_is_whole() {
    for text in [
        "const fs = require('fs'); fs[process.argv[2]]();",
        "const fs = require('fs'); const other = fs; other[process.argv[2]]();",
        "const { constants, ...rest } = require('fs');",
        "const { [process.argv[2]]: member } = require('fs');",
        "module.exports = require('fs');",
        "console.log(require('fs').promises);",
        "const fs = require('fs'); ({ fs });",
        "const fs = require('fs'); fs.constants; console.log(require(`f${'s'}`));",
        "const fs = require('fs'); eval('fs[process.argv[2]]');",
        "import('fs').then(console.log);",
    ] {
        assert!(has_all_of_fs(text, InputType::CommonJs), "{text}");
    }
    for text in [
        "export * from 'fs';",
        "import fs from 'fs'; export { fs };",
        "import fs from 'fs'; export default fs;",
        "import * as fs from 'fs'; console.log(fs.default);",
        "import { promises } from 'fs'; console.log(promises);",
        "import promises from 'fs/promises'; console.log(promises);",
    ] {
        assert!(has_all_of_fs(text, InputType::Module), "{text}");
    }
}

#[test]
fn the_same_goes_for_the_global_process() {
    let has_signals = |text| linked(text, InputType::CommonJs).iter().any(|name| name == "NODE_SIGNALS");
    assert!(!has_signals("typeof process; process.argv; const { pid } = process;"));
    assert!(
        ["console.log(process);", "console.log(globalThis.process);", "process.kill;"]
            .into_iter()
            .all(has_signals)
    );
}

#[test]
fn a_setting_that_is_only_assigned_is_linked() {
    let has = |text, wanted| linked(text, InputType::CommonJs).iter().any(|name| name == wanted);
    assert!(!has("process.argv; new Error();", "CALL_SITES"));
    assert!(has("Error.stackTraceLimit = 0;", "CALL_SITES"));
    assert!(has("Object.assign(Error, { stackTraceLimit: 0 });", "CALL_SITES"));
    assert!(!has("process.argv;", "node:internal/process/exit"));
    assert!(has("process.exitCode = 1;", "node:internal/process/exit"));
}
