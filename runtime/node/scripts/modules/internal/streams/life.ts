// Constructing and destroying a stream, which its readable and writable sides share.
import { abortError, invalidValue } from "node:internal/errors";
import { type Abortable, checkSignal } from "node:internal/events/abort";
import type { EmitterOptions } from "node:internal/events/emitter";
import { type Callback, Stream } from "node:internal/streams/base";
import { checkEncoding } from "node:internal/streams/chunks";
import { bothErrors, multipleCallback } from "node:internal/streams/errors";
import { addAbortSignal, finished } from "node:internal/streams/finished";
import { nextTick } from "node:internal/ticks";

export interface StreamOptions<Self> extends Abortable, EmitterOptions {
  autoDestroy?: boolean;
  emitClose?: boolean;
  defaultEncoding?: string;
  highWaterMark?: number;
  readableHighWaterMark?: number;
  writableHighWaterMark?: number;
  objectMode?: boolean;
  readableObjectMode?: boolean;
  writableObjectMode?: boolean;
  construct?(this: Self, done: Callback): void;
  destroy?(this: Self, error: unknown, done: Callback): void;
}

export interface Living extends Stream {
  _construct?(done: Callback): void;
  _destroy(error: unknown, done: Callback): void;
  destroy(error?: unknown): unknown;
}

export const defaultHighWaterMarks = { bytes: 65536, objects: 16 };

export class Life {
  readonly #stream: Living;
  readonly autoDestroy: boolean;
  readonly emitClose: boolean;
  constructed = true;
  destroyed = false;
  errored: unknown = null;
  errorEmitted = false;
  closed = false;
  closeEmitted = false;
  // Told when the stream closes, even if `emitClose` is off.
  readonly closeWatchers: (() => void)[] = [];
  // What `destroy` has left for when `_construct` has finished.
  #deferredDestroy?: Callback;

  constructor(stream: Living, options: StreamOptions<never>) {
    this.#stream = stream;
    this.autoDestroy = options.autoDestroy !== false;
    this.emitClose = options.emitClose !== false;
  }

  get isBroken(): boolean {
    return this.destroyed || Boolean(this.errored);
  }

  // Runs last in a constructor. `proceed` is called if `_construct` held the stream up.
  begin(options: StreamOptions<never>, proceed: () => void): void {
    const stream = this.#stream;
    if (typeof options.destroy === "function") stream._destroy = options.destroy;
    if (typeof options.construct === "function") stream._construct = options.construct;
    Stream.call(stream, options);
    if (typeof stream._construct === "function") {
      this.constructed = false;
      nextTick(() => this.#construct(proceed));
    }
    if (options.signal) addAbortSignal(checkSignal("signal", options.signal), stream);
  }

  #construct(proceed: () => void): void {
    let hasAnswered = false;
    const finish = (error: unknown): void => {
      if (hasAnswered) return this.fail(error ?? multipleCallback());
      hasAnswered = this.constructed = true;
      if (this.destroyed) this.#deferredDestroy?.(error);
      else if (error) this.failLater(error);
      else proceed();
    };
    const done: Callback = error => nextTick(() => finish(error));
    try {
      this.#stream._construct?.(done);
    } catch (error) {
      done(error);
    }
  }

  destroy(error: unknown, callback?: Callback): void {
    if (this.destroyed) {
      if (typeof callback === "function") callback();
      return;
    }
    if (error) this.errored ||= error;
    this.destroyed = true;
    if (this.constructed) this.#release(error, callback);
    else this.#deferredDestroy = other => this.#release(bothErrors(error, other), callback);
  }

  #release(cause: unknown, callback?: Callback): void {
    let hasAnswered = false;
    const done: Callback = error => {
      if (hasAnswered) return;
      hasAnswered = this.closed = true;
      if (error) this.errored ||= error;
      if (typeof callback === "function") callback(error);
      nextTick(() => {
        if (error) this.#emitError(error);
        this.closeEmitted = true;
        if (this.emitClose) this.#stream.emit("close");
        for (const watcher of this.closeWatchers.splice(0)) watcher();
      });
    };
    try {
      this.#stream._destroy(cause || null, done);
    } catch (error) {
      done(error);
    }
  }

  #emitError(error: unknown): void {
    if (this.errorEmitted) return;
    this.errorEmitted = true;
    this.#stream.emit("error", error);
  }

  // Destroys the stream or, without `autoDestroy`, only reports the error.
  fail(error: unknown, isDeferred = false): void {
    if (this.destroyed) return;
    if (this.autoDestroy) return void this.#stream.destroy(error);
    if (!error) return;
    this.errored ||= error;
    if (isDeferred) nextTick(() => this.#emitError(error));
    else this.#emitError(error);
  }

  // For where the caller may not have had the chance to listen for errors.
  failLater(error: unknown): void {
    this.fail(error, true);
  }

  revive(): void {
    this.constructed = true;
    this.destroyed = this.errorEmitted = this.closed = this.closeEmitted = false;
    this.errored = null;
  }
}

// What `_readableState` and `_writableState` share. Packages read their fields, so those keep Node's names.
export class Side {
  readonly life: Life;
  objectMode: boolean;
  highWaterMark: number;
  defaultEncoding: string;
  // The bytes, characters or objects that wait.
  length = 0;

  // `half` is given for a side of a duplex stream, which has options of its own.
  constructor(life: Life, options: StreamOptions<never>, half?: "readable" | "writable") {
    this.life = life;
    this.objectMode = Boolean(options.objectMode || (half && options[`${half}ObjectMode`]));
    const option = half && options.highWaterMark == null ? (`${half}HighWaterMark` as const) : "highWaterMark";
    const mark = options[option] ?? defaultHighWaterMarks[this.objectMode ? "objects" : "bytes"];
    if (!Number.isInteger(mark) || mark < 0) throw invalidValue(`options.${option}`, mark);
    this.highWaterMark = mark;
    this.defaultEncoding = checkEncoding(options.defaultEncoding ?? "utf8");
  }

  get autoDestroy(): boolean { return this.life.autoDestroy; }
  get emitClose(): boolean { return this.life.emitClose; }
  get constructed(): boolean { return this.life.constructed; }
  get closed(): boolean { return this.life.closed; }
  get closeEmitted(): boolean { return this.life.closeEmitted; }
  get errored(): unknown { return this.life.errored; }
  get destroyed(): boolean { return this.life.destroyed; }
  set destroyed(value: boolean) { this.life.destroyed = value; }
  get errorEmitted(): boolean { return this.life.errorEmitted; }
  set errorEmitted(value: boolean) { this.life.errorEmitted = value; }
}

// `Symbol.asyncDispose`. A stream that is not complete is destroyed with an `AbortError`.
export function dispose(stream: Living & { destroyed: boolean }, isComplete: boolean): Promise<void> {
  const expected = stream.destroyed || isComplete ? null : abortError();
  if (!stream.destroyed) stream.destroy(expected);
  return new Promise((resolve, reject) => {
    finished(stream, error => (error && error !== expected ? reject(error) : resolve()));
  });
}
