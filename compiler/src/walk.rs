//! Lists the files under a folder.

use std::path::{Path, PathBuf};

use jsmelt_front::uses::ANY;

/// What lies under `folder`, to this many levels, in order: files, and folders that are empty. Links are
/// followed. `node_modules` and `.git` are given as they are, and not entered.
pub fn entries(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let mut found = Vec::new();
    visit(folder, depth, &mut Vec::new(), &mut found);
    found
}

/// The files among the [`entries`].
pub fn files(folder: &Path, depth: usize) -> Vec<PathBuf> {
    entries(folder, depth).into_iter().filter(|path| path.is_file()).collect()
}

/// `around` holds the real paths of the folders that are being visited, to which a link may lead back.
fn visit(folder: &Path, depth: usize, around: &mut Vec<PathBuf>, found: &mut Vec<PathBuf>) {
    let Some(real) =
        folder.canonicalize().ok().filter(|real| depth > 0 && !around.iter().any(|it| it.starts_with(real)))
    else {
        return;
    };
    let mut paths: Vec<_> =
        folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    found.extend((paths.is_empty() && !around.is_empty()).then(|| folder.to_owned()));
    around.push(real);
    for path in paths {
        match path.is_dir() && !path.ends_with("node_modules") && !path.ends_with(".git") {
            true => visit(&path, depth - 1, around, found),
            false => found.push(path),
        }
    }
    around.pop();
}

pub fn is_hidden(relative: &Path) -> bool {
    relative.iter().any(|part| part.as_encoded_bytes().starts_with(b"."))
}

/// Whether `text` fits a pattern in which each [`ANY`] stands for any text.
pub fn matches_wildcards(pattern: &str, text: &str) -> bool {
    let mut pieces = pattern.split(ANY);
    let rest = text.strip_prefix(pieces.next().unwrap_or_default());
    let Some(last) = pieces.next_back() else { return rest == Some("") };
    let middle = rest.and_then(|rest| rest.strip_suffix(last));
    middle
        .and_then(|middle| pieces.try_fold(middle, |middle, piece| Some(middle.split_once(piece)?.1)))
        .is_some()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_wildcard_is_any_text() {
        let texts = ["a-b.js", "a-.js", "a.js", "a-b.json", "a-b/c.js"];
        assert_eq!(
            texts.map(|text| super::matches_wildcards("\0-\0.js", text)),
            [true, true, false, false, true]
        );
        assert!(!super::matches_wildcards("ab\0ba", "aba"));
    }
}
