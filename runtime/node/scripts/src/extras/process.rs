//! The members of `process`, of terminals and of the loader.

use super::Demand::{Rare, Usual};
use super::Form::{Exported, Installed};
use super::{Extra, extra};

pub const EXTRAS: &[Extra] = &[
    extra("process", Usual, Installed, "process/environment", "env"),
    extra("process", Usual, Installed, "process/exit", "exit exitCode reallyExit"),
    extra(
        "process",
        Usual,
        Installed,
        "process/events",
        "_events addListener emit eventNames getMaxListeners listenerCount listeners off on once \
         prependListener prependOnceListener rawListeners removeAllListeners removeListener \
         setMaxListeners",
    ),
    extra("process", Usual, Installed, "process/output", "stdout stderr"),
    extra(
        "process",
        Usual,
        Installed,
        "process/warnings",
        "emitWarning noDeprecation throwDeprecation traceDeprecation warning",
    ),
    extra("process", Usual, Exported, "process/time", "hrtime nextTick uptime"),
    extra(
        "process",
        Usual,
        Installed,
        "process/calls",
        "_kill _rawDebug chdir getegid geteuid getgid getuid kill memoryUsage",
    ),
    extra("process", Usual, Exported, "process/build", "config features"),
    extra("process", Rare, Installed, "process/exact_time", "hrtime"),
    extra("process", Rare, Installed, "process/input", "openStdin stdin"),
    extra(
        "process",
        Rare,
        Installed,
        "process/credentials",
        "getgroups initgroups setegid seteuid setgid setgroups setuid umask",
    ),
    extra(
        "process",
        Rare,
        Installed,
        "process/resources",
        "_getActiveRequests availableMemory constrainedMemory cpuUsage getActiveResourcesInfo \
         resourceUsage threadCpuUsage",
    ),
    extra(
        "process",
        Rare,
        Installed,
        "process/control",
        "abort execve hasUncaughtExceptionCaptureCallback ref setUncaughtExceptionCaptureCallback \
         unref",
    ),
    extra("process", Rare, Exported, "process/env_file", "loadEnvFile"),
    extra("process", Rare, Exported, "source_maps", "setSourceMapsEnabled"),
    extra("tty", Rare, Exported, "terminal_input", "ReadStream"),
    extra("module", Rare, Exported, "source_maps", "getSourceMapsSupport setSourceMapsSupport"),
    extra(
        "module",
        Rare,
        Installed,
        "module_loader",
        "_cache _compile _extensions _initPaths _load _nodeModulePaths _resolveFilename \
         _resolveLookupPaths _stat extensions globalPaths wrap wrapper",
    ),
];
