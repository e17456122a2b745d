// `util` and `assert`.
const util = require("node:util");
const assert = require("node:assert/strict");
const outcome = action => { try { action(); return "ok"; } catch (error) { return error.code; } };

const options = { verbose: { type: "boolean", short: "v" }, out: { type: "string", short: "o", multiple: true }, level: { type: "string", default: "1" } };
console.log(util.parseArgs({ args: ["-vofile", "--out=b", "rest", "--", "-x"], options, allowPositionals: true }));
console.log([["--nope"], ["-o"], ["--verbose=1"], ["stray"]].map(args => outcome(() => util.parseArgs({ args, options }))));
console.log(util.format("%s:%d", "a", 1), util.inspect({ a: { b: { c: {} } } }, { depth: 0 }), util.stripVTControlCharacters("\x1b[31mred\x1b[39m"));

const cyclic = () => { const list = [new Set([{}, 1])]; list.push(list); return list; };
console.log([
  () => assert.deepEqual(cyclic(), cyclic()),
  () => assert.deepEqual(new Map([[1, "a"]]), new Map([[1, "b"]])),
  () => assert.equal(1, "1"),
  () => require("assert").deepEqual([1], ["1"]),
  () => assert.throws(() => { throw new TypeError("bad"); }, { name: "TypeError", message: /ba/ }),
  () => assert.throws(() => {}),
  () => assert(0),
].map(outcome));
console.log(require("node:module").isBuiltin("node:fs"), require("node:url").fileURLToPath("file:///a%20b"));
