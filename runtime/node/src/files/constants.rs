//! `fs.constants`, whose values differ between systems and between processors.

use jsmelt_builtins::support::*;
use nix::libc;

use super::copy;

const fn row(name: &'static str, value: i32) -> Member {
    constant(name, value as f64).with(Attributes::ENUMERABLE)
}

macro_rules! from_libc {
    ($($name:ident)*) => { &[$(row(stringify!($name), libc::$name as i32)),*] };
}

type Table = &'static [Member];

const OF_UNIX: Table = from_libc!(
    O_RDONLY O_WRONLY O_RDWR O_CREAT O_EXCL O_NOCTTY O_TRUNC O_APPEND O_DIRECTORY O_NOFOLLOW O_SYNC O_DSYNC
    O_NONBLOCK S_IFMT S_IFREG S_IFDIR S_IFCHR S_IFBLK S_IFIFO S_IFLNK S_IFSOCK
    S_IRWXU S_IRUSR S_IWUSR S_IXUSR S_IRWXG S_IRGRP S_IWGRP S_IXGRP S_IRWXO S_IROTH S_IWOTH S_IXOTH
    F_OK R_OK W_OK X_OK
);

#[cfg(target_os = "linux")]
const OF_THIS_SYSTEM: Table = from_libc!(O_NOATIME O_DIRECT);
#[cfg(target_os = "macos")]
const OF_THIS_SYSTEM: Table = from_libc!(O_SYMLINK);
#[cfg(not(any(target_os = "linux", target_os = "macos")))]
const OF_THIS_SYSTEM: Table = &[];

const OF_NODE: Table = &[
    row("COPYFILE_EXCL", copy::EXCLUSIVE),
    row("COPYFILE_FICLONE", copy::TRY_CLONE),
    row("COPYFILE_FICLONE_FORCE", copy::MUST_CLONE),
    row("UV_FS_COPYFILE_EXCL", copy::EXCLUSIVE),
    row("UV_FS_COPYFILE_FICLONE", copy::TRY_CLONE),
    row("UV_FS_COPYFILE_FICLONE_FORCE", copy::MUST_CLONE),
    row("UV_FS_SYMLINK_DIR", 1),
    row("UV_FS_SYMLINK_JUNCTION", 2),
    row("UV_DIRENT_UNKNOWN", 0),
    row("UV_DIRENT_FILE", 1),
    row("UV_DIRENT_DIR", 2),
    row("UV_DIRENT_LINK", 3),
    row("UV_DIRENT_FIFO", 4),
    row("UV_DIRENT_SOCKET", 5),
    row("UV_DIRENT_CHAR", 6),
    row("UV_DIRENT_BLOCK", 7),
    // These have a meaning only on Windows.
    row("UV_FS_O_FILEMAP", 0),
    row("UV_FS_O_TEMPORARY", 0),
    row("UV_FS_O_SHORT_LIVED", 0),
    row("UV_FS_O_SEQUENTIAL", 0),
    row("UV_FS_O_RANDOM", 0),
];

pub static CONSTANTS: Intrinsic = extending!(
    |cx| {
        let constants = cx.new_object_with_prototype(None);
        [OF_UNIX, OF_THIS_SYSTEM].into_iter().for_each(|table| constants.install(cx, table));
        constants
    },
    OF_NODE
);
