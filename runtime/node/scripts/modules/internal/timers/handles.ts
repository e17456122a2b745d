// `Timeout` and `Immediate`, which stand for tasks of the event loop.
import { now } from "node:internal/bindings/common";
import { checkType, warn } from "node:internal/errors";
import { addImmediate, type Task } from "node:internal/loop";
import { addTimer } from "node:internal/loop/timer_queue";
import { scheduling } from "node:internal/ticks";

export type Handler = (...args: never[]) => unknown;

// A callback may have an `apply` of its own.
const { apply } = Function.prototype;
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
  if (!warned.has(name)) warn(Object.assign(new Error(`${delay} ${fault}.\nTimeout duration was set to 1.`), { name }));
  if (!(delay > 0)) warned.add(name);
  return 1;
}

export class Timeout {
  // Packages read and set these.
  _idleTimeout: number;
  _onTimeout: Handler | null;
  _repeat: number | null;
  _destroyed = false;
  readonly #run: () => void;
  #task: Task;
  #number?: number;

  constructor(callback: Handler, delay: unknown, args: unknown[], repeats: boolean) {
    this._onTimeout = checkType("callback", "function", callback);
    this._idleTimeout = checkDelay(delay);
    this._repeat = repeats ? this._idleTimeout : null;
    this.#run = scheduling.bind(() => this.#fire(args));
    this.#task = addTimer(now() + this._idleTimeout, this.#run, true);
  }

  #fire(args: unknown[]): void {
    const task = this.#task;
    const start = now();
    try {
      if (this._onTimeout) apply.call(this._onTimeout, this, args);
    } finally {
      // The callback may have cleared or refreshed it.
      if (task === this.#task && !task.cancelled) this.#repeatOrRetire(start);
    }
  }

  #repeatOrRetire(start: number): void {
    if (!this._repeat || !this._onTimeout || this._idleTimeout < 0) return this.#retire();
    this.#restart(start + (this._idleTimeout = this._repeat));
  }

  #restart(due: number): void {
    this.#task.cancelled = true;
    this.#task = addTimer(due, this.#run, this.#task.referenced);
  }

  #retire(): void {
    this._destroyed = true;
    if (this.#number) delete numbered[this.#number];
  }

  refresh(): this {
    if (this.#task.cancelled) return this;
    this.#restart(now() + this._idleTimeout);
    this._destroyed = false;
    if (this.#number) numbered[this.#number] = this;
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
    this.#task = addImmediate(() => {
      this[Symbol.dispose]();
      apply.call(callback, this, args);
    });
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
