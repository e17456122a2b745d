//! Writing files so that a failure or a kill leaves the old content whole.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::path::Path;

use jsmelt_compiler::Archive;

use crate::{IoContext, Result, platform};

pub fn write_atomically(path: &Path, content: &[u8]) -> Result<()> {
    replace(path, platform::new_file_permissions(false), |file| file.write_all(content)).cannot("write", path)
}

/// Puts an archive where the Rust in `folder` includes it from.
pub fn write_archive(folder: &Path, archive: &Archive) -> Result<()> {
    let path = folder.join(Archive::FILE_NAME);
    match archive.is_empty() {
        true => Ok(()),
        false => replace(&path, platform::new_file_permissions(false), |file| archive.write_to(file))
            .cannot("write", &path),
    }
}

/// Copies an executable.
pub fn copy_atomically(from: &Path, to: &Path) -> Result<()> {
    let mut source = File::open(from).cannot("read", from)?;
    replace(to, platform::new_file_permissions(true), |file| io::copy(&mut source, file).map(drop))
        .cannot("write", to)
}

/// Leaves an unchanged file alone, because cargo rebuilds by modification time.
pub(crate) fn write_if_changed(path: &Path, content: &[u8]) -> Result<()> {
    if fs::read(path).is_ok_and(|old| old == content) {
        return Ok(());
    }
    fs::create_dir_all(folder_of(path)).cannot("create the folder of", path)?;
    write_atomically(path, content)
}

fn replace(
    path: &Path,
    permissions: Option<Permissions>,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    // A device or a pipe is written to, not replaced; a folder refuses to open.
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return fill(&mut File::options().write(true).open(path)?);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_path_buf());
    let mut options = tempfile::Builder::new();
    options.prefix(".jsmelt-");
    if let Some(permissions) = permissions {
        options.permissions(permissions);
    }
    // Checked first so that the error does not name the temporary file.
    fs::metadata(folder_of(&path))?;
    let mut file = options.tempfile_in(folder_of(&path))?;
    fill(file.as_file_mut())?;
    file.persist(path)?;
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
