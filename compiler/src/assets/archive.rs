//! The files that go inside an executable. Their content is read only as it is written out.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use jsmelt_ir::archive::{self, Kind};
use jsmelt_ir::module_name;

#[derive(Clone, Debug)]
struct Entry {
    path: PathBuf,
    kind: Kind,
    size: u64,
}

/// The data files of a program, and the names of its modules.
#[derive(Clone, Debug, Default)]
pub struct Archive {
    entries: BTreeMap<String, Entry>,
    /// What goes before each name, so that none starts with `..`.
    pub(crate) prefix: String,
    pub(crate) left_out: BTreeMap<String, &'static str>,
}

impl Archive {
    /// The file beside `main.rs` from which a program's Rust includes its archive.
    pub const FILE_NAME: &str = "files.bin";

    pub(crate) fn add_module(&mut self, name: String) {
        self.entries.entry(name).or_insert(Entry { path: PathBuf::new(), kind: Kind::Module, size: 0 });
    }

    /// Adds a file or an empty folder. Anything else, such as a pipe or a broken link, is passed over.
    pub(crate) fn add(&mut self, name: String, path: &Path) {
        let (kind, size) = match fs::metadata(path) {
            Ok(found) if found.is_dir() => (Kind::EmptyFolder, 0),
            Ok(found) if found.is_file() => {
                (if is_executable(&found) { Kind::Executable } else { Kind::File }, found.len())
            }
            _ => return,
        };
        self.left_out.remove(&name);
        self.entries.insert(name, Entry { path: path.to_owned(), kind, size });
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.keys().map(String::as_str)
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The name, path and size of each data file.
    pub fn files(&self) -> impl Iterator<Item = (&str, &Path, u64)> {
        let files =
            self.entries.iter().filter(|(_, entry)| matches!(entry.kind, Kind::File | Kind::Executable));
        files.map(|(name, entry)| (name.as_str(), entry.path.as_path(), entry.size))
    }

    /// The name of each file that the source led to and that was not taken, with the reason.
    pub fn left_out(&self) -> impl Iterator<Item = (&str, &str)> {
        self.left_out.iter().map(|(name, reason)| (name.as_str(), *reason))
    }

    pub fn write_to(&self, output: &mut impl Write) -> io::Result<()> {
        let key = |name: &str| {
            if self.prefix.is_empty() {
                name.to_owned()
            } else {
                module_name(&format!("{}/{name}", self.prefix))
            }
        };
        let entries: BTreeMap<String, &Entry> =
            self.entries.iter().map(|(name, entry)| (key(name), entry)).collect();
        output.write_all(&archive::index(&Vec::from_iter(
            entries.iter().map(|(name, it)| (name.as_str(), it.kind, it.size)),
        )))?;
        for Entry { path, size, .. } in entries.values().filter(|entry| entry.size > 0) {
            let blame =
                |cause: io::Error| io::Error::new(cause.kind(), format!("{}: {cause}", path.display()));
            let mut file = File::open(path).map_err(blame)?;
            if io::copy(&mut (&file).take(*size), output)? != *size || file.read(&mut [0])? != 0 {
                return Err(blame(io::Error::other("it changed during the build")));
            }
        }
        Ok(())
    }
}

#[cfg(unix)]
fn is_executable(file: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(file) & 0o111 != 0
}

#[cfg(not(unix))]
fn is_executable(_: &fs::Metadata) -> bool {
    false
}
