//! Module names. The compiler and the running program work them out in the same way, from text
//! alone, so a binary finds its modules with no source file present.

/// The one spelling of a source's name: with `/` between its parts, and no needless `.` or `..`.
pub fn module_name(path: &str) -> String {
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

/// The name of the module that `specifier` means in the source called `referrer`, if it is a path.
pub fn resolve_specifier(referrer: &str, specifier: &str) -> Option<String> {
    let absolute = specifier.strip_prefix("file://").unwrap_or(specifier);
    if absolute.starts_with('/') {
        return Some(module_name(absolute));
    }
    let is_relative = specifier.starts_with("./") || specifier.starts_with("../");
    is_relative.then(|| module_name(&format!("{referrer}/../{specifier}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn resolves_paths_and_nothing_else() {
        let resolve = |referrer, specifier| resolve_specifier(referrer, specifier).unwrap();
        assert_eq!(resolve("app.mjs", "./a.js"), "a.js");
        assert_eq!(resolve("./src/app.mjs", "../../lib//a.js"), "../lib/a.js");
        assert_eq!(resolve("/app.mjs", "../a.js"), "/a.js");
        assert_eq!(resolve("app.mjs", "file:///lib/a.js"), "/lib/a.js");
        assert_eq!(resolve_specifier("app.mjs", "acorn"), None);
    }
}
