// `node:events`.
import { checkType, wrongType } from "node:internal/errors";
import { checkSignal, onAbort, type Signal } from "node:internal/events/abort";
import {
  captureRejectionSymbol, CAPTURES, errorMonitor, EventEmitter as Emitter, type EventName, type Listener,
} from "node:internal/events/emitter";
import { limits, LISTENERS_OF, MAX_LISTENERS } from "node:internal/events/limits";
import { on, once } from "node:internal/events/waiting";
import { checkNonNegative } from "node:internal/option_checks";

interface Target {
  [MAX_LISTENERS]: number;
  [LISTENERS_OF](name: EventName): Listener[];
}

function isTarget(source: Emitter | Target, method: keyof Emitter, name = "emitter"): source is Target {
  if (typeof (source as Emitter)?.[method] === "function") return false;
  if ((source as Target)?.[LISTENERS_OF]) return true;
  throw wrongType(name, "an instance of EventEmitter or EventTarget", source);
}

function getEventListeners(source: Emitter | Target, name: EventName): Listener[] {
  return isTarget(source, "listeners") ? source[LISTENERS_OF](name) : source.listeners(name);
}

function listenerCount(source: Emitter | Target, name: EventName): number {
  return isTarget(source, "listenerCount") ? source[LISTENERS_OF](name).length : source.listenerCount(name);
}

function getMaxListeners(source: Emitter | Target): number {
  return isTarget(source, "getMaxListeners") ? source[MAX_LISTENERS] : source.getMaxListeners();
}

function setMaxListeners(count = limits.maxListeners, ...sources: (Emitter | Target)[]): void {
  checkNonNegative("setMaxListeners", count);
  if (sources.length === 0) limits.maxListeners = count;
  for (const source of sources) {
    if (isTarget(source, "setMaxListeners", "eventTargets")) source[MAX_LISTENERS] = count;
    else source.setMaxListeners(count);
  }
}

function addAbortListener(signal: Signal, listener: () => void): Disposable {
  checkSignal("signal", signal);
  checkType("listener", "function", listener);
  if (signal.aborted) void Promise.resolve().then(() => listener());
  return { [Symbol.dispose]: onAbort(signal, listener) };
}

Object.defineProperties(Emitter, {
  defaultMaxListeners: {
    enumerable: true,
    get: () => limits.maxListeners,
    set(count: number) {
      limits.maxListeners = checkNonNegative("defaultMaxListeners", count);
    },
  },
  captureRejections: {
    enumerable: true,
    get: () => Emitter.prototype[CAPTURES],
    set(captures: boolean) {
      Emitter.prototype[CAPTURES] = checkType("EventEmitter.captureRejections", "boolean", captures);
    },
  },
});

type EventEmitter = Emitter;
const EventEmitter = Object.assign(Emitter, {
  EventEmitter: Emitter,
  addAbortListener,
  captureRejectionSymbol,
  errorMonitor,
  getEventListeners,
  getMaxListeners,
  listenerCount,
  on,
  once,
  setMaxListeners,
});

export = EventEmitter;
