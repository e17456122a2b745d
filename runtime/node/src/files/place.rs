//! What a path leads to: the disk, or one of the files inside the executable, which cannot be changed.

use std::fs::{self, File, Permissions};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Seek, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use jsmelt_builtins::support::*;
use jsmelt_builtins::tree::{self, Inside, Node};
use rustix::fs::{Access, OFlags};
use rustix::io::Errno;

use super::metadata::Status;

pub enum Place {
    Disk(PathBuf),
    /// Beside the executable, in a folder that is only inside it.
    Unwritable(PathBuf),
    Embedded {
        node: Node,
        path: String,
        beside: PathBuf,
    },
}

impl Place {
    pub fn of(cx: &mut Realm, path: &Path) -> Place {
        match tree::look_up(cx, path) {
            None => Place::Disk(path.to_owned()),
            Some(Inside { node: Some(node), path, beside }) => Place::Embedded { node, path, beside },
            Some(Inside { path, beside, .. }) => {
                let parent = Path::new(&path).parent().and_then(|parent| tree::look_up(cx, parent));
                let is_only_inside =
                    parent.is_some_and(|parent| parent.node.is_some() && !parent.beside.exists());
                if is_only_inside { Place::Unwritable(beside) } else { Place::Disk(beside) }
            }
        }
    }

    /// The path on the disk that it is, or that stands in for it.
    pub fn on_disk(&self) -> &Path {
        let (Place::Disk(path) | Place::Unwritable(path) | Place::Embedded { beside: path, .. }) = self;
        path
    }

    pub fn writable(&self) -> io::Result<&Path> {
        if let Place::Disk(path) = self { Ok(path) } else { Err(Errno::ROFS.into()) }
    }

    pub fn is_embedded_folder(&self) -> bool {
        matches!(self, Place::Embedded { node: Node::Folder(_), .. })
    }

    /// An embedded file has the owner and the times of the executable.
    pub fn status(&self, read: impl FnOnce(&Path) -> io::Result<fs::Metadata>) -> io::Result<Status> {
        let Place::Embedded { node, path, .. } = self else {
            return read(self.on_disk()).map(|found| Status::of(&found));
        };
        let (mode, size) = match *node {
            Node::File { content, is_executable } => {
                (0o100_000 | file_mode(is_executable), content.map_or(0, <[u8]>::len) as u64)
            }
            Node::Folder(_) => (0o040_755, 0),
        };
        let mut hasher = DefaultHasher::new();
        path.hash(&mut hasher);
        // Scripts compare these as doubles.
        let ino = hasher.finish() >> 11;
        let executable = Status::of(&fs::metadata(std::env::current_exe()?)?);
        Ok(Status { dev: 0, ino, mode, nlink: 1, size, blocks: size.div_ceil(512), ..executable })
    }

    pub fn access(&self, wanted: Access) -> io::Result<()> {
        match self {
            Place::Embedded { .. } if wanted.contains(Access::WRITE_OK) => Err(Errno::ROFS.into()),
            Place::Embedded { node: Node::File { is_executable: false, .. }, .. }
                if wanted.contains(Access::EXEC_OK) =>
            {
                Err(Errno::ACCESS.into())
            }
            Place::Embedded { .. } => Ok(()),
            _ => Ok(rustix::fs::access(self.on_disk(), wanted)?),
        }
    }

    pub fn real_path(&self) -> io::Result<PathBuf> {
        if let Place::Embedded { path, .. } = self {
            Ok(path.into())
        } else {
            fs::canonicalize(self.on_disk())
        }
    }

    pub fn link_target(&self) -> io::Result<PathBuf> {
        if let Place::Embedded { .. } = self {
            Err(Errno::INVAL.into())
        } else {
            fs::read_link(self.on_disk())
        }
    }

    /// An embedded file is copied into memory that has a descriptor, on which every other call then works.
    pub fn open(&self, flags: OFlags, open: impl FnOnce(&Path) -> io::Result<File>) -> io::Result<File> {
        if flags.intersects(OFlags::WRONLY | OFlags::RDWR | OFlags::CREATE | OFlags::TRUNC) {
            return open(self.writable()?);
        }
        match *self {
            Place::Embedded { node: Node::Folder(_), .. } => Err(Errno::ISDIR.into()),
            Place::Embedded { .. } if flags.contains(OFlags::DIRECTORY) => Err(Errno::NOTDIR.into()),
            Place::Embedded { node: Node::File { content: Some(content), is_executable }, .. } => {
                let mut file = anonymous_file()?;
                file.write_all(content)?;
                file.set_permissions(Permissions::from_mode(file_mode(is_executable)))?;
                file.rewind()?;
                seal(&file).map(|()| file)
            }
            Place::Embedded { ref beside, .. } if !beside.exists() => Err(Errno::NODATA.into()),
            _ => open(self.on_disk()),
        }
    }
}

/// Writable, as a copy takes this mode and is the user's to edit.
fn file_mode(is_executable: bool) -> u32 {
    if is_executable { 0o755 } else { 0o644 }
}

#[cfg(target_os = "linux")]
fn anonymous_file() -> io::Result<File> {
    use rustix::fs::MemfdFlags;
    Ok(rustix::fs::memfd_create("embedded", MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING)?.into())
}

#[cfg(target_os = "linux")]
fn seal(file: &File) -> io::Result<()> {
    use rustix::fs::SealFlags;
    Ok(rustix::fs::fcntl_add_seals(file, SealFlags::WRITE | SealFlags::GROW | SealFlags::SHRINK)?)
}

#[cfg(not(target_os = "linux"))]
fn anonymous_file() -> io::Result<File> {
    let path = std::env::temp_dir().join(format!("jsmelt-{:x}", getrandom::u64().map_err(|_| Errno::IO)?));
    let file = File::create_new(&path)?;
    fs::remove_file(path).map(|()| file)
}

#[cfg(not(target_os = "linux"))]
fn seal(_: &File) -> io::Result<()> {
    Ok(())
}
