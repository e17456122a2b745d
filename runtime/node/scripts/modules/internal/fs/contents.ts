// Reads and writes whole files. With a path and no signal, that is one call.
import { Buffer } from "node:internal/bindings/buffer";
import { files } from "node:internal/bindings/files";
import { constants, type Options, readWhole, toOptions } from "node:internal/bindings/reading";
import { coded, wrongType } from "node:internal/errors";
import { checkAborted, type Signal, signalOf } from "node:internal/events/abort";
import { bytesOf } from "node:internal/fs/bytes";
import { checkBoolean, INT32_MAX, toMode, VIEW } from "node:internal/fs/checks";
import { untilReady } from "node:internal/fs/descriptors";
import { define, defineWithoutPromises, fs } from "node:internal/fs/exports";
import { flagsOf, moveToOwnBuffer, toFile } from "node:internal/fs/read_sync";
import { CURRENT, send } from "node:internal/fs/transfers";
import { call, callbackForm, just, type Steps, type Work } from "node:internal/fs/work";
import { later } from "node:internal/loop";

/** A file by its path or its descriptor, and how to use it. */
interface Target {
  file: string | number;
  flags: number;
  mode: number;
  signal: Signal | undefined;
}

function toTarget(file: unknown, options: Options, usualFlag: string): Target {
  const mode = toMode(options.mode ?? 0o666);
  return { file: toFile(file), flags: flagsOf(options, usualFlag), mode, signal: signalOf(options) };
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
    yield later;
    checkAborted(signal);
  }
  if (typeof file === "number") return yield* use(file);
  const descriptor = yield* call(files.open, file, flags, mode);
  try {
    return yield* use(descriptor);
  } finally {
    yield* call(files.close, descriptor);
  }
}

function* readAll(descriptor: number, signal: Signal | undefined): Steps<Buffer> {
  if (files.kind(descriptor) === constants.UV_DIRENT_FILE) {
    const content = yield* call(readWhole, descriptor, 0);
    checkAborted(signal);
    return content as Buffer;
  }
  const space = Buffer.alloc(65536);
  const parts: Buffer[] = [];
  for (let size = 0; size <= INT32_MAX; size += parts[parts.length - 1].length) {
    yield* untilReady(descriptor, "read", signal);
    const count = files.read(descriptor, space);
    if (count === 0) return Buffer.concat(parts);
    parts.push(Buffer.from(space.subarray(0, count)));
    // A device may be ready for ever, and whatever aborts the signal needs a turn.
    if (signal) yield later;
  }
  throw coded(RangeError, "ERR_FS_FILE_TOO_LARGE", `File size (${INT32_MAX + 1}) is greater than 2 GiB`);
}

/** For the asynchronous forms. */
export function readFile(file: unknown, options?: unknown): Work<Buffer | string> {
  const given = toOptions(options);
  const { encoding, buffer } = given;
  if (buffer !== undefined && typeof buffer !== "function" && !ArrayBuffer.isView(buffer)) {
    throw wrongType("options.buffer", `of type function or ${VIEW}`, buffer);
  }
  const target = toTarget(file, given, "r");
  if (typeof target.file === "string" && !target.signal && buffer === undefined) {
    return just(readWhole, target.file, target.flags, encoding);
  }
  return function* () {
    const content = yield* withDescriptor(target, false, descriptor => readAll(descriptor, target.signal));
    if (buffer !== undefined) return moveToOwnBuffer(content, given);
    return encoding ? content.toString(encoding) : content;
  };
}

function toBytes(data: unknown, encoding: string | undefined): Uint8Array {
  if (typeof data === "string") return Buffer.from(data, encoding || "utf8");
  if (ArrayBuffer.isView(data)) return bytesOf(data);
  throw wrongType("data", `of type string or ${VIEW}`, data);
}

/** The call copies the bytes, which beyond this would cost more than the further steps. */
const LARGEST_COPY = 1 << 20;

/** The data is checked first, so that bad data does not empty the file. */
function writeWhole(file: unknown, data: unknown, options: unknown, usualFlag: string): Work<void> {
  const given = toOptions(options);
  const flush = checkBoolean("options.flush", given.flush ?? false);
  const bytes = toBytes(data, given.encoding);
  const target = toTarget(file, given, usualFlag);
  if (typeof target.file === "string" && !target.signal && bytes.length <= LARGEST_COPY) {
    return just(files.writeFile, target.file, target.flags, target.mode, bytes, flush);
  }
  return isSync => withDescriptor(target, isSync, function* (descriptor) {
    for (let rest = bytes; rest.length > 0; ) {
      const piece = isSync ? rest : rest.subarray(0, LARGEST_COPY);
      rest = rest.subarray(yield* send(descriptor, piece, CURRENT, isSync, target.signal));
      if (!isSync) checkAborted(target.signal);
    }
    if (flush) yield* call(files.fsync, descriptor);
  });
}

export const writeFile = (file: unknown, data?: unknown, options?: unknown): Work<void> =>
  writeWhole(file, data, options, "w");

export const appendFile = (file: unknown, data?: unknown, options?: unknown): Work<void> =>
  writeWhole(file, data, options, "a");

defineWithoutPromises({ appendFile, writeFile });
define(fs, "readFile", callbackForm(readFile));
