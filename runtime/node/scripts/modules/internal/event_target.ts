// `AbortController` and `AbortSignal`, and with them the other globals of the web's events.
import { inspect } from "node:internal/bindings/common";
import { illegalConstructor, wrongType } from "node:internal/errors";
import { checkSignal, onAbort, type Signal } from "node:internal/events/abort";
import { DOMException } from "node:internal/events/dom_exception";
import { MAX_LISTENERS } from "node:internal/events/limits";
import { CustomEvent, Event, EventTarget, progressOf } from "node:internal/events/target";
import { checkInteger } from "node:internal/option_checks";
import { Timeout } from "node:internal/timers/handles";

export { CustomEvent, DOMException, Event, EventTarget };

const INSPECT = Symbol.for("nodejs.util.inspect.custom");
// Only this module can make a signal.
const PERMIT = Symbol("permit");

let abort: (signal: AbortSignal, reason: unknown) => AbortSignal;

export class AbortSignal extends EventTarget {
  #outcome?: { reason: unknown };
  #handler?: { callback: unknown };
  // The signals that `any` made from this one, and those that it made this one from.
  #dependents: AbortSignal[] = [];
  #sources: AbortSignal[] = [];

  static {
    abort = (signal, reason = new DOMException("This operation was aborted", "AbortError")) => {
      if (signal.#outcome) return signal;
      // All of them are aborted before any listener runs.
      const affected = [signal, ...signal.#dependents.filter(dependent => !dependent.#outcome)];
      for (const each of affected) each.#settle(reason);
      for (const each of affected) {
        const event = new Event("abort");
        progressOf(event).isTrusted = true;
        each.dispatchEvent(event);
      }
      return signal;
    };
  }

  constructor(permit?: symbol) {
    if (permit !== PERMIT) throw illegalConstructor();
    super();
    this[MAX_LISTENERS] = 0;
  }

  #settle(reason: unknown): void {
    this.#outcome = { reason };
    for (const source of this.#sources.splice(0)) {
      if (!source.#outcome) source.#dependents = source.#dependents.filter(other => other !== this);
    }
    this.#dependents = [];
  }

  static abort(reason?: unknown): AbortSignal {
    return abort(new AbortSignal(PERMIT), reason);
  }

  static timeout(delay: number): AbortSignal {
    checkInteger("delay", delay, 0, 2 ** 32 - 1);
    const signal = new AbortSignal(PERMIT);
    const expire = (): unknown =>
      abort(signal, new DOMException("The operation was aborted due to timeout", "TimeoutError"));
    new Timeout(expire, delay, [], false).unref();
    return signal;
  }

  static any(signals: Iterable<Signal>): AbortSignal {
    if (typeof signals !== "object" || !signals?.[Symbol.iterator]) throw wrongType("signals", "iterable", signals);
    const given = Array.from(signals, (each, index) => checkSignal(`signals[${index}]`, each));
    const signal = new AbortSignal(PERMIT);
    const aborted = given.find(each => each.aborted);
    if (aborted) return abort(signal, aborted.reason);
    for (const each of given) {
      // A signal may come from a package's own class.
      if (each instanceof AbortSignal) signal.#follow(each);
      else onAbort(each, () => abort(signal, each.reason));
    }
    return signal;
  }

  #follow(source: AbortSignal): void {
    if (this.#sources.includes(source)) return;
    this.#sources.push(source);
    source.#dependents.push(this);
    for (const earlier of source.#sources) this.#follow(earlier);
  }

  get aborted(): boolean {
    return this.#outcome !== undefined;
  }

  get reason(): unknown {
    return this.#outcome?.reason;
  }

  get onabort(): unknown {
    return this.#handler?.callback ?? null;
  }

  // The handler keeps the place among the listeners that it took when it was first set.
  set onabort(callback: unknown) {
    if (!this.#handler) {
      const handler: { callback: unknown } = (this.#handler = { callback });
      this.addEventListener("abort", event => {
        return typeof handler.callback === "function" && handler.callback.call(this, event);
      });
    }
    this.#handler.callback = callback;
  }

  throwIfAborted(): void {
    if (this.#outcome) throw this.#outcome.reason;
  }

  [INSPECT](): string {
    return `AbortSignal { aborted: ${inspect(this.aborted)} }`;
  }
}

export class AbortController {
  readonly #signal = new AbortSignal(PERMIT);

  get signal(): AbortSignal {
    return this.#signal;
  }

  abort(reason?: unknown): void {
    abort(this.#signal, reason);
  }

  [INSPECT](): string {
    return `AbortController { signal: ${inspect(this.#signal)} }`;
  }
}

for (const { name, prototype } of [AbortController, AbortSignal, CustomEvent, Event, EventTarget]) {
  Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
}
