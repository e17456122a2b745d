//! Which of the suite's tests count, and for which module.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

use crate::{Result, checksum, files_under};

/// Each module, with the words that its tests' names start with after `test-`.
pub const MODULES: &[(&str, &[&str])] = &[
    ("assert", &["assert"]),
    ("buffer", &["buffer", "blob"]),
    ("child_process", &["child-process"]),
    ("console", &["console"]),
    ("events", &["event", "events", "eventtarget", "abortcontroller", "abortsignal", "whatwg-events"]),
    ("fs", &["fs", "file", "filehandle"]),
    ("module", &["module"]),
    ("os", &["os"]),
    ("path", &["path"]),
    ("perf_hooks", &["perf-hooks", "performance"]),
    ("process", &["process", "next-tick", "signal"]),
    ("querystring", &["querystring"]),
    ("readline", &["readline"]),
    ("stream", &["stream", "stream2", "stream3", "streams", "readable"]),
    (
        "stream/web",
        &[
            "webstream",
            "webstreams",
            "whatwg-readablebytestream",
            "whatwg-readablestream",
            "whatwg-transformstream",
            "whatwg-webstreams",
            "whatwg-writablestream",
        ],
    ),
    ("string_decoder", &["string-decoder"]),
    ("TextDecoder", &["whatwg-encoding"]),
    ("timers", &["timers"]),
    ("tty", &["tty"]),
    ("url", &["url", "whatwg-url"]),
    ("util", &["util"]),
];

/// Why a test does not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exclusion {
    Internals,
    Flags,
    OtherModule,
    Skipped,
    FailsUnderNode,
}

impl Exclusion {
    pub const ALL: [(Exclusion, &str); 5] = [
        (Exclusion::Internals, "need Node's internals"),
        (Exclusion::Flags, "need its command-line flags"),
        (Exclusion::OtherModule, "need the network, workers or another module outside the table"),
        (Exclusion::Skipped, "skip themselves on this system"),
        (Exclusion::FailsUnderNode, "fail under Node with the same helpers"),
    ];

    fn of(text: &str) -> Option<Exclusion> {
        static SIGNS: LazyLock<[(Exclusion, Regex); 3]> = LazyLock::new(|| {
            let others = "async_hooks|cluster|dgram|dns|domain|https?|http2|inspector|net|repl|tls|trace_events|v8|vm|zlib";
            [
                (Exclusion::Internals, r#"--expose[-_]internals|['"]internal/|process\.binding\("#.to_owned()),
                (Exclusion::Flags, r#"(?m)^// Flags: (--no-warnings )?--([^n]|no[^-]|no-[^w])|(execPath|argv\[0\]|spawnPromisified)[^;]*?[\s'"](-[epci]|-pe|--(eval|print|expose|experimental|no-|trace|require|import|input|pending|title|abort|unhandled|redirect|disable|throw|version)[\w=-]*)[\s'"]|\[\s*'-e'|`-e "#.to_owned()),
                (Exclusion::OtherModule, format!(r#"(require\(|import\(|from )['"](node:)?({others})['"]|\b(fork|new Worker|new MessageChannel|new Response|new CompressionStream|new DecompressionStream|fetch)\(|'ipc'"#)),
            ]
            .map(|(exclusion, sign)| (exclusion, Regex::new(&sign).expect("the pattern is valid")))
        });
        SIGNS.iter().find(|(_, sign)| sign.is_match(text)).map(|&(exclusion, _)| exclusion)
    }
}

pub struct Test {
    /// Its file in the suite's `parallel` folder.
    pub name: String,
    pub module: &'static str,
    pub text: String,
    /// As far as its text shows.
    pub exclusion: Option<Exclusion>,
}

impl Test {
    /// A tenth of the tests are kept from those who work on the modules, to show how well the rest predict.
    pub fn is_held_out(&self) -> bool {
        checksum(&self.name).is_multiple_of(10)
    }
}

fn module_of(name: &str) -> Option<&'static str> {
    let rest = name.strip_prefix("test-").filter(|_| name.ends_with(".js") || name.ends_with(".mjs"))?;
    let starts_with = |word: &&str| rest.strip_prefix(word).is_some_and(|rest| rest.starts_with(['-', '.']));
    MODULES.iter().find(|(_, words)| words.iter().any(starts_with)).map(|&(module, _)| module)
}

pub fn list(parallel: &Path) -> Result<Vec<Test>> {
    let mut tests = Vec::new();
    for name in files_under(parallel) {
        let Some(module) = module_of(&name) else { continue };
        let text = String::from_utf8_lossy(&fs::read(parallel.join(&name))?).into_owned();
        tests.push(Test { exclusion: Exclusion::of(&text), name, module, text });
    }
    if tests.is_empty() {
        Err(format!("{} has none of Node's tests", parallel.display()).into())
    } else {
        Ok(tests)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_module_is_known_by_whole_words() {
        assert_eq!(module_of("test-os.js"), Some("os"));
        assert_eq!(module_of("test-whatwg-url-origin.mjs"), Some("url"));
        assert_eq!(module_of("test-urlpattern.js"), None);
    }

    #[test]
    fn only_what_a_test_needs_excludes_it() {
        for (text, exclusion) in [
            ("// Flags: --no-warnings\nconst { isMainThread } = require('worker_threads');", None),
            ("spawn(process.execPath, [__filename, 'child']);", None),
            ("// Flags: --no-warnings --expose-gc", Some(Exclusion::Flags)),
            ("spawn(process.execPath,\n['-e', '1']);", Some(Exclusion::Flags)),
            ("// Flags: --expose-internals", Some(Exclusion::Internals)),
            ("import net from 'node:net';", Some(Exclusion::OtherModule)),
        ] {
            assert_eq!(Exclusion::of(text), exclusion, "{text}");
        }
    }
}
