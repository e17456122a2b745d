// `events.once` and `events.on`, which turn the events of an emitter or an event target into promises.
import { abortError, wrongType } from "node:internal/errors";
import { type Abortable, onAbort, signalOf } from "node:internal/events/abort";
import type { EventEmitter, EventName, Listener } from "node:internal/events/emitter";
import { checkInteger, checkObject } from "node:internal/option_checks";

/** How many events may be kept after they were taken, unless still more are waiting. */
const MOST_TAKEN = 1024;

interface Target {
  addEventListener(name: EventName, listener: Listener): void;
  removeEventListener(name: EventName, listener: Listener): void;
}

type Source = (EventEmitter | Target) & { pause?(): unknown; resume?(): unknown };

export interface OnOptions extends Abortable {
  close?: EventName[];
  highWaterMark?: number;
  lowWaterMark?: number;
  // The older spellings.
  highWatermark?: number;
  lowWatermark?: number;
}

const isEmitter = (source: Source): source is EventEmitter => typeof (source as EventEmitter)?.on === "function";

// Returns what stops the listening.
function listen(source: Source, name: EventName, listener: Listener): () => void {
  if (isEmitter(source)) {
    source.on(name, listener);
    return () => source.removeListener(name, listener);
  }
  if (typeof source?.addEventListener !== "function") throw wrongType("emitter", "an instance of EventEmitter", source);
  source.addEventListener(name, listener);
  return () => source.removeEventListener(name, listener);
}

export async function once(source: Source, name: EventName, options: Abortable = {}): Promise<unknown[]> {
  checkObject("options", options);
  const signal = signalOf(options);
  if (signal?.aborted) throw abortError(signal);
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void => {
      for (const stop of stops) stop();
      reject(error);
    };
    const succeed = (...args: unknown[]): void => {
      for (const stop of stops) stop();
      resolve(args);
    };
    const stops = [listen(source, name, succeed), onAbort(signal, () => fail(abortError(signal)))];
    if (name !== "error" && isEmitter(source)) stops.push(listen(source, "error", fail));
  });
}

// What the listener passes to `receive` for each `name` event.
export function iterateEvents<Item>(
  source: Source,
  name: EventName,
  options: OnOptions,
  listenerFor: (receive: (item: Item) => void) => Listener,
): AsyncIterableIterator<Item> {
  checkObject("options", options);
  const signal = signalOf(options);
  if (signal?.aborted) throw abortError(signal);
  const most = options.highWaterMark ?? options.highWatermark ?? Number.MAX_SAFE_INTEGER;
  const least = options.lowWaterMark ?? options.lowWatermark ?? 1;
  checkInteger("options.highWaterMark", most, 1);
  checkInteger("options.lowWaterMark", least, 1);

  let items: Item[] = [];
  // How many of them have been taken. They are dropped in bulk, which is quicker than shifting each.
  let taken = 0;
  const readers: PromiseWithResolvers<IteratorResult<Item>>[] = [];
  let failure: { error: unknown } | undefined;
  let isPaused = false;
  let isClosed = false;

  function receive(value: Item): void {
    if (readers.length > 0) return readers.shift()?.resolve({ done: false, value });
    if (items.push(value) - taken <= most || isPaused) return;
    isPaused = true;
    source.pause?.();
  }

  function close(): Promise<IteratorResult<Item>> {
    isClosed = true;
    for (const stop of stops.splice(0)) stop();
    for (const reader of readers.splice(0)) reader.resolve({ done: true, value: undefined });
    return Promise.resolve({ done: true, value: undefined });
  }

  function fail(error: unknown): Promise<IteratorResult<Item>> {
    if (readers.length > 0) readers.shift()?.reject(error);
    else failure = { error };
    return close();
  }

  function next(): Promise<IteratorResult<Item>> {
    if (taken < items.length) {
      const value = items[taken++];
      if (taken * 2 >= items.length && (taken === items.length || taken > MOST_TAKEN)) {
        items = items.slice(taken);
        taken = 0;
      }
      if (isPaused && items.length - taken < least && !isClosed) {
        isPaused = false;
        source.resume?.();
      }
      return Promise.resolve({ done: false, value });
    }
    if (failure) {
      const { error } = failure;
      failure = undefined;
      return Promise.reject(error);
    }
    if (isClosed) return close();
    const reader = Promise.withResolvers<IteratorResult<Item>>();
    readers.push(reader);
    return reader.promise;
  }

  const stops = [listen(source, name, listenerFor(receive)), onAbort(signal, () => fail(abortError(signal)))];
  if (name !== "error" && isEmitter(source)) stops.push(listen(source, "error", fail));
  for (const last of options.close ?? []) stops.push(listen(source, last, close));
  return {
    next,
    return: close,
    throw(error) {
      if (!(error instanceof Error)) throw wrongType("EventEmitter.AsyncIterator", "an instance of Error", error);
      return fail(error);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

export function on(source: Source, name: EventName, options: OnOptions = {}): AsyncIterableIterator<unknown[]> {
  return iterateEvents<unknown[]>(source, name, options, receive => (...args: unknown[]) => receive(args));
}
