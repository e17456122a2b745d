// `fs.ReadStream` and `fs.WriteStream`. They are plain functions, as packages that wrap `fs` call them without `new`.
import stream = require("node:stream");
import { Buffer } from "node:internal/bindings/buffer";
import { type Options, toOptions } from "node:internal/bindings/reading";
import { checkType, coded, outOfRange } from "node:internal/errors";
import { checkBoolean, hasCode } from "node:internal/fs/checks";
import { interrupt } from "node:internal/fs/descriptors";
import { fs } from "node:internal/fs/exports";
import {
  attach, type Done, FILE, fileMethods, type FileStream, lifeOf, startTransfer, streamOptions,
} from "node:internal/fs/stream_file";
import "node:internal/fs/transfers";
import { checkInteger } from "node:internal/option_checks";
import { nextTick } from "node:internal/ticks";

interface Base {
  (this: FileStream, options: Options): void;
  prototype: object;
}

const { Readable, Writable } = stream as unknown as Record<"Readable" | "Writable", Base>;

interface Reader extends FileStream {
  end: number;
  bytesRead: number;
  push(chunk: Uint8Array | null): boolean;
}

interface Writer extends FileStream {
  bytesWritten: number;
  readonly writableEnded: boolean;
  readonly writableFinished: boolean;
  end(): unknown;
}

function whenClosed(target: FileStream, callback: unknown): void {
  if (typeof callback !== "function") return;
  if (target.closed) nextTick(() => callback());
  else if (lifeOf(target).emitClose) target.once("close", () => callback());
  else lifeOf(target).closeWatchers.push(() => callback());
}

function ReadStream(this: Reader | undefined, path: unknown, options?: unknown): Reader {
  if (!(this instanceof ReadStream)) return ReadStream.call(Object.create(ReadStream.prototype), path, options);
  const reader = this as Reader;
  const given = toOptions(options);
  const { start, end = Infinity } = given;
  if (start !== undefined) checkInteger("start", start, 0);
  if (end !== Infinity) checkInteger("end", end, 0);
  if (Number(start) > Number(end)) throw outOfRange("start", `<= "end" (here: ${end})`, start);
  attach(reader, path, given, "r", ["read"]);
  Object.assign(reader, { start, end, pos: start, bytesRead: 0 });
  Readable.call(reader, { ...streamOptions(given), highWaterMark: given.highWaterMark ?? 65536 });
  return reader;
}

const readMethods = {
  _read(this: Reader, wanted: number): void {
    const size = Math.min(wanted, this.end + 1 - (this.pos ?? this.bytesRead));
    if (size <= 0) return void this.push(null);
    const space = Buffer.alloc(size);
    const finish = startTransfer(this);
    this[FILE].calls.read(this.fd, space, 0, size, this.pos, (error, count = 0) => {
      if (!finish()) return;
      if (error) return lifeOf(this).fail(error);
      this.bytesRead += count;
      if (this.pos !== undefined) this.pos += count;
      // A short chunk is copied, so that it does not keep the whole space alive.
      this.push(count === 0 ? null : count === size ? space : Buffer.from(space.subarray(0, count)));
    });
  },

  _destroy(this: Reader, error: unknown, done: Done): void {
    // A read from a quiet pipe would never end.
    if (this.fd !== null && this[FILE].isBusy) interrupt(this.fd);
    fileMethods._destroy.call(this, error, done);
  },

  close(this: Reader, callback?: unknown): void {
    whenClosed(this, callback);
    this.destroy();
  },
};

function WriteStream(this: Writer | undefined, path: unknown, options?: unknown): Writer {
  if (!(this instanceof WriteStream)) return WriteStream.call(Object.create(WriteStream.prototype), path, options);
  const writer = this as Writer;
  const given = toOptions(options);
  const { start } = given;
  const flush = checkBoolean("options.flush", given.flush ?? false);
  if (start !== undefined) checkInteger("start", start, 0);
  const { write, writev } = (given.fs ?? fs) as Options;
  if (writev) checkType("options.fs.writev", "function", writev);
  const writes = writev && !write ? "writev" : "write";
  attach(writer, path, given, "w", flush ? [writes, "fsync"] : [writes]);
  Object.assign(writer, { flush, start, pos: start, bytesWritten: 0 });
  const defaultEncoding = given.encoding || given.defaultEncoding;
  Writable.call(writer, { ...streamOptions(given), decodeStrings: true, defaultEncoding });
  return writer;
}

/** How many writes in a row may take nothing before the stream gives up. */
const MOST_STALLS = 5;

function withoutFirst(chunks: Uint8Array[], count: number): Uint8Array[] {
  let index = 0;
  for (; index < chunks.length && chunks[index].length <= count; index++) count -= chunks[index].length;
  return chunks.slice(index).map((chunk, place) => (place === 0 ? chunk.subarray(count) : chunk));
}

function writeAll(writer: Writer, chunks: Uint8Array[], done: Done, stalls = 0): void {
  const { calls } = writer[FILE];
  const finish = startTransfer(writer);
  function written(error: unknown, count = 0): void {
    const isLive = finish();
    if (error && !hasCode(error, "EAGAIN")) return done(error);
    writer.bytesWritten += count;
    if (writer.pos !== undefined) writer.pos += count;
    const rest = withoutFirst(chunks, count);
    if (rest.length === 0) return done();
    if (!isLive) return done(coded(Error, "ERR_STREAM_DESTROYED", "Cannot call write after a stream was destroyed"));
    if (count === 0 && stalls >= MOST_STALLS) return done(error ?? coded(Error, "ERR_SYSTEM_ERROR", "write failed"));
    return writeAll(writer, rest, done, count === 0 ? stalls + 1 : 0);
  }
  if (calls.writev && (chunks.length > 1 || !calls.write)) calls.writev(writer.fd, chunks, writer.pos, written);
  else calls.write?.(writer.fd, chunks[0], 0, chunks[0].length, writer.pos, written);
}

const writeMethods = {
  _write(this: Writer, chunk: Uint8Array, _encoding: string, done: Done): void {
    writeAll(this, [chunk], done);
  },

  _writev(this: Writer, writes: { chunk: Uint8Array }[], done: Done): void {
    writeAll(this, writes.map(write => write.chunk), done);
  },

  /** Closes the file once all that has been written is in it. */
  close(this: Writer, callback?: unknown): void {
    whenClosed(this, callback);
    const wouldStayOpen = !this.autoClose && (this.writableFinished || lifeOf(this).errored);
    this.autoClose = true;
    if (wouldStayOpen) this.destroy();
    else if (!this.writableEnded) this.end();
  },

  destroySoon(this: Writer): void { this.end(); },
};

function inherit(type: { prototype: object }, base: Base, methods: object): void {
  Object.setPrototypeOf(type, base);
  Object.setPrototypeOf(type.prototype, base.prototype);
  Object.defineProperties(type.prototype, Object.getOwnPropertyDescriptors(fileMethods));
  Object.assign(type.prototype, methods);
}

inherit(ReadStream, Readable, readMethods);
inherit(WriteStream, Writable, writeMethods);

type StreamClass = new (path: unknown, options?: unknown) => object;

// Packages replace the classes, and expect the functions to follow.
Object.assign(fs, {
  ReadStream,
  WriteStream,
  FileReadStream: ReadStream,
  FileWriteStream: WriteStream,
  // Packages also call these with `new`.
  createReadStream: function (path: unknown, options?: unknown): object {
    return new (fs.ReadStream as StreamClass)(path, options);
  },
  createWriteStream: function (path: unknown, options?: unknown): object {
    return new (fs.WriteStream as StreamClass)(path, options);
  },
});
