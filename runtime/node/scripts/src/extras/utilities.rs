//! The members of the modules that make no system call.

use super::Demand::{Rare, Usual};
use super::Form::{Exported, Installed};
use super::{Extra, extra};

const CLOCK: &str = "internal/performance/clock";

pub const EXTRAS: &[Extra] = &[
    extra(
        "url",
        Rare,
        Installed,
        "url_classes",
        "URL URLSearchParams pathToFileURL domainToASCII domainToUnicode",
    ),
    extra("url", Usual, Exported, "legacy_url", "Url format parse resolve resolveObject"),
    extra("internal/url_classes", Rare, Installed, "web/object_urls", "createObjectURL revokeObjectURL"),
    extra("buffer", Rare, Exported, "web/object_urls", "resolveObjectURL"),
    extra("buffer", Rare, Exported, "web/blob", "Blob File"),
    extra("console", Rare, Exported, "console", "Console"),
    extra("console", Rare, Installed, "console_streams", "_stdout _stderr"),
    extra(
        "diagnostics_channel",
        Rare,
        Installed,
        "console_channels",
        "console.debug console.error console.info console.log console.warn",
    ),
    extra(
        CLOCK,
        Rare,
        Installed,
        "performance/timeline",
        "clearMarks clearMeasures getEntries getEntriesByName getEntriesByType mark measure timerify",
    ),
    extra(CLOCK, Rare, Installed, "performance/loop_timing", "eventLoopUtilization nodeTiming"),
    extra(
        CLOCK,
        Rare,
        Installed,
        "performance/resources",
        "clearResourceTimings markResourceTiming resourcetimingbufferfull setResourceTimingBufferSize",
    ),
    extra("perf_hooks", Rare, Exported, "performance/loop_timing", "eventLoopUtilization"),
    extra("perf_hooks", Rare, Exported, "performance/resources", "PerformanceResourceTiming"),
    extra(
        "perf_hooks",
        Rare,
        Installed,
        "performance/members",
        "PerformanceEntry PerformanceMark PerformanceMeasure PerformanceObserver \
         PerformanceObserverEntryList createHistogram monitorEventLoopDelay timerify",
    ),
    extra("util", Usual, Exported, "inspect", "inspect"),
    extra("util", Usual, Exported, "style_text", "styleText"),
    extra("util", Usual, Exported, "debug_log", "debug debuglog"),
    extra("util", Usual, Exported, "function_wrappers", "callbackify promisify"),
    extra("util", Usual, Exported, "deprecate", "deprecate"),
    extra("util", Usual, Exported, "equality", "isDeepStrictEqual"),
    extra("util", Usual, Exported, "parse_args", "parseArgs"),
    extra("util", Usual, Exported, "terminal_text", "stripVTControlCharacters"),
    extra("util", Usual, Exported, "text_encoder", "TextEncoder"),
    extra("util", Usual, Exported, "text_decoder", "TextDecoder"),
    extra("util", Usual, Exported, "type_tests", "types"),
    extra(
        "util",
        Rare,
        Exported,
        "utility_rarities",
        "aborted convertProcessSignalToExitCode getCallSites getSystemErrorMap getSystemErrorMessage \
         getSystemErrorName parseEnv",
    ),
];
