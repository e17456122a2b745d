// Each operation of `fs` is written once, and its synchronous, callback and promise forms are made from that.
//
// An operation checks its arguments and returns its work. The asynchronous forms do the work in a later turn of the
// loop. Work that may have to wait for something other than a disk is a generator, and yields what it waits for.
import { addTimer, later, now } from "node:internal/loop";
import { system } from "node:internal/fs/binding";
import { wrongType } from "node:internal/fs/checks";

export type Wait = (resume: () => void) => void;
export type Steps<Result> = Generator<Wait, Result, void>;
/** It does not yield if `isSync`. */
export type Work<Result> = (isSync: boolean) => Result | Steps<Result>;
export type Operation<Result = unknown> = (...args: unknown[]) => Work<Result>;
export type Callback = (error: unknown, ...results: unknown[]) => void;

const hasSteps = <Result>(outcome: Result | Steps<Result>): outcome is Steps<Result> => outcome instanceof Iterator;

export function perform<Result>(work: Work<Result>): Result {
  const outcome = work(true);
  return hasSteps(outcome) ? (outcome.next().value as Result) : outcome;
}

function* stepsOf<Result>(work: Work<Result>): Steps<Result> {
  const outcome = work(false);
  return hasSteps(outcome) ? yield* outcome : outcome;
}

export function schedule<Result>(
  work: Work<Result>,
  succeed: (result: Result) => void,
  fail: (error: unknown) => void,
): void {
  const steps = stepsOf(work);
  function advance(): void {
    let step;
    try {
      step = steps.next();
    } catch (error) {
      return fail(error);
    }
    return step.done ? succeed(step.value) : step.value(advance);
  }
  later(advance);
}

export function promiseOf<Result>(work: Work<Result>): Promise<Result> {
  return new Promise((resolve, reject) => schedule(work, resolve, reject));
}

/** Removes the callback from the end of `args`. */
export function takeCallback(args: unknown[]): Callback {
  const index = args.findLastIndex(argument => typeof argument === "function");
  if (index < 0) throw wrongType("cb", "of type function", args.length > 1 ? args.at(-1) : undefined);
  return args.splice(index)[0] as Callback;
}

export function syncForm<Result>(operation: Operation<Result>): (...args: unknown[]) => Result {
  return (...args) => perform(operation(...args));
}

export function callbackForm(operation: Operation): (...args: unknown[]) => void {
  return function (...args) {
    // With a descriptor, Node reports the other arguments before a missing callback.
    if (typeof args[0] === "number" && !args.some(argument => typeof argument === "function")) operation(...args);
    const callback = takeCallback(args);
    schedule(operation(...args), result => (result === undefined ? callback(null) : callback(null, result)), callback);
  };
}

export function promiseForm<Result>(operation: Operation<Result>): (...args: unknown[]) => Promise<Result> {
  return (...args) => new Promise((resolve, reject) => schedule(operation(...args), resolve, reject));
}

export function* pause(milliseconds: number, isSync: boolean): Steps<void> {
  if (isSync) system.wait(milliseconds, []);
  else yield run => addTimer({ due: now() + milliseconds, run, referenced: true, cancelled: false });
}
