// `Timeout` and `Immediate`, which stand for tasks of the event loop.
import { checkType } from "node:internal/errors";
import { limits } from "node:internal/events/limits";
import { addImmediate, addTimer, now } from "node:internal/loop";

export type Handler = (...args: never[]) => unknown;

interface Task {
  run(): void;
  due?: number;
  cancelled: boolean;
  referenced: boolean;
}

const LONGEST_DELAY = 2 ** 31 - 1;
// Only timers that were converted to a number can be cleared by one.
const numbered: Record<number | string, Timeout | undefined> = Object.create(null);
let lastNumber = 0;

// A delay that is too short is warned of only once.
const warned = new Set<string>();

function checkDelay(given: unknown): number {
  const delay = given === undefined ? 1 : Number(given);
  if (delay >= 0 && delay <= LONGEST_DELAY) return Math.trunc(delay) || 1;
  const [name, fault] = delay > 0
    ? ["TimeoutOverflowWarning", "does not fit into a 32-bit signed integer"]
    : delay < 0 ? ["TimeoutNegativeWarning", "is a negative number"] : ["TimeoutNaNWarning", "is not a number"];
  if (!warned.has(name)) limits.warn(Object.assign(new Error(`${delay} ${fault}.\nTimeout duration was set to 1.`), { name }));
  if (!(delay > 0)) warned.add(name);
  return 1;
}

export class Timeout {
  // Packages read these two.
  readonly _idleTimeout: number;
  _destroyed = false;
  #task: Task;
  #number?: number;

  constructor(callback: Handler, delay: unknown, args: unknown[], repeats: boolean) {
    checkType("callback", "function", callback);
    this._idleTimeout = checkDelay(delay);
    const run = (): void => {
      if (repeats) this.refresh();
      else this.#retire();
      Reflect.apply(callback, this, args);
    };
    this.#task = { run, cancelled: false, referenced: true };
    this.refresh();
  }

  #retire(): void {
    this._destroyed = true;
    if (this.#number) delete numbered[this.#number];
  }

  refresh(): this {
    const { run, cancelled, referenced } = this.#task;
    if (cancelled) return this;
    this.#task.cancelled = true;
    this.#task = { run, due: now() + this._idleTimeout, cancelled, referenced };
    this._destroyed = false;
    if (this.#number) numbered[this.#number] = this;
    addTimer(this.#task);
    return this;
  }

  ref(): this {
    this.#task.referenced = true;
    return this;
  }

  unref(): this {
    this.#task.referenced = false;
    return this;
  }

  hasRef(): boolean {
    return this.#task.referenced;
  }

  close(): this {
    this.#task.cancelled = true;
    this.#retire();
    return this;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.toPrimitive](): number {
    this.#number ??= ++lastNumber;
    if (!this._destroyed) numbered[this.#number] = this;
    return this.#number;
  }
}

export class Immediate {
  readonly #task: Task;

  get _destroyed(): boolean {
    return this.#task.cancelled;
  }

  constructor(callback: Handler, args: unknown[]) {
    checkType("callback", "function", callback);
    const run = (): void => {
      this[Symbol.dispose]();
      Reflect.apply(callback, this, args);
    };
    this.#task = { run, cancelled: false, referenced: true };
    addImmediate(this.#task);
  }

  ref(): this {
    this.#task.referenced = true;
    return this;
  }

  unref(): this {
    this.#task.referenced = false;
    return this;
  }

  hasRef(): boolean {
    return this.#task.referenced && !this.#task.cancelled;
  }

  [Symbol.dispose](): void {
    this.#task.cancelled = true;
  }
}

export function clearTimeout(timer: unknown): void {
  if (timer instanceof Timeout) timer.close();
  else if (typeof timer === "number" || typeof timer === "string") numbered[timer]?.close();
}

export function clearImmediate(immediate: unknown): void {
  if (immediate instanceof Immediate) immediate[Symbol.dispose]();
}
