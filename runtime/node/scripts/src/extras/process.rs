//! The costly members of `process` and of terminals.

const CONTROLS: &[&str] = &[
    "abort",
    "execve",
    "hasUncaughtExceptionCaptureCallback",
    "ref",
    "setUncaughtExceptionCaptureCallback",
    "unref",
];

pub const EXTRAS: &[super::Extra] = &[
    (
        "process",
        &["stdin", "openStdin"],
        r#"require("node:internal/streams/readable");
require("node:process").stdin = require("node:internal/terminal_input").openInput();"#,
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
    (
        "process",
        &["getgroups", "setegid", "seteuid", "setgid", "setgroups", "setuid", "umask"],
        r#"require("node:internal/process/credentials");"#,
    ),
    (
        "process",
        &["cpuUsage", "getActiveResourcesInfo", "resourceUsage"],
        r#"require("node:internal/process/resources");"#,
    ),
    ("process", CONTROLS, r#"require("node:internal/process/control");"#),
    ("process", &["loadEnvFile"], r#"require("node:internal/process/env_file");"#),
    (
        "tty",
        &["ReadStream"],
        r#"require("node:tty").ReadStream = require("node:internal/terminal_input").ReadStream;"#,
    ),
];
