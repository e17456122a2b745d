// Duplex streams that are made of other things: `Duplex.from`, `compose` and `duplexPair`.
import { abortError, invalidValue, missingArguments, wrongType } from "node:internal/errors";
import { AbortController } from "node:internal/event_target";
import { type Abortable, signalOf } from "node:internal/events/abort";
import { checkObject, isThenable } from "node:internal/option_checks";
import { type Callback, Stream } from "node:internal/streams/base";
import { Duplex, type DuplexOptions } from "node:internal/streams/duplex";
import { badReturn } from "node:internal/streams/errors";
import { addAbortSignal, finished } from "node:internal/streams/finished";
import { isIterable, readingFrom, tearDown } from "node:internal/streams/iteration";
import { runPipeline } from "node:internal/streams/pipeline";
import { Readable } from "node:internal/streams/readable";
import * as status from "node:internal/streams/status";
import { webStreams } from "node:internal/streams/status";
import type { Writable } from "node:internal/streams/writable";
import { nextTick } from "node:internal/ticks";

interface Sides {
  readable?: Readable;
  writable?: Writable;
}

// Writes go to one stream, and reads come from another. With `watch`, the writable side ends only when that says so.
function join({ readable, writable }: Sides, watch?: (settle: Callback) => void): Duplex {
  let drained: Callback | undefined;
  let ended: Callback | undefined;
  const duplex: Duplex = new Duplex({
    readable: readable !== undefined,
    writable: writable !== undefined,
    readableObjectMode: readable?.readableObjectMode,
    writableObjectMode: writable?.writableObjectMode,
    write(chunk, encoding, done) {
      if (writable?.write(chunk, encoding) === false) drained = done;
      else done();
    },
    final(done) {
      ended = done;
      writable?.end();
    },
    read: forward,
    destroy(error, done) {
      const cause = error ?? (isPending && !(readable && duplex.readableEnded) ? abortError() : null);
      drained = ended = undefined;
      for (const side of [writable, readable]) if (side) tearDown(side, cause);
      done(cause);
    },
  });
  let isPending = false;

  function forward(): void {
    for (let chunk; (chunk = readable?.read()) != null; ) if (!duplex.push(chunk)) return;
  }

  const fail: Callback = error => void (error && duplex.destroy(error));
  if (writable) {
    writable.on("drain", () => {
      const done = drained;
      drained = undefined;
      done?.();
    });
    finished(writable, { readable: false }, error => (error ? fail(error) : watch || ended?.()));
  }
  if (readable) {
    readable.on("readable", () => duplex._readableState.reading && forward());
    const end = (): unknown => duplex._readableState.ended || duplex.push(null);
    readable.on("end", end);
    finished(readable, { writable: false }, error => (error ? fail(error) : end()));
  }
  if (watch) {
    isPending = true;
    // What is written is done when the last stage has had it. Its output may still wait to be read.
    watch(error => {
      isPending = false;
      if (error) fail(error);
      else if (ended) ended();
      else duplex._final = done => (writable?.end(), done());
    });
  }
  return duplex;
}

// The input of a function that is a stage: the chunks that are written, each taken when the function asks.
function writingTo(run: (chunks: AsyncIterable<unknown>, options: Abortable) => unknown): [unknown, DuplexOptions] {
  const controller = new AbortController();
  let next = Promise.withResolvers<{ chunk?: unknown; isEnd?: boolean; done: Callback }>();
  async function* chunks(): AsyncGenerator<unknown, void> {
    for (;;) {
      const { chunk, isEnd, done } = await next.promise;
      next = Promise.withResolvers();
      nextTick(done);
      if (controller.signal.aborted) throw abortError(controller.signal);
      if (isEnd) return;
      yield chunk;
    }
  }
  return [run(chunks(), { signal: controller.signal }), {
    objectMode: true,
    write: (chunk, _encoding, done) => next.resolve({ chunk, done }),
    final: done => next.resolve({ isEnd: true, done }),
    destroy(error, done) {
      controller.abort();
      next.resolve({ done() {} });
      done(error);
    },
  }];
}

function fromFunction(run: (chunks: AsyncIterable<unknown>, options: Abortable) => unknown, name: string): Duplex {
  const [result, writing] = writingTo(run);
  if (status.isStream(result) || webStreams.isAny(result)) return duplexFrom(result, name);
  if (isIterable(result)) {
    const reading = readingFrom(result) as DuplexOptions;
    return new Duplex({
      ...writing,
      ...reading,
      destroy(error, done) {
        writing.destroy?.call(this, error, () => reading.destroy?.call(this, error, done));
      },
    });
  }
  if (!isThenable(result)) throw badReturn("Iterable, AsyncIterable or AsyncFunction", name, result);
  const outcome = Promise.resolve(result).then(value => {
    if (value != null) throw badReturn("nully", name, value);
  });
  const duplex: Duplex = new Duplex({
    ...writing,
    readable: false,
    final(done) {
      writing.final?.call(this, () => outcome.then(() => nextTick(done), () => {}));
    },
  });
  outcome.catch(error => duplex.destroy(error));
  return duplex;
}

function fromPromise(promise: PromiseLike<unknown>): Duplex {
  const duplex = new Duplex({ objectMode: true, writable: false, read() {} });
  promise.then(value => {
    if (value != null) duplex.push(value);
    duplex.push(null);
  }, error => duplex.destroy(error));
  return duplex;
}

function sidesOf(stream: unknown): Sides {
  const node = webStreams.toNode(stream) as Readable & Writable;
  if (!status.isStream(node)) return {};
  return { readable: status.hasReadableSide(node) ? node : undefined, writable: status.hasWritableSide(node) ? node : undefined };
}

function duplexFrom(body: unknown, name = "body"): Duplex {
  if (typeof body === "function") return fromFunction(body as () => unknown, name);
  const { readable, writable } = sidesOf(body);
  if (readable && writable) return readable as Duplex;
  if (readable || writable) return join({ readable, writable });
  if (status.isStream(body)) return join({});
  if (isIterable(body)) return new Duplex({ ...(readingFrom(body) as DuplexOptions), writable: false });
  if (isThenable(body)) return fromPromise(body);
  const other = Object(body) as { readable?: unknown; writable?: unknown; arrayBuffer?(): Promise<ArrayBuffer> };
  if (typeof other.arrayBuffer === "function") return duplexFrom(other.arrayBuffer());
  if (typeof other.readable === "object" || typeof other.writable === "object") {
    const sideOf = (side: unknown): Sides => (side ? sidesOf(status.isStream(side) ? side : duplexFrom(side)) : {});
    return join({ readable: sideOf(other.readable).readable, writable: sideOf(other.writable).writable });
  }
  throw wrongType(name, "a stream, a blob, an iterable, a function, a promise or a { readable, writable } pair", body);
}

function compose(...given: unknown[]): Duplex {
  if (given.length === 0) throw missingArguments("streams");
  if (given.length === 1) return duplexFrom(given[0]);
  const last = given.length - 1;
  const stages = given.map((stage, index) => {
    const isOuter = index === 0 || index === last;
    return typeof stage === "function" && isOuter ? duplexFrom(stage) : webStreams.toNode(stage);
  });
  stages.forEach((stage, index) => {
    if (!status.isStream(stage)) return;
    if (index < last && !status.isReadable(stage)) throw invalidValue(`streams[${index}]`, given[index], "must be readable");
    if (index > 0 && !status.isWritable(stage)) throw invalidValue(`streams[${index}]`, given[index], "must be writable");
  });
  const [head, tail] = [stages[0] as Writable, stages[last] as Readable & Writable];
  const sides = { writable: status.isWritable(head) ? head : undefined, readable: status.isReadable(tail) ? tail : undefined };
  let settle: Callback | undefined;
  runPipeline(stages, {}, error => {
    settle?.(error);
    if (!sides.readable && !sides.writable) duplex.destroy();
  });
  const duplex = join(sides, report => void (settle = report));
  return duplex;
}

function composeWith(this: Readable, stage: unknown, options?: Abortable): Duplex {
  if (options != null) checkObject("options", options);
  const signal = signalOf(options);
  if (status.isStream(stage) && !status.isWritable(stage)) throw invalidValue("stream", stage, "must be writable");
  const composed = compose(this, stage);
  return signal ? addAbortSignal(signal, composed) : composed;
}

// What is written to either can be read from the other.
function duplexPair(options?: DuplexOptions): Duplex[] {
  const waiting: (Callback | undefined)[] = [undefined, undefined];
  const pair: Duplex[] = [0, 1].map(own => new Duplex({
    ...options,
    read() {
      const done = waiting[own];
      waiting[own] = undefined;
      done?.();
    },
    write(chunk: Uint8Array, _encoding, done) {
      if (chunk.length === 0) return nextTick(done);
      waiting[1 - own] = done;
      pair[1 - own].push(chunk);
    },
    final(done) {
      pair[1 - own].once("end", done).push(null);
    },
  }));
  return pair;
}

Object.assign(Stream, { compose, duplexPair });
Object.assign(Duplex, { from: (body: unknown): Duplex => duplexFrom(body) });
Object.assign(Readable.prototype, { compose: composeWith });
