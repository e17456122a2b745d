// Each operation of `fs` is written once, and its synchronous, callback and promise forms are made from that.
//
// An operation checks its arguments and returns its work. Work of several steps is a generator, which yields each call
// on the file system and each other thing that it waits for. The asynchronous forms make the calls on another thread.
import { now } from "node:internal/bindings/common";
import { events, type Native } from "node:internal/bindings/events";
import { wrongType } from "node:internal/errors";
import { inBackground, later } from "node:internal/loop";
import { addTimer } from "node:internal/loop/timer_queue";
import { scheduling } from "node:internal/ticks";

class Call<Result> {
  readonly native: (...args: never[]) => Result;
  readonly args: unknown[];

  constructor(native: (...args: never[]) => Result, args: unknown[]) {
    this.native = native;
    this.args = args;
  }

  make(): Result {
    return this.native(...(this.args as never[]));
  }
}

/** It must not call `resume` before it returns. */
type Wait = (resume: () => void) => void;
export type Steps<Result> = Generator<Wait | Call<unknown>, Result, unknown>;
/** Steps yield only calls if `isSync`. */
export type Work<Result> = Call<Result> | ((isSync: boolean) => Steps<Result>);
export type Operation<Result = unknown> = (...args: unknown[]) => Work<Result>;
export type Callback = (error: unknown, ...results: unknown[]) => void;

/** Work that is one call. */
export function just<Args extends unknown[], Result>(native: (...args: Args) => Result, ...args: Args): Work<Result> {
  return new Call(native as Native as () => Result, args);
}

/** A call as a step. */
export function* call<Args extends unknown[], Result>(native: (...args: Args) => Result, ...args: Args): Steps<Result> {
  return (yield new Call(native as Native, args)) as Result;
}

/** Work that makes no call. */
export function atOnce<Result>(action: () => Result): Work<Result> {
  // oxlint-disable-next-line require-yield -- it has nothing to wait for
  return function* () {
    return action();
  };
}

export function perform<Result>(work: Work<Result>): Result {
  if (work instanceof Call) return work.make();
  const steps = work(true);
  let step = steps.next();
  while (!step.done) {
    let result;
    try {
      result = (step.value as Call<unknown>).make();
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(result);
  }
  return step.value;
}

/** The work starts at once, and its outcome is reported in a later turn. */
export function schedule<Result>(
  work: Work<Result>,
  succeed: (result: Result) => void,
  fail: (error: unknown) => void,
): void {
  const report = (hasFailed: boolean, outcome: unknown): void => (hasFailed ? fail(outcome) : succeed(outcome as Result));
  if (work instanceof Call) return inBackground(work.native, work.args, report);
  const steps = work(false);
  let hasWaited = false;
  function finish(hasFailed: boolean, outcome: unknown): void {
    if (hasWaited) report(hasFailed, outcome);
    else later(() => report(hasFailed, outcome));
  }
  function advance(hasFailed: boolean, outcome: unknown): void {
    let step;
    try {
      step = hasFailed ? steps.throw(outcome) : steps.next(outcome);
    } catch (error) {
      return finish(true, error);
    }
    if (step.done) return finish(false, step.value);
    hasWaited = true;
    if (step.value instanceof Call) inBackground(step.value.native, step.value.args, advance);
    else step.value(() => advance(false, undefined));
  }
  advance(false, undefined);
}

export function promiseOf<Result>(work: Work<Result>): Promise<Result> {
  return new Promise((resolve, reject) => schedule(work, resolve, reject));
}

/** Removes the callback from the end of `args`. */
export function takeCallback(args: unknown[], name = "cb"): Callback {
  const index = args.findLastIndex(argument => typeof argument === "function");
  if (index < 0) throw wrongType(name, "of type function", args.length > 1 ? args.at(-1) : undefined);
  return args.splice(index)[0] as Callback;
}

export function syncForm<Result>(operation: Operation<Result>): (...args: unknown[]) => Result {
  return (...args) => perform(operation(...args));
}

export function callbackForm(operation: Operation, name?: string): (...args: unknown[]) => void {
  return function (...args) {
    // Where the callback is missing, Node reports a wrong descriptor or length first.
    const hasNumber = typeof args[0] === "number" || (operation.name === "truncate" && args.length > 1);
    if (hasNumber && !args.some(argument => typeof argument === "function")) operation(...args);
    const callback = takeCallback(args, name);
    schedule(operation(...args), result => (result === undefined ? callback(null) : callback(null, result)), callback);
  };
}

export function promiseForm<Result>(operation: Operation<Result>): (...args: unknown[]) => Promise<Result> {
  return (...args) => new Promise((resolve, reject) => schedule(operation(...args), resolve, reject));
}

export function* pause(milliseconds: number, isSync: boolean): Steps<void> {
  if (isSync) events.wait(milliseconds, []);
  else yield resume => addTimer(now() + milliseconds, scheduling.bind(resume), true);
}
