//! The costly members of `fs` and `path`.

const STREAMS: &[&str] = &[
    "createReadStream",
    "createWriteStream",
    "ReadStream",
    "WriteStream",
    "FileReadStream",
    "FileWriteStream",
];

pub const EXTRAS: &[super::Extra] = &[
    ("fs", &["cp", "cpSync"], r#"require("node:internal/fs/copy");"#),
    ("fs", &["opendir", "opendirSync", "Dir"], r#"require("node:internal/fs/dir");"#),
    ("fs", &["open"], r#"require("node:internal/fs/handle");"#),
    ("fs", &["readLines"], r#"require("node:internal/fs/lines");"#),
    ("fs", STREAMS, r#"require("node:internal/fs/streams");"#),
    ("path", &["win32"], r#"require("node:internal/windows_path");"#),
];
