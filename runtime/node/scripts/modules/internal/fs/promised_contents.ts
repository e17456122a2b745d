// What only the promise forms of `readFile`, `writeFile` and `appendFile` take: a `FileHandle`, and iterable data.
import { Buffer } from "node:internal/bindings/buffer";
import { type Options, toOptions } from "node:internal/bindings/reading";
import { checkAborted, signalOf } from "node:internal/events/abort";
import { checkBoolean } from "node:internal/fs/checks";
import * as contents from "node:internal/fs/contents";
import { close, fsync, open } from "node:internal/fs/descriptors";
import { promises } from "node:internal/fs/exports";
import { promiseOf } from "node:internal/fs/work";

/** The method of a `FileHandle` that keeps its descriptor open. It returns the function that lets go. */
export const HOLD: unique symbol = Symbol("hold");

export interface Handle {
  readonly fd: number;
  [HOLD](syscall: string): () => void;
  close(): Promise<void>;
  once(event: "close", listener: () => void): unknown;
  off(event: "close", listener: () => void): unknown;
}

export const isHandle = (file: unknown): file is Handle => typeof file === "object" && file !== null && HOLD in file;

export async function holding<Result>(
  handle: Handle,
  syscall: string,
  use: (descriptor: number) => Promise<Result>,
): Promise<Result> {
  const release = handle[HOLD](syscall);
  try {
    return await use(handle.fd);
  } finally {
    release();
  }
}

export async function readFile(file: unknown, options?: unknown): Promise<unknown> {
  if (isHandle(file)) return holding(file, "readFile", descriptor => readFile(descriptor, options));
  return promiseOf(contents.readFile(file, options));
}

/** An iterable, which may be a stream. */
type Chunks = AsyncIterable<unknown> & { on?(event: "error", listener: () => void): void };

function isChunked(data: unknown): data is Chunks {
  if (typeof data !== "object" || data === null || ArrayBuffer.isView(data)) return false;
  return Symbol.asyncIterator in data || Symbol.iterator in data;
}

async function writeChunks(file: unknown, chunks: Chunks, options: unknown, flag: string): Promise<void> {
  const given = toOptions(options);
  const flush = checkBoolean("options.flush", given.flush ?? false);
  const signal = signalOf(given as Options);
  checkAborted(signal);
  // A stream can fail while the file opens. With no listener yet, that would end the program.
  chunks.on?.("error", () => {});
  const descriptor = typeof file === "number" ? file : await promiseOf(open(file, given.flag || flag, given.mode));
  try {
    for await (const chunk of chunks) {
      checkAborted(signal);
      const bytes = ArrayBuffer.isView(chunk) ? chunk : Buffer.from(chunk, given.encoding || "utf8");
      await promiseOf(contents.writeFile(descriptor, bytes, { signal }));
    }
    checkAborted(signal);
    if (flush) await promiseOf(fsync(descriptor));
  } finally {
    if (descriptor !== file) await promiseOf(close(descriptor));
  }
}

export async function writeFile(file: unknown, data: unknown, options?: unknown): Promise<void> {
  if (isHandle(file)) return holding(file, "writeFile", descriptor => writeFile(descriptor, data, options));
  return isChunked(data) ? writeChunks(file, data, options, "w") : promiseOf(contents.writeFile(file, data, options));
}

export async function appendFile(file: unknown, data: unknown, options?: unknown): Promise<void> {
  if (isHandle(file)) return writeFile(file, data, options);
  return isChunked(data) ? writeChunks(file, data, options, "a") : promiseOf(contents.appendFile(file, data, options));
}

Object.assign(promises, { appendFile, readFile, writeFile });
