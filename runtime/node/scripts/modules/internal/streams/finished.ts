// `stream.finished` and `stream.addAbortSignal`.
import { abortError, checkType, wrongType } from "node:internal/errors";
import { type Abortable, checkSignal, onAbort, type Signal, signalOf } from "node:internal/events/abort";
import { checkObject } from "node:internal/option_checks";
import { type Callback, listenAll } from "node:internal/streams/base";
import { prematureClose } from "node:internal/streams/errors";
import * as status from "node:internal/streams/status";
import type { AnyStream } from "node:internal/streams/status";
import { nextTick } from "node:internal/ticks";

export interface FinishedOptions extends Abortable {
  error?: boolean;
  readable?: boolean;
  writable?: boolean;
}

function checkStream(stream: unknown): void {
  if (status.isStream(stream) || status.webStateOf(stream)) return;
  throw wrongType("stream", "an instance of ReadableStream, WritableStream, or Stream", stream);
}

// Calls `settle`, perhaps more than once, when the sides that `options` names are done. Returns what stops it.
function watch(stream: AnyStream, options: FinishedOptions, settle: Callback): () => void {
  const outcome = status.webStateOf(stream)?.outcome.promise;
  outcome?.then(() => nextTick(settle), error => nextTick(() => settle(error)));
  if (outcome) return () => {};
  const canRead = status.hasReadableSide(stream);
  const canWrite = status.hasWritableSide(stream);
  const reads = options.readable ?? canRead;
  const writes = options.writable ?? canWrite;
  const state = status.stateOf(stream);
  let hasEnded = status.hasEmittedEnd(stream) || status.isSpent(stream._readableState);
  let hasFinished = status.hasEmittedFinish(stream);
  // A stream that will close by itself is not done until it has, as releasing its resource may yet fail.
  const closesItself = Boolean(state?.autoDestroy && state.emitClose && state.closed === false);
  const willClose = closesItself && reads === canRead && writes === canWrite;

  function onSideDone(): void {
    const isOtherSideOpen = (!reads && stream.readable) || (!writes && stream.writable);
    if (willClose && !stream.destroyed && !isOtherSideOpen) return;
    if ((!reads || hasEnded) && (!writes || hasFinished)) settle();
  }

  function onEnd(): void {
    hasEnded = true;
    onSideDone();
  }

  function onFinish(): void {
    hasFinished = true;
    onSideDone();
  }

  function onClose(): void {
    const error = status.errorOf(stream);
    const missesEnd = reads && canRead && !hasEnded && !status.hasEmittedEnd(stream);
    const missesFinish = writes && !hasFinished && !status.hasEmittedFinish(stream);
    if (error) settle(error);
    else if (missesEnd || missesFinish) settle(prematureClose());
    else settle();
  }

  const stops = [listenAll(stream, { end: onEnd, finish: onFinish, close: onClose })];
  if (options.error !== false) stops.push(listenAll(stream, { error: settle }));
  if (writes && !stream._writableState) {
    // The oldest writable streams have no `finish`, and only stop being `writable`.
    const check = (): unknown => stream.writable || onFinish();
    stops.unshift(listenAll(stream, { end: check }));
    hasFinished ||= stream.writable === false;
  }
  if (state?.emitClose === false) state.life?.closeWatchers.push(onClose);

  function onDoneBefore(): void {
    const error = status.errorOf(stream);
    if (error) settle(error);
    else settle();
  }

  const isReadable = status.isReadable(stream);
  const isWritable = status.isWritable(stream);
  const isReadDone = (hasEnded || isReadable === false) && (!willClose || isWritable);
  const isWriteDone = (hasFinished || isWritable === false) && (!willClose || isReadable);
  const stopAll = (): void => stops.forEach(stop => stop());
  if (state?.closed || (state?.closed === undefined && stream.destroyed)) nextTick(onClose);
  else if (state?.errorEmitted) nextTick(() => willClose || onDoneBefore());
  else if (stream.destroyed) return stopAll;
  else if (!reads && isWriteDone && !stream._writableState?.pendingcb) nextTick(onDoneBefore);
  else if (!writes && isReadDone) nextTick(onDoneBefore);
  else if (reads && writes && !willClose && hasEnded && hasFinished) nextTick(onDoneBefore);
  return stopAll;
}

// Returns what removes its listeners. They stay after the callback, so that a late error is not thrown.
export function finished(stream: AnyStream, callback: Callback): () => void;
export function finished(stream: AnyStream, options: FinishedOptions | undefined, callback: Callback): () => void;
export function finished(stream: AnyStream, ...rest: unknown[]): () => void {
  const options = ((rest.length > 1 ? rest[0] : undefined) ?? {}) as FinishedOptions;
  let callback = rest[rest.length > 1 ? 1 : 0] as Callback | undefined;
  checkObject("options", options);
  checkType("callback", "function", callback);
  const signal = signalOf(options);
  checkStream(stream);

  function settle(...outcome: [error?: unknown]): void {
    const report = callback;
    callback = undefined;
    stopHeeding();
    report?.apply(stream, outcome);
  }

  function abort(): void {
    stopWatching();
    settle(abortError(signal));
  }

  const stopWatching = watch(stream, options, settle);
  const stopHeeding = onAbort(signal, abort);
  if (signal?.aborted) nextTick(abort);
  return () => {
    callback = undefined;
    stopHeeding();
    stopWatching();
  };
}

export function addAbortSignal<Target extends AnyStream>(signal: Signal, stream: Target): Target {
  checkSignal("signal", signal);
  checkStream(stream);
  const web = status.webStateOf(stream);
  const abort = (): unknown => (web ? web.fail(abortError(signal)) : stream.destroy?.(abortError(signal)));
  if (signal.aborted) abort();
  else finished(stream, onAbort(signal, abort));
  return stream;
}
