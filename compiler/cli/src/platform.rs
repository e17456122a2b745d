//! Everything that differs between operating systems.

use std::env;
use std::path::PathBuf;

pub use system::*;

/// Where this user's programs keep their caches.
pub(crate) fn user_cache_folder() -> Option<PathBuf> {
    let from = |variable| env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    if cfg!(windows) {
        from("LOCALAPPDATA")
    } else if cfg!(target_os = "macos") {
        Some(env::home_dir()?.join("Library/Caches"))
    } else {
        from("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")))
    }
}

#[cfg(unix)]
mod system {
    use std::fs::{self, DirBuilder, File, Metadata, Permissions};
    use std::io;
    use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    use std::path::Path;
    use std::process::{Command, ExitCode};

    /// The umask narrows these when the file is created.
    pub(crate) fn new_file_permissions(executable: bool) -> Option<Permissions> {
        Some(Permissions::from_mode(if executable { 0o777 } else { 0o666 }))
    }

    /// Makes sure that `path` is a folder that only this user can enter.
    pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
        DirBuilder::new().recursive(true).mode(0o700).create(path)?;
        let folder = fs::metadata(path)?;
        // A new file belongs to this user, which gives the user's id without a system call binding.
        if tempfile::tempfile_in(path)?.metadata()?.uid() != folder.uid() {
            return Err(io::Error::other("it belongs to another user; set JSMELT_CACHE_DIR"));
        }
        if folder.mode() & 0o077 != 0 {
            fs::set_permissions(path, Permissions::from_mode(0o700))?;
        }
        Ok(())
    }

    /// Whether two paths lead to one existing file, through links of either kind.
    pub fn is_same_file(a: &Path, b: &Path) -> bool {
        is_same(fs::metadata(a), fs::metadata(b))
    }

    /// Whether `path` still leads to an open file.
    pub(crate) fn is_at(file: &File, path: &Path) -> bool {
        is_same(file.metadata(), fs::metadata(path))
    }

    fn is_same(a: io::Result<Metadata>, b: io::Result<Metadata>) -> bool {
        a.is_ok_and(|a| b.is_ok_and(|b| (a.dev(), a.ino()) == (b.dev(), b.ino())))
    }

    /// Becomes `command`, so that signals and the exit status are the program's own.
    pub fn hand_over(command: &mut Command, name: &Path) -> io::Result<ExitCode> {
        Err(command.arg0(name).exec())
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{self, File, Permissions};
    use std::io;
    use std::path::Path;
    use std::process::{self, Command, ExitCode};

    pub(crate) fn new_file_permissions(_executable: bool) -> Option<Permissions> {
        None
    }

    /// A folder under the user's profile inherits that profile's access rules.
    pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
        fs::create_dir_all(path)
    }

    /// Whether two paths lead to one existing file.
    pub fn is_same_file(a: &Path, b: &Path) -> bool {
        fs::canonicalize(a).is_ok_and(|a| fs::canonicalize(b).is_ok_and(|b| a == b))
    }

    /// Whether `path` still leads to an open file.
    pub(crate) fn is_at(file: &File, path: &Path) -> bool {
        let created = |found: io::Result<fs::Metadata>| found.and_then(|found| found.created()).ok();
        path.exists() && created(file.metadata()) == created(fs::metadata(path))
    }

    /// Runs `command` and exits with its status, which may not fit an `ExitCode`.
    pub fn hand_over(command: &mut Command, _name: &Path) -> io::Result<ExitCode> {
        process::exit(command.status()?.code().unwrap_or(1))
    }
}
