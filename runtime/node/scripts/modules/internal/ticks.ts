// The queue of `process.nextTick`, which the runtime empties around promise jobs.
import { hooks } from "node:internal/bindings/common";

type Callback = (...args: never[]) => unknown;

/** `node:async_hooks` replaces `bind`, so that a callback runs in the context that scheduled it. */
export const scheduling = { bind: <Bound extends Callback>(callback: Bound): Bound => callback };

const ticks: (() => unknown)[] = [];

export function nextTick(callback: () => unknown): void {
  ticks.push(scheduling.bind(callback));
}

hooks.ticks = () => {
  const hasAny = ticks.length > 0;
  while (ticks.length > 0) ticks.shift()?.();
  return hasAny;
};

// For when a call from the host has failed: what that call scheduled must not run in the next one.
hooks.discard = () => {
  ticks.length = 0;
};
