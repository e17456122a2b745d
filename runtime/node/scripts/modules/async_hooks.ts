// `node:async_hooks`: values that follow asynchronous code. Nothing can watch the resources themselves.
import { events } from "node:internal/bindings/events";
import { checkType, coded } from "node:internal/errors";
import { checkObject } from "node:internal/option_checks";
import { scheduling } from "node:internal/ticks";

type Callback = (this: unknown, ...args: never[]) => unknown;

/** It never changes, so keeping one is all that a snapshot takes. */
type Context = readonly (readonly [owner: object, value: unknown])[] | undefined;

const current = (): Context => events.context() as Context;
const entryOf = (owner: object): readonly unknown[] | undefined => current()?.find(entry => entry[0] === owner);

function without(owner: object, context = current()): NonNullable<Context> {
  return context?.filter(entry => entry[0] !== owner) ?? [];
}

function runIn(context: Context, callback: Callback, receiver: unknown, args: unknown[]): unknown {
  const before = events.enter(context);
  try {
    return callback.apply(receiver, args as never[]);
  } finally {
    events.enter(before);
  }
}

function keepContext<Bound extends Callback>(callback: Bound): Bound {
  const context = current();
  return function (this: unknown, ...args: unknown[]) {
    return runIn(context, callback, this, args);
  } as Callback as Bound;
}

scheduling.bind = keepContext;

class AsyncLocalStorage {
  readonly name: string;
  readonly #defaultValue: unknown;
  /** Its key in contexts. `disable` replaces it, which forgets the value in all of them. */
  #key = {};

  constructor(options: { name?: unknown; defaultValue?: unknown } = {}) {
    checkObject("options", options);
    this.name = options.name === undefined ? "" : `${options.name}`;
    this.#defaultValue = options.defaultValue;
  }

  static bind(callback: Callback): Callback {
    return AsyncResource.bind(callback);
  }

  static snapshot(): Callback {
    return keepContext((callback: Callback, ...args: never[]) => callback(...args));
  }

  getStore(): unknown {
    const entry = entryOf(this.#key);
    return entry ? entry[1] : this.#defaultValue;
  }

  run(store: unknown, callback: Callback, ...args: unknown[]): unknown {
    return runIn([...without(this.#key), [this.#key, store]], callback, undefined, args);
  }

  exit(callback: Callback, ...args: unknown[]): unknown {
    return this.run(undefined, callback, ...args);
  }

  enterWith(store: unknown): void {
    events.enter([...without(this.#key), [this.#key, store]]);
  }

  disable(): void {
    this.#key = {};
  }
}

const MAIN_ID = 1;
let lastId = MAIN_ID;
let running: AsyncResource | undefined;

const executionAsyncId = (): number => running?.asyncId() ?? MAIN_ID;
const triggerAsyncId = (): number => running?.triggerAsyncId() ?? 0;

function swapRunning(resource: AsyncResource | undefined): AsyncResource | undefined {
  const before = running;
  running = resource;
  return before;
}

class AsyncResource {
  readonly #context = current();
  readonly #id = ++lastId;
  readonly #trigger: number;

  constructor(type: string, options: number | { triggerAsyncId?: number } = {}) {
    checkType("type", "string", type);
    this.#trigger = typeof options === "number" ? options : (options.triggerAsyncId ?? executionAsyncId());
    if (!Number.isSafeInteger(this.#trigger) || this.#trigger < -1) {
      throw coded(RangeError, "ERR_INVALID_ASYNC_ID", `Invalid triggerAsyncId value: ${this.#trigger}`);
    }
  }

  static bind(callback: Callback, type?: string, receiver?: unknown): Callback {
    return new AsyncResource(type || callback?.name || "bound-anonymous-fn").bind(callback, receiver);
  }

  bind(callback: Callback, receiver?: unknown): Callback {
    checkType("fn", "function", callback);
    const run = (own: unknown, args: unknown[]): unknown => this.runInAsyncScope(callback, receiver ?? own, ...args);
    function bound(this: unknown, ...args: unknown[]): unknown {
      return run(this, args);
    }
    return Object.defineProperty(bound, "length", { value: callback.length });
  }

  runInAsyncScope(callback: Callback, receiver?: unknown, ...args: unknown[]): unknown {
    const before = swapRunning(this);
    try {
      return runIn(this.#context, callback, receiver, args);
    } finally {
      running = before;
    }
  }

  asyncId(): number { return this.#id; }
  triggerAsyncId(): number { return this.#trigger; }
  /** There are no hooks to tell. */
  emitDestroy(): this { return this; }
}

export = { AsyncLocalStorage, AsyncResource, executionAsyncId, triggerAsyncId };
