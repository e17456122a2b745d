// `read`, `write`, `readv` and `writev`, with their many ways to give a range.
import { Buffer } from "node:internal/bindings/buffer";
import { files, type Position } from "node:internal/bindings/files";
import { constants, type Options } from "node:internal/bindings/reading";
import { invalidValue, outOfRange, wrongType } from "node:internal/errors";
import type { Signal } from "node:internal/events/abort";
import { bytesOf } from "node:internal/fs/bytes";
import { checkDescriptor, checkOptions, checkView, VIEW } from "node:internal/fs/checks";
import { untilReady } from "node:internal/fs/descriptors";
import { define, fs, PROMISIFY } from "node:internal/fs/exports";
import { atOnce, call, perform, promiseOf, schedule, type Steps, takeCallback, type Work } from "node:internal/fs/work";
import { checkInteger } from "node:internal/option_checks";

/** Work that gives a count of bytes, and the argument that goes back to the script beside that count. */
export interface Transfer {
  work: Work<number>;
  data: unknown;
}

/** What a promise of each operation calls the count and the data. */
export const RESULT_NAMES = {
  read: ["bytesRead", "buffer"],
  readv: ["bytesRead", "buffers"],
  write: ["bytesWritten", "buffer"],
  writev: ["bytesWritten", "buffers"],
} as const;

export const CURRENT = -1;
/** A pipe that is ready takes at least this much without blocking. */
const ATOMIC_WRITE = 512;
/** Copying more than this would hold up the loop. */
const LARGEST_CACHED_READ = 1 << 18;

function toReadPosition(position: unknown): Position {
  if (position == null) return CURRENT;
  if (typeof position === "number") return checkInteger("position", position, -1);
  if (typeof position !== "bigint") throw wrongType("position", "of type bigint or integer", position);
  if (position < -1 || position >= 2 ** 63) throw outOfRange("position", ">= -1 && < 2 ** 63", position);
  return String(position);
}

/** Where Node does not check a position, anything but a whole number means the current one. */
function toPosition(position: unknown): Position {
  if (typeof position === "bigint") return toReadPosition(position);
  return Number.isSafeInteger(position) ? (position as number) : CURRENT;
}

function rangeOf(view: ArrayBufferView, offset: number, length: number): Uint8Array {
  const size = view.byteLength;
  if (offset > size) throw outOfRange("offset", `<= ${size}`, offset);
  if (length < 0) throw outOfRange("length", ">= 0", length);
  if (length > size - offset) throw outOfRange("length", `<= ${size - offset}`, length);
  return bytesOf(view, offset, checkInteger("length", length, 0));
}

function* receive(descriptor: number, space: Uint8Array, position: Position, isSync: boolean): Steps<number> {
  if (isSync) return files.read(descriptor, space, position);
  const kind = files.kind(descriptor);
  if (kind !== constants.UV_DIRENT_FILE && kind !== constants.UV_DIRENT_BLOCK) {
    yield* untilReady(descriptor, "read");
    return files.read(descriptor, space, position);
  }
  const mayBeCached = space.length <= LARGEST_CACHED_READ && typeof position === "number";
  const count = mayBeCached ? files.readCached(descriptor, space, position) : 0;
  if (count === space.length) return count;
  const next = count === 0 || position === CURRENT ? position : (position as number) + count;
  return count + (yield* call(files.readApart, descriptor, space.subarray(count), next));
}

export function read(fd: unknown, ...args: unknown[]): Transfer {
  const descriptor = checkDescriptor(fd);
  let [buffer, offset, length, position] = args;
  if (args.length <= 1 && typeof (buffer ?? {}) === "object" && !ArrayBuffer.isView(buffer)) {
    ({ buffer = Buffer.alloc(16384), offset, length, position } = checkOptions("options", buffer ?? {}));
  } else if (typeof offset === "object" && offset !== null) {
    ({ offset, length, position } = checkOptions("options", offset));
  }
  const view = checkView("buffer", buffer);
  const start = checkInteger("offset", offset ?? 0, 0);
  const count = length == null ? view.byteLength - start : Math.trunc(Number(length)) || 0;
  const from = toReadPosition(position);
  // A program that passes a BigInt has the function, and naming it would link it into all.
  if (typeof position === "bigint" && position + (position.constructor as (count: number) => bigint)(count) >= 2 ** 63) {
    throw outOfRange("position", `>= -1 && < 2 ** 63 - ${count}`, position);
  }
  if (count === 0) return { data: view, work: atOnce(() => 0) };
  if (view.byteLength === 0) throw invalidValue("buffer", view, "is empty and cannot be written");
  const space = rangeOf(view, start, count);
  return { data: view, work: isSync => receive(descriptor, space, from, isSync) };
}

/** Writes less than all only if the rest would fail. */
export function* send(
  descriptor: number,
  bytes: Uint8Array,
  position: Position,
  isSync: boolean,
  signal?: Signal,
): Steps<number> {
  // The standard streams are written at once, to stay in order with `console`.
  if (isSync || descriptor <= 2) return files.write(descriptor, bytes, position);
  if (files.kind(descriptor) !== constants.UV_DIRENT_FIFO) {
    return yield* call(files.writeApart, descriptor, bytes, position);
  }
  let count = 0;
  while (count < bytes.length) {
    yield* untilReady(descriptor, "write", signal);
    count += files.write(descriptor, bytes.subarray(count, count + ATOMIC_WRITE), position);
  }
  return count;
}

function encodeText(text: string, encoding: unknown): Uint8Array {
  if (encoding === "hex" && text.length % 2 !== 0) {
    throw invalidValue("encoding", encoding, `is invalid for data of length ${text.length}`);
  }
  return Buffer.from(text, Buffer.isEncoding(encoding) ? (encoding as string) : "utf8");
}

export function write(fd: unknown, ...args: unknown[]): Transfer {
  const descriptor = checkDescriptor(fd);
  const [data, ...rest] = args;
  if (typeof data === "string") {
    const encoded = encodeText(data, rest[1]);
    const at = toPosition(rest[0]);
    return { data, work: isSync => send(descriptor, encoded, at, isSync) };
  }
  if (!ArrayBuffer.isView(data)) throw wrongType("buffer", `of type string or ${VIEW}`, data);
  let [offset, length, position] = rest;
  if (typeof offset === "object" && offset !== null) ({ offset, length, position } = offset as Options);
  const start = checkInteger("offset", offset ?? 0, 0);
  const bytes = rangeOf(data, start, typeof length === "number" ? length : data.byteLength - start);
  const at = toPosition(position);
  return { data, work: isSync => send(descriptor, bytes, at, isSync) };
}

function toParts(views: unknown): Uint8Array[] {
  if (!Array.isArray(views) || !views.every(view => ArrayBuffer.isView(view))) {
    throw wrongType("buffers", "an ArrayBufferView[]", views);
  }
  return views.map(view => bytesOf(view));
}

// These two make one call over a joined buffer, so that they are as atomic as the system's own.
export function readv(fd: unknown, views?: unknown, position?: unknown): Transfer {
  const descriptor = checkDescriptor(fd);
  const parts = toParts(views);
  const from = toPosition(position);
  function* work(isSync: boolean): Steps<number> {
    const space = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
    const count = yield* receive(descriptor, space, from, isSync);
    let rest = space.subarray(0, count);
    for (const part of parts) {
      part.set(rest.subarray(0, part.length));
      rest = rest.subarray(part.length);
    }
    return count;
  }
  return { data: views, work };
}

export function writev(fd: unknown, views?: unknown, position?: unknown): Transfer {
  const descriptor = checkDescriptor(fd);
  const parts = toParts(views);
  const at = toPosition(position);
  return { data: views, work: isSync => send(descriptor, Buffer.concat(parts), at, isSync) };
}

/** Unlike the other forms, it needs a buffer, and takes a lone argument after that for options. */
function readSync(fd: unknown, buffer?: unknown, ...range: unknown[]): Transfer {
  checkView("buffer", buffer);
  if (range.length === 1) checkOptions("options", range[0] ?? {});
  return read(fd, buffer, ...range);
}

const OPERATIONS: Record<string, (fd: unknown, ...args: unknown[]) => Transfer> = { read, readv, write, writev };

for (const [name, [countName, dataName]] of Object.entries(RESULT_NAMES)) {
  const operation = OPERATIONS[name];
  const withCallback = (fd: unknown, ...args: unknown[]): void => {
    checkDescriptor(fd);
    const callback = takeCallback(args);
    const { work, data } = operation(fd, ...args);
    schedule(work, count => callback(null, count, data), error => callback(error, 0, data));
  };
  const withPromise = async (fd: unknown, ...args: unknown[]): Promise<object> => {
    const { work, data } = operation(fd, ...args);
    return { [countName]: await promiseOf(work), [dataName]: data };
  };
  define(fs, name, Object.defineProperty(withCallback, PROMISIFY, { value: withPromise }));
  const inSync = operation === read ? readSync : operation;
  define(fs, `${name}Sync`, (fd: unknown, ...args: unknown[]) => perform(inSync(fd, ...args).work));
}
