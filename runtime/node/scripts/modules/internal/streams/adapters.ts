// Between Node's streams and the web's: `toWeb` and `fromWeb`.
import { abortError, invalidValue, wrongType } from "node:internal/errors";
import { checkObject } from "node:internal/option_checks";
import type { Callback } from "node:internal/streams/base";
import { Duplex, type DuplexOptions } from "node:internal/streams/duplex";
import { codeOf, prematureClose } from "node:internal/streams/errors";
import { finished } from "node:internal/streams/finished";
import { tearDown } from "node:internal/streams/iteration";
import { Readable, type ReadableOptions } from "node:internal/streams/readable";
import { isReadable, isWritable, webStreams } from "node:internal/streams/status";
import { Writable, type WritableOptions } from "node:internal/streams/writable";
import { nextTick } from "node:internal/ticks";
import { ByteSource } from "node:internal/web/byte_source";
import { Deferred, ignore } from "node:internal/web/promises";
import { readableOver, type ReadableStream, sources } from "node:internal/web/readable";
import { Sink, Writer } from "node:internal/web/sink";
import { Reader, Source } from "node:internal/web/source";
import { SizedQueue, type Strategy } from "node:internal/web/strategies";
import { sinks, WritableStream } from "node:internal/web/writable";

interface Pair {
  readable: ReadableStream;
  writable: WritableStream;
}

function webError(error: unknown): unknown {
  return codeOf(error) === "ERR_STREAM_PREMATURE_CLOSE" ? abortError({ reason: error }) : error;
}

function readableToWeb(stream: Readable, options: { strategy?: Strategy; type?: string } = {}): ReadableStream {
  if (typeof stream?._readableState !== "object") throw wrongType("streamReadable", "an instance of stream.Readable", stream);
  checkObject("options", options);
  if (options.type !== undefined && options.type !== "bytes") throw invalidValue("options.type", options.type);
  const { readableObjectMode: isObjects, readableHighWaterMark: highWaterMark } = stream;
  const size = (chunk: Uint8Array): number => (isObjects ? 1 : chunk.length);
  const source = options.type ? (new ByteSource(highWaterMark) as Source) : new Source(new SizedQueue(options.strategy ?? { highWaterMark, size }, 1));
  const web = readableOver(source, { pull: () => void stream.resume(), cancel: reason => tearDown(stream, reason) });
  if (!isReadable(stream)) {
    if (stream.errored) source.fail(stream.errored);
    else void source.cancel(undefined);
    return web;
  }
  finished(stream.pause(), { writable: false }, error => {
    if (error) return source.fail(webError(error));
    if (source.isOpen) source.close();
    if (source instanceof ByteSource) source.answerAfterClose();
  });
  stream.on("data", (chunk: unknown) => {
    // A `Buffer` may share its memory, which a reader could take over.
    if (source.isOpen) source.enqueue(!isObjects && chunk instanceof Uint8Array ? new Uint8Array(chunk) : chunk);
    if (!source.wantsMore) stream.pause();
  });
  return web;
}

function writableToWeb(stream: Writable): WritableStream {
  if (typeof stream?.write !== "function" || typeof stream.on !== "function") {
    throw wrongType("streamWritable", "an instance of stream.Writable", stream);
  }
  const sink = new Sink(new SizedQueue({ highWaterMark: stream.writableHighWaterMark }, 1));
  // A write that waits for room, or the close.
  let waiting: Deferred | undefined;
  const wait = (): Promise<void> => (waiting = new Deferred()).promise;
  const isOpen = isWritable(stream) !== false;
  sink.begin(!isOpen ? {} : {
    write: chunk => (stream.write(chunk) ? undefined : wait()),
    abort: reason => tearDown(stream, reason),
    close: () => (stream.writableEnded ? undefined : (stream.end(), wait())),
  }, undefined);
  if (!isOpen) void sink.close();
  if (isOpen) {
    stream.on("drain", () => waiting?.resolve());
    finished(stream, { readable: false }, error => {
      if (error) waiting?.reject(webError(error));
      else waiting?.resolve();
      if (error || !sink.isClosing) sink.fail(webError(error) ?? abortError());
    });
  }
  return sinks.create(WritableStream, sink);
}

// The callback runs outside the promise's job, so that what it throws is an uncaught exception.
function report(outcome: Promise<unknown>, done: Callback, usual?: unknown): void {
  outcome.then(() => nextTick(() => done(usual)), error => nextTick(() => done(error)));
}

function readingOptions(web: unknown, name: string): Required<Pick<ReadableOptions<Readable>, "read" | "destroy" | "construct">> {
  const source = sources.find(web);
  if (!source) throw wrongType(name, "an instance of ReadableStream", web);
  const reader = new Reader(source);
  return {
    construct(done) {
      reader.closed.promise.catch(error => this.destroy(error));
      done();
    },
    read() {
      reader.read().then(({ done, value }) => this.push(done ? null : value), error => this.destroy(error));
    },
    destroy: (error, done) => report(source.cancel(error).catch(ignore), done, error),
  };
}

function writingOptions(web: unknown, name: string): Required<Pick<WritableOptions<Writable>, "write" | "final" | "destroy" | "construct">> {
  const sink = sinks.find(web);
  if (!sink) throw wrongType(name, "an instance of WritableStream", web);
  const writer = new Writer(sink);
  return {
    construct(done) {
      writer.closed.promise.then(() => this.writableEnded || this.destroy(prematureClose()), error => this.destroy(error));
      done();
    },
    write: (chunk, _encoding, done) => report(sink.write(chunk), done),
    final: done => report(sink.close(), done),
    destroy(error, done) {
      const isOpen = sink.state === "writable" && !sink.isClosing;
      report(!isOpen ? Promise.resolve() : error == null ? sink.close() : sink.abort(error), done, error);
    },
  };
}

function checked<Options extends object>(options: Options): Options {
  checkObject("options", options);
  return options;
}

function duplexFromWeb(pair: Pair, options: DuplexOptions = {}): Duplex {
  checkObject("pair", pair);
  if (!sinks.find(pair.writable) && sources.find(pair.readable)) writingOptions(pair.writable, "pair.writable");
  const [reading, writing] = [readingOptions(pair.readable, "pair.readable"), writingOptions(pair.writable, "pair.writable")];
  return new Duplex({
    allowHalfOpen: false,
    ...checked(options),
    read: reading.read,
    write: writing.write,
    final: writing.final,
    construct(done) {
      reading.construct.call(this, () => writing.construct.call(this, done));
    },
    destroy(error, done) {
      writing.destroy.call(this, error, other => reading.destroy.call(this, other, done));
    },
  });
}

function duplexToWeb(stream: Duplex, options: { readableType?: string; type?: string } = {}): Pair {
  if (typeof stream?._readableState !== "object" || typeof stream._writableState !== "object") {
    throw wrongType("duplex", "an instance of stream.Duplex", stream);
  }
  const { type, readableType = type } = checked(options);
  return { readable: readableToWeb(stream, { type: readableType }), writable: writableToWeb(stream) };
}

function readableFromWeb(web: unknown, options: ReadableOptions = {}): Readable {
  return new Readable({ ...checked(options), ...readingOptions(web, "readableStream") });
}

function writableFromWeb(web: unknown, options: WritableOptions = {}): Writable {
  return new Writable({ ...checked(options), ...writingOptions(web, "writableStream") });
}

Object.assign(Readable, { toWeb: readableToWeb, fromWeb: readableFromWeb });
Object.assign(Writable, { toWeb: writableToWeb, fromWeb: writableFromWeb });
Object.assign(Duplex, { toWeb: duplexToWeb, fromWeb: duplexFromWeb });

webStreams.toNode = stream => {
  const options = { objectMode: true, highWaterMark: 1 };
  if (sources.find(stream)) return readableFromWeb(stream, options);
  if (sinks.find(stream)) return writableFromWeb(stream, options);
  return webStreams.isAny(stream) ? duplexFromWeb(stream as Pair, { ...options, allowHalfOpen: true }) : stream;
};
