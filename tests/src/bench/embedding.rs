//! The Rust API beside rquickjs, and what `js!` adds to a crate's build.

use std::fs;
use std::time::Duration;

use super::engines::{Workshop, cargo};
use super::measure::{once, seconds, timed};
use super::{print_heading, print_row};
use crate::{Result, repository};

/// Runs `tests/peers/embedding`, which prints a label and two times in nanoseconds on each line.
pub fn calls(workshop: &Workshop) -> Result<()> {
    let report = once(&vec![workshop.peer("embedding")?.into()])?.stdout;
    print_heading("Embedding", ["jsmelt", "rquickjs", "× faster"]);
    for line in report.lines() {
        let [label, ours, theirs] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("cannot read {line:?}").into());
        };
        let (ours, theirs) = (ours.parse::<f64>()?, theirs.parse::<f64>()?);
        let show = |nanoseconds: f64| format!("{:.3} µs", nanoseconds / 1e3);
        print_row(label, [show(ours), show(theirs), format!("{:.2}", theirs / ours)]);
    }
    Ok(())
}

pub fn build_times(workshop: &Workshop) -> Result<()> {
    let with_macro =
        "let n: u32 = jsmelt::js! { let n = 0; for (let i = 0; i < EDIT; i++) n += i; n }.unwrap();";
    let dependency = format!("jsmelt = {{ path = {:?} }}", repository("runtime"));
    let ours = build_twice(workshop, "with-macro", &dependency, with_macro)?;
    let plain = build_twice(workshop, "plain", "", "let n: u32 = (0..EDIT).sum();")?;
    print_heading("cargo build", ["with js!", "without", "added"]);
    for (label, (ours, plain)) in ["clean", "after an edit"].into_iter().zip(ours.into_iter().zip(plain)) {
        print_row(label, [ours, plain, ours.saturating_sub(plain)].map(seconds));
    }
    Ok(())
}

/// Times a clean debug build of a small crate, then a build after `EDIT` in its body has changed.
fn build_twice(workshop: &Workshop, name: &str, dependency: &str, body: &str) -> Result<[Duration; 2]> {
    let folder = workshop.scratch(name);
    fs::create_dir_all(folder.join("src"))?;
    let manifest =
        format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n");
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::copy(repository("Cargo.lock"), folder.join("Cargo.lock"))?;
    let build = |edit: &str| -> Result<Duration> {
        fs::write(
            folder.join("src/main.rs"),
            format!("fn main() {{ {} println!(\"{{n}}\"); }}", body.replace("EDIT", edit)),
        )?;
        timed(cargo(&folder).arg("fetch"))?;
        Ok(timed(cargo(&folder).args(["build", "--target-dir=target"]))?.time)
    };
    Ok([build("10")?, build("11")?])
}
