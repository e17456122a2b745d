//! Every operator over every pair of awkward values, against results recorded from Node.
//!
//! `operators/recorded.txt` has a line per operator with a checksum per row of results. To record it
//! again: `JSMELT_RECORD_WITH=node cargo test -p jsmelt-tests --test operators record -- --ignored`.

use std::fmt::Write;
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use jsmelt_cli::{Profile, Program};
use jsmelt_compiler::{Options, compile_program};
use jsmelt_front::InputType;
use jsmelt_tests::process::{self, End};
use jsmelt_tests::{builder, checksum, input, render, repository};

const PRELUDE: &str = include_str!("../operators/prelude.js");

#[rustfmt::skip]
const VALUES: [&str; 40] = [
    "0", "(-0)", "1", "(-1)", "2", "0.5", "(-1.5)", "31", "32", "2147483647", "2147483648", "(-2147483648)",
    "4294967295", "9007199254740992", "1e21", "5e-324", "NaN", "Infinity", "(-Infinity)",
    "''", "' 1 '", "'0x10'", "'10'", "'-0'", "'length'", "'\\u0100'",
    "true", "false", "null", "undefined", "[]", "[2]", "({})", "named", "instance",
    "seven", "text", "fallback", "stubborn", "date",
];

#[rustfmt::skip]
const BINARY: [&str; 24] = [
    "+", "-", "*", "/", "%", "**", "&", "|", "^", "<<", ">>", ">>>", "<", "<=", ">", ">=",
    "==", "!=", "===", "!==", "in", "instanceof", "&&", "||",
];

/// `@` stands for the operand. The updates also show what they leave in the variable.
#[rustfmt::skip]
const UNARY: [&str; 12] = [
    "+@", "-@", "~@", "!@", "typeof @", "void @", "delete (0, @)", "(@ ? 1 : 2)",
    "(v = @, show(++v) + show(v))", "(v = @, show(--v) + show(v))",
    "(v = @, show(v++) + show(v))", "(v = @, show(v--) + show(v))",
];

fn guarded(expression: &str) -> String {
    format!("try {{ cell({expression}); }} catch (error) {{ thrown(error); }}\n")
}

/// Operands come out of an array, so the compiler knows nothing about them.
fn run_time_script() -> String {
    let mut script = format!("{PRELUDE}function values() {{ return [{}]; }}\n", VALUES.join(", "));
    for operator in BINARY {
        let cell = guarded(&format!("a {operator} b"));
        let row = format!("values().forEach(function (b) {{ {cell} }}); endRow({operator:?});");
        writeln!(script, "values().forEach(function (a) {{ {row} }});").unwrap();
    }
    for form in UNARY {
        let cell = guarded(&form.replace('@', "a"));
        writeln!(script, "values().forEach(function (a) {{ var v; {cell} }}); endRow({form:?});").unwrap();
    }
    script
}

/// Operands are written in place, where the compiler may fold or specialise.
fn constant_script() -> String {
    let mut script = PRELUDE.to_string();
    let mut row = |label: &str, expressions: [String; VALUES.len()]| {
        let cell = |expression: &String| {
            // Leaving out the handlers that cannot run halves the time that rustc takes.
            let may_throw = matches!(label, "in" | "instanceof") || expression.contains("stubborn");
            if may_throw { guarded(expression) } else { format!("cell({expression});\n") }
        };
        let cells: String = expressions.iter().map(cell).collect();
        writeln!(script, "(function () {{ var v;\n{cells}endRow({label:?}); }})();").unwrap();
    };
    for operator in BINARY {
        for left in VALUES {
            row(operator, VALUES.map(|right| format!("{left} {operator} {right}")));
        }
    }
    for form in UNARY {
        row(form, VALUES.map(|value| form.replace('@', value)));
    }
    script
}

fn output_of(command: &mut Command) -> String {
    let outcome = process::run(command, Duration::from_secs(600)).unwrap();
    assert_eq!(outcome.end, End::Status(0), "{}", outcome.stderr);
    outcome.stdout
}

fn label(row: &str) -> &str {
    row.split('\t').next().unwrap_or_default()
}

fn compare(script: &str, optimize: bool, profile: Profile) {
    let inputs = [input("operators.js", script, InputType::Script)];
    let compiled = compile_program(&inputs, &Options { optimize, ..Options::default() })
        .unwrap_or_else(|reports| panic!("{}", render(&reports)));
    let program =
        Program { name: "the operator matrix", rust: &compiled.rust, parts: &compiled.parts, packages: &[] };
    let executable = builder().unwrap().build(&program, profile).unwrap_or_else(|error| panic!("{error}"));
    let output = output_of(&mut Command::new(executable.path()));

    let recorded = fs::read_to_string(repository("tests/operators/recorded.txt")).unwrap();
    let expected: Vec<_> = recorded.lines().flat_map(|line| line.split('\t').skip(1).enumerate()).collect();
    assert_eq!(output.lines().count(), BINARY.len() * VALUES.len() + UNARY.len());
    assert_eq!(output.lines().count(), expected.len());
    let mut report = String::new();
    for (row, (left, sum)) in output.lines().zip(expected) {
        if format!("{:08x}", checksum(row)) != sum {
            let left = if BINARY.contains(&label(row)) { VALUES[left] } else { "" };
            let cells =
                VALUES.iter().zip(row.split('\t').skip(1)).map(|(right, cell)| format!("{right}: {cell}"));
            writeln!(report, "{left} {} gave {}", label(row), cells.collect::<Vec<_>>().join(", ")).unwrap();
        }
    }
    assert!(report.is_empty(), "these rows differ from Node's:\n{report}");
}

#[test]
fn run_time_values_optimised() {
    compare(&run_time_script(), true, Profile::Optimized);
}

#[test]
fn run_time_values_debug() {
    compare(&run_time_script(), false, Profile::Debug);
}

/// Folding is the work of jsmelt's passes, so those run; LLVM's would take minutes.
#[test]
fn constants() {
    compare(&constant_script(), true, Profile::Debug);
}

#[test]
#[ignore = "rewrites the expected results, and needs Node"]
fn record() {
    let node = env::var_os("JSMELT_RECORD_WITH").expect("JSMELT_RECORD_WITH names Node");
    let [output, with_constants] = [run_time_script(), constant_script()].map(|script| {
        let file = tempfile::NamedTempFile::with_suffix(".cjs").unwrap();
        fs::write(&file, script).unwrap();
        output_of(Command::new(&node).arg(file.path()))
    });
    assert!(output == with_constants, "the two scripts are meant to print the same");
    let mut recorded = String::new();
    for rows in output.lines().collect::<Vec<_>>().chunk_by(|a, b| label(a) == label(b)) {
        let sums: Vec<_> = rows.iter().map(|row| format!("{:08x}", checksum(row))).collect();
        writeln!(recorded, "{}\t{}", label(rows[0]), sums.join("\t")).unwrap();
    }
    fs::write(repository("tests/operators/recorded.txt"), recorded).unwrap();
}
