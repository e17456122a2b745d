//! What a build says about the modules, members and globals that are missing.

use crate::{Outcome, Project};

fn check(script: &str) -> Outcome {
    let files = [
        ("main.js", script),
        ("lib.mjs", "export const a = 1; export * from './more.mjs';"),
        ("more.mjs", "export const b = 2;"),
        ("a.node", ""),
        ("a.json", "{}"),
    ];
    Project::with(&files).jsmelt("check main.js")
}

#[test]
fn a_use_that_is_sure_to_run_is_an_error() {
    for (script, message) in [
        ("import http from 'node:http'", "no network (Node's module 'http')"),
        ("await import('zlib')", "does not have Node's module 'zlib'"),
        (
            "import { createRequire } from 'module'; const load = createRequire(import.meta.url); load('vm')",
            "'vm'",
        ),
        ("require('./a.node')", "native addon"),
        ("import { Utf8Stream as S } from 'fs'; new S()", "does not have fs.Utf8Stream"),
        ("const { promises } = require('fs'); promises.lchmod('.')", "fs.promises.lchmod"),
        ("class A extends require('events').EventEmitterAsyncResource {}", "EventEmitterAsyncResource"),
        ("import a from './a.json'", "needs `with { type: \"json\" }`"),
        ("import { a } from './a.json' with { type: 'json' }", "does not provide an export named 'a'"),
        ("new WebAssembly.Memory()", "does not have WebAssembly"),
        ("globalThis.fetch('/')", "no network (fetch)"),
        ("import { a, b, c } from './lib.mjs'", "does not provide an export named 'c'"),
    ] {
        check(script).fails(1, &[message, "main.js:1:"]);
    }
}

#[test]
fn any_other_use_is_one_warning() {
    for script in [
        "try { require('http') } catch {} try { require('node:http') } catch {}",
        "if (require.main !== module) return; require('http')",
        "try { require('absent') } catch {} try { require('absent') } catch {}",
        "Object.assign(globalThis, require('./a.json')); fetch(1)",
        "function f() { fetch(1); fetch(2) }",
        "if (typeof WebAssembly === 'object') WebAssembly.Memory()",
        "const fs = require('fs'); if (!fs.Utf8Stream) process.exit(); new fs.Utf8Stream()",
    ] {
        let result = check(script);
        assert_eq!(
            (result.status, result.stderr.matches("warning:").count()),
            (Some(0), 1),
            "{script}: {result:?}"
        );
    }
    let project = Project::with(&[
        ("main.js", "require('@a/b')"),
        ("node_modules/@a/b/index.js", "\nexports.f = () => new FormData()"),
    ]);
    project
        .jsmelt("check main.js")
        .fails(0, &["FormData, so the package @a/b fails", "node_modules/@a/b/index.js:2:"]);
}

#[test]
fn a_test_or_a_polyfill_is_no_use() {
    for script in [
        "console.log(typeof fetch, require('fs').Utf8Stream, globalThis.WebAssembly?.Memory)",
        "globalThis.fetch ??= () => {}; fetch()",
        "const fetch = globalThis.fetch || (() => {}); fetch()",
        "import { Utf8Stream } from 'fs'",
    ] {
        let result = check(script);
        assert_eq!((result.status, &*result.stderr), (Some(0), ""), "{script}");
    }
    let project = Project::with(&[("first.js", "var WebAssembly = {}"), ("main.js", "WebAssembly.Memory")]);
    assert_eq!(project.jsmelt("check --preload first.js main.js").stderr, "");
}

#[test]
fn what_is_called_missing_is() {
    let test = |name: String| match name.split_once('.') {
        None => format!("typeof {name} !== 'undefined' && '{name}',"),
        Some(("Buffer" | "URL" | "performance", _)) => format!("{name} && '{name}',"),
        Some((module, member)) => format!("require('{module}').{member} && '{name}',"),
    };
    let tests: String = jsmelt_compiler::node::missing_names().map(test).collect();
    Project::with(&[("main.js", &format!("console.log([{tests}].filter(Boolean))"))])
        .jsmelt("run --debug main.js")
        .prints("[]\n");
}
