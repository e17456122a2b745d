// `node:child_process`.
"use strict";
const EventEmitter = require("node:events");
const process = require("node:process");
const { Buffer } = require("node:buffer");
const { PassThrough } = require("node:stream");
const { setTimeout, clearTimeout } = require("node:timers");
const { now, nextTick, whenReady } = require("node:internal/loop");
const { readSome, writeSome, readPipe, writePipe } = require("node:internal/pipes");
const { signalNumber, signalName } = require("node:internal/signals");
const { checkType, coded } = require("node:internal/errors");
const { files, process: system } = globalThis["jsmelt:node"];

// Splits `[args][, options][, callback]`.
function split(rest) {
  const args = Array.isArray(rest[0]) ? rest[0] : [];
  return [args, rest.find(item => item && typeof item === "object" && !Array.isArray(item)) ?? {}, rest.find(item => typeof item === "function")];
}

function modesOf({ stdio = "pipe" }) {
  return [0, 1, 2].map(index => {
    const mode = typeof stdio === "string" ? stdio : stdio[index] ?? "pipe";
    if ((mode.fd ?? mode) === index) return "inherit";
    if (["pipe", "inherit", "ignore"].includes(mode)) return mode;
    throw coded(TypeError, "ERR_INVALID_ARG_VALUE", "The option 'stdio' must be 'pipe', 'inherit' or 'ignore'");
  });
}

// The child's id and descriptors, or the `error` that kept it from starting.
function start(syscall, file, args, options) {
  const { shell, cwd = ".", env = process.env } = options, modes = modesOf(options);
  checkType("file", "string", file);
  const [program, ...all] = shell ? [shell === true ? "/bin/sh" : shell, "-c", [file, ...args].join(" ")] : [file, ...args];
  try {
    const [pid, input, output, errors, end] = system.start(program, all, cwd, Object.entries(env).filter(([, value]) => value !== undefined).flat(), modes);
    return { pid, input, outputs: [output, errors], end };
  } catch (error) {
    if (!error.code) throw error;
    return { error: Object.assign(error, { message: `${syscall} ${program} ${error.code}`, syscall: `${syscall} ${program}`, spawnargs: all }) };
  }
}

function readEnd(descriptor) {
  const [status, signal] = readSome(descriptor);
  files.close(descriptor);
  return signal ? [null, signalName(signal)] : [status, null];
}

const decode = (chunks, encoding) => (Buffer.isEncoding(encoding) ? Buffer.concat(chunks).toString(encoding) : Buffer.concat(chunks));

function spawnSync(file, ...rest) {
  const [args, options] = split(rest), { encoding, timeout, killSignal = "SIGTERM" } = options;
  const { error, pid, input, outputs, end } = start("spawnSync", file, args, options);
  if (error) return { error, status: null, signal: null, output: null, pid: 0 };
  const result = {}, chunks = [[], []];
  let unsent = Buffer.from(options.input ?? ""), deadline = timeout > 0 ? now() + timeout : Infinity;
  // Each step says whether its descriptor has more to do.
  const read = index => [outputs[index], () => {
    const chunk = readSome(outputs[index]);
    return chunk && chunks[index].push(chunk);
  }];
  const write = [input === null ? null : ~input, () => {
    try {
      return (unsent = writeSome(input, unsent)).length > 0;
    } catch {
      return false;
    }
  }];
  let open = [write, read(0), read(1)].filter(([descriptor]) => descriptor !== null);
  const close = ([descriptor]) => void files.close(Math.max(descriptor, ~descriptor));
  for (;;) {
    const ready = system.wait(deadline - now(), open.length > 0 ? open.map(([descriptor]) => descriptor) : [end]);
    if (open.length === 0 && ready[0]) break;
    open = open.filter((step, index) => !ready[index] || step[1]() || close(step));
    if (now() < deadline) continue;
    result.error = Object.assign(coded(Error, "ETIMEDOUT", `spawnSync ${file} ETIMEDOUT`), { syscall: `spawnSync ${file}` });
    if (!system.wait(0, [end])[0]) system.kill(pid, signalNumber(killSignal));
    open = open.filter(close);
    deadline = Infinity;
  }
  const [status, signal] = readEnd(end), [stdout, stderr] = chunks.map((parts, index) => (outputs[index] === null ? null : decode(parts, encoding)));
  return Object.assign(result, { status, signal, output: [null, stdout, stderr], pid, stdout, stderr });
}

const failure = (command, stderr) => new Error(`Command failed: ${command}${stderr?.length ? `\n${stderr}` : ""}`);

function execFileSync(file, ...rest) {
  const [args, options] = split(rest), result = spawnSync(file, args, options);
  if (!options.stdio && result.stderr) process.stderr.write(result.stderr);
  if (result.error) throw result.error;
  if (result.status !== 0) throw Object.assign(failure([file, ...args].join(" "), result.stderr), result);
  return result.stdout;
}

class ChildProcess extends EventEmitter {
  exitCode = null;
  signalCode = null;
  killed = false;
  #watcher = {};

  constructor(file, args, options) {
    super();
    const { error, pid, input, outputs, end } = start("spawn", file, args, options);
    if (error) {
      this.stdio = [this.stdin, this.stdout, this.stderr] = modesOf(options).map(mode => (mode === "pipe" ? new PassThrough() : null));
      nextTick(() => {
        this.emit("error", error);
        this.#finish(this.exitCode = error.errno, null);
        this.stdout?.end();
        this.stderr?.end();
      });
      return;
    }
    this.pid = pid;
    this.stdio = [this.stdin, this.stdout, this.stderr] = [input && writePipe(input), ...outputs.map(output => output && readPipe(output, true))];
    const timer = options.timeout > 0 ? setTimeout(() => this.kill(options.killSignal), options.timeout) : undefined;
    nextTick(() => this.emit("spawn"));
    this.#watcher = whenReady(end, () => {
      clearTimeout(timer);
      [this.exitCode, this.signalCode] = readEnd(end);
      this.stdin?.destroy();
      this.emit("exit", this.exitCode, this.signalCode);
      this.#finish(this.exitCode, this.signalCode);
    });
  }

  // `close` follows once both outputs have ended, so those that nobody reads are drained.
  #finish(code, signal) {
    const open = [this.stdout, this.stderr].filter(stream => stream && !stream.destroyed);
    let waiting = open.length + 1;
    const done = () => --waiting === 0 && this.emit("close", code, signal);
    for (const stream of open) stream.once("close", done);
    for (const stream of open) if (stream.readableFlowing === null) stream.resume();
    nextTick(done);
  }

  kill(signal = "SIGTERM") {
    const number = signalNumber(signal);
    if (this.pid === undefined || this.exitCode !== null || this.signalCode !== null) return false;
    try {
      return this.killed = system.kill(this.pid, number);
    } catch {
      return false;
    }
  }

  ref() { this.#watcher.referenced = true; }
  unref() { this.#watcher.referenced = false; }
}

function spawn(file, ...rest) {
  const [args, options] = split(rest);
  return new ChildProcess(file, args, options);
}

function execFile(file, ...rest) {
  const [args, options, callback] = split(rest), child = spawn(file, args, { ...options, stdio: "pipe" }), { encoding = "utf8" } = options;
  const outputs = [child.stdout, child.stderr].map(stream => {
    const chunks = [];
    stream.on("data", chunk => chunks.push(chunk));
    return chunks;
  });
  let startError;
  child.on("error", error => { startError = error; });
  // A grandchild may still hold the pipes of a child that was killed.
  child.on("exit", () => child.killed && [child.stdout, child.stderr].forEach(stream => stream.destroy()));
  return child.on("close", (code, signal) => {
    const [stdout, stderr] = outputs.map(chunks => decode(chunks, encoding)), cmd = [file, ...args].join(" ");
    callback?.(startError ?? (code === 0 ? null : Object.assign(failure(cmd, stderr), { code, killed: child.killed, signal, cmd })), stdout, stderr);
  });
}

function exec(command, ...rest) {
  const [, options, callback] = split(rest);
  return execFile(command, { shell: true, ...options }, callback);
}

for (const run of [exec, execFile]) {
  run[Symbol.for("nodejs.util.promisify.custom")] = (...args) => new Promise((resolve, reject) => {
    run(...args, (error, stdout, stderr) => (error ? reject(Object.assign(error, { stdout, stderr })) : resolve({ stdout, stderr })));
  });
}

module.exports = { ChildProcess, spawn, spawnSync, exec, execFile, execFileSync, execSync: (command, options) => execFileSync(command, { shell: true, ...options }) };
