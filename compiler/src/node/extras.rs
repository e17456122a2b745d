//! Chooses the members of Node's modules that a program can reach.

use std::collections::BTreeSet;

use jsmelt_node_scripts::Script;
use jsmelt_node_scripts::extras::{self, Demand, Extra, Form};

use crate::graph::{Loader, Module};
use crate::link::Survey;

/// What a program does with Node's modules as wholes.
#[derive(Clone, Copy)]
pub enum Exposure<'a> {
    /// Code that the compiler does not see may get at them.
    Unknown,
    Within(&'a [Loader]),
}

/// `fs` for `node:fs/promises`.
fn root_of(specifier: &str) -> &str {
    let name = specifier.trim_start_matches("node:");
    name.split_once('/').map_or(name, |(root, _)| root)
}

fn lets_loose(module: &Module, owner: &str) -> bool {
    let containment = &module.uses.containment;
    let mut loads = module.builtins.iter().filter(|load| root_of(&load.specifier.text) == owner);
    containment.loose_globals.contains(owner) && super::is_global(owner)
        || loads.any(|load| {
            !containment.loads.iter().any(|it| load.span.start <= it.start && it.end <= load.span.end)
        })
}

impl Exposure<'_> {
    /// Whether the program may get at a member of `owner` without naming it.
    fn is_loose(self, owner: &str, survey: &Survey) -> bool {
        let Exposure::Within(loaders) = self else { return true };
        let mut modules = loaders.iter().flat_map(|loader| &loader.modules);
        super::is_global(owner) && survey.may_read_as_property(owner)
            || modules.any(|module| !module.source.name.starts_with("node:") && lets_loose(module, owner))
    }
}

fn add_with_dependencies<'a>(used: &mut BTreeSet<&'a str>, name: &'a str) {
    if used.insert(name) {
        Script::named(name)
            .into_iter()
            .flat_map(Script::dependencies)
            .for_each(|it| add_with_dependencies(used, it));
    }
}

/// Whether the program itself can get hold of a module, which is not so of one that only other modules use.
fn is_exposed(owner: &str, exposure: Exposure, survey: &Survey) -> bool {
    let Exposure::Within(loaders) = exposure else { return true };
    let own =
        loaders.iter().flat_map(|loader| &loader.modules).filter(|it| !it.source.name.starts_with("node:"));
    owner.starts_with("internal/")
        || survey.uses_global(owner)
        || own.flat_map(|module| &module.builtins).any(|load| root_of(&load.specifier.text) == owner)
}

/// The extras of the `loaded` modules, and of those that the extras load in their turn.
pub fn choose<'a>(
    loaded: impl Iterator<Item = &'a str>,
    survey: &Survey,
    exposure: Exposure,
) -> Vec<&'static Extra> {
    let (mut used, mut chosen) = (BTreeSet::new(), Vec::new());
    loaded.for_each(|name| add_with_dependencies(&mut used, name));
    let is_wanted = |extra: &&Extra| {
        // `util/types` is a member under another name.
        let is_named =
            |name: &str| survey.mentions_or_sets(name) || used.contains(&*format!("{}/{name}", extra.owner));
        is_exposed(extra.owner, exposure, survey)
            && (extra.names.split(' ').any(is_named)
                || extra.demand == Demand::Usual && exposure.is_loose(extra.owner, survey))
    };
    let mut waiting = Vec::from_iter(extras::all().filter(is_wanted));
    while let Some(index) = waiting
        .iter()
        .position(|it| used.contains(it.owner) || survey.uses_global(it.owner) && it.owner == "console")
    {
        let extra = waiting.remove(index);
        let script = Script::named(&format!("internal/{}", extra.file)).expect("each extra has its script");
        add_with_dependencies(&mut used, script.name);
        chosen.push(extra);
    }
    chosen
}

/// The statement that adds the members.
pub fn statement(Extra { owner, names, file, form, .. }: &Extra) -> String {
    let script = format!(r#"require("node:internal/{file}")"#);
    match form {
        Form::Installed => script + ";",
        Form::Exported => {
            let assign = |name| format!(r#"require("node:{owner}").{name} = {script}.{name};"#);
            Vec::from_iter(names.split(' ').map(assign)).join(" ")
        }
    }
}
