//! Each TypeScript feature under each option that bears on it, against what the output of `tsc` printed under Node.
//!
//! A file in `typescript/` is a project. Its first line names the rows of `CHOICES` to cross, and after `-` the
//! choices to leave out. `//// name` starts a file. To record the results again, with TypeScript 5 for the
//! options that later releases dropped:
//! `JSMELT_RECORD_WITH=node TSC=tsc TSC5=tsc5 cargo test -p jsmelt-tests --test typescript record -- --ignored`.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use jsmelt_cli::Profile;
use jsmelt_compiler::{Input, Options, Packaging, compile_executable, graph};
use jsmelt_tests::batch::Batch;
use jsmelt_tests::process::{self, End};
use jsmelt_tests::{builder, cores, files_under, parallel_map, render, repository};

/// A row, the name of a choice in it, and its compiler options.
#[rustfmt::skip]
const CHOICES: &[(&str, &str, &str)] = &[
    ("module", "commonjs", r#""module": "commonjs""#),
    ("module", "node-cjs", r#""module": "nodenext""#),
    ("module", "node-esm", r#""module": "nodenext""#),
    ("module", "bundler-esm", r#""module": "esnext", "moduleResolution": "bundler""#),
    ("fields", "es2020", r#""target": "es2020""#),
    ("fields", "es2020-define", r#""target": "ES2020", "useDefineForClassFields": true"#),
    ("fields", "es2022", r#""target": "es2022""#),
    ("fields", "es2022-assign", r#""target": "es2022", "useDefineForClassFields": false"#),
    ("fields", "esnext", r#""target": "esnext""#),
    ("fields", "esnext-assign", r#""target": "ESNext", "useDefineForClassFields": false"#),
    ("verbatim", "elided", r#""verbatimModuleSyntax": false"#),
    ("verbatim", "verbatim", r#""verbatimModuleSyntax": true"#),
    ("interop", "interop", r#""esModuleInterop": true"#),
    ("interop", "no-interop", r#""esModuleInterop": false"#),
    ("json", "json", r#""resolveJsonModule": true"#),
    ("legacy", "legacy", r#""experimentalDecorators": true"#),
    ("legacy", "metadata", r#""experimentalDecorators": true, "emitDecoratorMetadata": true"#),
    ("strict", "strict", r#""strict": true"#),
    ("strict", "loose", r#""strict": false"#),
    ("jsx", "classic", r#""jsx": "react""#),
    ("jsx", "factory", r#""jsx": "react", "jsxFactory": "h", "jsxFragmentFactory": "Group""#),
    ("jsx", "automatic", r#""jsx": "react-jsx""#),
    ("jsx", "source", r#""jsx": "react-jsx", "jsxImportSource": "other""#),
    ("jsx", "development", r#""jsx": "react-jsxdev""#),
];

const RECORDED: &str = "tests/typescript/recorded.txt";

struct Case {
    /// The feature, then its choices.
    name: String,
    folder: PathBuf,
    entry: PathBuf,
}

fn write_project(folder: &Path, text: &str, choices: &[(&str, &str, &str)]) -> PathBuf {
    let kind =
        if choices.iter().any(|choice| choice.1.ends_with("-esm")) { r#""type": "module""# } else { "" };
    let options: String = choices.iter().map(|choice| format!("{}, ", choice.2)).collect();
    let config = format!(r#"{{ "compilerOptions": {{ {options}"types": [], "skipLibCheck": true }} }}"#);
    let own = [("package.json", &*format!("{{ {kind} }}")), ("tsconfig.json", &*config)]
        .map(|(name, text)| (name, text.to_owned()));
    let files: Vec<_> = text.split("\n//// ").skip(1).filter_map(|file| file.split_once('\n')).collect();
    for (name, text) in files.iter().map(|&(name, text)| (name, text.to_owned())).chain(own) {
        fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        fs::write(folder.join(name), text).unwrap();
    }
    folder.join(files[0].0)
}

fn write_cases(root: &Path) -> Vec<Case> {
    let mut cases = Vec::new();
    for file in files_under(&repository("tests/typescript")) {
        let Some(feature) = file.strip_suffix(".project") else { continue };
        let text = fs::read_to_string(repository("tests/typescript").join(&file)).unwrap();
        let header = text.lines().next().unwrap();
        let (rows, excluded) = header.split_once(" - ").unwrap_or((header, ""));
        let crossed = rows.split(' ').fold(vec![Vec::new()], |crossed, row| {
            let choices =
                CHOICES.iter().filter(|it| it.0 == row && !excluded.split(' ').any(|name| name == it.1));
            choices
                .flat_map(|&choice| crossed.iter().map(move |earlier| [earlier, &[choice][..]].concat()))
                .collect()
        });
        for choices in crossed {
            let name = choices.iter().fold(feature.to_owned(), |name, choice| format!("{name}+{}", choice.1));
            let folder = root.join(&name);
            cases.push(Case { entry: write_project(&folder, &text, &choices), name, folder });
        }
    }
    cases
}

#[test]
fn every_program_prints_what_tsc_and_node_do() {
    let (root, recorded) = (tempfile::tempdir().unwrap(), fs::read_to_string(repository(RECORDED)).unwrap());
    let outputs = recorded.split("//// ").filter_map(|part| part.split_once('\n'));
    let expected: HashMap<_, _> =
        outputs.flat_map(|(names, output)| names.split(' ').map(move |name| (name, output))).collect();
    let cases = write_cases(root.path());
    assert!(
        cases.len() >= 300 && cases.len() == expected.len(),
        "{} cases, {} recorded",
        cases.len(),
        expected.len()
    );

    let compiled = parallel_map(&cases, cores(), |case| {
        let source = jsmelt_front::read_source(&case.entry).unwrap();
        let options = jsmelt_front::Options {
            input_type: graph::input_type(&case.entry, &source),
            ..Default::default()
        };
        compile_executable(
            &[Input { source, options }],
            &Options { optimize: false, ..Options::default() },
            &Packaging::default(),
        )
    });
    // Many options make no difference to a feature, and each program is built once.
    let (mut batch, mut members) = (Batch::default(), HashMap::new());
    let mut add = |(compiled, _): (jsmelt_compiler::Compiled, _)| {
        *members.entry(compiled.rust.clone()).or_insert_with(|| batch.add(compiled))
    };
    let prepared: Vec<_> = compiled.into_iter().map(|compiled| compiled.map(&mut add)).collect();
    let built = batch.build(&builder().unwrap(), "the TypeScript programs", Profile::Debug).unwrap();

    let mut faults = Vec::new();
    for (case, prepared) in cases.iter().zip(prepared) {
        let printed = prepared.map_err(|reports| render(&reports)).map(|member| {
            let mut command = built.command(member).unwrap();
            let outcome =
                process::run(command.env("JSMELT_GC_STRESS", "1"), Duration::from_secs(60)).unwrap();
            if outcome.end == End::Status(0) { outcome.stdout } else { outcome.stdout + &outcome.stderr }
        });
        let (printed, expected) = (printed.unwrap_or_else(|refusal| refusal), expected[&*case.name]);
        if printed != expected {
            let same = printed.lines().zip(expected.lines()).take_while(|(a, b)| a == b).count();
            let [printed, expected] =
                [&printed, expected].map(|text| text.lines().nth(same).unwrap_or("the end"));
            faults.push(format!("{}:\n  expected {expected}\n  printed  {printed}", case.name));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs Node and TypeScript"]
fn record() {
    let root = tempfile::tempdir().unwrap();
    let cases = write_cases(root.path());
    let outputs = parallel_map(&cases, cores(), |case| {
        let tsc = env::var(if case.name.contains("no-interop") { "TSC5" } else { "TSC" }).unwrap();
        let complaints =
            Command::new(tsc).args(["--noCheck", "-p"]).arg(&case.folder).output().unwrap().stdout;
        let run = Command::new(env::var("JSMELT_RECORD_WITH").unwrap())
            .arg(case.entry.with_extension("js"))
            .output()
            .unwrap();
        assert!(
            run.status.success(),
            "{}: {}{}",
            case.name,
            String::from_utf8_lossy(&complaints),
            String::from_utf8_lossy(&run.stderr)
        );
        String::from_utf8(run.stdout).unwrap()
    });
    let mut names: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (case, output) in cases.iter().zip(&outputs) {
        names.entry((case.name.split('+').next(), output)).or_default().push(&*case.name);
    }
    let text: String =
        names.iter().map(|((_, output), names)| format!("//// {}\n{output}", names.join(" "))).collect();
    fs::write(repository(RECORDED), text).unwrap();
}
