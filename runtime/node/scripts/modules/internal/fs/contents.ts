// Reads and writes whole files.
import { coded } from "node:internal/errors";
import { later } from "node:internal/loop";
import { constants, files } from "node:internal/fs/binding";
import { type Buffer, buffers, bytesOf } from "node:internal/fs/bytes";
import {
  checkBoolean, checkDescriptor, checkSignal, checkView, INT32_MAX, wrongType, invalidValue, type Options,
  type Signal, toFlags, toMode, toOptions, VIEW,
} from "node:internal/fs/checks";
import { checkAborted, openFile, untilReady } from "node:internal/fs/descriptors";
import { toPath } from "node:internal/fs/names";
import { CURRENT, send } from "node:internal/fs/transfers";
import type { Steps, Work } from "node:internal/fs/work";

/** A file by its path or its descriptor, and how to use it. */
interface Target {
  file: string | number;
  flags: number;
  mode: number;
  signal: Signal | undefined;
}

function toTarget(file: unknown, { flag, mode, signal }: Options, defaultFlag: string): Target {
  return {
    file: Number.isInteger(file) ? checkDescriptor(file) : toPath(file),
    flags: toFlags(flag === 0 ? flag : flag || defaultFlag),
    mode: toMode(mode ?? 0o666),
    signal: checkSignal(signal),
  };
}

function* withDescriptor<Result>(
  { file, flags, mode, signal }: Target,
  isSync: boolean,
  use: (descriptor: number) => Steps<Result>,
): Steps<Result> {
  if (signal && !isSync) {
    // Node takes several turns over a file, so scripts expect an abort from an immediate to be in time.
    yield later;
    checkAborted(signal);
  }
  if (typeof file === "number") return yield* use(file);
  const descriptor = yield* openFile(file, flags, mode, isSync);
  try {
    return yield* use(descriptor);
  } finally {
    files.close(descriptor);
  }
}

function tooLarge(size: number): Error {
  return coded(RangeError, "ERR_FS_FILE_TOO_LARGE", `File size (${size}) is greater than 2 GiB`);
}

function* readAll(descriptor: number, isSync: boolean, signal: Signal | undefined): Steps<Buffer> {
  if (isSync || files.kind(descriptor) === constants.UV_DIRENT_FILE) {
    const content = files.readToEnd(descriptor);
    if (typeof content === "number") throw tooLarge(content);
    return bytesOf(content);
  }
  const space = new Uint8Array(65536);
  const parts: Uint8Array[] = [];
  for (let size = 0; size <= INT32_MAX; size += parts[parts.length - 1].length) {
    yield* untilReady(descriptor, "read", signal);
    const count = files.read(descriptor, space);
    if (count === 0) return buffers.concat(parts);
    parts.push(space.slice(0, count));
    // A device may be ready for ever, and whatever aborts the signal needs a turn.
    if (signal) yield later;
  }
  throw tooLarge(INT32_MAX + 1);
}

/** Moves the content to the script's own buffer, or to the one that its function gives. */
function moveTo(buffer: unknown, content: Buffer): Buffer {
  const view = checkView("options.buffer()", typeof buffer === "function" ? buffer(content.length) : buffer);
  if (view.byteLength < content.length) {
    const reason = `is smaller than the file size of ${content.length} bytes`;
    throw invalidValue("options.buffer.byteLength", view.byteLength, reason);
  }
  const moved = bytesOf(view, 0, content.length);
  moved.set(content);
  return moved;
}

export function readFile(file: unknown, options?: unknown): Work<Buffer | string> {
  const given = toOptions(options);
  const { encoding, buffer } = given;
  if (buffer !== undefined && typeof buffer !== "function" && !ArrayBuffer.isView(buffer)) {
    throw wrongType("options.buffer", `of type function or ${VIEW}`, buffer);
  }
  const target = toTarget(file, given, "r");
  return function* (isSync) {
    if (!isSync) checkAborted(target.signal);
    let content = yield* withDescriptor(target, isSync, descriptor => readAll(descriptor, isSync, target.signal));
    if (buffer !== undefined) content = moveTo(buffer, content);
    return encoding ? content.toString(encoding) : content;
  };
}

function toBytes(data: unknown, encoding: string | undefined): Uint8Array {
  if (typeof data === "string") return buffers.from(data, encoding || "utf8");
  if (ArrayBuffer.isView(data)) return bytesOf(data);
  throw wrongType("data", `of type string or ${VIEW}`, data);
}

/** The data is checked first, so that bad data does not empty the file. */
function writeWhole(file: unknown, data: unknown, options: unknown, defaultFlag: string): Work<void> {
  const given = toOptions(options);
  const flush = checkBoolean("options.flush", given.flush ?? false);
  const bytes = toBytes(data, given.encoding);
  const target = toTarget(file, given, defaultFlag);
  return isSync => withDescriptor(target, isSync, function* (descriptor) {
    for (let rest = bytes; rest.length > 0; ) {
      rest = rest.subarray(yield* send(descriptor, rest, CURRENT, isSync, target.signal));
    }
    if (flush) files.fsync(descriptor);
  });
}

export const writeFile = (file: unknown, data?: unknown, options?: unknown): Work<void> =>
  writeWhole(file, data, options, "w");

export const appendFile = (file: unknown, data?: unknown, options?: unknown): Work<void> =>
  writeWhole(file, data, options, "a");
