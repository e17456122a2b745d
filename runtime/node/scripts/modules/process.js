// `node:process`. `node:globals` adds `stdin` and `hrtime.bigint` to programs that name them.
"use strict";
const EventEmitter = require("node:events");
const { isatty, WriteStream } = require("node:tty");
const loop = require("node:internal/loop");
const { checkType, coded, outOfRange, wrongType } = require("node:internal/errors");
const { failures } = require("node:internal/microtask");
const { emitSignals } = require("node:internal/signal_events");
const { StandardStream } = require("node:internal/standard_stream");
const { signalNumber } = require("node:internal/signals");
const { hooks, inspect, process: system } = globalThis["jsmelt:node"];

// The release of Node whose behaviour these modules follow.
const VERSION = "26.0.0";
const isConfined = system.isConfined();
const [argv0, entry, ...args] = isConfined ? ["", ""] : system.argv();
const execPath = isConfined ? "" : system.executable();
const process = new (class process extends EventEmitter {})();
const UNSETTLED_AWAIT = 13;
let isExiting = false, exitCode, origin = "uncaughtException";
loop.now();

function hrtime(time = [0, 0]) {
  if (!Array.isArray(time)) throw wrongType("time", "an instance of Array", time);
  if (time.length !== 2) throw outOfRange("time", "2", time.length);
  const [seconds, nanoseconds] = time;
  const elapsed = Math.round(loop.now() * 1e6) - seconds * 1e9 - nanoseconds;
  return [Math.floor(elapsed / 1e9), ((elapsed % 1e9) + 1e9) % 1e9];
}

function setExitCode(code) {
  const number = typeof code === "string" && code !== "" && !Number.isNaN(Number(code)) ? Number(code) : code;
  if (code != null && !Number.isSafeInteger(checkType("code", "number", number))) throw outOfRange("code", "an integer", code);
  exitCode = number ?? undefined;
}

function announceExit(code) {
  if (isExiting) return;
  process._exiting = isExiting = true;
  process.emit("exit", code);
}

function exit(code) {
  if (code !== undefined) setExitCode(code);
  announceExit(exitCode ?? 0);
  process.reallyExit(exitCode ?? 0);
}

function kill(pid, signal) {
  if (pid != (pid | 0)) throw wrongType("pid", "of type number", pid);
  const number = signal === 0 ? 0 : signalNumber(signal || "SIGTERM");
  try {
    return system.kill(pid, number);
  } catch (error) {
    throw error.syscall ? Object.assign(error, { message: `kill ${error.code}` }) : error;
  }
}

function emitWarning(warning, type, code, caller) {
  let detail;
  if (typeof type === "function") [type, code, caller] = [undefined, undefined, type];
  else if (typeof type === "object" && type !== null && !Array.isArray(type)) ({ type, code, detail, ctor: caller } = type);
  if (typeof code === "function") [code, caller] = [undefined, code];
  if (type !== undefined) checkType("type", "string", type);
  if (code !== undefined) checkType("code", "string", code);
  if (typeof warning === "string") {
    warning = Object.assign(new Error(warning), { name: type || "Warning" }, code !== undefined && { code }, typeof detail === "string" && { detail });
    Error.captureStackTrace(warning, caller ?? emitWarning);
  } else if (!(warning instanceof Error)) {
    throw wrongType("warning", "of type string or an instance of Error", warning);
  }
  const isDeprecation = warning.name === "DeprecationWarning";
  if (isDeprecation && process.noDeprecation) return;
  loop.nextTick(() => {
    if (isDeprecation && process.throwDeprecation) throw warning;
    process.emit("warning", warning);
  });
}

function printWarning(warning) {
  if (!(warning instanceof Error)) return;
  const isTraced = process.traceProcessWarnings || (warning.name === "DeprecationWarning" && process.traceDeprecation);
  const code = warning.code ? `[${warning.code}] ` : "", detail = typeof warning.detail === "string" ? `\n${warning.detail}` : "";
  process.stderr.write(`(node:${process.pid}) ${code}${isTraced ? warning.stack : typeof warning.toString === "function" ? warning : `${warning.name}: ${warning.message}`}${detail}\n`);
}

function outputStream(descriptor) {
  if (!isatty(descriptor)) return new StandardStream(descriptor);
  const stream = new WriteStream(descriptor), refresh = () => stream._refreshSize();
  return stream.on("newListener", name => {
    if (name === "resize" && !process.listeners("SIGWINCH").includes(refresh)) process.on("SIGWINCH", refresh);
  });
}

const memoryUsage = () => ({ rss: system.heapSize(), heapTotal: system.heapSize(), heapUsed: system.heapSize(), external: 0, arrayBuffers: 0 });
memoryUsage.rss = () => system.heapSize();

Object.assign(process, {
  title: argv0,
  version: `v${VERSION}`,
  versions: { node: VERSION },
  release: { name: "node" },
  platform: system.os === "macos" ? "darwin" : system.os,
  arch: { x86_64: "x64", aarch64: "arm64" }[system.arch] ?? system.arch,
  pid: isConfined ? 0 : system.pid(),
  ppid: isConfined ? 0 : system.parentPid(),
  argv: [execPath, entry, ...args],
  argv0,
  execArgv: [],
  execPath,
  env: system.environment(),
  stdout: outputStream(1),
  stderr: outputStream(2),
  exit,
  reallyExit: code => system.exit(code),
  hrtime,
  kill,
  cwd: () => system.cwd(),
  chdir: directory => system.chdir(checkType("directory", "string", directory)),
  openStdin: () => process.stdin.resume(),
  getuid: () => system.ids()[0],
  geteuid: () => system.ids()[1],
  getgid: () => system.ids()[2],
  getegid: () => system.ids()[3],
  uptime: () => loop.now() / 1000,
  memoryUsage,
  nextTick(callback, ...rest) {
    checkType("callback", "function", callback);
    loop.nextTick(() => callback(...rest));
  },
  emitWarning,
});
Object.defineProperty(process, "exitCode", { get: () => exitCode, set: setExitCode, enumerable: true });
Object.defineProperty(process, Symbol.toStringTag, { value: "process" });
if (process.env.NODE_NO_WARNINGS !== "1") process.on("warning", printWarning);
emitSignals(process);

const { stdout, stderr } = process, { write } = StandardStream.prototype;
hooks.consoleWriter = descriptor => {
  const stream = descriptor === 1 ? stdout : stderr;
  return stream.write !== write || stream.writableCorked > 0 ? text => stream.write(text) : undefined;
};

hooks.beforeExit = () => process.emit("beforeExit", exitCode ?? 0);
// The runtime itself reports a module that is still waiting.
hooks.exit = () => {
  announceExit(exitCode ?? (system.isModuleWaiting() ? UNSETTLED_AWAIT : 0));
  if (exitCode !== undefined) system.exit(exitCode);
};
hooks.uncaught = thrown => {
  const source = origin;
  origin = "uncaughtException";
  if (isExiting) return false;
  const error = source === "unhandledRejection" && typeof thrown?.stack !== "string"
    ? coded(Error, "ERR_UNHANDLED_REJECTION", `A promise was rejected with the reason ${inspect(thrown)}, and nothing handled it.`)
    : thrown;
  process.emit("uncaughtExceptionMonitor", error, source);
  const { capture } = hooks;
  capture?.(error);
  if (capture || process.emit("uncaughtException", error, source)) return true;
  announceExit(exitCode = 1);
  if (exitCode === 1) return false;
  stderr.write(`${inspect(thrown)}\n`);
  return system.exit(exitCode ?? 1);
};
hooks.rejected = reason => {
  if (process.listenerCount("rejectionHandled") > 0) emitWarning("jsmelt does not emit 'rejectionHandled'");
  if (process.emit("unhandledRejection", reason)) return true;
  origin = "unhandledRejection";
  return false;
};
failures.report = error => loop.nextTick(() => { throw error; });

module.exports = process;
