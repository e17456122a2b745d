// `stream.Duplex`, `stream.Transform` and `stream.PassThrough`.
import { callable } from "node:internal/callable";
import type { Callback } from "node:internal/streams/base";
import { notImplemented } from "node:internal/streams/errors";
import { Life } from "node:internal/streams/life";
import { addReadableSide, Readable, type ReadableOptions } from "node:internal/streams/readable";
import { addWritableSide, Writable, type WritableOptions } from "node:internal/streams/writable";
import { nextTick } from "node:internal/ticks";

export interface DuplexOptions<Self = Duplex> extends ReadableOptions<Self>, WritableOptions<Self> {
  allowHalfOpen?: boolean;
  readable?: boolean;
  writable?: boolean;
}

type TransformCallback = (error?: unknown, output?: unknown) => void;

export interface TransformOptions extends DuplexOptions<Transform> {
  transform?(this: Transform, chunk: never, encoding: string, done: TransformCallback): void;
  flush?(this: Transform, done: TransformCallback): void;
}

// `Readable` with the members of `Writable` that it lacks.
const BothSides = Readable as unknown as new () => Readable & Writable;

class TwoWay extends BothSides {
  declare allowHalfOpen: boolean;
}

for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(Writable.prototype))) {
  if (name === "destroy" || !(name in Readable.prototype)) Object.defineProperty(TwoWay.prototype, name, member);
}

export type Duplex = TwoWay;
export const Duplex = callable(TwoWay, function Duplex(this: TwoWay, options?: DuplexOptions): TwoWay | void {
  if (!(this instanceof TwoWay)) return new (Duplex as unknown as new (options: unknown) => TwoWay)(options);
  options ??= {};
  const life = new Life(this, options);
  addReadableSide(this, life, options, "readable");
  addWritableSide(this, life, options, "writable");
  this.allowHalfOpen = options.allowHalfOpen !== false;
  const { _readableState: reading, _writableState: writing } = this;
  if (options.readable === false) Object.assign(reading, { readable: false, ended: true, endEmitted: true });
  if (options.writable === false) {
    Object.assign(writing, { writable: false, ending: true, ended: true, finished: true });
  }
  life.begin(options, () => {
    if (reading.needReadable) reading.readAhead();
    writing.proceed();
  });
});

// The callback of a write whose output has filled the readable side. The next read calls it.
const HELD = Symbol("held");

function flushAndEnd(this: Transformer, done?: Callback): void {
  const finish: TransformCallback = (error, output) => {
    if (error) return done ? done(error) : void this.destroy(error);
    if (output != null) this.push(output);
    this.push(null);
    done?.();
  };
  if (typeof this._flush === "function" && !this.destroyed) this._flush(finish);
  else finish();
}

class Transformer extends Duplex {
  declare [HELD]: Callback | null;
  _flush?(done: TransformCallback): void;

  _transform(_chunk: unknown, _encoding: string, _done: TransformCallback): void {
    throw notImplemented("_transform");
  }

  override _write(chunk: unknown, encoding: string, done: Callback): void {
    const reading = this._readableState;
    const before = reading.length;
    this._transform(chunk, encoding, (error, output) => {
      if (error) return done(error);
      if (output != null) this.push(output);
      const hasRoom = reading.length === before || reading.length < reading.highWaterMark;
      // No read will come once the output has ended, or the stream is destroyed.
      if (reading.ended) nextTick(done);
      else if (hasRoom || this._writableState.ended || reading.destroyed) done();
      else this[HELD] = done;
    });
  }

  override _read(): void {
    const held = this[HELD];
    this[HELD] = null;
    held?.();
  }
}
Transformer.prototype._final = flushAndEnd;

function constructTransform(this: Transformer, options?: TransformOptions): Transformer | void {
  if (!(this instanceof Transformer)) return new Transform(options);
  Duplex.call(this, options as DuplexOptions);
  this._readableState.sync = false;
  this[HELD] = null;
  if (typeof options?.transform === "function") this._transform = options.transform as Transformer["_transform"];
  if (typeof options?.flush === "function") this._flush = options.flush;
  // A subclass with a `_final` of its own still has to flush.
  this.on("prefinish", () => this._final !== flushAndEnd && flushAndEnd.call(this));
}
Object.defineProperty(constructTransform, "name", { value: "Transform" });

export type Transform = Transformer;
export const Transform = callable(Transformer, constructTransform);

class Relay extends Transform {
  override _transform(chunk: unknown, _encoding: string, done: TransformCallback): void {
    done(null, chunk);
  }
}

function constructRelay(this: Relay, options?: TransformOptions): Relay | void {
  if (!(this instanceof Relay)) return new PassThrough(options);
  Transform.call(this, options);
}
Object.defineProperty(constructRelay, "name", { value: "PassThrough" });

export type PassThrough = Relay;
export const PassThrough = callable(Relay, constructRelay);
