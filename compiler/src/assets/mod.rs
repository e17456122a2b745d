//! Chooses the data files that go inside an executable, from the paths that its modules build.

mod archive;
mod secrets;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

pub use archive::Archive;
use jsmelt_front::uses::{ANY, Access, Anchor, PathUse};
use jsmelt_ir::{file_of, is_json, module_name};
pub(crate) use secrets::is_secret;

use crate::graph::{Loader, Locator, Module, is_module, normalize};
use crate::walk;

const MANIFEST: &str = "package.json";

pub(crate) struct Selection<'a> {
    locator: &'a Locator,
    pub archive: Archive,
    /// Where the modules are.
    modules: BTreeSet<PathBuf>,
    /// What the program writes to, and its own executable. These stay outside.
    written: Vec<PathBuf>,
}

/// What one package's modules know in halves: its folders that they pass around, and the constants that
/// they add to a folder that they are given.
#[derive(Default)]
struct Halves<'a> {
    folders: BTreeSet<PathBuf>,
    tails: BTreeSet<&'a str>,
}

fn is_published(path: &Path) -> bool {
    path.iter().any(|part| part == "node_modules")
}

impl<'a> Selection<'a> {
    pub fn new(loader: &'a Loader, output: Option<&Path>) -> Self {
        let locator = loader.locator();
        let files = || loader.modules.iter().filter(|module| module.is_file());
        let writes = files().flat_map(|module| {
            let written = module.uses.paths.iter().filter(|it| it.access == Access::Written);
            written.filter_map(|it| locator.expand(&module.source.name, &it.path))
        });
        let output = output.and_then(|output| output.canonicalize().ok());
        Selection {
            locator,
            archive: Archive::default(),
            modules: files().map(|module| locator.path_of(&module.source.name)).collect(),
            // A folder that is written to may hold data as well.
            written: writes.filter(|path| !path.is_dir()).chain(output).collect(),
        }
    }

    /// Command lines often find their own version by a search for this file.
    pub fn take_manifests(&mut self, loader: &Loader, of_project_too: bool) {
        for module in
            loader.modules.iter().filter(|module| module.is_file() && module.source.text.contains(MANIFEST))
        {
            let path = self.locator.path_of(&module.source.name);
            let root = self.package_root(&path);
            for folder in path
                .ancestors()
                .take_while(|folder| folder.starts_with(&root) && (of_project_too || is_published(folder)))
            {
                self.take_file(&folder.join(MANIFEST));
            }
        }
    }

    pub fn take_all(&mut self, loader: &Loader) {
        self.take_manifests(loader, true);
        let mut halves: BTreeMap<PathBuf, Halves> = BTreeMap::new();
        for module in loader.modules.iter().filter(|module| module.is_file()) {
            self.archive.add_module(module_name(file_of(&module.source.name)));
            let root = (!module.uses.paths.is_empty())
                .then(|| self.package_root(&self.locator.path_of(&module.source.name)));
            for (usage, root) in
                module.uses.paths.iter().filter(|it| it.access != Access::Written).zip(root.iter().cycle())
            {
                self.take_used(module, usage, root, halves.entry(root.clone()).or_default());
            }
        }
        for (root, Halves { folders, tails }) in &halves {
            for (folder, tail) in
                folders.iter().flat_map(|folder| tails.iter().map(move |tail| (folder, tail)))
            {
                let constant = tail
                    .split_once(ANY)
                    .map_or(*tail, |(start, _)| start.rsplit_once('/').unwrap_or_default().0);
                self.take_inside(root, folder, constant);
            }
        }
        loader.data_files.iter().for_each(|path| self.archive.add(self.locator.name_of(path), path));
    }

    /// The folder of a module's package, above which nothing is taken by a guess.
    fn package_root(&self, module: &Path) -> PathBuf {
        let (base, own) = (self.locator.base(), module.parent().unwrap_or(module));
        let is_named = |folder: &&Path| {
            std::fs::read_to_string(folder.join(MANIFEST)).is_ok_and(|text| text.contains("\"name\""))
        };
        let named = own.ancestors().take_while(|folder| !folder.ends_with("node_modules")).find(is_named);
        named.unwrap_or(if own.starts_with(&base) && !is_published(own) { &base } else { own }).to_owned()
    }

    fn take_used<'m>(
        &mut self,
        module: &'m Module,
        PathUse { path, access }: &'m PathUse,
        root: &Path,
        halves: &mut Halves<'m>,
    ) {
        let Some(whole) = self.locator.expand(&module.source.name, path) else {
            return halves.tails.extend(path.text.strip_prefix(ANY).and_then(|tail| tail.strip_prefix('/')));
        };
        let text = whole.to_string_lossy();
        let (folder, rest) = match text.find(ANY).and_then(|wildcard| text[..wildcard].rfind('/')) {
            Some(slash) => (Path::new(&text[..slash]), &text[slash + 1..]),
            None if whole.is_dir() => (&*whole, ""),
            // Of a compiled script, `__filename` is seldom more than a name.
            None if *access == Access::Read
                || path.anchor != Some(Anchor::OwnFile)
                || !self.is_compiled_script(&whole) =>
            {
                return self.take_file(&whole);
            }
            None => return,
        };
        // Under a module's own folder, or one above it, lies the whole project.
        if !self.locator.folder_of(&module.source.name).starts_with(folder) {
            return self.take_folder(folder);
        } else if !folder.starts_with(root) {
            return;
        }
        halves.folders.insert(folder.to_owned());
        if rest.is_empty() && *access == Access::Passed {
            return;
        }
        let depth = if is_published(folder) && rest.chars().all(|it| it == ANY) {
            usize::MAX
        } else {
            1 + rest.matches('/').count()
        };
        for file in walk::files(folder, depth) {
            let inner = file.strip_prefix(folder).unwrap_or(&file);
            let fits = rest.is_empty() || walk::matches_wildcards(rest, &inner.to_string_lossy());
            if fits
                && !walk::is_hidden(inner)
                && (is_json(&file.to_string_lossy()) || !is_module(&file.to_string_lossy()))
            {
                self.take_file(&file);
            }
        }
        module.uses.strings.iter().for_each(|name| self.take_inside(root, folder, name));
    }

    fn is_compiled_script(&self, path: &Path) -> bool {
        self.modules.contains(path) && !is_json(&path.to_string_lossy())
    }

    /// Takes what a constant names from `folder`, if that is data of the package at `root`.
    fn take_inside(&mut self, root: &Path, folder: &Path, constant: &str) {
        let path = normalize(&folder.join(constant.trim_start_matches('/')));
        if !path.starts_with(root)
            || folder.starts_with(&path)
            || path.ends_with("node_modules")
            || self.is_compiled_script(&path)
        {
            return;
        }
        if path.is_dir() { self.take_folder(&path) } else { self.take_file(&path) }
    }

    fn take_folder(&mut self, folder: &Path) {
        for path in walk::entries(folder, usize::MAX).iter().filter(|path| !path.ends_with("node_modules")) {
            self.take_file(path);
        }
    }

    fn take_file(&mut self, path: &Path) {
        let name = self.locator.name_of(path);
        let reason = match path.exists() {
            true if self.written.iter().any(|written| written == path) => {
                "the program or its build writes it"
            }
            true if is_secret(path) => "it may be secret; name it with --asset to embed it",
            true => return self.archive.add(name, path),
            false => return,
        };
        self.archive.left_out.insert(name, reason);
    }

    /// Takes what a glob matches from the current folder. A secret counts only if the glob spells out its kind.
    pub fn take_glob(&mut self, glob: &str) -> Result<(), String> {
        let is_plain = |part: &&str| Path::new(glob).exists() || !part.contains(['*', '?', '[', '{']);
        let parts: Vec<&str> = glob.split('/').collect();
        let (constant, rest) = parts.split_at(parts.iter().copied().take_while(is_plain).count());
        let start =
            Path::new(".").canonicalize().map_err(|cause| cause.to_string())?.join(constant.join("/"));
        let (start, rest) = (normalize(&start), rest.join("/"));
        let fits = |path: &PathBuf| {
            let inner = path.strip_prefix(&start).unwrap_or(path);
            rest.is_empty()
                || inner.ancestors().any(|it| {
                    !it.as_os_str().is_empty()
                        && fast_glob::glob_match(&rest, it.as_os_str().as_encoded_bytes())
                })
        };
        let mut found = if start.is_file() { vec![start.clone()] } else { walk::entries(&start, usize::MAX) };
        found.retain(|path| fits(path) && !path.ends_with("node_modules"));
        let spelt = glob.replace('*', "");
        let names_secrets =
            start.is_file() || secrets::has_secret_name(Path::new(&spelt)) || spelt.ends_with(".pem");
        for path in &found {
            match names_secrets {
                true => self.archive.add(self.locator.name_of(path), path),
                false => self.take_file(path),
            }
        }
        if found.is_empty() { Err(format!("--asset {glob} matches no file")) } else { Ok(()) }
    }
}
