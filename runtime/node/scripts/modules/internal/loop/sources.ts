// What the event loop waits for besides time: descriptors, and calls on other threads.
import { events, type Native } from "node:internal/bindings/events";
import type { Task } from "node:internal/loop";

export interface Watcher extends Task {
  writes: boolean;
}

export type Settle = (hasFailed: boolean, outcome: unknown) => void;

interface Request {
  args: unknown[];
  settle: Settle;
}

/** By descriptor. */
const watchers: Watcher[][] = [];
let watcherCount = 0;
/** The descriptors that have a new watcher. */
let unarmed: number[] = [];
/** By number. A number is used again once its call has ended. */
const requests: (Request | undefined)[] = [];
const freeNumbers: number[] = [];

export const requestCount = (): number => requests.length - freeNumbers.length;
export const hasSources = (): boolean => watcherCount > 0 || requestCount() > 0;
export const allWatchers = (): Watcher[] => watchers.flat();

export function keepsAlive(task: Task): boolean {
  return task.referenced && !task.cancelled;
}

export function hasLiveSource(): boolean {
  return requestCount() > 0 || (watcherCount > 0 && watchers.some(list => list.some(keepsAlive)));
}

export function watch(descriptor: number, watcher: Watcher): void {
  while (watchers.length <= descriptor) watchers.push([]);
  const others = watchers[descriptor];
  watchers[descriptor] = [...others.filter(other => !other.cancelled), watcher];
  watcherCount += watchers[descriptor].length - others.length;
  unarmed.push(descriptor);
}

export function request(native: Native, args: unknown[], settle: Settle): void {
  const number = freeNumbers.length > 0 ? freeNumbers[freeNumbers.length - 1] : requests.length;
  events.start(number, native, args);
  freeNumbers.pop();
  requests[number] = { args, settle };
}

function armWatched(): void {
  for (const descriptor of unarmed) {
    const reads = watchers[descriptor].some(watcher => !watcher.cancelled && !watcher.writes);
    const writes = watchers[descriptor].some(watcher => !watcher.cancelled && watcher.writes);
    if (reads || writes) events.arm(descriptor, reads, writes);
  }
  unarmed = [];
}

function conclude(number: number): Task {
  const { args, settle } = requests[number] as Request;
  requests[number] = undefined;
  freeNumbers.push(number);
  let hasFailed = false;
  let outcome: unknown;
  try {
    outcome = events.finish(args);
  } catch (error) {
    hasFailed = true;
    outcome = error;
  }
  return { run: () => settle(hasFailed, outcome), cancelled: false, referenced: true };
}

/** Waits for at most so long, and adds what is to be done to `ready`. */
export function collect(milliseconds: number, ready: Task[]): void {
  if (unarmed.length > 0) armWatched();
  for (const event of events.poll(milliseconds)) {
    const descriptor = event < 0 ? ~event : event;
    const waiting: Watcher[] = [];
    for (const watcher of watchers[descriptor]) {
      const isOver = watcher.cancelled || watcher.writes === event < 0;
      (isOver ? ready : waiting).push(watcher);
    }
    watcherCount -= watchers[descriptor].length - waiting.length;
    watchers[descriptor] = waiting;
  }
  if (requestCount() > 0) for (const number of events.finished()) ready.push(conclude(number));
}
