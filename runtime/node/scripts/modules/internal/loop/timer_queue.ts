// The timers that are waiting, as a binary heap. Those that are due at the same time keep their order.
import type { Task } from "node:internal/loop";

export interface Timer extends Task {
  due: number;
  order: number;
}

/** Cancelled timers are swept out when the queue has grown by this much, and has doubled. */
const SLACK = 64;

const precedes = (a: Timer, b: Timer): boolean => a.due < b.due || (a.due === b.due && a.order < b.order);

export let timers: Timer[] = [];
let added = 0;
let sweepAt = SLACK;

function insert(timer: Timer): void {
  let index = timers.length;
  timers.push(timer);
  for (let parent = (index - 1) >> 1; index > 0 && precedes(timer, timers[parent]); parent = (index - 1) >> 1) {
    timers[index] = timers[parent];
    index = parent;
  }
  timers[index] = timer;
}

export function addTimer(due: number, run: () => void, referenced: boolean): Timer {
  if (timers.length >= sweepAt) {
    const live = timers.filter(other => !other.cancelled);
    timers = [];
    for (const other of live) insert(other);
    sweepAt = 2 * live.length + SLACK;
  }
  const timer = { run, cancelled: false, referenced, due, order: added++ };
  insert(timer);
  return timer;
}

export function takeFirst(): Timer {
  const first = timers[0];
  const last = timers.pop() as Timer;
  if (timers.length === 0) return first;
  let index = 0;
  for (let child = 1; child < timers.length; child = 2 * index + 1) {
    if (child + 1 < timers.length && precedes(timers[child + 1], timers[child])) child++;
    if (!precedes(timers[child], last)) break;
    timers[index] = timers[child];
    index = child;
  }
  timers[index] = last;
  return first;
}

/** When the next timer that has not been cancelled is due. */
export function nextDue(): number {
  while (timers.length > 0 && timers[0].cancelled) takeFirst();
  return timers.length > 0 ? timers[0].due : Infinity;
}
