//! Copies one file.

use std::fs::{self, File, Metadata};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::Path;

use rustix::io::Errno;

use super::descriptors::close_file;

pub const EXCLUSIVE: i32 = 1;
pub const TRY_CLONE: i32 = 2;
pub const MUST_CLONE: i32 = 4;

/// If this fails, it removes the destination only if it made it.
pub fn copy(source: &File, to: &Path, mode: i32) -> io::Result<()> {
    let found = source.metadata()?;
    let mut options = File::options();
    options.write(true).mode(found.mode());
    let (target, is_new) = match options.clone().create_new(true).open(to) {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists && mode & EXCLUSIVE == 0 => {
            (options.create(true).open(to)?, false)
        }
        opened => (opened?, true),
    };
    let outcome = fill(source, &found, &target, mode).and_then(|()| close_file(target));
    if outcome.is_err() && is_new {
        _ = fs::remove_file(to);
    }
    outcome
}

fn fill(mut source: &File, found: &Metadata, mut target: &File, mode: i32) -> io::Result<()> {
    let old = target.metadata()?;
    if found.is_dir() {
        return Err(Errno::ISDIR.into());
    }
    if (old.dev(), old.ino()) == (found.dev(), found.ino()) {
        return Ok(());
    }
    if old.is_file() {
        // Whoever may write to a file need not own it, and some file systems have no modes.
        match target.set_permissions(found.permissions()) {
            Err(error) if error.kind() != io::ErrorKind::PermissionDenied => return Err(error),
            _ => {}
        }
    }
    if mode & (TRY_CLONE | MUST_CLONE) != 0 {
        match share_blocks(source, target) {
            Ok(()) => return target.set_len(found.len()),
            Err(error) if mode & MUST_CLONE != 0 => return Err(error.into()),
            Err(_) => {}
        }
    }
    if old.is_file() {
        target.set_len(0)?;
    }
    io::copy(&mut source, &mut target).map(drop)
}

#[cfg(target_os = "linux")]
fn share_blocks(source: &File, target: &File) -> Result<(), Errno> {
    rustix::fs::ioctl_ficlone(target, source)
}

#[cfg(not(target_os = "linux"))]
fn share_blocks(_: &File, _: &File) -> Result<(), Errno> {
    Err(Errno::NOSYS)
}
