//! Follows what a module asks for.

use std::collections::HashMap;
use std::path::Path;

use jsmelt_front::uses::{ANY, Load, Pattern};
use jsmelt_front::{Diagnostic, DiagnosticKind, InputType, ModuleRequest, Need};
use jsmelt_ir::{LoadKind, Unit, is_builtin, is_json, is_relative, module_name, variant_name};

use super::computed::{self, Match, is_module};
use super::missing::Absence;
use super::resolve::{Locator, Resolved};
use super::tsconfig::is_configured;
use super::{Loader, Purpose};
use crate::host;

fn load_of(ModuleRequest { specifier, span, kind, need }: ModuleRequest) -> Load {
    let specifier = specifier.map_or(Pattern::of_text(ANY), Pattern::of_text);
    Load { specifier, span, kind, need, module_type: None, only_resolves: false, folders: Vec::new() }
}

/// `text` or `bytes`, if a file is asked for as that.
fn raw_type(load: &Load) -> Option<&str> {
    load.module_type.as_deref().filter(|it| matches!(*it, "text" | "bytes"))
}

impl Loader {
    /// Queues the requests of the latest module: those that lowering saw, and what its `Uses` add to them.
    pub(super) fn queue_requests(&mut self, unit: &Unit, requests: Vec<ModuleRequest>) {
        let position = self.modules.len() - 1;
        let module = &mut self.modules[position];
        let mut loads = std::mem::take(&mut module.uses.loads);
        let known: HashMap<_, _> = loads.iter().enumerate().map(|(index, load)| (load.span, index)).collect();
        let computed = requests.iter().find(|request| request.specifier.is_none());
        let guessed = computed.map(|request| computed::guess_requests(unit, request)).unwrap_or_default();
        for request in requests {
            match known.get(&request.span).map(|&index| &mut loads[index]) {
                Some(load) if load.need == Need::Perhaps => load.need = request.need,
                Some(_) => {}
                None => loads.push(load_of(request)),
            }
        }
        loads.sort_by_key(|load| load.span.start);
        let limit = if module.is_needed { Need::Always } else { Need::IfReached };
        for mut load in loads.into_iter().chain(guessed.into_iter().map(load_of)) {
            load.need =
                load.need.min(if load.specifier.constant().is_some() { limit } else { Need::IfReached });
            if load.need == Need::Always { &mut self.needed } else { &mut self.optional }
                .push_back((position, load));
        }
    }

    pub(super) fn follow(&mut self, importer: usize, load: Load) {
        let referrer = self.modules[importer].source.name.clone();
        self.looks_outside |= !load.folders.is_empty();
        self.computes_specifiers |= !load.folders.is_empty();
        let Some(specifier) = load.specifier.constant() else { return self.follow_computed(importer, &load) };
        for folder in
            Vec::from_iter(load.folders.iter().filter_map(|folder| self.locator().expand(&referrer, folder)))
        {
            self.reach(importer, &folder, specifier, &load);
        }
        let folder = self.locator().folder_of(&referrer);
        let found = self.reach(importer, &folder, specifier, &load);
        // The runtime finds Node's modules by their names alone.
        if let Some(name) = found.filter(|name| !name.starts_with("node:") || !is_builtin(specifier)) {
            self.resolutions.insert((module_name(&referrer), specifier.to_owned(), load.kind), name);
        }
    }

    /// Adds what `specifier` means from `folder` to the program, and gives the name of its file.
    fn reach(&mut self, importer: usize, folder: &Path, specifier: &str, load: &Load) -> Option<String> {
        let (module, is_needed) = (&self.modules[importer], load.need == Need::Always);
        let config = is_configured(&module.source.name).then_some(&module.config);
        let lacks_attribute = is_needed
            && load.kind == LoadKind::Import
            && load.module_type.is_none()
            && !module.config.options.resolve_json_module;
        let absent = |loader: &mut Self, what: String| {
            let absence = Absence { module: importer, what, span: load.span, is_unconditional: is_needed };
            loader.absences.extend((load.need != Need::Perhaps).then_some(absence));
        };
        let message = match self.locator().resolve_in(folder, config, specifier, load.kind) {
            Resolved::File(name) if name.ends_with(".node") && raw_type(load).is_none() => {
                absent(self, format!("'{specifier}' is a native addon, which cannot be compiled"));
                return None;
            }
            Resolved::File(name) if is_json(&name) && lacks_attribute => {
                format!(
                    "Module '{specifier}' needs `with {{ type: \"json\" }}`, or in TypeScript \"resolveJsonModule\""
                )
            }
            Resolved::File(name) => {
                let path = self.locator().path_of(&name);
                if let Some(packages) =
                    Locator::packages_with(folder, specifier).filter(|_| !is_relative(specifier))
                {
                    self.packages.insert(
                        (String::new(), self.locator().name_of(&packages.join(specifier)), load.kind),
                        name.clone(),
                    );
                }
                if load.only_resolves && !is_module(&name) {
                    self.data_files.extend((!crate::assets::is_secret(&path)).then_some(path));
                    return Some(name);
                }
                match self
                    .load_file(&raw_type(load).map_or(name.clone(), |it| variant_name(&name, it)), is_needed)
                {
                    Ok(()) => return Some(name),
                    Err(cause) => format!("Cannot read module '{specifier}': {cause}"),
                }
            }
            Resolved::Builtin if load.only_resolves => return None,
            Resolved::Builtin => {
                let name = self.load_builtin(specifier, is_needed);
                match name {
                    Some(_) => self.modules[importer].builtins.push(load.clone()),
                    None => absent(self, crate::node::describe_missing_module(specifier)),
                }
                return name;
            }
            Resolved::DataUrl => match jsmelt_front::decode_data_url(specifier) {
                Ok(source) => {
                    self.load_source(&source, is_needed, |_, _| InputType::Module);
                    return Some(source.name);
                }
                Err(cause) => format!("Cannot import this data: URL: {cause}"),
            },
            Resolved::Missing(_)
                if specifier.starts_with(host::PREFIX) && self.purpose == Purpose::Embedded =>
            {
                self.modules[importer].hosted.push(load.clone());
                return None;
            }
            Resolved::Missing(_) if specifier.starts_with(host::PREFIX) => {
                format!(
                    "Cannot find module '{specifier}': only a Rust program that embeds this script can supply it"
                )
            }
            Resolved::Missing(reason) => format!("Cannot find module '{specifier}'{reason}"),
        };
        if is_needed {
            let source = self.modules[importer].source.clone();
            self.report(&source, [Diagnostic::error(DiagnosticKind::Link, message, load.span)]);
        } else {
            absent(self, message);
        }
        None
    }

    fn follow_computed(&mut self, importer: usize, load: &Load) {
        self.computes_specifiers = true;
        let source = self.modules[importer].source.clone();
        let is_found = match self.locator().expand(&source.name, &load.specifier) {
            Some(path) if !load.specifier.text.contains(ANY) => self.follow_path(importer, &path, load),
            _ => {
                let matches =
                    computed::expand(self.locator(), &source.name, &load.specifier, raw_type(load).is_some());
                matches.iter().for_each(|found| self.follow_match(importer, found, load));
                !matches.is_empty()
            }
        };
        self.looks_outside |= !is_found || load.specifier.has_alternatives || load.specifier.anchor.is_some();
        let is_data =
            is_json(&load.specifier.text) || load.module_type.as_ref().is_some_and(|it| !it.contains(ANY));
        if is_found && !load.specifier.has_alternatives
            || load.need == Need::Perhaps
            || !self.options.include.is_empty()
        {
            return;
        }
        if matches!(self.purpose, Purpose::InPlace | Purpose::Shipped) {
            self.loads_script = self.loads_script.take().or((!is_data).then_some((source, load.span)));
        } else {
            let message =
                "this module is named at run time, and must be in the program: add it with --include";
            self.report(&source, [Diagnostic::warning(DiagnosticKind::Link, message, load.span)]);
        }
    }

    /// Follows a path that is built from constants and a module's own. Says whether anything is there.
    fn follow_path(&mut self, importer: usize, path: &Path, load: &Load) -> bool {
        let specifier = match load.kind {
            LoadKind::Import => jsmelt_ir::file_url(&path.to_string_lossy()),
            LoadKind::Require => path.to_string_lossy().into_owned(),
        };
        let found = self.reach(importer, path, &specifier, &Load { need: Need::Perhaps, ..load.clone() });
        let row = (String::new(), self.locator().name_of(path), load.kind);
        found.map(|name| self.resolutions.insert(row, name)).is_some()
    }

    fn follow_match(&mut self, importer: usize, Match { path, specifiers }: &Match, load: &Load) {
        for specifier in specifiers {
            self.follow(
                importer,
                Load { specifier: Pattern::of_text(specifier), need: Need::Perhaps, ..load.clone() },
            );
        }
        if specifiers.is_empty() && (raw_type(load).is_some() || self.load_match(path).is_err()) {
            self.follow_path(importer, path, load);
        }
    }
}
