// `node:timers/promises`.
import { abortError, checkType, illegalConstructor } from "node:internal/errors";
import { type Abortable, onAbort, type Signal, signalOf } from "node:internal/events/abort";
import { checkObject } from "node:internal/option_checks";
import { Immediate, Timeout } from "node:internal/timers/handles";

interface TimerOptions extends Abortable {
  ref?: boolean;
}

// Throws if the signal has already aborted.
function check(delay: unknown, options: TimerOptions): Signal | undefined {
  if (delay !== undefined) checkType("delay", "number", delay);
  checkObject("options", options);
  const signal = signalOf(options);
  if (options.ref !== undefined) checkType("options.ref", "boolean", options.ref);
  if (signal?.aborted) throw abortError(signal);
  return signal;
}

function wait(
  delay: unknown,
  value: unknown,
  options: TimerOptions,
  schedule: (callback: () => void) => Timeout | Immediate,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const signal = check(delay, options);
    const handle = schedule(() => {
      stopHeeding();
      resolve(value);
    });
    const stopHeeding = onAbort(signal, () => {
      handle[Symbol.dispose]();
      reject(abortError(signal));
    });
    if (options.ref === false) handle.unref();
  });
}

export function setTimeout(delay?: number, value?: unknown, options: TimerOptions = {}): Promise<unknown> {
  return wait(delay, value, options, callback => new Timeout(callback, delay, [], false));
}

export function setImmediate(value?: unknown, options: TimerOptions = {}): Promise<unknown> {
  return wait(undefined, value, options, callback => new Immediate(callback, []));
}

// Periods that pass while the caller is busy are each given afterwards.
export async function* setInterval(delay?: number, value?: unknown, options: TimerOptions = {}): AsyncGenerator {
  const signal = check(delay, options);
  let periods = 0;
  let wake: (() => void) | undefined;
  const timer = new Timeout(() => (periods++, wake?.()), delay, [], true);
  const stopHeeding = onAbort(signal, () => (timer.close(), wake?.()));
  if (options.ref === false) timer.unref();
  try {
    while (!signal?.aborted) {
      if (periods === 0) await new Promise<void>(resolve => (wake = resolve));
      for (; periods > 0; periods--) yield value;
    }
    throw abortError(signal);
  } finally {
    timer.close();
    stopHeeding();
  }
}

class Scheduler {
  constructor() { throw illegalConstructor(); }
  wait(delay?: number, options?: TimerOptions): Promise<unknown> { return setTimeout(delay, undefined, options); }
  yield(): Promise<unknown> { return setImmediate(); }
}

export const scheduler: Scheduler = Object.create(Scheduler.prototype);
