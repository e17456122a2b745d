// Streams over descriptors that may block: standard input, and the pipes of a child process.
import { Buffer } from "node:internal/bindings/buffer";
import { children } from "node:internal/bindings/children";
import { events } from "node:internal/bindings/events";
import { files } from "node:internal/bindings/files";
import { later, whenReady } from "node:internal/loop";
import type { Callback } from "node:internal/streams/base";
import { Duplex, type DuplexOptions } from "node:internal/streams/duplex";
import { alreadyDestroyed } from "node:internal/streams/errors";
import { nextTick } from "node:internal/ticks";

interface Watcher {
  cancelled: boolean;
  referenced: boolean;
}

// The most that one system call moves.
const PIECE = 65536;
const space = Buffer.alloc(PIECE);

// What a ready descriptor has, or `null` at its end.
export function readSome(descriptor: number): Buffer | null {
  try {
    const count = files.read(descriptor, space);
    return count > 0 ? Buffer.from(space.subarray(0, count)) : null;
  } catch (error) {
    // So a socket tells of a child that has ended without reading all that it was sent.
    if ((error as { code?: string }).code === "ECONNRESET") return null;
    throw error;
  }
}

// Writes what fits without blocking, and returns what is left.
export function writeSome(descriptor: number, bytes: Uint8Array): Uint8Array {
  while (bytes.length > 0) {
    const count = children.send(descriptor, bytes.subarray(0, PIECE));
    if (count === 0) break;
    bytes = bytes.subarray(count);
  }
  return bytes;
}

export class Pipe extends Duplex {
  // `null` once closed, as the number may then belong to another file.
  fd: number | null;
  readonly #closes: boolean;
  readonly #isTwoWay: boolean;
  #reader?: Watcher;
  #blockedWrite?: { watcher: Watcher; done: Callback };
  #isReferenced = true;
  #isLent = false;

  constructor(descriptor: number, closes: boolean, options: DuplexOptions) {
    super(options);
    this.fd = descriptor;
    this.#closes = closes;
    this.#isTwoWay = options.readable !== false && options.writable !== false;
  }

  // Whether its data goes to a child instead.
  get isLent(): boolean {
    return this.#isLent;
  }

  get isAboutToRead(): boolean {
    return this.fd !== null && this._readableState.reading && events.wait(0, [this.fd])[0];
  }

  override _read(): void {
    const descriptor = this.fd as number;
    const reader: Watcher = whenReady(descriptor, () => {
      let chunk;
      try {
        chunk = readSome(descriptor);
      } catch (error) {
        return void this.destroy(error);
      }
      this.push(chunk);
      // An empty pipe ends even if nothing reads it.
      if (chunk === null) this.read(0);
    });
    reader.referenced = this.#isReferenced;
    this.#reader = reader;
  }

  override _write(bytes: Uint8Array, encoding: string, done: Callback): void {
    const descriptor = this.fd as number;
    let rest;
    try {
      rest = writeSome(descriptor, bytes);
    } catch (error) {
      const failure = error as Error & { code?: string };
      return done(Object.assign(failure, { message: `write ${failure.code}` }));
    }
    if (rest.length === 0) return done();
    const watcher: Watcher = whenReady(~descriptor, () => {
      this.#blockedWrite = undefined;
      this._write(rest, encoding, done);
    });
    this.#blockedWrite = { watcher, done };
  }

  override _final(done: Callback): void {
    if (this.#isTwoWay) children.shutdown(this.fd as number);
    else this.#close();
    done();
  }

  override _destroy(error: unknown, done: Callback): void {
    this.stopReading();
    this.#close();
    const blocked = this.#blockedWrite;
    if (blocked) {
      blocked.watcher.cancelled = true;
      nextTick(() => blocked.done(error ?? alreadyDestroyed("write")));
    }
    done(error);
  }

  #close(): void {
    if (!this.#closes || this.fd === null) return;
    files.close(this.fd);
    this.fd = null;
  }

  // Leaves what comes next in the pipe, until something asks for data again.
  stopReading(): void {
    if (this.#reader) this.#reader.cancelled = true;
    this._readableState.reading = false;
  }

  // Standard input is only shared, and goes on being read.
  lend(): void {
    if (!this.#closes) return;
    this.#isLent = this.readable;
    this.stopReading();
  }

  ref(): this {
    this.#isReferenced = true;
    if (this.#reader) this.#reader.referenced = true;
    return this;
  }

  unref(): this {
    this.#isReferenced = false;
    if (this.#reader) this.#reader.referenced = false;
    return this;
  }
}

// While it is paused, the stream takes nothing from the descriptor, and does not keep the program running.
export function stopsWhenPaused(pipe: Pipe): Pipe {
  const state = pipe._readableState;
  return pipe.on("pause", () => later(() => state.flowing === false && !state.readableListening && pipe.stopReading()));
}

export function readPipe(descriptor: number, closes: boolean): Pipe {
  return stopsWhenPaused(new Pipe(descriptor, closes, { writable: false }));
}
