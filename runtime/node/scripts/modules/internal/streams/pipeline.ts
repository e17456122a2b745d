// `stream.pipeline`. A stage is a stream, an iterable (the first only), or a function from one iterable to the next.
import { abortError, checkType, coded, missingArguments, wrongType } from "node:internal/errors";
import { AbortController } from "node:internal/event_target";
import { type Abortable, onAbort, signalOf } from "node:internal/events/abort";
import { isThenable } from "node:internal/option_checks";
import { type Callback, type Destination, isStandardOutput } from "node:internal/streams/base";
import { PassThrough } from "node:internal/streams/duplex";
import { alreadyDestroyed, badReturn, codeOf, prematureClose } from "node:internal/streams/errors";
import { finished } from "node:internal/streams/finished";
import { isIterable, type Iterated, tearDown } from "node:internal/streams/iteration";
import { Readable } from "node:internal/streams/readable";
import * as status from "node:internal/streams/status";
import type { AnyStream } from "node:internal/streams/status";
import { nextTick } from "node:internal/ticks";

export interface PipelineOptions extends Abortable {
  end?: boolean;
}

type Outcome = (error: unknown, value?: unknown) => void;
type Sink = AnyStream & Destination;

// Such an error is often only the echo of another, which is then the one to report.
function isEcho(error: unknown): boolean {
  return codeOf(error) === "ERR_STREAM_PREMATURE_CLOSE" || (error as Error).name === "AbortError";
}

const isSource = (value: unknown): value is Readable => status.isStream(value) && status.hasReadableSide(value);

function toIterable(source: unknown): Iterated {
  if (isIterable(source)) return source;
  if (isSource(source)) return Readable.wrap(source);
  throw wrongType("val", "an instance of Readable, Iterable, or AsyncIterable", source);
}

// Writes each chunk as `sink` has room for it. `fail` hears at once if `sink` breaks, even while `source` is idle.
async function pump(source: Iterated, sink: Sink, ends: boolean, fail: Callback): Promise<void> {
  let wake: (() => void) | undefined;
  let outcome: { error: unknown } | undefined;
  const onDrain = (): void => wake?.();
  sink.on("drain", onDrain);
  const stopWatching = finished(sink, { readable: false }, error => {
    outcome = { error };
    if (error) fail(error);
    wake?.();
  });

  async function pause(): Promise<void> {
    if (!outcome) await new Promise<void>(resolve => (wake = resolve));
    if (outcome?.error) throw outcome.error;
  }

  try {
    if (sink.writableNeedDrain) await pause();
    for await (const chunk of source) {
      if (sink.write(chunk) !== false) continue;
      await pause();
      if (outcome) throw status.errorOf(sink) ?? (sink.destroyed ? alreadyDestroyed("write") : prematureClose());
    }
    if (!ends) return;
    sink.end();
    do await pause();
    while (!outcome);
  } finally {
    stopWatching();
    sink.removeListener("drain", onDrain);
  }
}

class Pipeline {
  readonly #callback: Outcome;
  readonly #stopHeeding: () => void;
  // Its signal tells the functions among the stages that the pipeline is over.
  readonly #controller = new AbortController();
  // What to destroy on a failure: the streams that are not yet done.
  readonly #open: AnyStream[] = [];
  // What frees a last stream that goes on being read from the listeners of the pipeline.
  readonly #releases: (() => void)[] = [];
  // The steps that must be over before the callback.
  #pending = 0;
  #error: unknown;
  #value: unknown;
  #hasReported = false;

  constructor(options: PipelineOptions, callback: Outcome) {
    const signal = signalOf(options);
    const abort = (): void => this.#fail(abortError(signal));
    this.#callback = callback;
    this.#stopHeeding = onAbort(signal, abort);
    if (signal?.aborted) void Promise.resolve().then(abort);
  }

  #fail(error: unknown): void {
    if (this.#hasReported) return;
    if (!this.#error || (isEcho(this.#error) && !(codeOf(this.#error) === "ABORT_ERR" && isEcho(error)))) {
      this.#error = error;
    }
    for (const stream of this.#open.splice(0)) tearDown(stream, this.#error);
    this.#stopHeeding();
    this.#controller.abort();
  }

  // Begins a step, and returns what ends it.
  #step(): Callback {
    this.#pending++;
    return error => {
      if (error) this.#fail(error);
      if (--this.#pending > 0) return;
      this.#hasReported = true;
      for (const stream of this.#open.splice(0)) tearDown(stream, this.#error ?? alreadyDestroyed("pipe"));
      this.#stopHeeding();
      this.#controller.abort();
      if (!this.#error) for (const release of this.#releases) release();
      nextTick(() => this.#callback(this.#error, this.#value));
    };
  }

  // Fails the pipeline when `stream` fails and, if `isOwned`, destroys `stream` when the pipeline does.
  #adopt(stream: AnyStream, readable: boolean, writable: boolean, isOwned: boolean): void {
    const onError = (error: unknown): unknown => error && !isEcho(error) && this.#fail(error);
    const releases: (() => void)[] = [() => stream.removeListener("error", onError)];
    if (isOwned) {
      this.#open.push(stream);
      releases.push(finished(stream, { readable, writable }, error => {
        if (!error && this.#open.includes(stream)) this.#open.splice(this.#open.indexOf(stream), 1);
      }));
    }
    stream.on("error", onError);
    if (!readable && (!isOwned || status.isReadable(stream))) this.#releases.push(...releases);
  }

  #pipe(source: Readable, sink: Sink, ends: boolean): void {
    let hasEnded = false;
    const sourceDone = this.#step();
    const sinkDone = ends ? this.#step() : undefined;
    const onClose = (): unknown => hasEnded || this.#fail(status.errorOf(sink) ?? prematureClose());
    const onEnd = (): void => {
      hasEnded = true;
      sink.removeListener("close", onClose);
      if (ends) sink.end();
    };
    sink.on("close", onClose);
    source.pipe(sink, { end: false });
    if (status.hasEmittedEnd(source)) nextTick(onEnd);
    else source.once("end", onEnd);
    finished(source, { readable: true, writable: false }, sourceDone);
    if (!sinkDone) return;
    const release = finished(sink, { readable: false, writable: true }, sinkDone);
    if (status.isReadable(sink)) this.#releases.push(release);
  }

  #pump(source: Iterated, sink: Sink, ends: boolean): void {
    const done = this.#step();
    const fail: Callback = error => this.#fail(error);
    pump(source, sink, ends, fail).then(() => done(), error => done(error || prematureClose()));
  }

  // A last function gives a promise or an iterable, and a stream stands for it.
  #conclude(result: unknown, ends: boolean): PassThrough {
    const tail = new PassThrough({ objectMode: true });
    if (isThenable(result)) {
      const done = this.#step();
      const succeed = (value: unknown): void => {
        this.#value = value;
        if (value != null) tail.write(value);
        if (ends) tail.end();
        done();
      };
      // The failure is the pipeline's to report.
      tail.on("error", () => {});
      result.then(succeed, error => (tail.destroy(error), done(error)));
    } else if (isIterable(result)) {
      // Nothing else may read the tail, which would then hold the pipeline up for good.
      nextTick(() => tail.readableFlowing === null && tail.resume());
      this.#adopt(tail, false, true, ends);
      this.#pump(result, tail, ends);
    } else {
      throw badReturn("AsyncIterable or Promise", "destination", result);
    }
    return tail;
  }

  #start(stage: unknown): unknown {
    if (typeof stage === "function") {
      const source = stage({ signal: this.#controller.signal });
      if (!isIterable(source)) throw badReturn("Iterable, AsyncIterable or Stream", "source", source);
      return source;
    }
    if (isSource(stage)) this.#adopt(stage, true, false, true);
    else if (isThenable(stage)) return Readable.from([stage]);
    else if (!isIterable(stage)) throw wrongType("source", "a stream, an iterable or a function", stage);
    return stage;
  }

  // Feeds `stage` from `source`, and returns what the next stage reads.
  #append(source: unknown, stage: unknown, index: number, isLast: boolean, ends: boolean): unknown {
    if (typeof stage === "function") {
      const result = stage(toIterable(source), { signal: this.#controller.signal });
      if (isLast) return this.#conclude(result, ends);
      if (!isIterable(result)) throw badReturn("AsyncIterable", `transform[${index - 1}]`, result);
      return result;
    }
    if (!status.isStream(stage)) throw wrongType(`streams[${index}]`, "a stream or a function", stage);
    if (stage.destroyed && isSource(source)) {
      throw coded(Error, "ERR_STREAM_UNABLE_TO_PIPE", "Cannot pipe to a closed or destroyed stream");
    }
    const sink = stage as Sink;
    ends &&= !isStandardOutput(sink);
    this.#adopt(sink, !isLast, true, ends);
    if (isSource(source)) this.#pipe(source, sink, ends);
    else this.#pump(toIterable(source), sink, ends);
    return sink;
  }

  run([first, ...rest]: unknown[], endsLast: boolean): unknown {
    try {
      return rest.reduce((source, stage, index) => {
        const isLast = index === rest.length - 1;
        return this.#append(source, stage, index + 1, isLast, !isLast || endsLast);
      }, this.#start(first));
    } catch (error) {
      // The caller hears of it by the exception alone.
      this.#pending = Infinity;
      this.#stopHeeding();
      throw error;
    }
  }
}

// Returns the last stream.
export function runPipeline(given: unknown[], options: PipelineOptions, callback: Outcome): unknown {
  const stages = given.length === 1 && Array.isArray(given[0]) ? given[0] : given;
  if (stages.length < 2) throw missingArguments("streams");
  const last = new Pipeline(options, callback).run(stages.map(status.webStreams.toNode), options.end !== false);
  return status.webStreams.isAny(stages.at(-1)) ? stages.at(-1) : last;
}

export function pipeline(...stages: unknown[]): unknown {
  const callback = checkType("streams[stream.length - 1]", "function", stages.pop());
  return runPipeline(stages, {}, callback);
}
