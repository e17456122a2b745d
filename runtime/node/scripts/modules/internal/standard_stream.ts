// The class of `process.stdout` and `process.stderr`. It acts as a `Writable` whose writes are synchronous, and is
// not one, so that `process` does not bring in `node:stream`.
import EventEmitter = require("node:events");
import { Buffer, encodingName } from "node:internal/bindings/buffer";
import { terminal } from "node:internal/bindings/terminal";
import { bytesOf } from "node:internal/bytes";
import { coded, wrongType } from "node:internal/errors";
import type { Environment } from "node:internal/process/environment";
import { nextTick } from "node:internal/ticks";

export type Callback = (error?: unknown) => void;
type Data = string | Uint8Array;

const encode = (text: string, encoding: string): Uint8Array => Buffer.from(text, encodingName(encoding));

function dataOf(chunk: unknown, encoding: string): Data {
  if (typeof chunk === "string") return encoding === "utf8" ? chunk : encode(chunk, encoding);
  if (ArrayBuffer.isView(chunk)) return bytesOf(chunk);
  if (chunk === null) throw coded(TypeError, "ERR_STREAM_NULL_VALUES", "May not write null values to stream");
  throw wrongType("chunk", "of type string or an instance of Buffer, TypedArray, or DataView", chunk);
}

/** The bits of colour that a terminal shows, going by its environment. */
export function colorDepth({ FORCE_COLOR, NO_COLOR, NODE_DISABLE_COLORS, TERM = "", COLORTERM }: Environment): number {
  if (FORCE_COLOR !== undefined) {
    return ["", "1", "true"].includes(FORCE_COLOR) ? 4 : FORCE_COLOR === "2" ? 8 : FORCE_COLOR === "3" ? 24 : 1;
  }
  if (NO_COLOR || NODE_DISABLE_COLORS || TERM === "dumb") return 1;
  if (COLORTERM === "truecolor" || COLORTERM === "24bit") return 24;
  return TERM.includes("256") ? 8 : TERM || COLORTERM ? 4 : 1;
}

export class StandardStream extends EventEmitter {
  fd: number;
  writable = true;
  writableEnded = false;
  writableFinished = false;
  writableCorked = 0;
  writableLength = 0;
  writableNeedDrain = false;
  writableHighWaterMark = 65536;
  writableObjectMode = false;
  destroyed = false;
  _isStdio = true;
  #encoding = "utf8";
  #held: [Data, Callback | undefined][] = [];

  constructor(descriptor: number) {
    super();
    this.fd = descriptor;
  }

  write(chunk: unknown, encoding?: string | Callback, callback?: Callback): boolean {
    if (typeof encoding === "function") [encoding, callback] = [undefined, encoding];
    if (typeof callback !== "function") callback = undefined;
    const data = dataOf(chunk, encoding || this.#encoding);
    if (this.writableEnded) {
      const error = coded(Error, "ERR_STREAM_WRITE_AFTER_END", "write after end");
      nextTick(() => {
        callback?.(error);
        this.emit("error", error);
      });
      return false;
    }
    if (this.writableCorked > 0) {
      this.#held.push([data, callback]);
      this.writableLength += data.length;
    } else {
      this.#send(data, callback);
    }
    return true;
  }

  #send(data: Data, callback?: Callback): void {
    terminal.write(this.fd, data);
    if (callback) nextTick(() => callback(null));
  }

  cork(): void {
    this.writableCorked++;
  }

  uncork(): void {
    if (this.writableCorked === 0 || --this.writableCorked > 0) return;
    this.writableLength = 0;
    for (const [data, callback] of this.#held.splice(0)) this.#send(data, callback);
  }

  setDefaultEncoding(encoding: string): this {
    encode("", encoding);
    this.#encoding = encoding;
    return this;
  }

  /** As in Node the descriptor stays open, and the stream takes writes again once it has closed. */
  end(...args: unknown[]): this {
    const callback = typeof args.at(-1) === "function" ? (args.pop() as Callback) : undefined;
    if (args[0] != null) this.write(args[0], args[1] as string | undefined);
    if (this.writableEnded) {
      nextTick(() => callback?.(null));
      return this;
    }
    while (this.writableCorked > 0) this.uncork();
    this.writable = false;
    this.writableEnded = true;
    nextTick(() => {
      this.writableFinished = true;
      callback?.(null);
      this.emit("finish");
      this.writable = true;
      this.writableEnded = this.writableFinished = false;
      this.destroy();
    });
    return this;
  }

  destroy(error?: unknown): this {
    while (this.writableCorked > 0) this.uncork();
    nextTick(() => {
      if (error) this.emit("error", error);
      this.emit("close");
    });
    return this;
  }
}
