// The readable side of a stream: its buffer, and when it asks for data and hands it on.
import { Buffer } from "node:internal/bindings/buffer";
import { coded, outOfRange } from "node:internal/errors";
import type { Destination } from "node:internal/streams/base";
import { type Decoder, notBytes, StringDecoder, viewAsBuffer } from "node:internal/streams/chunks";
import { type Life, Side } from "node:internal/streams/life";
import type { Readable, ReadableOptions } from "node:internal/streams/readable";
import { nextTick } from "node:internal/ticks";

const LARGEST_READ = 2 ** 30;

export class ReadableState extends Side {
  readonly #stream: Readable;
  // `false` where the side is turned off.
  readable?: boolean;
  buffer: unknown[] = [];
  decoder: Decoder | null = null;
  encoding: string | null = null;
  // `null` until something says how it wants the data.
  flowing: boolean | null = null;
  // Whether `pause` was called last, rather than `resume`.
  paused: boolean | null = null;
  pipes: Destination[] = [];
  // The destinations that are full.
  awaitingDrain: Destination[] = [];
  // `push(null)` was called.
  ended = false;
  endEmitted = false;
  dataEmitted = false;
  // `_read` was called, and has not pushed.
  reading = false;
  // A push now is inside `_read` or before the first one, and so must not emit at once.
  sync = true;
  needReadable = false;
  emittedReadable = false;
  readableListening = false;
  resumeScheduled = false;
  readingMore = false;

  constructor(stream: Readable, life: Life, options: ReadableOptions<never>, half?: "readable") {
    super(life, options, half);
    this.#stream = stream;
    if (options.encoding) this.decodeAs(options.encoding);
  }

  get pipesCount(): number {
    return this.pipes.length;
  }

  decodeAs(encoding: string | undefined): void {
    const decoder = (this.decoder = new StringDecoder(encoding));
    this.encoding = decoder.encoding;
    if (this.objectMode) return;
    let text = (this.buffer as Buffer[]).map(chunk => decoder.write(chunk)).join("");
    if (this.ended) text += decoder.end();
    this.buffer = text ? [text] : [];
    this.length = text.length;
  }

  // `push`, or `unshift` if `isFirst`. Says whether there is room for more.
  add(chunk: unknown, encoding: string | undefined, isFirst: boolean): boolean {
    if (chunk === null) {
      this.reading = false;
      this.#end();
      return false;
    }
    if (!this.objectMode) {
      encoding ||= this.defaultEncoding;
      if (ArrayBuffer.isView(chunk)) chunk = viewAsBuffer(chunk);
      else if (typeof chunk !== "string" && chunk !== undefined) return this.#refuse(notBytes(chunk));
      else if (chunk && encoding !== this.encoding) chunk = Buffer.from(chunk, encoding);
      if (!(chunk as Buffer | undefined)?.length) return this.#addNothing(isFirst);
    }
    if (isFirst && this.endEmitted) {
      return this.#refuse(coded(Error, "ERR_STREAM_UNSHIFT_AFTER_END_EVENT", "stream.unshift() after end event"));
    }
    if (!isFirst && this.ended) {
      return this.#refuse(coded(Error, "ERR_STREAM_PUSH_AFTER_EOF", "stream.push() after EOF"));
    }
    if (this.life.isBroken) return false;
    if (!isFirst) this.reading = false;
    if (this.decoder && ArrayBuffer.isView(chunk)) {
      chunk = isFirst ? viewAsBuffer(chunk).toString(this.decoder.encoding) : this.decoder.write(chunk as Buffer);
      if (chunk === "" && !this.objectMode) return this.#addNothing(isFirst);
    }
    this.#accept(chunk, isFirst);
    return this.#hasRoom();
  }

  #refuse(error: Error): false {
    this.life.fail(error);
    return false;
  }

  #addNothing(isFirst: boolean): boolean {
    if (!isFirst) {
      this.reading = false;
      this.readAhead();
    }
    return this.#hasRoom();
  }

  #hasRoom(): boolean {
    return !this.ended && (this.length < this.highWaterMark || this.length === 0);
  }

  #accept(chunk: unknown, isFirst: boolean): void {
    if (this.flowing && this.length === 0 && !this.sync && this.#stream.listenerCount("data") > 0) {
      this.#emitData(chunk);
    } else {
      this.length += this.objectMode ? 1 : (chunk as Buffer).length;
      if (isFirst) this.buffer.unshift(chunk);
      else this.buffer.push(chunk);
      if (this.needReadable) this.announce();
    }
    this.readAhead();
  }

  #emitData(chunk: unknown): void {
    if (this.awaitingDrain.length > 0) this.awaitingDrain = [];
    this.dataEmitted = true;
    this.#stream.emit("data", chunk);
  }

  #end(): void {
    if (this.ended) return;
    const rest = this.decoder?.end();
    if (rest) {
      this.buffer.push(rest);
      this.length += this.objectMode ? 1 : rest.length;
    }
    this.ended = true;
    if (this.sync) return this.announce();
    this.needReadable = false;
    this.emittedReadable = true;
    this.#emitReadable();
  }

  // Schedules one `readable` event.
  announce(): void {
    this.needReadable = false;
    if (this.emittedReadable) return;
    this.emittedReadable = true;
    nextTick(() => this.#emitReadable());
  }

  #emitReadable(): void {
    if (!this.life.isBroken && (this.length > 0 || this.ended)) {
      this.#stream.emit("readable");
      this.emittedReadable = false;
    }
    this.needReadable ||= !this.flowing && !this.ended && this.length <= this.highWaterMark;
    this.flow();
  }

  flow(): void {
    while (this.flowing && this.#stream.read() !== null);
  }

  // Fills the buffer in a later tick, for as long as the source answers at once.
  readAhead(): void {
    if (this.readingMore || this.reading || !this.life.constructed) return;
    this.readingMore = true;
    nextTick(() => {
      while (!this.ended && !this.reading) {
        const before = this.length;
        if (before >= this.highWaterMark && !(this.flowing && before === 0)) break;
        this.#stream.read(0);
        if (this.length === before) break;
      }
      this.readingMore = false;
    });
  }

  // How much a read of `size` can have now.
  #available(size: number | undefined): number {
    if (this.length === 0 || (size !== undefined && size <= 0)) return 0;
    if (this.objectMode) return 1;
    if (size === undefined) return this.flowing || !this.decoder ? (this.buffer[0] as Buffer).length : this.length;
    if (size <= this.length) return size;
    return this.ended ? this.length : 0;
  }

  #take(size: number): unknown {
    this.length -= size;
    if (this.objectMode || (this.buffer[0] as Buffer).length === size) return this.buffer.shift();
    const chunks = this.buffer as (Buffer | string)[];
    const parts = [];
    for (let missing = size; missing > 0; ) {
      const chunk = chunks[0];
      parts.push(chunk.length > missing ? chunk.slice(0, missing) : chunks.shift());
      if (chunk.length > missing) chunks[0] = chunk.slice(missing) as Buffer | string;
      missing -= chunk.length;
    }
    if (this.decoder) return parts.join("");
    return parts.length === 1 ? parts[0] : Buffer.concat(parts as Buffer[]);
  }

  // Calls `_read`, unless that cannot be done now.
  #request(): boolean {
    if (this.ended || this.reading || this.life.isBroken || !this.life.constructed) return false;
    this.reading = this.sync = true;
    if (this.length === 0) this.needReadable = true;
    try {
      this.#stream._read(this.highWaterMark);
    } catch (error) {
      this.life.fail(error);
    }
    this.sync = false;
    return true;
  }

  read(size: number | undefined): unknown {
    if (size !== undefined && size > this.highWaterMark) {
      if (size > LARGEST_READ) throw outOfRange("size", "<= 1GiB", size);
      this.highWaterMark = 2 ** (32 - Math.clz32(size - 1));
    }
    if (size !== 0) this.emittedReadable = false;
    const isFull = this.length > 0 && this.length >= this.highWaterMark;
    if (size === 0 && this.needReadable && (isFull || this.ended)) {
      if (this.length === 0) this.#finishIfEmpty();
      else this.announce();
      return null;
    }
    let count = this.#available(size);
    if (count === 0 && this.ended) {
      this.#finishIfEmpty();
      return null;
    }
    const runsLow = this.needReadable || this.length === 0 || this.length - count < this.highWaterMark;
    if (runsLow && this.#request() && !this.reading) count = this.#available(size);

    const chunk = count > 0 ? this.#take(count) : null;
    if (count === 0) this.needReadable ||= this.length <= this.highWaterMark;
    if (this.length === 0 && !this.ended) this.needReadable = true;
    if (this.ended && size !== count) this.#finishIfEmpty();
    if (count > 0 && !this.life.errorEmitted && !this.life.closeEmitted) this.#emitData(chunk);
    return chunk;
  }

  #finishIfEmpty(): void {
    if (this.length > 0 || this.endEmitted) return;
    nextTick(() => {
      // Something may have been put back since.
      if (this.length > 0 || this.endEmitted || this.life.errored || this.life.closeEmitted) return;
      this.endEmitted = true;
      this.#stream.emit("end");
      this.#afterEnd();
    });
  }

  #afterEnd(): void {
    const stream = this.#stream as Readable & {
      _writableState?: { finished: boolean; writable?: boolean };
      allowHalfOpen?: boolean;
      writable?: boolean;
      end(): void;
    };
    const other = stream._writableState;
    if (stream.writable && stream.allowHalfOpen === false) nextTick(() => stream.writable && stream.end());
    else if (this.autoDestroy && (!other || other.finished || other.writable === false)) stream.destroy();
  }

  scheduleResume(): void {
    if (this.resumeScheduled) return;
    this.resumeScheduled = true;
    nextTick(() => {
      if (!this.reading) this.#stream.read(0);
      this.resumeScheduled = false;
      this.#stream.emit("resume");
      this.flow();
      if (this.flowing && !this.reading) this.#stream.read(0);
    });
  }

  // A listener of `readable` takes control: the stream stops flowing.
  listenForReadable(): void {
    if (this.endEmitted || this.readableListening) return;
    this.readableListening = this.needReadable = true;
    this.flowing = this.emittedReadable = false;
    if (this.length > 0) this.announce();
    else if (!this.reading) nextTick(() => this.#stream.read(0));
  }

  // Control goes back in a later tick, so that `once("readable")` can be renewed without any data flowing away.
  recountListeners(): void {
    nextTick(() => {
      this.readableListening = this.#stream.listenerCount("readable") > 0;
      if (this.resumeScheduled && this.paused === false) this.flowing = true;
      else if (this.#stream.listenerCount("data") > 0) this.#stream.resume();
      else if (!this.readableListening) this.flowing = null;
    });
  }
}
