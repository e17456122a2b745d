//! Reads the files of a graph, and makes modules of them.

use std::path::Path;
use std::{fs, io};

use base64::Engine;
use jsmelt_front::{Diagnostic, DiagnosticKind, InputType, Severity};
use jsmelt_ir::{LoadKind, Source, Span, is_builtin, variant_of};

use super::Loader;
use super::computed::is_module;
use super::resolve::Resolved;
use super::tsconfig::Config;
use crate::{node, walk};

/// What a user's configuration, loaded at run time, commonly needs. This never runs.
const FOR_CONFIGURATION: &str = r#"require("node:path"); require("node:url"); process;"#;

impl Loader {
    pub(super) fn load_file(&mut self, name: &str, is_needed: bool) -> io::Result<()> {
        if self.seen.contains(name) {
            return Ok(());
        }
        let path = self.locator().path_of(name);
        let value = match variant_of(name) {
            "text" => Some(
                serde_json::Value::from(
                    String::from_utf8_lossy(&fs::read(&path)?).trim_start_matches('\u{feff}'),
                )
                .to_string(),
            ),
            "bytes" => Some(format!(
                "Uint8Array.fromBase64(\"{}\")",
                base64::prelude::BASE64_STANDARD.encode(fs::read(&path)?)
            )),
            _ => None,
        };
        let mut source = match &value {
            Some(value) => Source::new(name, &format!("export default {value};")),
            None => jsmelt_front::read_source(&path)?,
        };
        name.clone_into(&mut source.name);
        self.report(&source, jsmelt_front::encoding_warning(&source));
        self.load_source(&source, is_needed, |loader, config| {
            match value.is_some() || loader.options.imports_are_modules {
                true => InputType::Module,
                false => jsmelt_front::detect_input_type_with(&path, &source, &config.options),
            }
        });
        self.graph.files.push(path);
        Ok(())
    }

    /// Says whether jsmelt has that module of Node's, and under which name.
    pub(super) fn load_builtin(&mut self, specifier: &str, is_needed: bool) -> Option<String> {
        let source = node::builtin(specifier)?;
        self.load_source(&source, is_needed, |_, _| InputType::CommonJs);
        Some(source.name)
    }

    pub(super) fn load_source(
        &mut self,
        source: &Source,
        is_needed: bool,
        kind: impl FnOnce(&Self, &Config) -> InputType,
    ) {
        if !self.seen.insert(source.name.clone()) {
            return;
        }
        // The errors point into the last text that was made.
        let mut latest = source.clone();
        let outcome = self.config_of(source).and_then(|config| {
            let input_type = kind(self, &config);
            latest = jsmelt_front::transform_jsx(source, input_type, &config.options)?;
            Ok((jsmelt_front::lower_import(&latest, input_type, &config.options)?, input_type, config))
        });
        match outcome {
            Ok(((lowered, uses), input_type, config)) => {
                self.add(lowered, uses, input_type, config, is_needed)
            }
            Err(errors) if is_needed => self.report(&latest, errors),
            Err(errors) => {
                self.graph.units.push(jsmelt_front::lower_broken_dependency(source, &errors[0]));
                self.report(
                    &latest,
                    errors.into_iter().map(|error| Diagnostic { severity: Severity::Warning, ..error }),
                );
            }
        }
    }

    pub(super) fn prepare_for_configuration(&mut self) {
        self.load_source(&Source::new("data:configuration", FOR_CONFIGURATION), false, |_, _| {
            InputType::CommonJs
        });
        while let Some((importer, load)) = self.optional.pop_front() {
            self.follow(importer, load);
        }
    }

    /// Adds a file, every module in a folder, or one of Node's modules. `entry` takes the blame for a fault.
    pub(super) fn include(&mut self, path: &Path, entry: &Source) {
        let outcome = match path.to_str().filter(|name| name.starts_with("node:") && is_builtin(name)) {
            Some(name) => self
                .load_builtin(name, false)
                .map(drop)
                .ok_or_else(|| io::Error::other("jsmelt does not have it")),
            None => path.canonicalize().and_then(|real| {
                if real.is_dir() { self.include_folder(&real) } else { self.include_file(&real) }
            }),
        };
        if let Err(cause) = outcome {
            let message = format!("cannot include {}: {cause}", path.display());
            self.report(entry, [Diagnostic::error(DiagnosticKind::Link, message, Span::default())]);
        }
    }

    fn include_file(&mut self, path: &Path) -> io::Result<()> {
        let name = self.locator().name_of(path);
        let is_named_as_script = is_module(&name);
        self.data_files.extend((!is_named_as_script).then(|| path.to_owned()));
        // Without an extension it may be either.
        let compiles = |source| {
            jsmelt_front::lower_dependency(&source, jsmelt_front::detect_input_type(path, &source)).is_ok()
        };
        let is_script = is_named_as_script
            || path.extension().is_none() && jsmelt_front::read_source(path).is_ok_and(compiles);
        if is_script { self.load_file(&name, false) } else { Ok(()) }
    }

    fn include_folder(&mut self, folder: &Path) -> io::Result<()> {
        for path in walk::files(folder, usize::MAX) {
            let inner = path.strip_prefix(folder).unwrap_or(&path);
            if is_module(&inner.to_string_lossy()) && !inner.parent().is_some_and(walk::is_hidden) {
                self.load_match(&path)?;
            }
        }
        Ok(())
    }

    /// Adds a module that a computed path may lead to, directly or as the `main` of its folder's package.
    pub(super) fn load_match(&mut self, path: &Path) -> io::Result<()> {
        let name = self.locator().name_of(&path.canonicalize()?);
        let mut aliases =
            Vec::from_iter((self.locator().name_of(path) != name).then(|| (path, name.clone())));
        if let Some(folder) = path.parent().filter(|_| path.ends_with("package.json"))
            && let Resolved::File(main) = self.locator().resolve_in(folder, None, "./", LoadKind::Require)
            && !main.ends_with(".node")
        {
            self.load_file(&main, false)?;
            aliases.push((folder, main));
        }
        for (path, target) in aliases {
            for kind in [LoadKind::Require, LoadKind::Import] {
                self.resolutions.insert((String::new(), self.locator().name_of(path), kind), target.clone());
            }
        }
        self.load_file(&name, false)
    }
}
