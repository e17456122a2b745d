//! Every public item of `jsmelt-compiler` and `jsmelt-cli`, and the recorded profile.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{fs, io};

use jsmelt_cli::{Builder, Cache, Executable, IoContext, Program, Toolchain, platform};
use jsmelt_compiler::{
    Build, BuildError, Compiled, Dialect, Eval, Generated, Input, Options, Package, Profile, ProfileError,
    Report, Specialize, check, compile_module, compile_program, compile_to_ir, graph, link, node, print_ir,
};
use jsmelt_front::{InputType, Severity, detect_input_type, read_source};
use jsmelt_ir::Source;

fn input(source: Source, input_type: InputType) -> Input {
    let options = jsmelt_front::Options {
        dialect: Dialect::Js,
        input_type,
        completion_value: false,
        block_parameters: None,
        is_interactive: false,
        include: Vec::new(),
        imports_are_modules: false,
    };
    Input { source, options }
}

fn script(text: &str) -> Input {
    input(Source::new("a.js", text), InputType::Script)
}

#[test]
fn the_recorded_profile_opens_and_steers_the_optimiser() {
    let explain = |profile| {
        let input = input(read_source("js/shapes.js").unwrap(), InputType::Script);
        compile_program(&[input], &Options { profile, ..Options::default() }).unwrap().explanation
    };
    let guessed = explain(None);
    let recorded = explain(Some(Profile::parse(&fs::read_to_string("js/shapes.profile").unwrap()).unwrap()));
    assert!(guessed.contains("neverCalled"), "{guessed}");
    assert!(recorded.contains("measure") && !recorded.contains("neverCalled"), "{recorded}");
    let error: ProfileError = Profile::parse("").unwrap_err();
    assert!((&error as &dyn std::error::Error).to_string().starts_with("line 1"));
}

#[test]
fn a_build_script() {
    let Generated { rust, files, warnings, .. } =
        Build::new().file("js/first.js").clone().generate().unwrap();
    assert!(rust.contains("pub fn load") && warnings.is_empty());
    assert_eq!(files, [PathBuf::from("js/first.js")]);
    let error: BuildError = Build::new().translate("broken.js", "let let").unwrap_err();
    assert!(error.messages()[0].contains("broken.js:1") && format!("{error}") == format!("{error:?}"));
    let dialects = [Dialect::Js, Dialect::Sjs, Dialect::SmallJs, Dialect::Banana];
    assert_eq!(Dialect::NAMES.map(|name| name.parse::<Dialect>().ok()), dialects.map(Some));
    assert_eq!(Dialect::default().to_string(), "js");
}

#[test]
fn compiling() {
    let everything = Specialize::Everything { failure_seed: Some(1) };
    for (eval, specialize) in
        [(Eval::Auto, Specialize::Hot), (Eval::Always, everything), (Eval::Never, Specialize::Nothing)]
    {
        let options = Options {
            optimize: true,
            interruptible: true,
            link_all: false,
            eval,
            specialize,
            record: None,
            profile: None,
            split_packages: false,
            runtime_path: "::renamed".to_owned(),
        };
        let Compiled { rust, warnings, parts, explanation: _, packages, files } =
            compile_module(&script("new Date()"), &options).unwrap();
        assert!(rust.contains("SCRIPT") && rust.contains("::renamed::") && parts.contains(&"DATE"));
        assert!(warnings.is_empty() && packages.is_empty() && files.is_empty());
        assert_eq!(
            print_ir(&script("1"), &options).unwrap(),
            compile_to_ir(&[script("1")], &options).unwrap().rust
        );
    }
    let Report { source, diagnostic } = check(&script("(")).unwrap_err().remove(0);
    assert!(diagnostic.severity == Severity::Error && diagnostic.render(&source, false).contains("a.js:1"));
}

#[test]
fn modules_and_packages() {
    let source = read_source("js/system.mjs").unwrap();
    let input = input(source.clone(), detect_input_type("js/system.mjs", &source));
    let graph::Graph { mut units, files, warnings, evaluates_source } = graph::load(&input).unwrap();
    assert!(files.is_empty() && warnings.is_empty() && evaluates_source.is_none());
    assert_eq!(node::globals(&units).unwrap().name, node::GLOBALS_MODULE);
    assert_eq!(node::builtin("path").unwrap().name, "node:path");
    let count = units.len();
    units.extend(units.iter().find(|unit| unit.source.name == "node:path").cloned());
    graph::drop_repeated_builtins(&mut units);
    assert_eq!(units.len(), count);
    let demands = link::Demands { print: true, interpreter: false, everything: false };
    assert!(link::needed_parts(&units, demands).contains(&"PRINT"));

    let options = Options { optimize: false, split_packages: true, ..Options::default() };
    let compiled = compile_program(&[input], &options).unwrap();
    let path: &Package = compiled.packages.iter().find(|package| package.name == "node:path").unwrap();
    assert!(path.rust().contains("SCRIPTS") && !path.identity().is_empty());
    assert!(compiled.rust.contains(&Package::crate_name(0)));
}

#[test]
fn building_an_executable() -> jsmelt_cli::Result<()> {
    // These two would use the user's own cache, and replace this process.
    let _: fn() -> jsmelt_cli::Result<Cache> = Cache::open;
    let _: fn(&mut Command, &Path) -> io::Result<ExitCode> = platform::hand_over;
    let cache = Cache::open_at(&Cache::chosen_folder().unwrap_or(env!("CARGO_TARGET_TMPDIR").into()))?;
    let suffix = Toolchain::find(&cache, None)?.executable_suffix();
    let builder = Builder::new(cache, None)?;
    assert_eq!(builder.toolchain().executable_suffix(), suffix);

    let (compiled, folder) =
        (compile_program(&[script("print(42)")], &Options::default()).unwrap(), tempfile::tempdir().unwrap());
    let program =
        Program { name: "a.js", rust: &compiled.rust, parts: &compiled.parts, packages: &compiled.packages };
    let copy = folder.path().join("copy");
    for profile in [jsmelt_cli::Profile::Optimized, jsmelt_cli::Profile::Debug] {
        let executable: Executable = builder.build(&program, profile)?;
        assert_eq!(
            Command::new(executable.path()).output().cannot("run", executable.path())?.stdout,
            b"42\n"
        );
        jsmelt_cli::copy_atomically(executable.path(), &copy)?;
        assert!(!platform::is_same_file(executable.path(), &copy));
    }
    jsmelt_cli::write_crate(&folder.path().join("crate"), &program)?;
    jsmelt_cli::write_atomically(&copy, b"text")?;
    let unused = Cache::open_at(folder.path())?;
    assert!(unused.root().starts_with(folder.path()) && unused.clean()? == 0);
    assert_eq!(jsmelt_cli::parallel_map(&[1, 2], jsmelt_cli::cores(), |n| n * 2), [2, 4]);
    assert_eq!(jsmelt_cli::Error::new("text").to_string(), "text");
    Ok(())
}
