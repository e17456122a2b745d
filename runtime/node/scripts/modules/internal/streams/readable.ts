// `stream.Readable`.
import { callable } from "node:internal/callable";
import { abortError } from "node:internal/errors";
import { type Abortable, signalOf } from "node:internal/events/abort";
import { captureRejectionSymbol, type EventName, type Listener } from "node:internal/events/emitter";
import { checkObject } from "node:internal/option_checks";
import { type Callback, type Destination, type PipeOptions, Stream } from "node:internal/streams/base";
import { notImplemented } from "node:internal/streams/errors";
import { addAbortSignal } from "node:internal/streams/finished";
import { chunksOf, type Iterated, readingFrom, tearDown } from "node:internal/streams/iteration";
import { dispose, Life, type StreamOptions } from "node:internal/streams/life";
import { pipe, unpipe } from "node:internal/streams/piping";
import { ReadableState } from "node:internal/streams/reading";
import { isDisturbed } from "node:internal/streams/status";

export interface ReadableOptions<Self = Readable> extends StreamOptions<Self> {
  encoding?: string | null;
  read?(this: Self, size: number): void;
}

// A stream of the oldest kind, which only emits events.
type OldStream = Stream & { pause?(): void; resume?(): void };

// The getters allow for a missing state, as packages look at prototypes.
class Source extends Stream {
  declare _readableState: ReadableState;
  _construct?(done: Callback): void;

  get readable(): boolean {
    const state = this._readableState;
    return Boolean(state) && state.readable !== false && !state.destroyed && !state.errorEmitted && !state.endEmitted;
  }
  set readable(value: boolean) {
    if (this._readableState) this._readableState.readable = Boolean(value);
  }

  get readableAborted(): boolean {
    const state = this._readableState;
    return Boolean(state) && state.readable !== false && state.life.isBroken && !state.endEmitted;
  }

  get destroyed(): boolean { return this._readableState?.destroyed ?? false; }
  set destroyed(value: boolean) { if (this._readableState) this._readableState.destroyed = value; }
  get readableFlowing(): boolean | null { return this._readableState?.flowing; }
  set readableFlowing(value: boolean | null) { if (this._readableState) this._readableState.flowing = value; }
  get closed(): boolean { return this._readableState?.closed ?? false; }
  get errored(): unknown { return this._readableState?.errored ?? null; }
  get readableBuffer(): unknown[] { return this._readableState?.buffer; }
  get readableDidRead(): boolean { return this._readableState?.dataEmitted; }
  get readableEncoding(): string | null { return this._readableState?.encoding ?? null; }
  get readableEnded(): boolean { return this._readableState?.endEmitted ?? false; }
  get readableHighWaterMark(): number { return this._readableState?.highWaterMark; }
  get readableLength(): number { return this._readableState?.length; }
  get readableObjectMode(): boolean { return this._readableState?.objectMode ?? false; }

  _read(_size: number): void {
    throw notImplemented("_read");
  }

  _destroy(error: unknown, done: Callback): void {
    done(error);
  }

  _undestroy(): void {
    const state = this._readableState;
    state.life.revive();
    state.reading = false;
    state.ended = state.endEmitted = state.readable === false;
  }

  destroy(error?: unknown, callback?: Callback): this {
    this._readableState.life.destroy(error, callback);
    return this;
  }

  push(chunk: unknown, encoding?: string): boolean {
    return this._readableState.add(chunk, encoding, false);
  }

  unshift(chunk: unknown, encoding?: string): boolean {
    return this._readableState.add(chunk, encoding, true);
  }

  read(size?: number): unknown {
    const count = size === undefined || Number.isInteger(size) ? size : Number.parseInt(String(size), 10);
    return this._readableState.read(Number.isNaN(count) ? undefined : count);
  }

  setEncoding(encoding?: string): this {
    this._readableState.decodeAs(encoding);
    return this;
  }

  override on(name: EventName, listener: Listener): this {
    super.on(name, listener);
    const state = this._readableState;
    if (name === "data") {
      state.readableListening ||= this.listenerCount("readable") > 0;
      if (state.flowing !== false) this.resume();
    } else if (name === "readable") {
      state.listenForReadable();
    }
    return this;
  }

  override removeListener(name: EventName, listener: Listener): this {
    super.removeListener(name, listener);
    if (name === "readable") this._readableState.recountListeners();
    return this;
  }

  override removeAllListeners(...only: [name?: EventName]): this {
    super.removeAllListeners(...only);
    if (only[0] === "readable" || only[0] === undefined) this._readableState.recountListeners();
    return this;
  }

  resume(): this {
    const state = this._readableState;
    if (state.destroyed) return this;
    if (!state.flowing) {
      state.flowing = !state.readableListening;
      state.scheduleResume();
    }
    state.paused = false;
    return this;
  }

  pause(): this {
    const state = this._readableState;
    if (state.destroyed) return this;
    if (state.flowing !== false) {
      state.flowing = false;
      this.emit("pause");
    }
    state.paused = true;
    return this;
  }

  isPaused(): boolean {
    return this._readableState.paused === true || this._readableState.flowing === false;
  }

  override pipe<To extends Destination>(destination: To, options?: PipeOptions): To {
    pipe(this, destination, options);
    return destination;
  }

  unpipe(destination?: Destination): this {
    unpipe(this, destination);
    return this;
  }

  wrap(old: OldStream): this {
    let isHeld = false;
    old.on("data", (chunk: unknown) => {
      if (this.push(chunk) || !old.pause) return;
      isHeld = true;
      old.pause();
    });
    old.on("end", () => this.push(null));
    old.on("error", (error: unknown) => this._readableState.life.fail(error));
    for (const name of ["close", "destroy"]) old.on(name, () => this.destroy());
    this._read = () => {
      if (!isHeld) return;
      isHeld = false;
      old.resume?.();
    };
    for (const [name, method] of Object.entries(old)) {
      if (typeof method === "function" && !(name in this)) Object.assign(this, { [name]: method.bind(old) });
    }
    return this;
  }

  iterator(options: { destroyOnReturn?: boolean } = {}): AsyncGenerator<unknown, void> {
    checkObject("options", options);
    return chunksOf(this, options.destroyOnReturn !== false);
  }

  async toArray(options?: Abortable): Promise<unknown[]> {
    if (options != null) checkObject("options", options);
    const signal = signalOf(options);
    if (signal?.aborted) throw abortError(signal);
    if (signal) addAbortSignal(signal, this);
    const chunks = [];
    for await (const chunk of this) chunks.push(chunk);
    return chunks;
  }

  [Symbol.asyncIterator](): AsyncGenerator<unknown, void> {
    return chunksOf(this, true);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return dispose(this, this.readableEnded);
  }

  override [captureRejectionSymbol](error: unknown): void {
    this.destroy(error);
  }
}

Source.prototype.addListener = Source.prototype.on;
Source.prototype.off = Source.prototype.removeListener;

export function addReadableSide(stream: Source, life: Life, options: ReadableOptions<never>, half?: "readable"): void {
  stream._readableState = new ReadableState(stream, life, options, half);
  if (typeof options.read === "function") stream._read = options.read;
}

function construct(this: Source, options?: ReadableOptions): Source | void {
  if (!(this instanceof Source)) return new Readable(options);
  options ??= {};
  // An old subclass of both kinds calls both constructors.
  const other = Object.getOwnPropertyDescriptor(this, "_writableState")?.value as { life: Life } | undefined;
  const life = other?.life ?? new Life(this, options);
  addReadableSide(this, life, options, "allowHalfOpen" in this ? "readable" : undefined);
  life.begin(options, () => this._readableState.needReadable && this._readableState.readAhead());
}
Object.defineProperty(construct, "name", { value: "Readable" });

function from(source: Iterated, options?: ReadableOptions): Readable {
  return new Readable(readingFrom(source, options));
}

function wrap(old: OldStream & { readableObjectMode?: boolean; objectMode?: boolean }, options?: object): Readable {
  function destroy(error: unknown, done: Callback): void {
    tearDown(old, error);
    done(error);
  }
  return new Readable({ objectMode: old.readableObjectMode ?? old.objectMode ?? true, ...options, destroy }).wrap(old);
}

export type Readable = Source;
export const Readable = Object.assign(callable(Source, construct), { ReadableState, from, isDisturbed, wrap });
