//! The costly members of `process`, and of the modules for streams and events.

pub const EXTRAS: &[super::Extra] = &[
    (
        "process",
        &["stdin", "openStdin"],
        r#"require("node:process").stdin = require("node:internal/file_streams").stdin;"#,
    ),
    (
        "process",
        &["warning"],
        r#"require("node:internal/events/limits").limits.warn = warning => require("node:process").emitWarning(warning);"#,
    ),
    (
        "process",
        &["hrtime"],
        r#"{
  const { hrtime } = require("node:process");
  hrtime.bigint = () => hrtime().reduce((total, part) => total * 1000000000n + BigInt(part), 0n);
}"#,
    ),
];
