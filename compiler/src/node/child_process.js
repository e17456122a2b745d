// `node:child_process`. A child always runs to its end while the program waits, so the asynchronous
// forms differ only in when that happens and how they report it.
"use strict";
const EventEmitter = require("node:events");
const process = require("node:process");
const { Buffer } = require("node:buffer");
const { PassThrough, Writable } = require("node:stream");
const { signals } = require("node:os").constants;
const { later } = require("node:internal/loop");
const { checkType, coded } = require("node:internal/errors");
const { process: system } = globalThis["jsmelt:node"];

// Splits `[args][, options][, callback]`.
function split(rest) {
  const args = Array.isArray(rest[0]) ? rest[0] : [];
  return [args, rest.find(item => typeof item === "object" && !Array.isArray(item)) ?? {}, rest.find(item => typeof item === "function")];
}

function modesOf({ stdio = "pipe" }) {
  return [0, 1, 2].map(index => {
    const mode = typeof stdio === "string" ? stdio : stdio[index] ?? "pipe";
    if ((mode.fd ?? mode) === index) return "inherit";
    if (["pipe", "inherit", "ignore"].includes(mode)) return mode;
    throw coded(TypeError, "ERR_INVALID_ARG_VALUE", "The option 'stdio' must be 'pipe', 'inherit' or 'ignore'");
  });
}

function spawnSync(file, ...rest) {
  const [args, options] = split(rest), { shell, encoding, input = "", cwd = ".", env = process.env } = options, modes = modesOf(options);
  checkType("file", "string", file);
  const [program, ...all] = shell ? [shell === true ? "/bin/sh" : shell, "-c", [file, ...args].join(" ")] : [file, ...args];
  let result;
  try {
    result = system.run(program, all, cwd, Object.entries(env).filter(([, value]) => value !== undefined).flat(), modes, input);
  } catch (error) {
    error.message = `${error.syscall} ${error.code}`;
    return { error, status: null, signal: null, output: null, pid: 0 };
  }
  const [stdout, stderr] = [result.stdout, result.stderr].map((bytes, index) => {
    if (modes[index + 1] !== "pipe") return null;
    return encoding && encoding !== "buffer" ? Buffer.from(bytes).toString(encoding) : Buffer.from(bytes);
  });
  const signal = Object.keys(signals).find(name => signals[name] === result.signal) ?? null;
  return { status: result.status, signal, output: [null, stdout, stderr], pid: result.pid, stdout, stderr };
}

const failure = (command, stderr) => new Error(`Command failed: ${command}${stderr?.length ? `\n${stderr}` : ""}`);

function execFileSync(file, ...rest) {
  const [args, options] = split(rest), result = spawnSync(file, args, options);
  if (!options.stdio && result.stderr) process.stderr.write(result.stderr);
  if (result.error) throw result.error;
  if (result.status !== 0) throw Object.assign(failure([file, ...args].join(" "), result.stderr), result);
  return result.stdout;
}

// The child starts in the next turn of the loop, with what was written to its input by then.
function spawn(file, ...rest) {
  const [args, options] = split(rest), child = new EventEmitter(), input = [];
  const makers = [() => new Writable({ write(chunk, encoding, done) { input.push(chunk); done(); } }), PassThrough, PassThrough];
  [child.stdin, child.stdout, child.stderr] = modesOf(options).map((mode, index) => (mode === "pipe" ? makers[index]() : null));
  Object.assign(child, { exitCode: null, signalCode: null });
  later(() => {
    const { error, status, signal, pid, stdout, stderr } = spawnSync(file, args, { ...options, encoding: undefined, input: Buffer.concat(input) });
    Object.assign(child, { pid, exitCode: error?.errno ?? status, signalCode: signal });
    if (error) child.emit("error", Object.assign(error, { message: error.message.replace("spawnSync", "spawn") }));
    else child.emit("spawn");
    child.stdout?.end(stdout);
    child.stderr?.end(stderr);
    later(() => {
      if (!error) child.emit("exit", status, signal);
      child.emit("close", child.exitCode, signal);
    });
  });
  return child;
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
  return child.on("close", (code, signal) => {
    const [stdout, stderr] = outputs.map(chunks => (Buffer.isEncoding(encoding) ? Buffer.concat(chunks).toString(encoding) : Buffer.concat(chunks)));
    const cmd = [file, ...args].join(" ");
    callback?.(startError ?? (code === 0 ? null : Object.assign(failure(cmd, stderr), { code, signal, cmd })), stdout, stderr);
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

module.exports = { spawn, spawnSync, exec, execFile, execFileSync, execSync: (command, options) => execFileSync(command, { shell: true, ...options }) };
