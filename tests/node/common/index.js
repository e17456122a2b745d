// What Node's tests import as `../common`.
"use strict";
const assert = require("assert");
const { spawn } = require("child_process");
const fs = require("fs");
const { inspect } = require("util");

const VIEW_TYPES = [
  Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array,
  Float16Array, Float32Array, Float64Array, BigInt64Array, BigUint64Array, DataView,
];
const readOnlyViews = new WeakMap();

function mustNotMutateObjectDeep(value) {
  if (typeof value !== "object" || value === null) return value;
  const refuse = trap => [trap, () => assert.fail(`An object that must not change got ${trap}`)];
  return readOnlyViews.getOrInsertComputed(value, () => new Proxy(value, {
    ...Object.fromEntries(["set", "defineProperty", "deleteProperty", "preventExtensions", "setPrototypeOf"].map(refuse)),
    get: (target, key, receiver) => mustNotMutateObjectDeep(Reflect.get(target, key, receiver)),
  }));
}

/** How the message of `ERR_INVALID_ARG_TYPE` ends. */
function invalidArgTypeHelper(value) {
  if (value == null) return ` Received ${value}`;
  if (typeof value === "function") return ` Received function ${value.name}`;
  if (typeof value === "object") {
    const name = value.constructor?.name;
    return name ? ` Received an instance of ${name}` : ` Received ${inspect(value, { depth: -1 })}`;
  }
  const shown = inspect(value);
  return ` Received type ${typeof value} (${shown.length > 28 ? `${shown.slice(0, 25)}...` : shown})`;
}

/** Gives a command and its options. The values travel in the environment, so they need no quoting. */
function escapePOSIXShell(parts, ...values) {
  const env = { ...process.env, ...Object.fromEntries(values.map((value, index) => [`ESCAPED_${index}`, value])) };
  return [parts.reduce((command, part, index) => `${command}\${ESCAPED_${index - 1}}${part}`), { env }];
}

function spawnPromisified(...args) {
  const child = spawn(...args), output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) child[name].setEncoding("utf8").on("data", text => { output[name] += text; });
  return new Promise((resolve, reject) => child.on("error", reject).on("close", (code, signal) => resolve({ code, signal, ...output })));
}

function getArrayBufferViews({ buffer, byteOffset, byteLength }) {
  const sizeOf = Type => Type.BYTES_PER_ELEMENT ?? 1;
  return VIEW_TYPES.filter(Type => byteLength % sizeOf(Type) === 0).map(Type => new Type(buffer, byteOffset, byteLength / sizeOf(Type)));
}

function runWithInvalidFD(callback) {
  const descriptor = fs.openSync(process.execPath, "r");
  fs.closeSync(descriptor);
  return callback(descriptor + 100000);
}

module.exports = {
  ...require("./calls.js"),
  isLinux: process.platform === "linux",
  isMacOS: process.platform === "darwin",
  isWindows: false, isIBMi: false, isAIX: false, isSunOS: false, isFreeBSD: false, isOpenBSD: false,
  isDebug: false, isInsideDirWithUnusualChars: false,
  // As in Node's own builds, so that no test skips what jsmelt lacks.
  hasIntl: true, hasCrypto: true, hasInspector: true, hasSQLite: true, enoughTestMem: true,
  pwdCommand: ["pwd", []],
  getTTYfd: () => [0, 1, 2].find(require("tty").isatty) ?? -1,
  canCreateSymLink: () => true,
  platformTimeout: time => time,
  allowGlobals() {},
  printSkipMessage: reason => console.log(`partly skipped: ${reason}`),
  skip(reason) {
    console.log(`skipped: ${reason}`);
    process.exit(0);
  },
  sleepSync: milliseconds => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds),
  getBufferSources: bytes => [...getArrayBufferViews(bytes), new Uint8Array(bytes).buffer],
  escapePOSIXShell, getArrayBufferViews, invalidArgTypeHelper, mustNotMutateObjectDeep, runWithInvalidFD, spawnPromisified,
};
