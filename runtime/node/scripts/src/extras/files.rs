//! The members of `fs` and `path`.

use super::Demand::{Rare, Usual};
use super::Form::{Exported, Installed};
use super::{Extra, extra};

pub const EXTRAS: &[Extra] = &[
    extra("fs", Usual, Exported, "fs/read_sync", "readFileSync"),
    extra(
        "fs",
        Usual,
        Installed,
        "fs/contents",
        "appendFile appendFileSync writeFile writeFileSync readFile",
    ),
    extra("fs", Usual, Installed, "fs/promised_contents", "appendFile readFile writeFile"),
    extra(
        "fs",
        Usual,
        Installed,
        "fs/descriptors",
        "close closeSync fdatasync fdatasyncSync fsync fsyncSync ftruncate ftruncateSync open \
         openSync truncate truncateSync",
    ),
    extra(
        "fs",
        Usual,
        Installed,
        "fs/transfers",
        "read readSync readv readvSync write writeSync writev writevSync",
    ),
    extra(
        "fs",
        Usual,
        Installed,
        "fs/folders",
        "mkdir mkdirSync mkdtemp mkdtempSync readdir readdirSync rm rmSync rmdir rmdirSync Dirent",
    ),
    extra(
        "fs",
        Usual,
        Installed,
        "fs/links",
        "copyFile copyFileSync link linkSync readlink readlinkSync realpath realpathSync rename \
         renameSync symlink symlinkSync unlink unlinkSync",
    ),
    extra(
        "fs",
        Usual,
        Installed,
        "fs/metadata",
        "access accessSync chmod chmodSync chown chownSync exists existsSync fchmod fchmodSync fchown \
         fchownSync fstat fstatSync futimes futimesSync lchown lchownSync lstat lstatSync lutimes \
         lutimesSync stat statSync utimes utimesSync Stats _toUnixTimestamp",
    ),
    extra("fs", Usual, Installed, "fs/exact_stats", "bigint"),
    extra("fs", Usual, Installed, "fs/copy", "cp cpSync"),
    extra("fs", Usual, Installed, "fs/dir", "opendir opendirSync Dir"),
    extra("fs", Usual, Installed, "fs/handle", "open"),
    extra("fs", Rare, Installed, "fs/lines", "readLines"),
    extra(
        "fs",
        Rare,
        Installed,
        "fs/streams",
        "createReadStream createWriteStream ReadStream WriteStream FileReadStream FileWriteStream",
    ),
    extra("fs", Rare, Installed, "fs/glob", "glob globSync"),
    extra("fs", Rare, Installed, "fs/watch", "watch"),
    extra("fs", Rare, Installed, "fs/poll", "watchFile unwatchFile"),
    extra("fs", Rare, Installed, "fs/rarities", "statfs statfsSync mkdtempDisposable mkdtempDisposableSync"),
    extra("fs", Rare, Installed, "fs/web", "readableWebStream openAsBlob"),
    extra("path", Rare, Installed, "path_glob", "matchesGlob"),
    extra("path", Rare, Installed, "windows_path", "win32"),
];
