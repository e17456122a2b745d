//! Many programs in one executable, so that rustc starts and links once. Each still runs in a
//! process of its own, chosen by an environment variable.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::{Command, Stdio};

use jsmelt_cli::{Builder, Executable, Profile, Program};
use jsmelt_compiler::{Compiled, Package};

use crate::Result;

const SELECTOR: &str = "JSMELT_BATCH_MEMBER";

#[derive(Default)]
pub struct Batch {
    /// Modules that the members share, which they reach through `super`.
    shared: String,
    /// Each is the body of a module with a `fn main() -> ExitCode`.
    members: Vec<String>,
    parts: BTreeSet<&'static str>,
    packages: Vec<Package>,
    /// The position of each package, by its identity.
    positions: HashMap<Vec<String>, usize>,
}

#[derive(Clone, Copy)]
pub struct Member(usize);

pub struct Built {
    executable: Executable,
    /// What rustc said about each member that had to be left out.
    rejections: Vec<Option<String>>,
}

impl Batch {
    pub fn share(&mut self, name: &str, module: &Compiled) {
        self.shared += &format!("mod {name} {{\n{}\n}}\n", module.rust);
        self.parts.extend(&module.parts);
    }

    pub fn add(&mut self, program: Compiled) -> Member {
        self.parts.extend(program.parts);
        let positions: Vec<_> = program.packages.into_iter().map(|package| self.adopt(package)).collect();
        // Only `main`, which comes first, names the packages. It now reaches them through aliases.
        let (mut aliases, mut rust) = (String::new(), program.rust);
        let modules = rust.split_off(rust.find("\n}\n").unwrap_or(0));
        for (own, shared) in positions.into_iter().enumerate() {
            let (own, shared) = (Package::crate_name(own), Package::crate_name(shared));
            rust = rust.replace(&format!("::{own}::"), &format!("own_{own}::"));
            aliases += &format!("use ::{shared} as own_{own};\n");
        }
        self.members.push(rust + &modules + &aliases);
        Member(self.members.len() - 1)
    }

    fn adopt(&mut self, package: Package) -> usize {
        *self.positions.entry(package.identity()).or_insert_with(|| {
            self.packages.push(package);
            self.packages.len() - 1
        })
    }

    /// A member that rustc refuses fails alone: the rest are built again without it.
    pub fn build(&self, builder: &Builder, name: &str, profile: Profile) -> Result<Built> {
        let parts: Vec<_> = self.parts.iter().copied().collect();
        let mut rejections = vec![None; self.members.len()];
        loop {
            let (rust, first_lines) = self.source(&rejections);
            let complaint = match builder
                .build(&Program { name, rust: &rust, parts: &parts, packages: &self.packages }, profile)
            {
                Ok(executable) => return Ok(Built { executable, rejections }),
                Err(error) => error.to_string(),
            };
            let mut found = false;
            for error in complaint.split("\nerror").skip(1) {
                let place = error.split_once("main.rs:").and_then(|(_, rest)| rest.split(':').next());
                let Some(line) = place.and_then(|line| line.parse::<usize>().ok()) else { continue };
                let member = first_lines.partition_point(|&first| first <= line).checked_sub(1);
                if let Some(rejection @ None) = member.map(|member| &mut rejections[member]) {
                    *rejection = Some(format!("rustc: error{error}"));
                    found = true;
                }
            }
            if !found {
                return Err(complaint.into());
            }
        }
    }

    /// The whole `main.rs`, and the line on which each member starts.
    fn source(&self, rejections: &[Option<String>]) -> (String, Vec<usize>) {
        let mut rust = format!("use std::process::ExitCode;\n{}", self.shared);
        rust += &format!("fn main() -> ExitCode {{\nmatch &*std::env::var({SELECTOR:?}).unwrap() {{\n");
        for index in (0..self.members.len()).filter(|&index| rejections[index].is_none()) {
            let _ = writeln!(rust, "\"{index}\" => member_{index}::run_member(),");
        }
        rust += "_ => unreachable!(),\n}\n}\n";

        let (mut first_lines, mut line) = (Vec::new(), rust.lines().count() + 1);
        for (index, member) in self.members.iter().enumerate() {
            first_lines.push(line);
            if rejections[index].is_none() {
                let entry = "pub fn run_member() -> super::ExitCode { main() }";
                let module = format!("mod member_{index} {{\n{member}\n{entry}\n}}\n");
                line += module.lines().count();
                rust += &module;
            }
        }
        (rust, first_lines)
    }
}

impl Built {
    pub fn command(&self, Member(index): Member) -> Result<Command> {
        if let Some(rejection) = &self.rejections[index] {
            return Err(rejection.as_str().into());
        }
        let mut command = Command::new(self.executable.path());
        command.env(SELECTOR, index.to_string()).env("TZ", "UTC").stdin(Stdio::null());
        Ok(command)
    }
}

/// Turns a panic of the compiler into the failure of one script.
pub fn contain_panic<T>(compile: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(compile)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        format!("the compiler panicked: {}", text.or(payload.downcast_ref::<&str>().copied()).unwrap_or(""))
            .into()
    })
}
