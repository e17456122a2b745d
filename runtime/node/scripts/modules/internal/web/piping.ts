// From one web stream into another, or into two.
import { type Abortable, onAbort, signalOf } from "node:internal/events/abort";
import { checkObject } from "node:internal/option_checks";
import { ByteSource } from "node:internal/web/byte_source";
import { invalidState } from "node:internal/web/interfaces";
import { Deferred, ignore } from "node:internal/web/promises";
import { type Sink, Writer } from "node:internal/web/sink";
import { Reader, Source, type SourceMethods } from "node:internal/web/source";
import { SizedQueue } from "node:internal/web/strategies";

export interface PipeOptions extends Abortable {
  preventAbort?: boolean;
  preventCancel?: boolean;
  preventClose?: boolean;
}

export function readPipeOptions(options: PipeOptions | null | undefined): PipeOptions {
  if (options != null) checkObject("options", options);
  const { preventAbort, preventCancel, preventClose } = options ?? {};
  return { preventAbort, preventCancel, preventClose, signal: signalOf(options) };
}

export function pipe(source: Source, sink: Sink, options: PipeOptions): Promise<void> {
  const { preventAbort, preventCancel, preventClose, signal } = options;
  const [reader, writer, done] = [new Reader(source), new Writer(sink), new Deferred()];
  let isEnding = false;
  let lastWrite: Promise<void> | undefined;
  source.isDisturbed = true;

  // What has been read is written first. `cause` is absent if all went well.
  async function end(action: () => unknown, cause?: { error: unknown }): Promise<void> {
    if (isEnding) return;
    isEnding = true;
    try {
      for (let awaited; awaited !== lastWrite && sink.state === "writable" && !sink.isClosing; ) await (awaited = lastWrite);
      await action();
    } catch (error) {
      cause = { error };
    }
    writer.release();
    reader.release();
    stopHeeding();
    if (cause) done.reject(cause.error);
    else done.resolve();
  }

  function abort(): void {
    const error = signal?.reason;
    void end(() => Promise.all([
      !preventAbort && sink.state === "writable" && sink.abort(error),
      !preventCancel && source.state === "readable" && source.cancel(error),
    ]), { error });
  }

  function closeSink(): unknown {
    if (preventClose || sink.isClosing) return undefined;
    return sink.state === "errored" ? Promise.reject(sink.error) : sink.close();
  }

  const onSourceError = (error: unknown): unknown => end(() => preventAbort || sink.abort(error), { error });
  const onSinkError = (error: unknown): unknown => end(() => preventCancel || source.cancel(error), { error });

  async function pump(): Promise<void> {
    while (!isEnding) {
      await writer.ready.promise;
      if (isEnding) return;
      // The write is noted as soon as the chunk is given, so that the end of the source cannot overtake it.
      const { done: isLast } = await reader.read((_, request) => source.read({
        fail: request.fail,
        give(chunk, isOver) {
          if (!isOver) lastWrite = Promise.resolve().then(() => writer.sink?.write(chunk)).catch(ignore);
          request.give(chunk, isOver);
        },
      }));
      if (isLast) return;
    }
  }

  const stopHeeding = onAbort(signal, abort);
  if (signal?.aborted) abort();
  else if (source.state === "errored") onSourceError(source.error);
  else if (sink.state === "errored") onSinkError(sink.error);
  else if (source.state === "closed") void end(closeSink);
  else if (sink.isClosing) onSinkError(invalidState("Destination WritableStream is closed"));
  reader.closed.promise.then(() => end(closeSink), onSourceError);
  writer.closed.promise.catch(onSinkError);
  pump().catch(ignore);
  return done.promise;
}

// Two sources that each give what `source` does, with their methods.
export function tee(source: Source): [Source, SourceMethods][] {
  const reader = new Reader(source);
  const isBytes = source instanceof ByteSource;
  const branches = [0, 1].map(() => (isBytes ? (new ByteSource(0) as Source) : new Source(new SizedQueue(undefined, 1))));
  const open = (): Source[] => branches.filter(branch => branch.isOpen);
  const reasons: unknown[] = [];
  const cancelled = new Deferred<unknown>();
  let isReading = false;
  let isWantedAgain = false;

  function share({ done, value }: IteratorResult<unknown>): void {
    // A stream of bytes takes over the buffer that it is given.
    const chunks = open().map((_, index) => (isBytes && !done && index > 0 ? (value as Uint8Array).slice() : value));
    open().forEach((branch, index) => {
      if (!done) return branch.enqueue(chunks[index]);
      branch.close();
      if (branch instanceof ByteSource) branch.answerAfterClose();
    });
    if (done) cancelled.resolve(undefined);
    isReading = false;
    if (isWantedAgain && !done) pull();
  }

  function pull(): void {
    isWantedAgain = isReading;
    if (isReading) return;
    isReading = true;
    reader.read().then(share).catch(fail);
  }

  function fail(error: unknown): void {
    for (const branch of branches) branch.fail(error);
    cancelled.resolve(undefined);
  }

  function cancel(index: number, reason: unknown): Promise<unknown> {
    reasons[index] = reason;
    if (0 in reasons && 1 in reasons) cancelled.resolve(source.cancel(reasons));
    return cancelled.promise;
  }

  reader.closed.promise.catch(fail);
  return branches.map((branch, index) => [branch, { pull, cancel: reason => cancel(index, reason) }]);
}
