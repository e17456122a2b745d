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

/// Whether a file's name ends in one of these, in any case.
pub fn has_extension(name: &str, extensions: &[&str]) -> bool {
    name.rsplit_once('.').is_some_and(|(_, own)| extensions.iter().any(|it| it.eq_ignore_ascii_case(own)))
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
    }
}
