// `readable.pipe` and `readable.unpipe`.
import {
  type Destination, isStandardOutput, listenAll, listenFirst, type PipeOptions,
} from "node:internal/streams/base";
import { Life } from "node:internal/streams/life";
import type { Readable } from "node:internal/streams/readable";
import { nextTick } from "node:internal/ticks";

// Goes with the `unpipe` event, so that only one of two pipes between the same streams is cut.
interface Unpiping {
  hasUnpiped: boolean;
}

function report(destination: Destination, error: unknown): void {
  const { _readableState, _writableState } = destination as { _readableState?: object; _writableState?: object };
  const { life } = (_writableState ?? _readableState ?? {}) as { life?: unknown };
  if (life instanceof Life && !life.errorEmitted) life.fail(error);
  else destination.emit("error", error);
}

export function pipe(source: Readable, destination: Destination, options?: PipeOptions): void {
  const state = source._readableState;
  let isCut = false;
  let hasWaited = false;

  function waitForDrain(): void {
    if (isCut) return;
    if (!state.awaitingDrain.includes(destination)) state.awaitingDrain.push(destination);
    source.pause();
    if (!hasWaited) destination.on("drain", onDrain);
    hasWaited = true;
  }

  function onDrain(): void {
    state.awaitingDrain = state.awaitingDrain.filter(other => other !== destination);
    if (state.awaitingDrain.length === 0 && source.listenerCount("data") > 0) source.resume();
  }

  function onData(chunk: unknown): void {
    try {
      if (destination.write(chunk) === false) waitForDrain();
    } catch (error) {
      if (!destination.destroy) throw error;
      destination.destroy(error);
    }
  }

  function onError(error: unknown): void {
    leave();
    destination.removeListener("error", onError);
    // This listener must not hide an error that nothing else handles.
    if (destination.listenerCount("error") === 0) report(destination, error);
  }

  function onUnpipe(from: Readable, unpiping?: Unpiping): void {
    if (from !== source || unpiping?.hasUnpiped !== false) return;
    unpiping.hasUnpiped = isCut = true;
    stopListening();
    destination.removeListener("error", onError);
    destination.removeListener("drain", onDrain);
    source.removeListener("end", onEnd);
    source.removeListener("data", onData);
    // The other destinations must not wait for this one.
    if (state.awaitingDrain.includes(destination)) onDrain();
  }

  const leave = (): unknown => source.unpipe(destination);
  const onEnd = options?.end === false || isStandardOutput(destination) ? leave : () => destination.end();

  state.pipes.push(destination);
  if (state.endEmitted) nextTick(onEnd);
  else source.once("end", onEnd);
  const stopListening = listenAll(destination, { unpipe: onUnpipe, close: leave, finish: leave });
  listenFirst(destination, "error", onError);
  source.on("data", onData);
  destination.emit("pipe", source);
  if (destination.writableNeedDrain === true) waitForDrain();
  else if (!state.flowing) source.resume();
}

export function unpipe(source: Readable, only?: Destination): void {
  const { pipes } = source._readableState;
  const index = only ? pipes.indexOf(only) : 0;
  if (index < 0 || pipes.length === 0) return;
  const cut = pipes.splice(index, only ? 1 : pipes.length);
  if (pipes.length === 0) source.pause();
  for (const destination of cut) destination.emit("unpipe", source, { hasUnpiped: false } satisfies Unpiping);
}
