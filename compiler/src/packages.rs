//! The packages of an unoptimised program, each of which becomes a crate that later builds reuse.

use jsmelt_front::with_large_stack;
use jsmelt_ir::Unit;

use crate::plan::Plan;
use crate::{Options, Report, embedded, emit, optimize};

/// The modules of one npm package, or one of Node's modules. Its Rust is emitted only on demand.
#[derive(Clone, Debug)]
pub struct Package {
    /// Its folder, or its specifier.
    pub name: String,
    units: Vec<Unit>,
    options: Options,
    may_see_bigint: bool,
}

/// Where a program finds the entry of one of its units.
#[derive(Clone, Copy)]
pub enum Home {
    /// The next of its own units.
    Program,
    /// A package's position, and a unit's within it.
    Package(usize, usize),
}

impl Package {
    /// The name by which a program refers to the crate of its package at this position.
    pub fn crate_name(position: usize) -> String {
        format!("package_{position}")
    }

    /// Everything, apart from the compiler itself, that its Rust depends on.
    pub fn identity(&self) -> Vec<String> {
        let units = self
            .units
            .iter()
            .flat_map(|unit| [unit.source.name.clone(), unit.source.text.to_string(), unit.to_string()]);
        units.chain([format!("{:?} {}", self.options, self.may_see_bigint)]).collect()
    }

    /// A whole `lib.rs`. If the compiler finds a fault of its own, that only holds the error.
    pub fn rust(&self) -> String {
        self.try_rust()
            .unwrap_or_else(|reports| format!("compile_error!({:?});", embedded::describe(&reports[0])))
    }

    /// A whole `lib.rs`, or an internal error.
    pub fn try_rust(&self) -> Result<String, Vec<Report>> {
        with_large_stack(|| {
            let mut units = self.units.clone();
            optimize::run(&mut units)?;
            let plan =
                Plan::new(&units, jsmelt_opt::hints::Extent::Part, &self.options, self.may_see_bigint)?;
            Ok(emit::package(
                &units,
                &emit::Settings::new(&units, &self.options, &plan, self.may_see_bigint, false),
            ))
        })
    }
}

/// The package that a module of this name belongs to.
fn owner(module: &str) -> Option<&str> {
    const FOLDER: &str = "node_modules/";
    if module.starts_with("node:") {
        // That one is written anew for each program.
        return Some(module).filter(|&module| module != crate::node::GLOBALS_MODULE);
    }
    let start = module.rfind(FOLDER)? + FOLDER.len();
    let parts = if module[start..].starts_with('@') { 2 } else { 1 };
    Some(&module[..start + module[start..].match_indices('/').nth(parts - 1)?.0])
}

/// The name of the npm package that a module belongs to.
pub fn npm_package(module: &str) -> Option<&str> {
    Some(owner(module)?.rsplit_once("node_modules/")?.1)
}

/// Takes the units that belong to packages out of `units`, and says where each unit went.
pub fn split_off(
    units: &mut Vec<Unit>,
    options: &Options,
    may_see_bigint: bool,
) -> (Vec<Package>, Vec<Home>) {
    let (mut packages, mut homes) = (Vec::<Package>::new(), vec![Home::Program; units.len()]);
    let mut all: Vec<(usize, Unit)> = std::mem::take(units).into_iter().enumerate().collect();
    // The order in which a program happens to reach a package's modules must not change its crate.
    all.sort_by_key(|(_, unit)| {
        owner(&unit.source.name).map(|owner| (owner.to_owned(), unit.source.name.clone()))
    });
    for (position, unit) in all {
        let Some(name) = owner(&unit.source.name) else {
            units.push(unit);
            continue;
        };
        if packages.last().is_none_or(|last| last.name != name) {
            packages.push(Package {
                name: name.to_owned(),
                units: Vec::new(),
                options: options.clone(),
                may_see_bigint,
            });
        }
        let index = packages.len() - 1;
        homes[position] = Home::Package(index, packages[index].units.len());
        packages[index].units.push(unit);
    }
    (packages, homes)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_module_belongs_to_the_innermost_package() {
        let modules = [
            "app.js",
            "node_modules/a/lib/x.js",
            "node_modules/a/node_modules/@b/c/x.js",
            "node_modules/x.js",
            "node:fs",
        ];
        let owners =
            [None, Some("node_modules/a"), Some("node_modules/a/node_modules/@b/c"), None, Some("node:fs")];
        assert_eq!(modules.map(super::owner), owners);
    }
}
