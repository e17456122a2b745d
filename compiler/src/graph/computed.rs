//! The modules that a computed specifier may mean.

use std::path::{Path, PathBuf};

use jsmelt_front::uses::{ANY, Pattern};
use jsmelt_front::{ModuleRequest, Need, is_declaration_file};
use jsmelt_ir::{Constant, Operand, Statement, Unit, has_extension, is_relative};

use super::resolve::{Locator, normalize, package_name};
use crate::walk::{self, matches_wildcards};

pub const EXTENSIONS: &[&str] = &["js", "cjs", "mjs", "jsx", "json", "ts", "cts", "mts", "tsx"];

pub fn is_module(name: &str) -> bool {
    has_extension(name, EXTENSIONS) && !is_declaration_file(name)
}

/// A file that a pattern matches.
pub struct Match {
    pub path: PathBuf,
    /// The specifiers that fit the pattern and may lead to it, if the pattern is plain text.
    pub specifiers: Vec<String>,
}

/// The ways to write a path that a specifier may use, whether or not this one does.
fn spellings(path: &str) -> Vec<String> {
    let stem = path.rsplit_once('.').map_or(path, |(stem, _)| stem);
    let folder = stem.strip_suffix("/index").or(path.strip_suffix("/package.json"));
    let compiled = path.strip_suffix("ts").or(path.strip_suffix("tsx")).map(|start| format!("{start}js"));
    [path, stem].into_iter().chain(folder).map(String::from).chain(compiled).collect()
}

/// The files that `pattern`, which has a wildcard, matches from the module `referrer`. Of a type attribute
/// `is_raw`, any file counts.
pub fn expand(locator: &Locator, referrer: &str, pattern: &Pattern, is_raw: bool) -> Vec<Match> {
    let own = locator.folder_of(referrer);
    let whole = locator
        .expand(referrer, pattern)
        .map_or(pattern.text.clone(), |path| path.to_string_lossy().into_owned());
    let Some(slash) = whole.split(ANY).next().and_then(|constant| constant.rfind('/')) else {
        return Vec::new();
    };
    let (prefix, rest) = whole.split_at(slash + 1);
    let folder = if pattern.anchor.is_some() || is_relative(prefix) {
        Some(own.join(prefix))
    } else {
        let is_package = !prefix.starts_with('/') && package_name(prefix).len() < prefix.len();
        Locator::packages_with(&own, prefix).filter(|_| is_package).map(|packages| packages.join(prefix))
    };
    let Some(folder) = folder.map(|folder| normalize(&folder)) else { return Vec::new() };

    // Under the module's own folder or one above it lies the whole project, so there a wildcard is one name.
    let is_narrow = own.starts_with(&folder);
    let fits = |text: &String| {
        matches_wildcards(rest, text)
            && (!is_narrow || text.matches('/').count() == rest.matches('/').count())
    };
    let depth = if is_narrow { rest.matches('/').count() + 2 } else { usize::MAX };
    let is_wanted =
        |inner: &&Path| (is_raw || is_module(&inner.to_string_lossy())) && !walk::is_hidden(inner);
    let files = walk::files(&folder, depth);
    let found = files.iter().filter_map(|path| path.strip_prefix(&folder).ok()).filter(is_wanted).filter_map(
        |inner| {
            let fitting: Vec<_> = spellings(&inner.to_string_lossy()).into_iter().filter(fits).collect();
            let specifiers = fitting
                .iter()
                .filter(|_| pattern.anchor.is_none())
                .map(|it| format!("{prefix}{it}"))
                .collect();
            (!fitting.is_empty()).then(|| Match { path: folder.join(inner), specifiers })
        },
    );
    found.filter(|found| !crate::assets::is_secret(&found.path)).collect()
}

/// For a unit with a computed specifier, its string constants that look like paths to modules.
pub fn guess_requests(unit: &Unit, computed: &ModuleRequest) -> Vec<ModuleRequest> {
    let mut guesses = Vec::new();
    for function in &unit.functions {
        Statement::walk(&function.body, &mut |statement| {
            for operand in statement.operands() {
                if let Operand::Constant(Constant::String(text)) = operand
                    && let Some(path) = text.to_utf8()
                    && is_relative(&path)
                    && has_extension(&path, EXTENSIONS)
                {
                    guesses.push(ModuleRequest {
                        specifier: Some(path),
                        need: Need::Perhaps,
                        ..computed.clone()
                    });
                }
            }
        });
    }
    guesses
}
