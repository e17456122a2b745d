// The writable side of a stream: its queue, and when it drains and finishes.
import { Buffer } from "node:internal/bindings/buffer";
import type { Callback } from "node:internal/streams/base";
import { checkEncoding, notBytes, viewAsBuffer } from "node:internal/streams/chunks";
import {
  alreadyDestroyed, alreadyFinished, multipleCallback, nullValue, writeAfterEnd,
} from "node:internal/streams/errors";
import { type Life, Side } from "node:internal/streams/life";
import type { Writable, WritableOptions } from "node:internal/streams/writable";
import { nextTick } from "node:internal/ticks";

export interface Write {
  chunk: unknown;
  encoding: string | undefined;
  callback: Callback | undefined;
}

export class WritableState extends Side {
  readonly #stream: Writable;
  // `false` where the side is turned off.
  writable?: boolean;
  decodeStrings: boolean;
  buffered: Write[] = [];
  corked = 0;
  // `_write` or `_writev` was called, and has not answered.
  writing = false;
  // An answer now is from inside that call, and so must not run callbacks at once.
  sync = true;
  needDrain = false;
  // `end` was called, and it has returned.
  ending = false;
  ended = false;
  finalCalled = false;
  prefinished = false;
  finished = false;
  // The callbacks and steps that must come before `finish`.
  pendingcb = 0;
  #current: { size: number; callback: Callback | undefined } | undefined;
  #isFlushing = false;
  // Writes that were answered at once share a tick, if they share a callback.
  #answered: { count: number; callback: Callback | undefined } | undefined;
  readonly #endCallbacks: Callback[] = [];
  readonly onwrite: Callback = error => this.#onWritten(error);

  constructor(stream: Writable, life: Life, options: WritableOptions<never>, half?: "writable") {
    super(life, options, half);
    this.#stream = stream;
    this.decodeStrings = options.decodeStrings !== false;
  }

  get bufferedRequestCount(): number {
    return this.buffered.length;
  }

  getBuffer(): Write[] {
    return this.buffered.slice();
  }

  #sizeOf(chunk: unknown): number {
    return this.objectMode ? 1 : (chunk as Buffer).length;
  }

  // Says whether there is room for more, or why the chunk was refused.
  write(chunk: unknown, encoding: string | undefined, callback: Callback | undefined): boolean | Error {
    if (chunk === null) throw nullValue();
    if (!this.objectMode) {
      if (!encoding) encoding = this.defaultEncoding;
      else if (encoding !== "buffer") checkEncoding(encoding);
      if (ArrayBuffer.isView(chunk)) chunk = viewAsBuffer(chunk);
      else if (typeof chunk !== "string") throw notBytes(chunk);
      else if (this.decodeStrings) chunk = Buffer.from(chunk, encoding);
      if (typeof chunk !== "string") encoding = "buffer";
    }
    if (this.ending || this.destroyed) {
      const error = this.ending ? writeAfterEnd() : alreadyDestroyed("write");
      if (callback) nextTick(() => callback(error));
      this.life.failLater(error);
      return error;
    }
    this.pendingcb++;
    this.length += this.#sizeOf(chunk);
    const write = { chunk, encoding, callback };
    if (this.writing || this.corked > 0 || this.errored || !this.constructed) this.buffered.push(write);
    else this.#send(write);
    const hasRoom = this.length < this.highWaterMark || this.length === 0;
    this.needDrain ||= !hasRoom;
    return hasRoom && !this.life.isBroken;
  }

  #send({ chunk, encoding, callback }: Write): void {
    this.#current = { size: this.#sizeOf(chunk), callback };
    this.writing = this.sync = true;
    this.#stream._write(chunk, encoding as string, this.onwrite);
    this.sync = false;
  }

  #sendTogether(writes: Write[]): void {
    this.pendingcb -= writes.length - 1;
    this.#current = { size: this.length, callback: error => writes.forEach(({ callback }) => callback?.(error)) };
    this.writing = this.sync = true;
    this.#stream._writev?.(writes.slice(), this.onwrite);
    this.sync = false;
  }

  // Hands over what is queued, for as long as the answers come at once.
  flush(): void {
    if (this.writing || this.#isFlushing || this.corked > 0 || !this.constructed) return;
    this.#isFlushing = true;
    try {
      while (this.buffered.length > 0 && !this.writing && !this.life.isBroken) {
        if (this.buffered.length > 1 && this.#stream._writev) this.#sendTogether(this.buffered.splice(0));
        else this.#send(this.buffered.shift() as Write);
      }
    } finally {
      this.#isFlushing = false;
    }
  }

  #onWritten(error: unknown): void {
    if (!this.#current) return this.life.fail(multipleCallback());
    const { sync } = this;
    const { size, callback } = this.#current;
    this.#current = undefined;
    this.writing = false;
    this.length -= size;
    if (error) {
      this.life.errored ||= error;
      if (sync) nextTick(() => this.#afterFailure(error, callback));
      else this.#afterFailure(error, callback);
      return;
    }
    this.flush();
    if (!sync) return this.#afterSuccess(1, callback);
    if (this.#answered && this.#answered.callback === callback) return void this.#answered.count++;
    const hasWork = callback || this.destroyed || this.ending || (this.needDrain && this.length === 0);
    if (!hasWork) return void this.pendingcb--;
    const answered = (this.#answered = { count: 1, callback });
    nextTick(() => {
      this.#answered = undefined;
      this.#afterSuccess(answered.count, callback);
    });
  }

  #afterSuccess(count: number, callback: Callback | undefined): void {
    if (this.needDrain && this.length === 0 && !this.ending && !this.destroyed) {
      this.needDrain = false;
      this.#stream.emit("drain");
    }
    for (; count > 0; count--) {
      this.pendingcb--;
      callback?.(null);
    }
    if (this.destroyed) this.#abandon();
    this.finishIfDue(true);
  }

  #afterFailure(error: unknown, callback: Callback | undefined): void {
    this.pendingcb--;
    callback?.(error);
    this.#abandon();
    this.life.fail(error);
  }

  // Tells the callbacks that still wait that their turn will never come.
  #abandon(): void {
    if (this.writing) return;
    for (const { chunk, callback } of this.buffered.splice(0)) {
      this.length -= this.#sizeOf(chunk);
      callback?.(this.errored ?? alreadyDestroyed("write"));
    }
    for (const callback of this.#endCallbacks.splice(0)) callback(this.errored ?? alreadyDestroyed("end"));
  }

  beforeDestroy(): void {
    if (!this.destroyed && this.buffered.length + this.#endCallbacks.length > 0) nextTick(() => this.#abandon());
  }

  // `refusal` is the error of the last chunk, if `end` had one.
  end(refusal: Error | undefined, callback: Callback | undefined): void {
    if (this.corked > 0) {
      this.corked = 1;
      this.#stream.uncork();
    }
    const late = this.#whyEndIsLate();
    if (!refusal && !this.ending && !this.errored) {
      this.ending = true;
      this.finishIfDue(true);
      this.ended = true;
    }
    if (!callback) return;
    const error = refusal ?? late ?? this.errored;
    if (error) nextTick(() => callback(error));
    else this.#endCallbacks.push(callback);
  }

  #whyEndIsLate(): Error | undefined {
    if (this.finished) return alreadyFinished();
    return this.destroyed ? alreadyDestroyed("end") : undefined;
  }

  #isDue(): boolean {
    const isIdle = this.length === 0 && this.buffered.length === 0 && !this.writing;
    return this.ending && !this.finished && isIdle && this.constructed && !this.life.isBroken;
  }

  finishIfDue(isDeferred: boolean): void {
    if (!this.#isDue()) return;
    if (!this.finalCalled) {
      this.finalCalled = true;
      if (typeof this.#stream._final === "function") this.#callFinal();
      else this.#prefinish();
    }
    if (this.pendingcb > 0) return;
    this.pendingcb++;
    const finish = (): void => (this.#isDue() ? this.#finish() : void this.pendingcb--);
    if (isDeferred) nextTick(finish);
    else finish();
  }

  #prefinish(): void {
    this.prefinished = true;
    this.#stream.emit("prefinish");
  }

  #callFinal(): void {
    let hasAnswered = false;
    const done: Callback = error => {
      if (hasAnswered) return this.life.fail(error ?? multipleCallback());
      hasAnswered = true;
      this.pendingcb--;
      if (error) {
        for (const callback of this.#endCallbacks.splice(0)) callback(error);
        this.life.fail(error, this.sync);
      } else if (this.#isDue()) {
        this.#prefinish();
        this.pendingcb++;
        nextTick(() => this.#finish());
      }
    };
    this.pendingcb++;
    this.sync = true;
    try {
      this.#stream._final?.(done);
    } catch (error) {
      done(error);
    }
    this.sync = false;
  }

  #finish(): void {
    this.pendingcb--;
    this.finished = true;
    for (const callback of this.#endCallbacks.splice(0)) callback(null);
    this.#stream.emit("finish");
    const other = (this.#stream as { _readableState?: { endEmitted: boolean; readable?: boolean } })._readableState;
    if (this.autoDestroy && (!other || other.endEmitted || other.readable === false)) this.#stream.destroy();
  }

  // After `_construct`.
  proceed(): void {
    this.flush();
    this.finishIfDue(false);
  }
}
