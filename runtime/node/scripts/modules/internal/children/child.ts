// `ChildProcess` and `spawn`.
import timers = require("node:timers");
import type { Launch } from "node:internal/bindings/children";
import { checkSignalName, killSignalOf, launchOf, splitArguments, timeoutOf } from "node:internal/children/options";
import { readEnd, signalChild, start, type Started, systemError, type SystemError } from "node:internal/children/start";
import { abortError } from "node:internal/errors";
import { onAbort, signalOf } from "node:internal/events/abort";
import { EventEmitter } from "node:internal/events/emitter";
import { later, whenReady } from "node:internal/loop";
import { Pipe } from "node:internal/pipes";
import { Duplex } from "node:internal/streams/duplex";
import { nextTick } from "node:internal/ticks";

// The failures to start that are an `error` event. The others are thrown.
const REPORTED_LATER = ["EACCES", "EAGAIN", "EMFILE", "ENFILE", "ENOENT"];
// How much output may wait unread before the child blocks. Programs rely on what Node's sockets hold.
const READ_AHEAD = 256 * 1024;
// How many turns `exit` may wait for output, of which a grandchild could send any amount.
const LAST_READS = 8;

const sidesOf = (index: number): { readable: boolean; writable: boolean } => ({
  readable: index > 0,
  writable: index === 0 || index > 2,
});

function openPipe(descriptor: number, index: number): Pipe {
  const options = { ...sidesOf(index), readableHighWaterMark: READ_AHEAD, allowHalfOpen: false };
  const pipe = new Pipe(descriptor, true, options);
  if (index > 0) pipe.read(0);
  return pipe;
}

// What a child that never started has in place of a pipe.
function emptyPipe(index: number): Duplex {
  return new Duplex({
    ...sidesOf(index),
    allowHalfOpen: false,
    read() {
      this.push(null);
    },
    write: (_chunk, _encoding, done) => done(),
  });
}

export class ChildProcess extends EventEmitter {
  pid?: number;
  connected = false;
  killed = false;
  exitCode: number | null = null;
  signalCode: string | null = null;
  spawnfile: string | null = null;
  spawnargs: string[] = [];
  stdin: Duplex | null = null;
  stdout: Duplex | null = null;
  stderr: Duplex | null = null;
  stdio: (Duplex | null)[] = [];
  #running?: Started;
  #watcher = { referenced: true };
  // The outputs that are open, and the child itself.
  #unclosed = 1;

  static launch(launch: Launch): ChildProcess {
    const child = new ChildProcess();
    const outcome = start("spawn", launch);
    child.spawnfile = launch.file;
    child.spawnargs = launch.args;
    if (outcome instanceof Error) child.#failToStart(outcome, launch);
    else child.#follow(outcome);
    [child.stdin, child.stdout, child.stderr] = child.stdio;
    for (const output of child.stdio.slice(1)) {
      if (!output) continue;
      child.#unclosed++;
      output.on("close", () => child.#closeOne());
    }
    return child;
  }

  #failToStart(error: SystemError, launch: Launch): void {
    if (!REPORTED_LATER.includes(error.code)) throw systemError("spawn", error.code, error.errno);
    this.stdio = launch.stdio.map((connection, index) => (connection === "pipe" ? emptyPipe(index) : null));
    nextTick(() => {
      this.exitCode = error.errno;
      this.#conclude("error", error);
    });
  }

  #follow(started: Started): void {
    this.#running = started;
    this.pid = started.pid;
    this.stdio = started.pipes.map((descriptor, index) => (descriptor === null ? null : openPipe(descriptor, index)));
    nextTick(() => this.emit("spawn"));
    this.#watcher = whenReady(started.end, () => this.#exit(started, LAST_READS));
  }

  // What is in the pipes comes first. A script that reads one output and then the other would lose the second if
  // it were drained before the first had ended.
  #exit(started: Started, readsLeft: number): void {
    if (readsLeft > 0 && this.stdio.some(pipe => pipe instanceof Pipe && pipe.isAboutToRead)) {
      later(() => this.#exit(started, readsLeft - 1));
      return;
    }
    this.#running = undefined;
    [this.exitCode, this.signalCode] = readEnd(started);
    this.#conclude("exit", this.exitCode, this.signalCode);
  }

  // `close` follows once the outputs have ended, so those that nothing reads are drained.
  #conclude(event: string, ...args: unknown[]): void {
    this.stdin?.destroy();
    try {
      this.emit(event, ...args);
    } finally {
      nextTick(() => {
        for (const output of this.stdio) {
          const isLent = output instanceof Pipe && output.isLent;
          if (output?.readable && !isLent && output.listenerCount("readable") === 0) output.resume();
        }
      });
      this.#closeOne();
    }
  }

  #closeOne(): void {
    if (--this.#unclosed === 0) this.emit("close", this.exitCode, this.signalCode);
  }

  kill(signal: string | number = "SIGTERM"): boolean {
    const number = signal === 0 ? 0 : checkSignalName(signal);
    if (!this.#running) return false;
    try {
      signalChild(this.#running, number);
    } catch (error) {
      const { code, errno } = error as SystemError;
      this.emit("error", systemError("kill", code, errno));
      return false;
    }
    return (this.killed = true);
  }

  ref(): void {
    this.#watcher.referenced = true;
  }

  unref(): void {
    this.#watcher.referenced = false;
  }

  [Symbol.dispose](): void {
    if (!this.killed) this.kill();
  }
}

export function spawn(file: string, second?: unknown, third?: unknown): ChildProcess {
  const [args, options] = splitArguments(second, third);
  const launch = launchOf(file, args, options);
  const timeout = timeoutOf(options);
  const signal = signalOf(options);
  const killSignal = killSignalOf(options);
  const child = ChildProcess.launch(launch);
  if (child.pid === undefined) return child;
  if (Array.isArray(options.stdio)) for (const given of options.stdio) if (given instanceof Pipe) given.lend();

  const timer = timeout > 0 ? timers.setTimeout(() => child.kill(killSignal), timeout) : undefined;
  const abort = (): unknown => child.kill(killSignal) && child.emit("error", abortError(signal));
  const stopHeeding = onAbort(signal, abort);
  if (signal?.aborted) nextTick(abort);
  if (!timer && !signal) return child;
  return child.once("exit", () => {
    timers.clearTimeout(timer);
    stopHeeding();
  });
}
