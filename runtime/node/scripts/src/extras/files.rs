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
    ("fs", STREAMS, r#"require("node:internal/fs/streams");"#),
    ("path", &["win32"], r#"require("node:internal/windows_path");"#),
];
