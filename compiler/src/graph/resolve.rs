//! Finds the file that a specifier means, as Node does, and gives it its name in the program.

use std::env;
use std::path::{Component, Path, PathBuf};

use jsmelt_front::uses::{Anchor, Pattern};
use jsmelt_ir::{LoadKind, decode_url_path, file_of, is_builtin, is_relative, module_name, variant_name};
use oxc_resolver::{ResolveError, ResolveOptions, Resolver};

use super::tsconfig::{Config, is_configured};

/// Where the folders of `NODE_PATH` appear in an executable that is shipped.
const GLOBAL_FOLDER: &str = ".node_path";

pub enum Resolved {
    File(String),
    /// One of Node's own modules.
    Builtin,
    DataUrl,
    Missing(String),
}

/// Names are paths from wherever the entry's own name starts, so that a program built from a
/// relative path holds nothing of the machine's layout.
pub struct Locator {
    /// The folder of the entry's name, as written and as it really is.
    folder: String,
    real_folder: PathBuf,
    /// Folders far from the project, each with the name that stands for it.
    mounts: Vec<(PathBuf, String)>,
    require: Resolver,
    import: Resolver,
    /// TypeScript may leave out an extension, or write `.js` for `.ts`.
    typescript_import: Resolver,
    typescript_require: Resolver,
}

fn strings(items: &[&str]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}

/// A path without `.` and `..`, whether or not it exists.
pub fn normalize(path: &Path) -> PathBuf {
    module_name(&path.to_string_lossy()).into()
}

/// The name of the package that a bare specifier starts with.
pub fn package_name(specifier: &str) -> &str {
    let end = specifier.match_indices('/').nth(specifier.starts_with('@').into());
    &specifier[..end.map_or(specifier.len(), |(end, _)| end)]
}

impl Locator {
    /// `entry` is the name of the file at `path`.
    pub fn new(entry: &str, path: &Path, hides_paths: bool) -> Locator {
        let options = |kind| ResolveOptions {
            condition_names: strings(&[
                "node",
                "module-sync",
                if kind == LoadKind::Import { "import" } else { "require" },
            ]),
            extensions: strings(&[".js", ".json", ".node", ".ts", ".tsx", ".jsx"]),
            node_path: kind == LoadKind::Require,
            ..ResolveOptions::default()
        };
        let sources = [
            (".js", &[".ts", ".tsx", ".js", ".jsx", ".d.ts"][..]),
            (".jsx", &[".tsx", ".jsx"]),
            (".mjs", &[".mts", ".mjs"]),
            (".cjs", &[".cts", ".cjs"]),
        ];
        let require = Resolver::new(options(LoadKind::Require));
        let import =
            require.clone_with_options(ResolveOptions { fully_specified: true, ..options(LoadKind::Import) });
        let [typescript_import, typescript_require] = [LoadKind::Import, LoadKind::Require].map(|kind| {
            require.clone_with_options(ResolveOptions {
                extensions: strings(&[".ts", ".tsx", ".js", ".jsx", ".json", ".node", ".d.ts"]),
                extension_alias: sources
                    .map(|(output, sources)| (output.to_owned(), strings(sources)))
                    .into(),
                ..options(kind)
            })
        });

        let folder = module_name(&format!("{entry}/.."));
        let real_entry = path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_default();
        let real_folder = real_entry.parent().map(Path::to_path_buf).unwrap_or_default();
        let mut locator = Locator {
            folder,
            real_folder,
            mounts: Vec::new(),
            require,
            import,
            typescript_import,
            typescript_require,
        };
        let global = env::var_os("NODE_PATH").filter(|_| hides_paths).unwrap_or_default();
        let is_far = |path: &PathBuf| !path.starts_with(locator.base()) && !locator.base().starts_with(path);
        let far = env::split_paths(&global).filter_map(|path| path.canonicalize().ok()).filter(is_far);
        locator.mounts =
            far.enumerate().map(|(index, path)| (path, format!("{GLOBAL_FOLDER}/{index}"))).collect();
        locator
    }

    /// The folder that names start from, or for absolute names the entry's.
    pub fn base(&self) -> PathBuf {
        let depth = Path::new(&self.folder).components().count();
        let is_inside = Path::new(&self.folder).components().all(|part| matches!(part, Component::Normal(_)));
        self.real_folder
            .ancestors()
            .nth(if is_inside { depth } else { 0 })
            .unwrap_or(&self.real_folder)
            .to_owned()
    }

    pub fn name_of(&self, real_path: &Path) -> String {
        if let Some((inner, name)) =
            self.mounts.iter().find_map(|(folder, name)| Some((real_path.strip_prefix(folder).ok()?, name)))
        {
            return module_name(&format!("{name}/{}", inner.display()));
        }
        let shared =
            self.real_folder.components().zip(real_path.components()).take_while(|(a, b)| a == b).count();
        let up = self.real_folder.components().skip(shared).map(|_| Component::ParentDir);
        let relative: PathBuf = up.chain(real_path.components().skip(shared)).collect();
        module_name(&Path::new(&self.folder).join(relative).to_string_lossy())
    }

    /// The reverse of `name_of`.
    pub fn path_of(&self, name: &str) -> PathBuf {
        let (folder, name) = (Path::new(&self.folder), PathBuf::from(module_name(file_of(name))));
        if let Some(path) =
            self.mounts.iter().find_map(|(folder, mount)| Some(folder.join(name.strip_prefix(mount).ok()?)))
        {
            return path;
        }
        let shared = folder.components().zip(name.components()).take_while(|(a, b)| a == b).count();
        let mut path = self.real_folder.clone();
        folder.components().skip(shared).for_each(|_| _ = path.pop());
        normalize(&path.join(name.components().skip(shared).collect::<PathBuf>()))
    }

    pub fn folder_of(&self, name: &str) -> PathBuf {
        let path = self.path_of(name);
        path.parent().map_or_else(|| path.clone(), Path::to_owned)
    }

    /// The absolute form of a path that a module builds from an anchor. It may hold wildcards.
    pub fn expand(&self, module: &str, pattern: &Pattern) -> Option<PathBuf> {
        let anchor = match pattern.anchor.as_ref()? {
            Anchor::OwnFile => module.to_owned(),
            Anchor::Resolved(specifier, kind) => {
                match self.resolve(module, specifier, *kind, &Config::default()) {
                    Resolved::File(name) => name,
                    _ if is_relative(specifier) => format!("{module}/../{specifier}"),
                    _ => return None,
                }
            }
        };
        Some(module_name(&format!("{}{}", self.path_of(&anchor).display(), pattern.text)).into())
    }

    /// The `node_modules` in which a bare specifier's package is found from `folder`.
    pub fn packages_with(folder: &Path, specifier: &str) -> Option<PathBuf> {
        folder
            .ancestors()
            .map(|folder| folder.join("node_modules"))
            .find(|packages| packages.join(package_name(specifier)).exists())
    }

    pub fn resolve(&self, referrer: &str, specifier: &str, kind: LoadKind, config: &Config) -> Resolved {
        self.resolve_in(&self.folder_of(referrer), is_configured(referrer).then_some(config), specifier, kind)
    }

    /// With a `config`, by TypeScript's rules.
    pub fn resolve_in(
        &self,
        folder: &Path,
        config: Option<&Config>,
        specifier: &str,
        kind: LoadKind,
    ) -> Resolved {
        if is_builtin(specifier) || specifier.starts_with("node:") {
            return Resolved::Builtin;
        } else if specifier.starts_with("data:") && kind == LoadKind::Import {
            return Resolved::DataUrl;
        }
        let is_path = is_relative(specifier) || specifier.starts_with('/') || specifier.starts_with("file:");
        let (path, query) = match (kind, decode_url_path(specifier)) {
            _ if specifier.starts_with('#') => (specifier.to_owned(), ""),
            (LoadKind::Require, _) => (specifier.to_owned(), ""),
            (LoadKind::Import, Some(decoded)) => decoded,
            (LoadKind::Import, None) => {
                return Resolved::Missing(": it is not a valid URL of a file".to_owned());
            }
        };
        let (plain, typescript) = match kind {
            LoadKind::Import => (&self.import, &self.typescript_import),
            LoadKind::Require => (&self.require, &self.typescript_require),
        };
        let aliases = config.filter(|_| !is_path).map(|config| config.aliases(&path)).unwrap_or_default();
        let aliased =
            aliases.iter().find_map(|alias| typescript.resolve(folder, &alias.to_string_lossy()).ok());
        let outcome = match (aliased, config) {
            (Some(found), _) => Ok(found),
            (None, Some(_)) if is_path || path.starts_with('#') => typescript.resolve(folder, &path),
            // A package that has both runs as it was published.
            (None, Some(_)) => {
                plain.resolve(folder, &path).or_else(|error| typescript.resolve(folder, &path).or(Err(error)))
            }
            (None, None) => plain.resolve(folder, &path),
        };
        match outcome {
            Ok(found) if query.is_empty() => Resolved::File(self.name_of(found.path())),
            Ok(found) => Resolved::File(variant_name(&self.name_of(found.path()), query)),
            Err(ResolveError::NotFound(_) | ResolveError::ExtensionAlias(..)) => {
                Resolved::Missing(String::new())
            }
            Err(other) => Resolved::Missing(format!(": {other}")),
        }
    }
}
