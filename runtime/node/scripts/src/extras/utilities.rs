//! The costly members of the modules that make no system call.

pub const EXTRAS: &[super::Extra] = &[(
    "url",
    &["URL", "URLSearchParams", "pathToFileURL", "domainToASCII", "domainToUnicode"],
    r#"require("node:internal/url_classes");"#,
)];
