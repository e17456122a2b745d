// Runs a program, and checks how it ended and what it printed.
"use strict";
const assert = require("assert");
const { spawnSync } = require("child_process");

function check(child, { status = 0, signal = null, trim, ...expected }) {
  const result = { child, stdout: String(child.stdout), stderr: String(child.stderr) };
  assert.deepStrictEqual({ status: child.status, signal: child.signal }, { status, signal }, result.stderr);
  for (const [name, wanted] of Object.entries(expected)) {
    const text = trim ? result[name].trim() : result[name];
    if (typeof wanted === "function") wanted(text);
    else (typeof wanted === "string" ? assert.strictEqual : assert.match)(text, wanted);
  }
  return result;
}

exports.spawnSyncAndExit = (...args) => check(spawnSync(...args.slice(0, -1)), args.at(-1));
exports.spawnSyncAndAssert = exports.spawnSyncAndExit;
exports.spawnSyncAndExitWithoutError = (...args) => check(spawnSync(...args), {});

// For the tests of `exec`'s timeout.
exports.kExpiredTimer = 1;
exports.kTimeoutNotSupposedToExpire = 2 ** 30;
exports.kChildRuntime = 2000;
// The runner ends a test's whole process group.
exports.cleanupStaleProcess = () => {};
exports.logAfterTime = time => setTimeout(() => {
  console.log("child stdout");
  console.error("child stderr");
}, time);
