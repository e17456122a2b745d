// `ReadableStream` and its readers.
import { inspect } from "node:internal/bindings/common";
import { coded, invalidAmount, invalidValue, outOfRange, wrongType } from "node:internal/errors";
import { checkInteger, checkObject } from "node:internal/option_checks";
import { WEB_STATE } from "node:internal/streams/status";
import { ByteSource } from "node:internal/web/byte_source";
import { checkView, controllerOf } from "node:internal/web/controllers";
import { Brand, invalidState, publish } from "node:internal/web/interfaces";
import { pipe, type PipeOptions, readPipeOptions, tee } from "node:internal/web/piping";
import { ignore, methodOf, promised } from "node:internal/web/promises";
import { Reader, Source, type SourceMethods } from "node:internal/web/source";
import { SizedQueue, type Strategy } from "node:internal/web/strategies";
import { sinks, type WritableStream } from "node:internal/web/writable";

export const sources = new Brand<Source>("ReadableStream");
const readers = new Brand<Reader>("ReadableStreamDefaultReader");
const bufferReaders = new Brand<Reader>("ReadableStreamBYOBReader");

type Result = Promise<IteratorResult<unknown>>;

interface UnderlyingSource {
  type?: string;
  autoAllocateChunkSize?: number;
  start?(controller: never): unknown;
  pull?(controller: never): unknown;
  cancel?(reason: unknown): unknown;
}

function newSource(given: UnderlyingSource, strategy: Strategy | undefined): Source {
  const { type, autoAllocateChunkSize: chunkSize } = given;
  if (type === undefined) return new Source(new SizedQueue(strategy, 1));
  if (`${type}` !== "bytes") throw invalidValue("source.type", type);
  if (strategy?.size !== undefined) throw invalidAmount("strategy.size", strategy.size);
  if (chunkSize !== undefined && !(chunkSize >= 1)) throw invalidValue("source.autoAllocateChunkSize", chunkSize);
  return new ByteSource(strategy?.highWaterMark, chunkSize) as Source;
}

// For the streams that these modules make, which hold `source` themselves and so need no controller.
export function readableOver(source: Source, methods: SourceMethods): ReadableStream {
  source.begin(methods, undefined);
  return sources.create(ReadableStream, source);
}

function checkUnlocked(source: Source): Source {
  if (source.reader) throw invalidState("The ReadableStream is locked");
  return source;
}

function startPipe(source: Source, name: string, destination: unknown, options: PipeOptions | undefined): Promise<void> {
  const sink = sinks.find(destination);
  if (!sink) throw wrongType(name, "an instance of WritableStream", destination);
  const settings = readPipeOptions(options);
  checkUnlocked(source);
  if (sink.writer) throw invalidState("The WritableStream is locked");
  return pipe(source, sink, settings);
}

function iterate(reader: Reader, cancels: boolean): AsyncIterableIterator<unknown> {
  let last: Promise<unknown> | undefined;
  const inTurn = (step: () => Result): Result => (last = last ? last.then(step, step) : step()) as Result;
  const finished = (value: unknown): IteratorResult<unknown> => ({ value, done: true });
  async function next(): Result {
    if (!reader.source) return finished(undefined);
    try {
      const result = await reader.read();
      if (result.done) reader.release();
      return result;
    } catch (error) {
      reader.release();
      throw error;
    }
  }
  async function leave(value: unknown): Result {
    const cancelled = cancels && reader.source?.cancel(value);
    reader.release();
    await cancelled;
    return finished(value);
  }
  const parent: object = Object.getPrototypeOf(Object.getPrototypeOf(async function* () {}).prototype);
  return Object.assign(Object.create(parent), { next: () => inTurn(next), return: (value: unknown) => inTurn(() => leave(value)) });
}

export class ReadableStream {
  declare [Symbol.asyncIterator]: () => AsyncIterableIterator<unknown>;

  constructor(given: UnderlyingSource = {}, strategy: Strategy | undefined = undefined) {
    if (typeof given !== "function") checkObject("source", given);
    const source = newSource(given, strategy);
    const [start, pull, cancel] = ["start", "pull", "cancel"].map(name => methodOf(given, "source", name));
    sources.attach(this, source);
    source.begin({ start, pull, cancel }, controllerOf(source));
  }

  static from(iterable: AsyncIterable<unknown> & Iterable<unknown>): ReadableStream {
    const open = iterable?.[Symbol.asyncIterator] ?? iterable?.[Symbol.iterator];
    if (typeof open !== "function") throw coded(TypeError, "ERR_ARG_NOT_ITERABLE", `${inspect(iterable)} must be iterable`);
    const iterator = open.call(iterable) as AsyncIterator<unknown>;
    const checked = (step: IteratorResult<unknown>): IteratorResult<unknown> => {
      if (Object(step) !== step) throw invalidState("The iterator must give an object");
      return step;
    };
    checked(iterator as never);
    const source = new Source(new SizedQueue(undefined, 0));
    return readableOver(source, {
      async pull() {
        const { done, value } = checked(await iterator.next());
        const chunk = await value;
        if (source.isOpen && done) source.close();
        else if (source.isOpen) source.enqueue(chunk);
      },
      cancel: async reason => iterator.return && checked(await iterator.return(reason)),
    });
  }

  get locked(): boolean { return sources.of(this).reader !== undefined; }
  get [WEB_STATE](): Source | undefined { return sources.find(this); }

  cancel(reason: unknown = undefined): Promise<void> {
    return promised(() => checkUnlocked(sources.of(this)).cancel(reason));
  }

  getReader(options: { mode?: string } | null = {}): ReadableStreamDefaultReader | ReadableStreamBYOBReader {
    sources.of(this);
    if (options !== null) checkObject("options", options);
    const mode = options?.mode;
    if (mode === undefined) return new ReadableStreamDefaultReader(this);
    if (`${mode}` !== "byob") throw invalidValue("options.mode", mode);
    return new ReadableStreamBYOBReader(this);
  }

  pipeThrough(pair: { readable: ReadableStream; writable: WritableStream }, options: PipeOptions = {}): ReadableStream {
    const source = sources.of(this);
    const readable = pair?.readable;
    if (!sources.find(readable)) throw wrongType("transform.readable", "an instance of ReadableStream", readable);
    startPipe(source, "transform.writable", pair.writable, options).catch(ignore);
    return readable;
  }

  pipeTo(destination: WritableStream, options: PipeOptions = {}): Promise<void> {
    return promised(() => startPipe(sources.of(this), "destination", destination, options));
  }

  tee(): ReadableStream[] {
    return tee(sources.of(this)).map(([branch, methods]) => readableOver(branch, methods));
  }

  values(options: { preventCancel?: boolean } | null = {}): AsyncIterableIterator<unknown> {
    const source = sources.of(this);
    if (options !== null) checkObject("options", options);
    return iterate(new Reader(source), !options?.preventCancel);
  }
}
Object.defineProperty(ReadableStream.prototype, Symbol.asyncIterator, {
  value: ReadableStream.prototype.values,
  writable: true,
  configurable: true,
});

function sourceOf(stream: unknown): Source {
  const source = sources.find(stream);
  if (!source) throw wrongType("stream", "an instance of ReadableStream", stream);
  return source;
}

export class ReadableStreamDefaultReader {
  constructor(stream: ReadableStream) { readers.attach(this, new Reader(sourceOf(stream))); }
  get closed(): Promise<void> { return promised(() => readers.of(this).closed.promise); }
  read(): Result { return promised(() => readers.of(this).read()); }
  cancel(reason: unknown = undefined): Promise<void> { return promised(() => readers.of(this).attached.cancel(reason)); }
  releaseLock(): void { readers.of(this).release(); }
}

export class ReadableStreamBYOBReader {
  constructor(stream: ReadableStream) {
    const source = sourceOf(stream);
    if (!source.reader && !(source instanceof ByteSource)) throw invalidValue("stream", stream, "must be a byte stream");
    bufferReaders.attach(this, new Reader(source, true));
  }

  get closed(): Promise<void> { return promised(() => bufferReaders.of(this).closed.promise); }
  cancel(reason: unknown = undefined): Promise<void> { return promised(() => bufferReaders.of(this).attached.cancel(reason)); }
  releaseLock(): void { bufferReaders.of(this).release(); }

  read(view: ArrayBufferView, options: { min?: number } = {}): Result {
    return promised(() => {
      const reader = bufferReaders.of(this);
      checkView("view", view);
      checkObject("options", options);
      if (view.byteLength === 0) throw invalidState("View or Viewed ArrayBuffer is zero-length or detached");
      const { min = 1 } = options;
      const most = (view as Uint8Array).length ?? view.byteLength;
      if (checkInteger("options.min", min, -Infinity) <= 0) throw invalidValue("options.min", min, "must be greater than 0");
      if (min > most) throw outOfRange("options.min", "<= view.length", min);
      return reader.read((source, request) => (source as ByteSource).readInto(view, min, request));
    });
  }
}

publish(ReadableStream, stream => {
  const source = sources.of(stream);
  return { locked: stream.locked, state: source.state, supportsBYOB: source instanceof ByteSource };
});
publish(ReadableStreamDefaultReader);
publish(ReadableStreamBYOBReader);
