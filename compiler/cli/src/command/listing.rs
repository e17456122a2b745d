//! Tells the user which files a build puts inside the executable, and which it leaves out.

use std::collections::BTreeMap;

use indicatif::DecimalBytes;
use jsmelt_compiler::Archive;

/// Past this many lines, files are summed up by their folders.
const MOST_LINES: usize = 40;

pub fn describe(archive: &Archive) -> String {
    let by_depth = |depth: usize| {
        let mut groups: BTreeMap<&str, (usize, u64)> = BTreeMap::new();
        for (name, _, size) in archive.files() {
            let end = name.match_indices('/').take(depth).last().filter(|_| depth != usize::MAX);
            let (count, total) = groups.entry(end.map_or(name, |(slash, _)| &name[..=slash])).or_default();
            (*count, *total) = (*count + 1, *total + size);
        }
        groups
    };
    let fitting =
        [usize::MAX, 6, 5, 4, 3, 2].into_iter().map(by_depth).find(|groups| groups.len() <= MOST_LINES);
    let embedded = fitting.unwrap_or_else(|| by_depth(1)).into_iter().map(|(name, (count, size))| {
        let files = if name.ends_with('/') {
            format!("{count} file{}, ", if count == 1 { "" } else { "s" })
        } else {
            String::new()
        };
        format!("embedded {} ({files}{})\n", name.escape_debug(), DecimalBytes(size))
    });
    let left_out =
        archive.left_out().map(|(name, reason)| format!("left out {}: {reason}\n", name.escape_debug()));
    embedded.chain(left_out).collect()
}
