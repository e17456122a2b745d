//! The costly members of `fs` and `path`.

pub const EXTRAS: &[super::Extra] = &[
    ("fs", &["createReadStream", "createWriteStream"], r#"require("node:internal/file_streams");"#),
    ("path", &["win32"], r#"require("node:internal/windows_path");"#),
];
