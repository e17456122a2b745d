//! Module names. The compiler and the running program work them out in the same way, from text
//! alone, so a binary finds its modules with no source file present.

pub use nodejs_built_in_modules::is_nodejs_builtin_module as is_builtin;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

/// Sets off the file in the name of one of several modules that are made from it.
const VARIANT_MARK: char = '\u{1f}';

/// The one spelling of a source's name: with `/` between its parts, and no needless `.` or `..`.
pub fn module_name(path: &str) -> String {
    if path.starts_with("data:") {
        return path.to_owned();
    }
    let mut parts: Vec<&str> = Vec::new();
    for (index, part) in path.split(['/', std::path::MAIN_SEPARATOR]).enumerate() {
        match (part, parts.last()) {
            (".", _) | ("..", Some(&"")) => {}
            ("", _) if index > 0 => {}
            ("..", Some(&last)) if last != ".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// The way from `folder` to `path`. Both are absolute, and spelt as by [`module_name`].
pub fn relative_path(folder: &str, path: &str) -> String {
    let [folder, path] =
        [folder, path].map(|it| Vec::from_iter(it.split('/').filter(|part| !part.is_empty())));
    let shared = folder.iter().zip(&path).take_while(|(a, b)| a == b).count();
    [&vec![".."; folder.len() - shared], &path[shared..]].concat().join("/")
}

/// The name of the module that a file gives under a URL's query, or under a `type` attribute.
pub fn variant_name(file: &str, variant: &str) -> String {
    format!("{}{VARIANT_MARK}{}", file_of(file), variant.replace('/', "%2F"))
}

/// The name of the file that a module is made from.
pub fn file_of(name: &str) -> &str {
    name.split_once(VARIANT_MARK).map_or(name, |(file, _)| file)
}

/// What [`variant_name`] added, if anything.
pub fn variant_of(name: &str) -> &str {
    name.split_once(VARIANT_MARK).map_or("", |(_, variant)| variant)
}

/// Whether a file's name ends in one of these, in any case.
pub fn has_extension(name: &str, extensions: &[&str]) -> bool {
    let own = file_of(name).rsplit_once('.').map(|(_, own)| own);
    own.is_some_and(|own| extensions.iter().any(|it| it.eq_ignore_ascii_case(own)))
}

pub fn is_json(name: &str) -> bool {
    let is_raw = matches!(variant_of(name), "text" | "bytes");
    !is_raw
        && name
            .strip_prefix("data:")
            .map_or(has_extension(name, &["json"]), |it| it.starts_with("application/json"))
}

pub fn is_relative(specifier: &str) -> bool {
    matches!(specifier.split('/').next(), Some("." | ".."))
}

pub fn file_url(path: &str) -> String {
    const ESCAPED: &AsciiSet = &CONTROLS
        .add(b' ')
        .add(b'"')
        .add(b'#')
        .add(b'%')
        .add(b'<')
        .add(b'>')
        .add(b'?')
        .add(b'[')
        .add(b'\\')
        .add(b']')
        .add(b'^')
        .add(b'`')
        .add(b'{')
        .add(b'|')
        .add(b'}')
        .add(b'~');
    format!("file://{}", utf8_percent_encode(path, ESCAPED))
}

/// The path in a `file:` URL or a relative one, and its query and fragment. An escaped slash makes it invalid.
pub fn decode_url_path(url: &str) -> Option<(String, &str)> {
    let url = url.strip_prefix("file://").map_or(url, |rest| rest.strip_prefix("localhost").unwrap_or(rest));
    let (path, suffix) = url.split_at(url.find(['?', '#']).unwrap_or(url.len()));
    let decoded = percent_decode_str(path).decode_utf8().ok()?;
    (decoded.matches('/').count() == path.matches('/').count()).then(|| (decoded.into_owned(), suffix))
}

/// How a module is asked for, which affects what its specifier means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum LoadKind {
    Import,
    Require,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_has_one_spelling() {
        assert_eq!(module_name("./app.mjs/../a.js"), "a.js");
        assert_eq!(module_name("src/../../lib//a.js"), "../lib/a.js");
        assert_eq!(module_name("/../a.js"), "/a.js");
        assert_eq!(relative_path("/a/b/c", "/a/d"), "../../d");
    }

    #[test]
    fn a_path_survives_its_url() {
        let path = "/a b/100%?#é.js";
        assert_eq!(decode_url_path(&format!("{}?q#f", file_url(path))), Some((path.to_owned(), "?q#f")));
        assert_eq!(decode_url_path("./a%2Fb.js"), None);
    }
}
