//! How a build's time and memory grow with the source, up to the TypeScript compiler.

use std::fs;
use std::process::Command;

use super::engines::Workshop;
use super::measure::{megabytes, once, seconds, timed, with_memory};
use super::{print_heading, print_row};
use crate::Result;

/// Twenty lines, in which `@` stands for a number that makes each copy differ.
const SECTION: &str = "class Account@ {
  constructor(owner) {
    this.owner = owner;
    this.entries@ = [];
  }
  add(amount, note = 'none') {
    if (typeof amount !== 'number') throw new TypeError(`bad amount for ${this.owner}`);
    this.entries@.push({ amount, note });
    return this;
  }
}
function balance@(count) {
  const account = new Account@('owner @');
  for (let index = 0; index < count; index++) {
    account.add(index * @);
  }
  const amounts = account.entries@.map(entry => entry.amount);
  return amounts.reduce((sum, amount) => sum + amount, 0);
}
total += balance@(3);
";

/// One mistake, so that the two compilers have something to say.
const TYPESCRIPT_PROJECT: [(&str, &str); 3] = [
    (
        "tsconfig.json",
        r#"{ "compilerOptions": { "strict": true, "noEmit": true, "target": "es2022", "types": [] } }"#,
    ),
    ("shapes.ts", "export type Shape = { kind: 'circle', r: number } | { kind: 'square', side: number };"),
    (
        "main.ts",
        "import type { Shape } from './shapes';\nexport const sizes = (all: Shape[]) => all.map(shape => shape.r);",
    ),
];

pub fn generated(workshop: &Workshop) -> Result<()> {
    print_heading("Lines", ["--debug build", "memory", "optimised build", "memory", "size"]);
    for lines in [2_000_usize, 20_000, 200_000] {
        let copies = lines / SECTION.lines().count();
        let sections: String = (0..copies).map(|number| SECTION.replace('@', &number.to_string())).collect();
        let (script, mut cells, mut size) =
            (format!("let total = 0;\n{sections}console.log(total);"), Vec::new(), 0.0);
        for flags in [&["--debug"][..], &[]] {
            let built = workshop.compile("scale", &script, flags)?;
            if once(&built.invocation)?.stdout.trim() != (3 * copies * (copies - 1) / 2).to_string() {
                return Err(format!("the program of {lines} lines prints a wrong total").into());
            }
            cells.extend(built.build.iter().flat_map(|build| [seconds(build.time), build.peak_memory()]));
            size = built.size()?;
        }
        print_row(&lines.to_string(), cells.into_iter().chain([megabytes(size)]));
    }
    Ok(())
}

pub fn typescript(workshop: &Workshop) -> Result<()> {
    let folder = workshop.peers().join("typescript");
    fs::create_dir_all(&folder)?;
    timed(Command::new("npm").args(["install", "typescript@5.9", "--prefix"]).arg(&folder))?;
    std::env::set_current_dir(folder)?;
    TYPESCRIPT_PROJECT.iter().try_for_each(|(name, text)| fs::write(name, text))?;
    let entry = "node_modules/typescript/bin/tsc";
    let built = workshop.build("tsc", entry.as_ref(), &[])?;
    // The status that reports the mistake is part of what is compared.
    let shell = ["sh", "-c", r#""$@"; echo "status $?""#, "sh"].map(Into::into).to_vec();
    let ours = with_memory(&[shell.clone(), built.invocation.clone()].concat())?;
    let theirs = with_memory(&[shell, vec![workshop.node().into(), entry.into()]].concat())?;
    if ours.stdout != theirs.stdout || !ours.stdout.contains("error TS2339") {
        return Err(
            format!("tsc prints {:?} compiled, and {:?} under Node", ours.stdout, theirs.stdout).into()
        );
    }
    print_heading("tsc", ["time", "memory"]);
    let rows = built
        .build
        .iter()
        .map(|build| ("build", build))
        .chain([("a check", &ours), ("the same under Node", &theirs)]);
    rows.for_each(|(label, run)| print_row(label, [seconds(run.time), run.peak_memory()]));
    Ok(())
}
