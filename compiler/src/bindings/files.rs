//! Finds what a name in a type means, through imports and exports.

use std::path::{Path, PathBuf};

use jsmelt_front::read_source;
use jsmelt_front::typings::{FileId, Import, Item, ItemKind, Name, Typings, typings};
use jsmelt_ir::{LoadKind, Source};

use crate::graph::{Configs, Locator, Resolved};

pub type ItemId = (FileId, usize);

pub struct Files {
    files: Vec<(Source, Typings)>,
    /// Those that were read, apart from the entry.
    pub paths: Vec<PathBuf>,
    locator: Locator,
    configs: Configs,
}

/// The names that a search is following, which stops it going round a cycle.
type Trail = Vec<(FileId, String)>;

impl Files {
    pub fn new(entry: &Source) -> Files {
        let locator = Locator::new(&entry.name, Path::new(&entry.name), false);
        Files {
            files: vec![(entry.clone(), typings(entry, 0))],
            paths: Vec::new(),
            locator,
            configs: Configs::default(),
        }
    }

    pub fn source(&self, file: FileId) -> &Source {
        &self.files[file].0
    }

    pub fn item(&self, (file, position): ItemId) -> &Item {
        &self.files[file].1.items[position]
    }

    fn load(&mut self, importer: FileId, specifier: &str) -> Option<FileId> {
        let referrer = &self.files[importer].0.name;
        let config = self.configs.of(&self.locator.path_of(referrer)).unwrap_or_default();
        // A JSDoc type is resolved as TypeScript's are.
        let folder = self.locator.folder_of(referrer);
        let Resolved::File(name) =
            self.locator.resolve_in(&folder, Some(&config), specifier, LoadKind::Import)
        else {
            return None;
        };
        if let Some(known) = self.files.iter().position(|(source, _)| source.name == name) {
            return Some(known);
        }
        let path = self.locator.path_of(&name);
        let mut source = read_source(&path).ok()?;
        source.name = name;
        self.paths.push(path);
        self.files.push((source.clone(), typings(&source, self.files.len())));
        Some(self.files.len() - 1)
    }

    fn import(&self, file: FileId, local: &str) -> Option<Import> {
        self.files[file].1.imports.iter().find(|import| import.local == local).cloned()
    }

    /// A type and a value may share a name.
    fn declared(&mut self, file: FileId, name: &str, trail: &mut Trail) -> Vec<ItemId> {
        if let Some(Import { specifier, name: Some(name), .. }) = self.import(file, name) {
            return self
                .load(file, &specifier)
                .map(|source| self.exported(source, &name, trail))
                .unwrap_or_default();
        }
        let items = self.files[file].1.items.iter().enumerate();
        items.filter(|(_, item)| item.name == name).map(|(position, _)| (file, position)).collect()
    }

    fn exported(&mut self, file: FileId, name: &str, trail: &mut Trail) -> Vec<ItemId> {
        if trail.contains(&(file, name.to_owned())) {
            return Vec::new();
        }
        trail.push((file, name.to_owned()));
        let Typings { exports, stars, .. } = &self.files[file].1;
        if let Some((_, local)) = exports.iter().find(|(exported, _)| exported == name).cloned() {
            return self.declared(file, &local, trail);
        }
        let sources = Vec::from_iter(stars.clone().iter().filter_map(|specifier| self.load(file, specifier)));
        sources.into_iter().flat_map(|source| self.exported(source, name, trail)).collect()
    }

    /// The type that a name means, or with `typeof` the value, and what is left of its path.
    pub fn find(&mut self, Name { file, from, path, .. }: &Name) -> Option<(ItemId, Option<String>)> {
        let value = path.strip_prefix("typeof ");
        let mut steps = value.unwrap_or(path).split('.');
        let (first, trail) = (steps.next()?, &mut Trail::new());
        let found = match (from, self.import(*file, first)) {
            (Some(specifier), _) => {
                self.load(*file, specifier).map(|source| self.exported(source, first, trail))?
            }
            (None, Some(Import { specifier, name: None, .. })) => {
                let source = self.load(*file, &specifier)?;
                self.exported(source, steps.next()?, trail)
            }
            (None, _) => self.declared(*file, first, trail),
        };
        let is_value =
            |id: &ItemId| matches!(self.item(*id).kind, ItemKind::Variable(_) | ItemKind::Function(_));
        Some((found.into_iter().find(|id| is_value(id) == value.is_some())?, steps.next().map(String::from)))
    }

    /// Each name that the entry exports, with its item unless that cannot be found.
    pub fn exports_of_entry(&mut self) -> Vec<(String, Option<ItemId>)> {
        let (mut sources, mut names, mut position) = (vec![0], Vec::new(), 0);
        while let Some(&file) = sources.get(position) {
            let Typings { exports, stars, .. } = self.files[file].1.clone();
            for (name, _) in exports.into_iter().filter(|(name, _)| file == 0 || name != "default") {
                names.extend((!names.contains(&name)).then_some(name));
            }
            for specifier in stars {
                sources.extend(self.load(file, &specifier).filter(|source| !sources.contains(source)));
            }
            position += 1;
        }
        let mut exports = Vec::new();
        for name in names {
            let found = self.exported(0, &name, &mut Trail::new());
            exports.extend(found.is_empty().then(|| (name.clone(), None)));
            exports.extend(found.into_iter().map(|id| (name.clone(), Some(id))));
        }
        exports
    }
}
