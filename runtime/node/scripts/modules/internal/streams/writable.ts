// `stream.Writable`.
import { callable } from "node:internal/callable";
import { coded } from "node:internal/errors";
import { captureRejectionSymbol } from "node:internal/events/emitter";
import { type Callback, type Destination, Stream } from "node:internal/streams/base";
import { checkEncoding } from "node:internal/streams/chunks";
import { notImplemented } from "node:internal/streams/errors";
import { dispose, Life, type StreamOptions } from "node:internal/streams/life";
import { WritableState, type Write } from "node:internal/streams/writing";

export interface WritableOptions<Self = Writable> extends StreamOptions<Self> {
  decodeStrings?: boolean;
  write?(this: Self, chunk: never, encoding: string, done: Callback): void;
  writev?(this: Self, writes: Write[], done: Callback): void;
  final?(this: Self, done: Callback): void;
}

function asCallback(value: unknown): Callback | undefined {
  return typeof value === "function" ? (value as Callback) : undefined;
}

function write(stream: Sink, chunk: unknown, encoding?: string | Callback, callback?: Callback): boolean | Error {
  if (typeof encoding === "function") return stream._writableState.write(chunk, undefined, encoding);
  return stream._writableState.write(chunk, encoding, asCallback(callback));
}

// The getters allow for a missing state, as packages look at prototypes.
class Sink extends Stream {
  declare _writableState: WritableState;
  _construct?(done: Callback): void;
  _final?(done: Callback): void;
  _writev?(writes: Pick<Write, "chunk" | "encoding">[], done: Callback): void;

  get writable(): boolean {
    const state = this._writableState;
    return Boolean(state) && state.writable !== false && !state.life.isBroken && !state.ending;
  }
  set writable(value: boolean) {
    if (this._writableState) this._writableState.writable = Boolean(value);
  }

  get writableAborted(): boolean {
    const state = this._writableState;
    return Boolean(state) && state.writable !== false && state.life.isBroken && !state.finished;
  }

  get writableNeedDrain(): boolean {
    const state = this._writableState;
    return Boolean(state) && state.needDrain && !state.destroyed && !state.ending;
  }

  get destroyed(): boolean { return this._writableState?.destroyed ?? false; }
  set destroyed(value: boolean) { if (this._writableState) this._writableState.destroyed = value; }
  get closed(): boolean { return this._writableState?.closed ?? false; }
  get errored(): unknown { return this._writableState?.errored ?? null; }
  get writableBuffer(): Write[] { return this._writableState?.getBuffer(); }
  get writableCorked(): number { return this._writableState?.corked ?? 0; }
  get writableEnded(): boolean { return this._writableState?.ending ?? false; }
  get writableFinished(): boolean { return this._writableState?.finished ?? false; }
  get writableHighWaterMark(): number { return this._writableState?.highWaterMark; }
  get writableLength(): number { return this._writableState?.length; }
  get writableObjectMode(): boolean { return this._writableState?.objectMode ?? false; }

  _write(chunk: unknown, encoding: string, done: Callback): void {
    if (!this._writev) throw notImplemented("_write");
    this._writev([{ chunk, encoding }], done);
  }

  _destroy(error: unknown, done: Callback): void {
    done(error);
  }

  _undestroy(): void {
    const state = this._writableState;
    state.life.revive();
    state.finalCalled = state.prefinished = false;
    state.ending = state.ended = state.finished = state.writable === false;
  }

  destroy(error?: unknown, callback?: Callback): this {
    this._writableState.beforeDestroy();
    this._writableState.life.destroy(error, callback);
    return this;
  }

  write(chunk: unknown, encoding?: string | Callback, callback?: Callback): boolean {
    return write(this, chunk, encoding, callback) === true;
  }

  end(chunk?: unknown, encoding?: string | Callback, callback?: Callback): this {
    const hasChunk = chunk != null && typeof chunk !== "function";
    const outcome = hasChunk && write(this, chunk, typeof encoding === "function" ? undefined : encoding);
    const done = asCallback(chunk) ?? asCallback(encoding) ?? asCallback(callback);
    this._writableState.end(typeof outcome === "boolean" ? undefined : outcome, done);
    return this;
  }

  cork(): void {
    this._writableState.corked++;
  }

  uncork(): void {
    if (this._writableState.corked === 0) return;
    this._writableState.corked--;
    this._writableState.flush();
  }

  setDefaultEncoding(encoding: string): this {
    this._writableState.defaultEncoding = checkEncoding(encoding).toLowerCase();
    return this;
  }

  override pipe<To extends Destination>(destination: To): To {
    this._writableState.life.fail(coded(Error, "ERR_STREAM_CANNOT_PIPE", "Cannot pipe, not readable"));
    return destination;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return dispose(this, this.writableFinished);
  }

  override [captureRejectionSymbol](error: unknown): void {
    this.destroy(error);
  }
}

export function addWritableSide(stream: Sink, life: Life, options: WritableOptions<never>, half?: "writable"): void {
  stream._writableState = new WritableState(stream, life, options, half);
  if (typeof options.write === "function") stream._write = options.write as Sink["_write"];
  if (typeof options.writev === "function") stream._writev = options.writev;
  if (typeof options.final === "function") stream._final = options.final;
}

function construct(this: Sink, options?: WritableOptions): Sink | void {
  // Called as `stream.Writable()`, `this` is the module.
  if (!(this instanceof Stream)) return new Writable(options);
  options ??= {};
  // An old subclass of both kinds calls both constructors.
  const other = Object.getOwnPropertyDescriptor(this, "_readableState")?.value as { life: Life } | undefined;
  const life = other?.life ?? new Life(this, options);
  addWritableSide(this, life, options, other && "writable");
  life.begin(options, () => this._writableState.proceed());
}
Object.defineProperty(construct, "name", { value: "Writable" });

export type Writable = Sink;
export const Writable = Object.assign(callable(Sink, construct), { WritableState });

// A duplex stream descends from `Readable`, and yet counts as a `Writable`.
Object.defineProperty(Writable, Symbol.hasInstance, {
  value(this: unknown, object: Partial<Sink> | undefined): boolean {
    if (Function.prototype[Symbol.hasInstance].call(this, object)) return true;
    return this === Writable && object?._writableState instanceof WritableState;
  },
});
