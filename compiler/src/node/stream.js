// `node:stream`. The constructors are plain functions, as old subclasses call them without `new`.
"use strict";
const { Buffer } = require("node:buffer");
const { nextTick } = require("node:internal/loop");
const { coded, wrongType } = require("node:internal/errors");
const { Readable } = require("node:internal/readable");
const { Stream, setUp, destroyIfDone, destroyable, derive } = require("node:internal/stream_base");

function setUpWriting(stream, options) {
  const objectMode = Boolean(options.objectMode || options.writableObjectMode);
  stream._writableState = {
    objectMode, highWaterMark: options.highWaterMark ?? (objectMode ? 16 : 65536), queue: [], length: 0, corked: 0,
    decodeStrings: options.decodeStrings !== false, defaultEncoding: options.defaultEncoding ?? "utf8",
    busy: false, needsDrain: false, ended: false, finished: false,
  };
  setUp(stream, options, ["write", "final"], () => flush(stream));
}

// Hands over queued chunks for as long as `_write` finishes synchronously, then ends the stream if it is due.
function flush(stream) {
  const state = stream._writableState;
  while (!state.busy && state.corked === 0 && state.queue.length > 0 && stream._lifeState.isReady()) {
    const { chunk, encoding, size, callback } = state.queue.shift();
    let isSynchronous = true;
    state.busy = true;
    stream._write(chunk, encoding, error => {
      state.busy = false;
      state.length -= size;
      if (callback) nextTick(() => callback(error ?? null));
      if (error) stream.destroy(error);
      else if (!isSynchronous) flush(stream);
    });
    isSynchronous = false;
  }
  if (state.busy || state.queue.length > 0 || !stream._lifeState.isReady()) return;
  if (state.needsDrain && !state.ended) nextTick(() => stream.emit("drain"));
  state.needsDrain = false;
  if (!state.ended) return;
  state.busy = true;
  nextTick(() => stream._final(error => (error ? stream.destroy(error) : nextTick(() => {
    state.finished = true;
    stream.emit("finish");
    destroyIfDone(stream);
  }))));
}

const writing = {
  get writable() { return !this.destroyed && !this._writableState.ended; },
  get writableEnded() { return this._writableState.ended; },
  get writableFinished() { return this._writableState.finished; },
  get writableLength() { return this._writableState.length; },

  _write() { throw coded(Error, "ERR_METHOD_NOT_IMPLEMENTED", "The _write() method is not implemented"); },
  _final(done) { done(); },

  write(chunk, encoding, callback) {
    const state = this._writableState;
    if (typeof encoding === "function") [encoding, callback] = [undefined, encoding];
    encoding ??= state.defaultEncoding;
    if (!state.objectMode) {
      if (typeof chunk !== "string" && !(chunk instanceof Uint8Array)) throw wrongType("chunk", "of type string or an instance of Buffer, TypedArray, or DataView", chunk);
      if (typeof chunk !== "string" || state.decodeStrings) [chunk, encoding] = [Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk, encoding), "buffer"];
    }
    if (!this.writable) {
      const error = state.ended ? coded(Error, "ERR_STREAM_WRITE_AFTER_END", "write after end") : coded(Error, "ERR_STREAM_DESTROYED", "Cannot call write after a stream was destroyed");
      nextTick(() => callback?.(error));
      return !this.destroy(error);
    }
    const size = state.objectMode ? 1 : chunk.length;
    state.queue.push({ chunk, encoding, size, callback });
    state.length += size;
    flush(this);
    state.needsDrain ||= state.length >= state.highWaterMark;
    return !state.needsDrain;
  },

  end(...args) {
    if (typeof args.at(-1) === "function") this.once("finish", args.pop());
    if (args[0] != null) this.write(...args);
    Object.assign(this._writableState, { ended: true, corked: 0 });
    flush(this);
    return this;
  },

  cork() { this._writableState.corked++; },
  uncork() { this._writableState.corked = Math.max(this._writableState.corked - 1, 0); flush(this); },
  setDefaultEncoding(encoding) { this._writableState.defaultEncoding = encoding; return this; },
};

function Writable(options = {}) {
  if (!(this instanceof Writable)) return new Writable(options);
  setUpWriting(this, options);
}
derive(Writable, Stream, destroyable, writing);

function Duplex(options = {}) {
  if (!(this instanceof Duplex)) return new Duplex(options);
  Readable.call(this, options);
  setUpWriting(this, options);
}
derive(Duplex, Readable, writing);

Object.defineProperty(Writable, Symbol.hasInstance, {
  value(object) { return Function.prototype[Symbol.hasInstance].call(this, object) || (this === Writable && object instanceof Duplex); },
});

function Transform(options = {}) {
  if (!(this instanceof Transform)) return new Transform(options);
  Duplex.call(this, options);
  if (options.transform) this._transform = options.transform;
  if (options.flush) this._flush = options.flush;
}
derive(Transform, Duplex, {
  _flush(done) { done(); },

  // While the readable side is full, the next write waits for a read.
  _write(chunk, encoding, done) {
    this._transform(chunk, encoding, (error, output) => {
      if (output != null) this.push(output);
      if (error || this.readableLength < this._readableState.highWaterMark) done(error);
      else this._resumeWriting = done;
    });
  },

  _read() {
    const resume = this._resumeWriting;
    this._resumeWriting = undefined;
    resume?.();
  },

  _final(done) {
    this._flush((error, output) => {
      if (output != null) this.push(output);
      if (!error) this.push(null);
      done(error);
    });
  },
});

function PassThrough(options) {
  if (!(this instanceof PassThrough)) return new PassThrough(options);
  Transform.call(this, options);
}
derive(PassThrough, Transform, { _transform(chunk, encoding, done) { done(null, chunk); } });

function finished(stream, options, callback = options) {
  const { readable = Boolean(stream._readableState), writable = Boolean(stream._writableState) } = options ?? {};
  const isDone = () => (!readable || stream.readableEnded) && (!writable || stream.writableFinished);
  let isSettled = false;
  const settle = (...outcome) => {
    if (!isSettled) callback(...outcome);
    isSettled = true;
  };
  const check = () => {
    if (isDone()) settle();
    else if (stream.closed) settle(stream.errored ?? coded(Error, "ERR_STREAM_PREMATURE_CLOSE", "Premature close"));
  };
  stream.on("error", settle).on("end", check).on("finish", check).on("close", check);
  nextTick(check);
  return () => { isSettled = true; };
}

// Stages are streams, iterables, or functions from one async iterable to the next.
function pipeline(...stages) {
  const callback = stages.pop(), streams = [];
  let isSettled = false, previous, ending;
  const settle = (error, value) => {
    if (isSettled) return;
    isSettled = true;
    if (error) streams.forEach(stream => stream.destroy?.(error));
    callback(error, value);
  };
  for (const stage of stages.flat()) {
    const made = typeof stage === "function" ? stage(previous) : stage;
    if (typeof made.then === "function") return void made.then(value => settle(undefined, value), settle);
    const stream = typeof made.on === "function" ? made : Readable.from(made);
    stream.on("error", settle);
    if (previous && made === stage) previous.pipe(stream);
    streams.push(previous = stream);
    // The standard streams are never ended, so the stage before one says when all is written.
    if (stream._lifeState) ending = stream;
  }
  const isWritten = ending === previous && Boolean(ending._writableState);
  finished(ending, { readable: !isWritten, writable: isWritten }, settle);
  return previous;
}

const promised = action => (...args) => new Promise((resolve, reject) => action(...args, (error, value) => (error ? reject(error) : resolve(value))));
const promises = { pipeline: promised(pipeline), finished: promised(finished) };
pipeline[Symbol.for("nodejs.util.promisify.custom")] = promises.pipeline;

module.exports = Object.assign(Stream, { Stream, Readable, Writable, Duplex, Transform, PassThrough, pipeline, finished, promises });
