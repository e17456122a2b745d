// The members of `process` that tell the time, or put a call off.
import { now } from "node:internal/bindings/common";
import { checkType, outOfRange, wrongType } from "node:internal/errors";
import { nextTick as queue } from "node:internal/ticks";

export function hrtime(since: number[] = [0, 0]): [seconds: number, nanoseconds: number] {
  if (!Array.isArray(since)) throw wrongType("time", "an instance of Array", since);
  if (since.length !== 2) throw outOfRange("time", "2", since.length);
  const elapsed = Math.round(now() * 1e6) - since[0] * 1e9 - since[1];
  return [Math.floor(elapsed / 1e9), ((elapsed % 1e9) + 1e9) % 1e9];
}

export function nextTick(callback: (...args: unknown[]) => unknown, ...args: unknown[]): void {
  checkType("callback", "function", callback);
  queue(args.length === 0 ? callback : () => callback(...args));
}

export function uptime(): number {
  return now() / 1000;
}
