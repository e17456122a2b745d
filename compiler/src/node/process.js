// `node:process`. `node:globals` adds `stdin` and `hrtime.bigint` to programs that name them.
"use strict";
const EventEmitter = require("node:events");
const { WriteStream } = require("node:tty");
const loop = require("node:internal/loop");
const { checkType } = require("node:internal/errors");
const { signalNumber } = require("node:internal/signals");
const { hooks, files, process: system } = globalThis["jsmelt:node"];

// The release of Node whose behaviour these modules follow.
const VERSION = "26.0.0";
const [argv0, ...args] = system.argv();
const execPath = system.executable();
const process = new EventEmitter();
let isExiting = false;
loop.now();

function hrtime([seconds, nanoseconds] = [0, 0]) {
  const elapsed = Math.round(loop.now() * 1e6) - seconds * 1e9 - nanoseconds;
  return [Math.floor(elapsed / 1e9), elapsed % 1e9];
}

function exit(code) {
  if (code != null) process.exitCode = code;
  if (!isExiting) {
    isExiting = true;
    process.emit("exit", process.exitCode ?? 0);
  }
  system.exit(process.exitCode ?? 0);
}

Object.assign(process, {
  title: argv0,
  version: `v${VERSION}`,
  versions: { node: VERSION },
  release: { name: "node" },
  platform: system.os === "macos" ? "darwin" : system.os,
  arch: { x86_64: "x64", aarch64: "arm64" }[system.arch] ?? system.arch,
  pid: system.pid(),
  ppid: system.parentPid(),
  // The executable stands for both Node and the script, so that `argv.slice(2)` is the arguments.
  argv: [execPath, execPath, ...args],
  argv0,
  execArgv: [],
  execPath,
  env: system.environment(),
  exitCode: undefined,
  stdout: new WriteStream(1),
  stderr: new WriteStream(2),
  exit,
  hrtime,
  kill: (pid, signal = "SIGTERM") => system.kill(pid, signalNumber(signal)),
  cwd: () => system.cwd(),
  chdir: directory => system.chdir(checkType("directory", "string", directory)),
  uptime: () => loop.now() / 1000,
  memoryUsage: () => ({ rss: system.heapSize(), heapTotal: system.heapSize(), heapUsed: system.heapSize() }),
  nextTick(callback, ...rest) {
    checkType("callback", "function", callback);
    loop.nextTick(() => callback(...rest));
  },
  emitWarning(warning, type) {
    const error = warning instanceof Error ? warning : Object.assign(new Error(warning), { name: type?.type ?? type ?? "Warning" });
    loop.nextTick(() => {
      files.write(2, `(node:${process.pid}) ${error.name}: ${error.message}\n`);
      process.emit("warning", error);
    });
  },
});
Object.defineProperty(process, Symbol.toStringTag, { value: "process" });

hooks.beforeExit = () => process.emit("beforeExit", process.exitCode ?? 0);
hooks.exit = () => exit();
hooks.uncaught = error => {
  if (!isExiting && process.emit("uncaughtException", error, "uncaughtException")) return true;
  if (!isExiting) {
    isExiting = true;
    process.emit("exit", process.exitCode = 1);
  }
  return false;
};
hooks.rejected = reason => process.emit("unhandledRejection", reason);

module.exports = process;
