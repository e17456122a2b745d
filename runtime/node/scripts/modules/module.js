// `node:module`. The loader gives each built-in module's own `module` a `createRequire`.
"use strict";
const { coded } = require("node:internal/errors");

// Tools ask in order to tell Node's modules from packages, so the answer includes those that are not here.
const OTHERS = `_http_agent _http_client _http_common _http_incoming _http_outgoing _http_server _tls_common _tls_wrap
async_hooks cluster dgram dns dns/promises domain http http2 https inspector inspector/promises net punycode repl
stream/consumers stream/web sys tls trace_events v8 vm wasi worker_threads zlib`.split("\n").flatMap(line => line.split(" "));
const ONLY_WITH_PREFIX = ["node:ffi", "node:sea", "node:sqlite", "node:test", "node:test/reporters"];
const plainNames = [...BUILTIN_MODULES, ...OTHERS].sort().filter((name, index, all) => name !== all[index - 1]);

function isBuiltin(name) {
  if (typeof name !== "string") return false;
  return ONLY_WITH_PREFIX.includes(name) || plainNames.includes(name.startsWith("node:") ? name.slice(5) : name);
}

function createRequire(location) {
  const text = typeof location === "string" ? location : location?.href;
  if (typeof text !== "string" || !(text.startsWith("/") || text.startsWith("file:"))) {
    const reason = "must be a file URL object, file URL string, or absolute path string";
    throw coded(TypeError, "ERR_INVALID_ARG_VALUE", `The argument 'filename' ${reason}. Received ${String(location)}`);
  }
  return module.createRequire(text);
}

module.exports = { builtinModules: [...plainNames, ...ONLY_WITH_PREFIX], isBuiltin, createRequire };
