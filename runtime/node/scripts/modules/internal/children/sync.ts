// `spawnSync`, `execFileSync` and `execSync`.
import { Buffer } from "node:internal/bindings/buffer";
import { children, type Launch } from "node:internal/bindings/children";
import { now, platform } from "node:internal/bindings/common";
import { events } from "node:internal/bindings/events";
import { files } from "node:internal/bindings/files";
import { inShell, splitExecArguments } from "node:internal/children/exec";
import {
  killSignalOf, launchOf, maxBufferOf, type Options, splitArguments, timeoutOf,
} from "node:internal/children/options";
import { launchError, readEnd, signalChild, start, type Started } from "node:internal/children/start";
import { readSome, writeSome } from "node:internal/pipes";
import { process } from "node:internal/process/output";
import { checkEncoding, notBytes, viewAsBuffer } from "node:internal/streams/chunks";

type Output = Buffer | string | null;

interface Result {
  error?: Error;
  status: number | null;
  signal: string | null;
  output: Output[] | null;
  pid: number;
  stdout: Output | undefined;
  stderr: Output | undefined;
}

interface Limits {
  timeout: number;
  maxBuffer: number;
  killSignal: number;
}

const ERROR_NUMBERS = platform === "linux"
  ? { ENOBUFS: -105, EPIPE: -32, ETIMEDOUT: -110 }
  : { ENOBUFS: -55, EPIPE: -32, ETIMEDOUT: -60 };
// Input of up to this size fits Node's socket, so there a child may end without reading it and cause no error.
const UNREAD_INPUT = 256 * 1024;

// Feeds a child and collects its output, all at once so that neither waits for the other.
class Exchange {
  readonly chunks: Buffer[][];
  failure?: keyof typeof ERROR_NUMBERS;
  readonly #child: Started;
  readonly #limits: Limits;
  readonly #inputSize: number;
  #unsent: Uint8Array;
  #received = 0;
  // The indexes of the pipes that have more to do.
  #open: number[];

  constructor(child: Started, input: Uint8Array, limits: Limits) {
    this.#child = child;
    this.#limits = limits;
    this.#unsent = input;
    this.#inputSize = input.length;
    this.chunks = child.pipes.map(() => []);
    this.#open = [...child.pipes.keys()].filter(index => child.pipes[index] !== null);
    // The further pipes have no input.
    for (const index of this.#open) if (index > 2) children.shutdown(this.#descriptor(index));
  }

  #descriptor(index: number): number {
    return this.#child.pipes[index] as number;
  }

  // These two say whether their pipe has more to do.
  #send(): boolean {
    try {
      this.#unsent = writeSome(this.#descriptor(0), this.#unsent);
      return this.#unsent.length > 0;
    } catch {
      if (this.#inputSize > UNREAD_INPUT) this.failure ??= "EPIPE";
      return false;
    }
  }

  #receive(index: number): boolean {
    const chunk = readSome(this.#descriptor(index));
    if (!chunk) return false;
    this.chunks[index].push(chunk);
    this.#received += chunk.length;
    return true;
  }

  #close(index: number): void {
    this.#open = this.#open.filter(other => other !== index);
    files.close(this.#descriptor(index));
  }

  // Returns when the child has ended and its pipes have closed, or it has been signalled for passing a limit.
  run(): void {
    const { timeout, maxBuffer, killSignal } = this.#limits;
    const deadline = timeout > 0 ? now() + timeout : Infinity;
    try {
      for (;;) {
        const open = this.#open;
        const descriptors = open.map(index => (index === 0 ? ~this.#descriptor(0) : this.#descriptor(index)));
        const ready = events.wait(deadline - now(), open.length > 0 ? descriptors : [this.#child.end]);
        if (open.length === 0 && ready[0]) return;
        for (const [position, index] of open.entries()) {
          if (ready[position] && !(index === 0 ? this.#send() : this.#receive(index))) this.#close(index);
        }
        if (this.#received > maxBuffer || now() >= deadline) break;
      }
      this.failure ??= this.#received > maxBuffer ? "ENOBUFS" : "ETIMEDOUT";
      signalChild(this.#child, killSignal);
    } finally {
      for (const index of this.#open) this.#close(index);
    }
  }
}

function inputOf(input: unknown, encoding: string | undefined): Uint8Array {
  if (ArrayBuffer.isView(input)) return viewAsBuffer(input);
  if (input && typeof input !== "string") throw notBytes(input, "options.stdio[0].input");
  return Buffer.from((input || "") as string, encoding);
}

function run(launch: Launch, options: Options): Result {
  const limits = {
    timeout: timeoutOf(options),
    maxBuffer: maxBufferOf(options) || Infinity,
    killSignal: killSignalOf(options),
  };
  const encoding = options.encoding && options.encoding !== "buffer" ? checkEncoding(options.encoding) : undefined;
  const input = inputOf(options.input, encoding);
  const child = start("spawnSync", launch);
  if (child instanceof Error) {
    return { error: child, status: null, signal: null, output: null, pid: 0, stdout: undefined, stderr: undefined };
  }
  const exchange = new Exchange(child, input, limits);
  exchange.run();
  const [status, signal] = readEnd(child);
  const output = exchange.chunks.map((chunks, index) => {
    if (index === 0 || child.pipes[index] === null) return null;
    return encoding ? Buffer.concat(chunks).toString(encoding) : Buffer.concat(chunks);
  });
  const { failure } = exchange;
  return {
    ...(failure && { error: launchError("spawnSync", launch, failure, ERROR_NUMBERS[failure]) }),
    status,
    signal,
    output,
    pid: child.pid,
    stdout: output[1],
    stderr: output[2],
  };
}

export function spawnSync(file: string, second?: unknown, third?: unknown): Result {
  const [args, options] = splitArguments(second, third);
  return run(launchOf(file, args, options), options);
}

function outputOrThrow(command: string, launch: Launch, options: Options): Output | undefined {
  const result = run(launch, options);
  if (!options.stdio && result.stderr?.length) process.stderr.write(result.stderr);
  if (!result.error && result.status === 0) return result.stdout;
  const message = `Command failed: ${command}${result.stderr?.length ? `\n${result.stderr}` : ""}`;
  throw Object.assign(result.error ?? new Error(message), result);
}

export function execFileSync(file: string, ...rest: unknown[]): Output | undefined {
  const [args, options] = splitExecArguments(rest);
  const launch = launchOf(file, args, options);
  return outputOrThrow([options.argv0 || file, ...args].join(" "), launch, options);
}

export function execSync(command: string, given?: Options): Output | undefined {
  const options = inShell(command, given);
  return outputOrThrow(command, launchOf(command, [], options), options);
}
