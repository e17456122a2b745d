//! Finds and reads the `tsconfig.json` that governs a file.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jsmelt_front::{ClassFields, CompilerOptions, JsxMode, ModuleOutput, is_typescript};
use jsmelt_ir::has_extension;
use oxc_resolver::{ResolveOptions, Resolver, TsConfig, TsconfigDiscovery};
use serde_json::Value as Json;

const FILE_NAME: &str = "tsconfig.json";

#[derive(Clone, Default)]
pub struct Config {
    pub options: CompilerOptions,
    parsed: Option<Arc<TsConfig>>,
    root_folder: Option<PathBuf>,
}

pub struct Configs {
    resolver: Resolver,
    known: HashMap<PathBuf, Config>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
}

impl Config {
    /// The places that `paths` or `baseUrl` give for a specifier.
    pub fn aliases(&self, specifier: &str) -> Vec<PathBuf> {
        self.parsed
            .as_ref()
            .map(|parsed| parsed.resolve_path_alias_or_base_url(specifier))
            .unwrap_or_default()
    }

    /// The TypeScript file from which `tsc` would write `output`.
    pub fn source_of(&self, output: &Path) -> Option<PathBuf> {
        let parsed = self.parsed.as_ref()?;
        let own = parsed.directory();
        let inner = output.strip_prefix(parsed.compiler_options.out_dir.as_deref().unwrap_or(own)).ok()?;
        let extension = output.extension()?.to_str()?.replace('j', "t");
        let roots = self.root_folder.iter().cloned().chain([own.join("src"), own.to_owned()]);
        let sources =
            roots.flat_map(|root| [&*extension, "tsx"].map(|it| root.join(inner).with_extension(it)));
        sources.into_iter().find(|source| source.is_file())
    }
}

pub fn is_configured(name: &str) -> bool {
    is_typescript(name) || has_extension(name, &["jsx"])
}

impl Default for Configs {
    fn default() -> Self {
        // These are the rules for `extends`.
        let options = ResolveOptions {
            tsconfig: Some(TsconfigDiscovery::Auto),
            extensions: vec![".json".into()],
            main_files: vec!["tsconfig".into()],
            main_fields: vec!["tsconfig".into()],
            condition_names: vec!["node".into(), "require".into(), "import".into()],
            ..ResolveOptions::default()
        };
        Configs { resolver: Resolver::new(options), known: HashMap::new(), files: Vec::new() }
    }
}

impl Configs {
    /// That of the project which lists the file, or else the nearest. A published package often lacks what
    /// its own extends, so there a fault only brings the defaults.
    pub fn of(&mut self, file: &Path) -> Result<Config, String> {
        let is_published = file.iter().any(|part| part == "node_modules");
        self.find(file).or_else(|fault| if is_published { Ok(Config::default()) } else { Err(fault) })
    }

    fn find(&mut self, file: &Path) -> Result<Config, String> {
        let mut folders = file.ancestors().skip(1).take_while(|folder| !folder.ends_with("node_modules"));
        let Some(nearest) =
            folders.find_map(|folder| Some(folder.join(FILE_NAME)).filter(|path| path.is_file()))
        else {
            return Ok(Config::default());
        };
        let fault = |cause: &dyn std::fmt::Display| format!("cannot use {}: {cause}", nearest.display());
        let parsed = match self.resolver.find_tsconfig(file) {
            Ok(Some(owner)) => owner,
            _ => self.resolver.resolve_tsconfig(&nearest).map_err(|cause| fault(&cause))?,
        };
        if let Some(config) = self.known.get(parsed.path()) {
            return Ok(config.clone());
        }
        let mut chain = Vec::new();
        self.read_chain(parsed.path(), &mut chain);
        self.files.extend(chain.iter().map(|(path, _)| path.clone()));
        let setting = |name: &str| {
            chain.iter().find_map(|(path, json)| Some((path, json.get("compilerOptions")?.get(name)?)))
        };
        let options =
            compiler_options(&parsed, |name| setting(name)?.1.as_bool()).map_err(|cause| fault(&cause))?;
        let root_folder =
            setting("rootDir").and_then(|(path, folder)| Some(path.with_file_name(folder.as_str()?)));
        let config = Config { options, parsed: Some(parsed.clone()), root_folder };
        self.known.insert(parsed.path().to_owned(), config.clone());
        Ok(config)
    }

    /// A file and all that it extends, strongest first. The resolver has checked them, but keeps only some options.
    fn read_chain(&self, path: &Path, chain: &mut Vec<(PathBuf, Json)>) {
        let mut text = fs::read_to_string(path).unwrap_or_default().trim_start_matches('\u{feff}').to_owned();
        let json = json_strip_comments::strip(&mut text)
            .ok()
            .and_then(|()| serde_json::from_str::<Json>(&text).ok());
        let Some(json) = json.filter(|_| chain.iter().all(|(known, _)| known != path)) else { return };
        let bases = json["extends"].as_array().cloned().unwrap_or_else(|| vec![json["extends"].clone()]);
        chain.push((path.to_owned(), json));
        for base in bases.iter().rev().filter_map(Json::as_str) {
            if let Ok(found) = self.resolver.resolve(path.parent().unwrap_or(path), base) {
                self.read_chain(found.path(), chain);
            }
        }
    }
}

/// What is left out has the default of TypeScript 6 and later.
fn compiler_options(
    parsed: &TsConfig,
    flag: impl Fn(&str) -> Option<bool>,
) -> Result<CompilerOptions, String> {
    let given = &parsed.compiler_options;
    let [target, module, jsx] =
        [&given.target, &given.module, &given.jsx].map(|it| it.as_deref().map(str::to_lowercase));
    let unknown = |option: &str, value: &str| format!("\"{option}\" cannot be \"{value}\"");
    let has_fields = match target.as_deref() {
        None | Some("esnext") => true,
        Some(other) => {
            other
                .strip_prefix("es")
                .and_then(|year| year.parse::<u32>().ok())
                .ok_or_else(|| unknown("target", other))?
                >= 2022
        }
    };
    let mut options = CompilerOptions::default();
    options.class_fields = match (given.use_define_for_class_fields.unwrap_or(has_fields), has_fields) {
        (false, _) => ClassFields::Assigned,
        (true, false) => ClassFields::Defined,
        (true, true) => ClassFields::Native,
    };
    options.module = match module.as_deref() {
        Some("commonjs" | "umd") => ModuleOutput::CommonJs,
        Some(node) if node.starts_with("node") => ModuleOutput::Node,
        Some(other)
            if !other.starts_with("es") && !["preserve", "none", "amd", "system"].contains(&other) =>
        {
            return Err(unknown("module", other));
        }
        _ => ModuleOutput::AsWritten,
    };
    options.jsx = match jsx.as_deref() {
        None | Some("react") => JsxMode::Classic,
        Some("react-jsx") => JsxMode::Automatic,
        Some("react-jsxdev") => JsxMode::AutomaticForDevelopment,
        Some("preserve" | "react-native") => JsxMode::Preserve,
        Some(other) => return Err(unknown("jsx", other)),
    };
    options.verbatim_module_syntax =
        given.verbatim_module_syntax.or(given.preserve_value_imports) == Some(true);
    options.without_interop = flag("esModuleInterop") == Some(false);
    options.resolve_json_module = given.resolve_json_module == Some(true);
    options.always_strict = flag("alwaysStrict").or(given.strict) == Some(true);
    options.experimental_decorators = given.experimental_decorators == Some(true);
    options.emit_decorator_metadata = given.emit_decorator_metadata == Some(true);
    options.ignores_null = given.strict_null_checks.or(given.strict) == Some(false);
    options.jsx_factory.clone_from(&given.jsx_factory);
    options.jsx_fragment_factory.clone_from(&given.jsx_fragment_factory);
    options.jsx_import_source.clone_from(&given.jsx_import_source);
    Ok(options)
}
