// `exec` and `execFile`, which collect a child's output.
import timers = require("node:timers");
import { Buffer } from "node:internal/bindings/buffer";
import { type ChildProcess, spawn } from "node:internal/children/child";
import { checkText, killSignalOf, maxBufferOf, type Options, timeoutOf } from "node:internal/children/options";
import { checkType, coded, wrongType } from "node:internal/errors";
import { checkObject } from "node:internal/option_checks";
import type { Readable } from "node:internal/streams/readable";

type Output = Buffer | string;
type Done = (error: Error | null, stdout: Output, stderr: Output) => void;

// Splits `[args][, options][, callback]`.
export function splitExecArguments(rest: unknown[]): [unknown[], Options, Done | undefined] {
  const hasArgs = Array.isArray(rest[0]) || rest[0] == null;
  const [second, third] = hasArgs ? rest.slice(1) : rest;
  if (!hasArgs && typeof second !== "object" && typeof second !== "function") {
    throw wrongType("args", "an instance of Array", second);
  }
  const [options, callback] = typeof second === "function" ? [undefined, second] : [second, third];
  if (options != null) checkObject("options", options);
  if (callback != null) checkType("callback", "function", callback);
  return [((hasArgs && rest[0]) || []) as unknown[], { ...(options as Options) }, callback as Done | undefined];
}

export function inShell(command: string, options: unknown): Options {
  checkText("command", command);
  const { shell } = (options ?? {}) as Options;
  return { ...(options as Options), shell: typeof shell === "string" && shell ? shell : true };
}

// Keeps up to `limit` bytes, and returns what gives them.
function collect(stream: Readable, encoding: unknown, limit: number, overflow: () => void): () => Output {
  const chunks: Output[] = [];
  let room = limit;
  if (Buffer.isEncoding(encoding)) stream.setEncoding(encoding);
  stream.on("data", (chunk: Output) => {
    const size = limit === Infinity ? 0 : Buffer.byteLength(chunk, stream.readableEncoding ?? undefined);
    chunks.push(size > room ? (chunk.slice(0, Math.max(room, 0)) as Output) : chunk);
    room -= size;
    if (room < 0) overflow();
  });
  return () => (stream.readableEncoding ? chunks.join("") : Buffer.concat(chunks as Buffer[]));
}

export function execFile(file: string, ...rest: unknown[]): ChildProcess {
  const [args, given, callback] = splitExecArguments(rest);
  const options = { encoding: "utf8", ...given };
  const timeout = timeoutOf(options);
  const maxBuffer = maxBufferOf(options);
  const killSignal = killSignalOf(options);
  const child = spawn(file, args, { ...options, stdio: "pipe", timeout: 0 });
  const outputs = [child.stdout, child.stderr] as Readable[];
  let failure: Error | undefined;
  let wasStopped = false;
  let hasReported = false;

  // The pipes are closed too, as a grandchild may hold them long after.
  function stop(): void {
    for (const output of outputs) output.destroy();
    wasStopped = true;
    child.kill(killSignal);
  }

  const results = outputs.map((output, index) => collect(output, options.encoding, maxBuffer, () => {
    const message = `${index === 0 ? "stdout" : "stderr"} maxBuffer length exceeded`;
    failure ??= coded(RangeError, "ERR_CHILD_PROCESS_STDIO_MAXBUFFER", message);
    stop();
  }));
  const timer = timeout > 0 ? timers.setTimeout(stop, timeout) : undefined;

  function report(code?: number | null, signal?: string | null): void {
    if (hasReported) return;
    hasReported = true;
    timers.clearTimeout(timer);
    if (!callback) return;
    const [stdout, stderr] = results.map(result => result());
    if (!failure && code === 0) return callback(null, stdout, stderr);
    const cmd = [file, ...args].join(" ");
    const killed = child.killed || wasStopped;
    failure ??= Object.assign(new Error(`Command failed: ${cmd}\n${stderr}`), { code, killed, signal });
    callback(Object.assign(failure, { cmd }), stdout, stderr);
  }

  return child.on("close", report).on("error", (error: Error) => {
    failure = error;
    for (const output of outputs) output.destroy();
    report();
  });
}

export function exec(command: string, options?: unknown, callback?: unknown): ChildProcess {
  if (typeof options === "function") return execFile(command, inShell(command, undefined), options);
  return execFile(command, inShell(command, options), callback);
}

for (const run of [exec, execFile]) {
  Object.defineProperty(promised, "name", { value: run.name });
  function promised(command: string, ...rest: unknown[]): Promise<unknown> & { child: ChildProcess } {
    const { promise, resolve, reject } = Promise.withResolvers();
    const done: Done = (error, stdout, stderr) =>
      error ? reject(Object.assign(error, { stdout, stderr })) : resolve({ stdout, stderr });
    return Object.assign(promise, { child: (run as typeof execFile)(command, ...rest, done) });
  }
  Object.defineProperty(run, Symbol.for("nodejs.util.promisify.custom"), { value: promised });
}
