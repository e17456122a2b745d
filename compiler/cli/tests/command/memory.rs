//! Programs that use up all the memory that the system gives them.

#![cfg(target_os = "linux")]

use crate::Project;

/// Each way to grow gives the step that takes more. `kept` holds what it has taken.
const GREEDY: &str = r#"
const kept = [], ways = {
  objects() { let list; return () => { kept[0] = list = { list, a: 1, b: 2, c: 3, d: 4, e: 5 } } },
  arrays: () => () => kept.push(new Array(1e6).fill(0.5)),
  array() { const part = new Array(1e6).fill(0); return () => { kept[0] = part.concat(kept[0], kept[0]), kept.push(kept[0]) } },
  strings: () => i => kept.push("é€".repeat(1e6 + i).slice(1)),
  text: () => () => kept.push(kept[0] = [kept[0] ?? "€", kept[0] ?? "€"].join("")),
  properties: () => i => { kept[1e9 + i] = i },
  symbols: () => i => kept.push(Symbol(i)),
  bigints: () => () => kept.push(1n << 80000000n),
  jobs: () => () => { Promise.resolve().then(ways.jobs) },
  json: () => () => kept.push(JSON.stringify(kept.slice(-3)) + "€".repeat(1e6)),
  weak() { const map = new WeakMap(); return i => map.set(kept[i] = {}, i) },
  map() { const map = kept[0] = new Map(); return i => map.set(i, i) },
  set() { const set = kept[0] = new Set(); return i => set.add(i) },
  small: () => () => kept.push(new Uint8Array(1 << 20)),
  large: () => () => kept.push(new Float64Array(1 << 23)),
  shared: () => () => kept.push(new SharedArrayBuffer(1 << 22)),
  resize() { const buffer = new ArrayBuffer(0, { maxByteLength: 2 ** 32 }); return i => buffer.resize(i << 24) },
};
// Pages that are never touched use up most of the cap at once, which keeps the test short.
const ballast = new ArrayBuffer(920 << 20), step = ways[require("node:process").argv[2]]();
const depth = () => { try { return depth() + 1 } catch { return 0 } };
console.log("started");
try {
  for (let i = 0; ; i++) step(i);
} catch (error) {
  console.log(error.name, depth() > 100, ballast.byteLength > 0);
}
"#;

#[test]
fn exhaustion_is_a_range_error_or_one_line_and_status_1() {
    let project = Project::with(&[("app.cjs", GREEDY)]);
    project.jsmelt("build --debug app.cjs").prints("");
    let run = |way: &str| project.shell(&format!("ulimit -v 1048576; exec ./app {way}"));
    let caught = (Some(0), "started\nRangeError true true\n", "");
    let ended = (Some(1), "started\n", "The script ran out of memory\n");
    for way in ["large", "shared", "resize"] {
        run(way).prints(caught.1);
    }
    for way in
        "objects arrays array strings text properties symbols bigints jobs json weak map set small".split(' ')
    {
        let result = run(way);
        assert!(
            [caught, ended].contains(&(result.status, &result.stdout, &result.stderr)),
            "{way}: {result:?}"
        );
    }
}
