// `EventTarget`, `Event` and `CustomEvent`.
import { inspect, now } from "node:internal/bindings/common";
import { coded, missingArguments, wrongType } from "node:internal/errors";
import { type Abortable, onAbort, signalOf, UNSTOPPABLE } from "node:internal/events/abort";
import { limits, LISTENERS_OF, MAX_LISTENERS, warnOfLeak } from "node:internal/events/limits";
import { checkObject, isThenable } from "node:internal/option_checks";
import { nextTick } from "node:internal/ticks";

export type EventListener = ((event: Event) => unknown) | { handleEvent?(event: Event): unknown };

interface EventOptions {
  bubbles?: boolean;
  cancelable?: boolean;
  composed?: boolean;
  detail?: unknown;
}

interface ListenerOptions extends Abortable {
  capture?: boolean;
  once?: boolean;
  passive?: boolean;
  [UNSTOPPABLE]?: boolean;
}

interface Entry {
  type: string;
  listener: EventListener;
  options: ListenerOptions;
  isRemoved: boolean;
  stopHeeding(): void;
}

// What dispatching an event changes in it.
interface Progress {
  target: EventTarget | null;
  isDispatching: boolean;
  isStopped: boolean;
  isPassive: boolean;
  isTrusted: boolean;
}

export let progressOf: (event: Event) => Progress;

function requireArguments(given: unknown[], ...names: string[]): void {
  if (given.length < names.length) throw missingArguments(...names);
}

export class Event {
  static readonly NONE = 0;
  static readonly CAPTURING_PHASE = 1;
  static readonly AT_TARGET = 2;
  static readonly BUBBLING_PHASE = 3;

  #type: string;
  #bubbles: boolean;
  #cancelable: boolean;
  readonly #composed: boolean;
  readonly #timeStamp: number = now();
  #isPrevented = false;
  #cancelBubble = false;
  readonly #progress: Progress = {
    target: null,
    isDispatching: false,
    isStopped: false,
    isPassive: false,
    isTrusted: false,
  };

  static {
    progressOf = event => event.#progress;
  }

  constructor(...args: [type: string, options?: EventOptions]) {
    requireArguments(args, "type");
    const [type, options] = args;
    if (options != null) checkObject("options", options);
    this.#type = `${type}`;
    this.#bubbles = Boolean(options?.bubbles);
    this.#cancelable = Boolean(options?.cancelable);
    this.#composed = Boolean(options?.composed);
  }

  get type(): string { return this.#type; }
  get bubbles(): boolean { return this.#bubbles; }
  get cancelable(): boolean { return this.#cancelable; }
  get composed(): boolean { return this.#composed; }
  get timeStamp(): number { return this.#timeStamp; }
  get defaultPrevented(): boolean { return this.#isPrevented; }
  get returnValue(): boolean { return !this.#isPrevented; }
  get isTrusted(): boolean { return this.#progress.isTrusted; }
  get target(): EventTarget | null { return this.#progress.target; }
  get srcElement(): EventTarget | null { return this.target; }
  get currentTarget(): EventTarget | null { return this.#progress.isDispatching ? this.target : null; }
  get eventPhase(): number { return this.#progress.isDispatching ? Event.AT_TARGET : Event.NONE; }
  get cancelBubble(): boolean { return this.#cancelBubble; }
  set cancelBubble(value: boolean) { this.#cancelBubble ||= Boolean(value); }

  composedPath(): EventTarget[] {
    return this.currentTarget ? [this.currentTarget] : [];
  }

  initEvent(type: string, bubbles = false, cancelable = false): void {
    if (this.#progress.isDispatching) return;
    this.#type = `${type}`;
    this.#bubbles = Boolean(bubbles);
    this.#cancelable = Boolean(cancelable);
  }

  preventDefault(): void {
    this.#isPrevented ||= this.#cancelable && !this.#progress.isPassive;
  }

  // Outside a document an event has nowhere to propagate to.
  stopPropagation(): void {
    this.#cancelBubble = true;
  }

  stopImmediatePropagation(): void {
    this.#cancelBubble = this.#progress.isStopped = true;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const { type, defaultPrevented, cancelable, timeStamp } = this;
    return `${this.constructor.name} ${inspect({ type, defaultPrevented, cancelable, timeStamp })}`;
  }
}

for (const name of Object.keys(Event)) Object.defineProperty(Event, name, { writable: false, configurable: false });

export class CustomEvent extends Event {
  readonly #detail: unknown;

  constructor(...args: [type: string, options?: EventOptions]) {
    super(...args);
    this.#detail = args[1]?.detail ?? null;
  }

  get detail(): unknown {
    return this.#detail;
  }
}

function throwLater(error: unknown): void {
  nextTick(() => {
    throw error;
  });
}

function readOptions(given: ListenerOptions | boolean | undefined): ListenerOptions {
  if (typeof given === "boolean" || given == null) return { capture: given === true };
  if (typeof given !== "object" && typeof given !== "function") throw wrongType("options", "of type object", given);
  const { capture, once, passive } = given;
  return { capture: Boolean(capture), once, passive, signal: signalOf(given), [UNSTOPPABLE]: given[UNSTOPPABLE] };
}

type Registration = [type: string, listener: EventListener | null, options?: ListenerOptions | boolean];

export class EventTarget {
  // The list is replaced, never changed, so that a dispatch in progress sees no new listener.
  #entries: Entry[] = [];
  #maxListeners = limits.maxListeners;
  #hasWarned = false;

  get [MAX_LISTENERS](): number { return this.#maxListeners; }
  set [MAX_LISTENERS](count: number) { this.#maxListeners = count; }

  [LISTENERS_OF](type: string): EventListener[] {
    return this.#entries.filter(entry => entry.type === type).map(entry => entry.listener);
  }

  #find(type: string, listener: unknown, capture: unknown): Entry | undefined {
    return this.#entries.find(old => old.type === type && old.listener === listener && old.options.capture === capture);
  }

  #remove(entry: Entry): void {
    entry.isRemoved = true;
    entry.stopHeeding();
    this.#entries = this.#entries.filter(other => other !== entry);
  }

  addEventListener(...args: Registration): void {
    requireArguments(args, "type", "listener");
    const type = `${args[0]}`;
    const listener = args[1];
    const options = readOptions(args[2]);
    if (listener == null) return;
    if (Object(listener) !== listener) throw wrongType("listener", "an instance of EventListener", listener);
    if (options.signal?.aborted || this.#find(type, listener, options.capture)) return;
    const stopHeeding = onAbort(options.signal, () => this.#remove(entry));
    const entry: Entry = { type, listener, options, isRemoved: false, stopHeeding };
    this.#entries = [...this.#entries, entry];

    if (this.#hasWarned || this.#maxListeners === 0) return;
    const count = this[LISTENERS_OF](type).length;
    this.#hasWarned = count > this.#maxListeners;
    if (this.#hasWarned) warnOfLeak("EventTarget", this, type, count, this.#maxListeners);
  }

  removeEventListener(...args: Registration): void {
    requireArguments(args, "type", "listener");
    const [type, listener, options] = args;
    const entry = this.#find(`${type}`, listener, Boolean(typeof options === "object" ? options?.capture : options));
    if (entry) this.#remove(entry);
  }

  dispatchEvent(event: Event): boolean {
    if (!(event instanceof Event)) throw wrongType("event", "an instance of Event", event);
    const progress = progressOf(event);
    const { type } = event;
    if (progress.isDispatching) {
      throw coded(Error, "ERR_EVENT_RECURSION", `The event "${type}" is already being dispatched`);
    }
    progress.target = this;
    progress.isDispatching = true;
    for (const entry of this.#entries) {
      const { listener, options } = entry;
      if (entry.type !== type || entry.isRemoved || (progress.isStopped && !options[UNSTOPPABLE])) continue;
      if (options.once) this.#remove(entry);
      progress.isPassive = Boolean(options.passive);
      try {
        const result = typeof listener === "function" ? listener.call(this, event) : listener.handleEvent?.(event);
        if (isThenable(result)) result.then(undefined, throwLater);
      } catch (error) {
        throwLater(error);
      }
    }
    progress.isDispatching = progress.isPassive = progress.isStopped = false;
    return !event.defaultPrevented;
  }
}
