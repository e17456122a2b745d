// `stream.Readable`. It reads from its source only when something asks for data.
"use strict";
const { Buffer } = require("node:buffer");
const { StringDecoder } = require("node:string_decoder");
const { nextTick } = require("node:internal/loop");
const { coded } = require("node:internal/errors");
const { Stream, setUp, destroyIfDone, destroyable, derive } = require("node:internal/stream_base");

function Readable(options = {}) {
  if (!(this instanceof Readable)) return new Readable(options);
  const objectMode = Boolean(options.objectMode || options.readableObjectMode);
  this._readableState = {
    objectMode, highWaterMark: options.highWaterMark ?? (objectMode ? 16 : 65536), chunks: [], length: 0, pipes: [],
    flowing: null, reading: false, wanted: false, scheduled: false, fresh: false, ended: false, endEmitted: false,
  };
  setUp(this, options, ["read"], () => schedule(this));
  if (options.encoding) this.setEncoding(options.encoding);
}

const sizeOf = (state, chunk) => (state.objectMode ? 1 : chunk.length);

function take(state) {
  state.length -= sizeOf(state, state.chunks[0]);
  return state.chunks.shift();
}

function schedule(stream) {
  if (stream._readableState.scheduled) return;
  stream._readableState.scheduled = true;
  nextTick(() => advance(stream));
}

function fill(stream) {
  const state = stream._readableState;
  if (state.reading || state.ended || !stream._lifeState.isReady()) return;
  state.reading = true;
  try {
    stream._read(state.highWaterMark);
  } catch (error) {
    stream.destroy(error);
  }
}

function advance(stream) {
  const state = stream._readableState;
  state.scheduled = false;
  while (state.flowing && state.chunks.length > 0 && !stream.destroyed) stream.emit("data", take(state));
  if (stream.destroyed || state.endEmitted) return;
  if (state.fresh && stream.listenerCount("readable") > 0) {
    state.fresh = false;
    stream.emit("readable");
  }
  if (!state.flowing && !state.wanted) return;
  if (!state.ended) return fill(stream);
  if (state.chunks.length > 0) return;
  state.endEmitted = true;
  stream.emit("end");
  destroyIfDone(stream);
}

derive(Readable, Stream, destroyable, {
  get readable() { return !this.destroyed && !this._readableState.endEmitted; },
  get readableEnded() { return this._readableState.endEmitted; },
  get readableFlowing() { return this._readableState.flowing; },
  get readableLength() { return this._readableState.length; },
  get readableObjectMode() { return this._readableState.objectMode; },

  _read() { throw coded(Error, "ERR_METHOD_NOT_IMPLEMENTED", "The _read() method is not implemented"); },

  push(chunk, encoding) {
    const state = this._readableState;
    if (state.ended && chunk !== null) return !this.destroy(coded(Error, "ERR_STREAM_PUSH_AFTER_EOF", "stream.push() after EOF"));
    Object.assign(state, { reading: false, wanted: state.wanted && chunk === null, fresh: true, ended: chunk === null });
    if (!state.objectMode) {
      const bytes = typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk;
      chunk = state.decoder ? (state.ended ? state.decoder.end() : state.decoder.write(bytes ?? "")) : bytes;
    }
    if (state.objectMode ? chunk !== null : chunk?.length > 0) {
      state.chunks.push(chunk);
      state.length += sizeOf(state, chunk);
    }
    schedule(this);
    return !state.ended && state.length < state.highWaterMark;
  },

  unshift(chunk) {
    const state = this._readableState;
    state.chunks.unshift(typeof chunk === "string" && !state.decoder && !state.objectMode ? Buffer.from(chunk) : chunk);
    state.length += sizeOf(state, state.chunks[0]);
    schedule(this);
  },

  read(size) {
    const state = this._readableState;
    if (state.length < (size ?? 1)) fill(this);
    const lacks = state.length === 0 || size === 0 || (size > state.length && !state.ended && !state.objectMode);
    let chunk = null;
    if (!lacks && state.objectMode) {
      chunk = take(state);
    } else if (!lacks) {
      const whole = state.chunks.length === 1 ? state.chunks[0] : state.decoder ? state.chunks.join("") : Buffer.concat(state.chunks);
      chunk = size < whole.length ? whole.slice(0, size) : whole;
      state.length = whole.length - chunk.length;
      state.chunks = state.length > 0 ? [whole.slice(size)] : [];
    }
    state.wanted = lacks || state.length === 0;
    schedule(this);
    if (chunk !== null) this.emit("data", chunk);
    return chunk;
  },

  setEncoding(encoding) {
    const state = this._readableState;
    state.decoder = new StringDecoder(encoding);
    state.chunks = state.chunks.map(chunk => state.decoder.write(chunk));
    state.length = state.chunks.reduce((total, chunk) => total + sizeOf(state, chunk), 0);
    return this;
  },

  on(name, listener) {
    Stream.prototype.on.call(this, name, listener);
    if (name === "data" && this._readableState.flowing !== false) this.resume();
    if (name === "readable") {
      Object.assign(this._readableState, { flowing: false, wanted: true });
      schedule(this);
    }
    return this;
  },
  addListener(name, listener) { return this.on(name, listener); },

  resume() { this._readableState.flowing = true; schedule(this); return this; },
  pause() { this._readableState.flowing = false; return this; },
  isPaused() { return this._readableState.flowing === false; },

  pipe(destination, { end = true } = {}) {
    const forward = chunk => {
      if (destination.write(chunk) !== false) return;
      this.pause();
      destination.once("drain", () => this.resume());
    };
    const finish = () => end && destination.fd !== 1 && destination.fd !== 2 && destination.end();
    this._readableState.pipes.push({ destination, forward, finish });
    this.on("data", forward).on("end", finish).resume();
    destination.emit("pipe", this);
    return destination;
  },

  unpipe(only) {
    const state = this._readableState, isCut = pipe => only === undefined || pipe.destination === only;
    for (const { destination, forward, finish } of state.pipes.filter(isCut)) {
      this.off("data", forward).off("end", finish);
      destination.emit("unpipe", this);
    }
    state.pipes = state.pipes.filter(pipe => !isCut(pipe));
    return state.pipes.length === 0 ? this.pause() : this;
  },

  async *[Symbol.asyncIterator]() {
    let wake = () => {};
    for (const name of ["readable", "end", "error", "close"]) this.on(name, () => wake());
    try {
      for (;;) {
        const chunk = this.destroyed ? null : this.read();
        if (chunk !== null) yield chunk;
        else if (this.errored) throw this.errored;
        else if (!this.readable) return;
        else await new Promise(resolve => { wake = resolve; });
      }
    } finally {
      this.destroy();
    }
  },

  toArray() { return Array.fromAsync(this); },
});

Readable.from = (source, options) => {
  const iterator = (async function* () { yield* typeof source === "string" || Buffer.isBuffer(source) ? [source] : source; })();
  return new Readable({
    objectMode: true,
    ...options,
    read() { iterator.next().then(({ value, done }) => this.push(done ? null : value), error => this.destroy(error)); },
    destroy(error, done) { iterator.return().then(() => done(error), done); },
  });
};

module.exports = { Readable };
