//! The costly members of the modules that make no system call.

const TIMELINE: &[&str] = &[
    "clearMarks",
    "clearMeasures",
    "getEntries",
    "getEntriesByName",
    "getEntriesByType",
    "mark",
    "measure",
    "timerify",
];
const MEASURING: &[&str] = &[
    "PerformanceEntry",
    "PerformanceMark",
    "PerformanceMeasure",
    "PerformanceObserver",
    "PerformanceObserverEntryList",
    "createHistogram",
    "monitorEventLoopDelay",
    "timerify",
];
const RARE_UTILITIES: &[&str] = &[
    "aborted",
    "convertProcessSignalToExitCode",
    "getSystemErrorMap",
    "getSystemErrorMessage",
    "getSystemErrorName",
    "parseEnv",
];

pub const EXTRAS: &[super::Extra] = &[
    (
        "url",
        &["URL", "URLSearchParams", "pathToFileURL", "domainToASCII", "domainToUnicode"],
        r#"require("node:internal/url_classes");"#,
    ),
    (
        "buffer",
        &["Blob", "File"],
        r#"Object.assign(require("node:buffer"), require("node:internal/web/blob"));"#,
    ),
    ("console", &["Console"], r#"console.Console = require("node:internal/console").Console;"#),
    ("internal/performance/clock", TIMELINE, r#"require("node:internal/performance/timeline");"#),
    ("perf_hooks", MEASURING, r#"require("node:internal/performance/members");"#),
    ("util", RARE_UTILITIES, r#"require("node:internal/utility_rarities");"#),
];
