//! Finds the file that a specifier means, as Node does, and gives it its name in the program.

use std::path::{Component, Path, PathBuf};

use jsmelt_ir::{LoadKind, module_name};
use oxc_resolver::{ResolveError, ResolveOptions, Resolver};

pub enum Resolved {
    File(String),
    /// One of Node's own modules.
    Builtin,
    Missing(String),
}

/// Names are paths from wherever the entry's own name starts, so that a program built from a
/// relative path holds nothing of the machine's layout.
pub struct Locator {
    /// The folder of the entry's name, as written and as it really is.
    folder: String,
    real_folder: PathBuf,
    require: Resolver,
    import: Resolver,
    /// TypeScript may leave out an extension, or write `.js` for `.ts`.
    typescript_import: Resolver,
    typescript_require: Resolver,
}

fn strings(items: &[&str]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}

impl Locator {
    pub fn new(entry: &str) -> Locator {
        let options = |condition| ResolveOptions {
            condition_names: strings(&["node", "module-sync", condition]),
            extensions: strings(&[".js", ".json", ".node", ".ts"]),
            builtin_modules: true,
            ..ResolveOptions::default()
        };
        let sources = [(".js", ".ts"), (".mjs", ".mts"), (".cjs", ".cts")];
        let extension_alias: Vec<_> =
            sources.map(|(output, source)| (output.to_owned(), strings(&[source, output]))).into();
        let require = Resolver::new(options("require"));
        let import =
            require.clone_with_options(ResolveOptions { fully_specified: true, ..options("import") });
        let [typescript_import, typescript_require] = ["import", "require"].map(|condition| {
            let extension_alias = extension_alias.clone();
            require.clone_with_options(ResolveOptions { extension_alias, ..options(condition) })
        });

        let folder = module_name(&format!("{entry}/.."));
        let real_entry =
            Path::new(entry).canonicalize().or_else(|_| std::path::absolute(entry)).unwrap_or_default();
        let real_folder = real_entry.parent().map(Path::to_path_buf).unwrap_or_default();
        Locator { folder, real_folder, require, import, typescript_import, typescript_require }
    }

    pub fn name_of(&self, real_path: &Path) -> String {
        let shared =
            self.real_folder.components().zip(real_path.components()).take_while(|(a, b)| a == b).count();
        let up = self.real_folder.components().skip(shared).map(|_| Component::ParentDir);
        let relative: PathBuf = up.chain(real_path.components().skip(shared)).collect();
        module_name(&Path::new(&self.folder).join(relative).to_string_lossy())
    }

    /// The reverse of `name_of`.
    pub fn path_of(&self, name: &str) -> PathBuf {
        let (folder, name) = (Path::new(&self.folder), module_name(name));
        let shared =
            folder.components().zip(Path::new(&name).components()).take_while(|(a, b)| a == b).count();
        let mut path = self.real_folder.clone();
        folder.components().skip(shared).for_each(|_| _ = path.pop());
        module_name(
            &path.join(Path::new(&name).components().skip(shared).collect::<PathBuf>()).to_string_lossy(),
        )
        .into()
    }

    pub fn resolve(&self, referrer: &str, specifier: &str, kind: LoadKind) -> Resolved {
        let resolver = match kind {
            LoadKind::Require if jsmelt_front::is_typescript(referrer) => &self.typescript_require,
            LoadKind::Require => &self.require,
            LoadKind::Import if jsmelt_front::is_typescript(referrer) => &self.typescript_import,
            LoadKind::Import => &self.import,
        };
        let referrer = self.path_of(referrer);
        match resolver.resolve(referrer.parent().unwrap_or(&referrer), specifier) {
            Ok(resolution) => Resolved::File(self.name_of(resolution.path())),
            Err(ResolveError::Builtin { .. }) => Resolved::Builtin,
            Err(_) if specifier.starts_with("node:") => Resolved::Builtin,
            Err(ResolveError::NotFound(_)) => Resolved::Missing(String::new()),
            Err(other) => Resolved::Missing(format!(": {other}")),
        }
    }
}
