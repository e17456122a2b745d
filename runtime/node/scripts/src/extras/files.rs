//! The costly members of `fs` and `path`.

use super::ANY_NAME;

const STREAMS: &[&str] = &[
    "createReadStream",
    "createWriteStream",
    "ReadStream",
    "WriteStream",
    "FileReadStream",
    "FileWriteStream",
];

pub const EXTRAS: &[super::Extra] = &[
    ("fs", &["cp", "cpSync", ANY_NAME], r#"require("node:internal/fs/copy");"#),
    ("fs", &["opendir", "opendirSync", "Dir", ANY_NAME], r#"require("node:internal/fs/dir");"#),
    ("fs", &["open", ANY_NAME], r#"require("node:internal/fs/handle");"#),
    ("fs", &["readLines"], r#"require("node:internal/fs/lines");"#),
    ("fs", STREAMS, r#"require("node:internal/streams/readable"); require("node:internal/fs/streams");"#),
    ("fs", &["glob", "globSync"], r#"require("node:internal/fs/glob");"#),
    ("fs", &["watch"], r#"require("node:internal/fs/watch");"#),
    ("fs", &["watchFile", "unwatchFile"], r#"require("node:internal/fs/poll");"#),
    (
        "fs",
        &["statfs", "statfsSync", "mkdtempDisposable", "mkdtempDisposableSync"],
        r#"require("node:internal/fs/rarities");"#,
    ),
    ("fs", &["readableWebStream", "openAsBlob"], r#"require("node:internal/fs/web");"#),
    ("path", &["matchesGlob"], r#"require("node:internal/path_glob");"#),
    ("path", &["win32"], r#"require("node:internal/windows_path");"#),
];
