// `EventEmitter`. Its methods also work on an object that the constructor never saw, as packages mix them in.
import { inspect } from "node:internal/bindings/common";
import { callable } from "node:internal/callable";
import { checkType, coded } from "node:internal/errors";
import { limits, warnOfLeak } from "node:internal/events/limits";
import { checkNonNegative } from "node:internal/option_checks";
import { nextTick } from "node:internal/ticks";

export type EventName = string | symbol;
export type Listener = (...args: never[]) => unknown;
// The wrapper that `once` makes has the `listener` that it wraps.
type Stored = Listener & { listener?: Listener };
// A list is replaced, never changed, so that an `emit` in progress sees none of the changes.
type List = readonly Stored[] & { warned?: boolean };

export const errorMonitor = Symbol("events.errorMonitor");
export const captureRejectionSymbol: unique symbol = Symbol.for("nodejs.rejection");
export const CAPTURES = Symbol("captureRejections");

export interface EmitterOptions {
  captureRejections?: boolean;
}

function listOf(emitter: Emitter, name: EventName): List {
  const stored = emitter._events?.[name];
  return typeof stored === "function" ? [stored] : (stored ?? []);
}

// Packages read `_events`, where a lone listener stands without a list.
function store(emitter: Emitter, name: EventName, list: List): void {
  const events = emitter._events ?? resetEvents(emitter);
  emitter._eventsCount += Number(list.length > 0) - Number(events[name] !== undefined);
  if (list.length === 0) delete events[name];
  else events[name] = list.length === 1 ? list[0] : list;
}

function resetEvents(emitter: Emitter): NonNullable<Emitter["_events"]> {
  emitter._eventsCount = 0;
  return (emitter._events = Object.create(null));
}

function add(emitter: Emitter, name: EventName, listener: Stored, isFirst: boolean): void {
  checkType("listener", "function", listener);
  if (emitter._events?.newListener) emitter.emit("newListener", name, listener.listener ?? listener);
  const others = listOf(emitter, name);
  const list: List = isFirst ? [listener, ...others] : [...others, listener];
  const limit = emitter._maxListeners ?? limits.maxListeners;
  store(emitter, name, list);
  if (others.warned) {
    list.warned = true;
  } else if (limit > 0 && list.length > limit) {
    list.warned = true;
    warnOfLeak("EventEmitter", emitter, name, list.length, limit);
  }
}

function onlyOnce(emitter: Emitter, name: EventName, listener: Listener): Stored {
  let hasFired = false;
  function wrapper(...args: never[]): unknown {
    if (hasFired) return undefined;
    hasFired = true;
    emitter.removeListener(name, wrapper);
    return listener.apply(emitter, args);
  }
  wrapper.listener = checkType("listener", "function", listener);
  return wrapper;
}

function reportRejection(emitter: Emitter, error: unknown, name: EventName, args: unknown[]): void {
  const handle = emitter[captureRejectionSymbol];
  if (typeof handle === "function") return handle.call(emitter, error, name, ...args);
  // A listener of `error` that rejects in its turn must not start a loop.
  const captures = emitter[CAPTURES];
  emitter[CAPTURES] = false;
  try {
    emitter.emit("error", error);
  } finally {
    emitter[CAPTURES] = captures;
  }
}

function capture(emitter: Emitter, result: unknown, name: EventName, args: unknown[]): void {
  try {
    const { then } = result as Partial<PromiseLike<unknown>>;
    if (typeof then !== "function") return;
    then.call(result, undefined, error => nextTick(() => reportRejection(emitter, error, name, args)));
  } catch (error) {
    emitter.emit("error", error);
  }
}

function invoke(emitter: Emitter, listener: Listener, name: EventName, args: unknown[]): void {
  const result = listener.apply(emitter, args as never[]);
  if (result != null && emitter[CAPTURES]) capture(emitter, result, name, args);
}

function unhandled(error: unknown): Error {
  if (error instanceof Error) return error;
  let shown;
  try {
    shown = inspect(error);
  } catch {
    shown = String(error);
  }
  return Object.assign(coded(Error, "ERR_UNHANDLED_ERROR", `Unhandled error. (${shown})`), { context: error });
}

class Emitter {
  declare _events?: Record<EventName, Stored | List | undefined>;
  declare _eventsCount: number;
  declare _maxListeners?: number;
  declare [CAPTURES]: boolean;
  [captureRejectionSymbol]?(error: unknown, name: EventName, ...args: unknown[]): void;
  declare addListener: (name: EventName, listener: Listener) => this;
  declare off: (name: EventName, listener: Listener) => this;

  on(name: EventName, listener: Listener): this {
    add(this, name, listener, false);
    return this;
  }

  prependListener(name: EventName, listener: Listener): this {
    add(this, name, listener, true);
    return this;
  }

  once(name: EventName, listener: Listener): this {
    this.on(name, onlyOnce(this, name, listener));
    return this;
  }

  prependOnceListener(name: EventName, listener: Listener): this {
    this.prependListener(name, onlyOnce(this, name, listener));
    return this;
  }

  removeListener(name: EventName, listener: Listener): this {
    checkType("listener", "function", listener);
    const list = listOf(this, name);
    const index = list.findLastIndex(other => other === listener || other.listener === listener);
    if (index < 0) return this;
    const rest: List = list.toSpliced(index, 1);
    if (list.warned) rest.warned = true;
    store(this, name, rest);
    if (this._events?.removeListener) this.emit("removeListener", name, list[index].listener ?? listener);
    return this;
  }

  removeAllListeners(...only: [name?: EventName]): this {
    const isWatched = this._events?.removeListener !== undefined;
    // The listeners of `removeListener` go last, so that they hear of the others.
    const names = only.length > 0
      ? [only[0] as EventName]
      : [...namesOf(this).filter(name => name !== "removeListener"), "removeListener"];
    for (const name of names) {
      if (!isWatched) store(this, name, []);
      else for (const listener of listOf(this, name).toReversed()) this.removeListener(name, listener);
    }
    return this;
  }

  emit(name: EventName, ...args: unknown[]): boolean {
    if (name === "error" && this._events?.[errorMonitor]) this.emit(errorMonitor, ...args);
    const stored = this._events?.[name];
    if (!stored) {
      if (name === "error") throw unhandled(args[0]);
      return false;
    }
    if (typeof stored === "function") invoke(this, stored, name, args);
    else for (const listener of stored) invoke(this, listener, name, args);
    return true;
  }

  listeners(name: EventName): Listener[] {
    return listOf(this, name).map(stored => stored.listener ?? stored);
  }

  rawListeners(name: EventName): Listener[] {
    return listOf(this, name).slice();
  }

  listenerCount(name: EventName, listener?: Listener): number {
    const list = listOf(this, name);
    return (listener ? list.filter(other => other === listener || other.listener === listener) : list).length;
  }

  eventNames(): EventName[] {
    return namesOf(this);
  }

  setMaxListeners(count: number): this {
    this._maxListeners = checkNonNegative("setMaxListeners", count);
    return this;
  }

  getMaxListeners(): number {
    return this._maxListeners ?? limits.maxListeners;
  }
}

function namesOf(emitter: Emitter): EventName[] {
  const events = emitter._events ?? {};
  return [...Object.keys(events), ...Object.getOwnPropertySymbols(events)];
}

Object.assign(Emitter.prototype, {
  _events: undefined,
  _eventsCount: 0,
  _maxListeners: undefined,
  addListener: Emitter.prototype.on,
  off: Emitter.prototype.removeListener,
});
Object.defineProperty(Emitter.prototype, CAPTURES, { value: false, writable: true });

export type EventEmitter = Emitter;
export const EventEmitter = callable(Emitter, function EventEmitter(this: Emitter, options?: EmitterOptions) {
  if (!this._events || !Object.hasOwn(this, "_events")) resetEvents(this);
  this._maxListeners ||= undefined;
  const captures = options?.captureRejections;
  this[CAPTURES] = captures ? checkType("options.captureRejections", "boolean", captures) : Emitter.prototype[CAPTURES];
});
