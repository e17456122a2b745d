// `node:os`.
"use strict";
const process = require("node:process");
const { signals } = require("node:internal/signals");
const { files, bytes, process: system } = globalThis["jsmelt:node"];

// One of Linux's settings, or nothing on another system.
function kernel(name) {
  if (process.platform !== "linux") return "";
  const descriptor = files.open(`/proc/sys/kernel/${name}`, "r", 0);
  try {
    return bytes.decodeUtf8(files.readToEnd(descriptor)).trim();
  } finally {
    files.close(descriptor);
  }
}

function tmpdir() {
  const folder = process.env.TMPDIR || process.env.TMP || process.env.TEMP || "/tmp";
  return folder.length > 1 && folder.endsWith("/") ? folder.slice(0, -1) : folder;
}

module.exports = {
  EOL: "\n",
  devNull: "/dev/null",
  constants: { signals },
  platform: () => process.platform,
  arch: () => process.arch,
  machine: () => system.arch,
  type: () => process.platform[0].toUpperCase() + process.platform.slice(1),
  release: () => kernel("osrelease"),
  hostname: () => kernel("hostname"),
  homedir: () => process.env.HOME ?? "/",
  tmpdir,
  endianness: () => (new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "LE" : "BE"),
  availableParallelism: () => system.parallelism(),
  cpus: () => Array.from({ length: system.parallelism() }, () => ({ model: "unknown", speed: 0 })),
};
