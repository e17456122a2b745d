// The event loop, with Node's phases. The runtime calls `turn` for each task, and runs ticks and promise jobs between.
import { hooks, now } from "node:internal/bindings/common";
import { events, type Native } from "node:internal/bindings/events";
import * as sources from "node:internal/loop/sources";
import { nextDue, takeFirst, timers } from "node:internal/loop/timer_queue";
import { scheduling } from "node:internal/ticks";

export interface Task {
  run(): void;
  cancelled: boolean;
  /** Whether it keeps the program running. */
  referenced: boolean;
}

type Phase = "timers" | "completions" | "immediates";

/** How often a host that must not block looks at descriptors, in milliseconds. */
const POLL_PERIOD = 5;

export const progress = { start: -1, end: -1, rounds: 0, events: 0, idleTime: 0 };

let completions: Task[] = [];
let immediates: Task[] = [];
/** The tasks of the present phase, of which `done` have been started. */
let batch: Task[] = [];
let done = 0;
let phase: Phase = "immediates";
let hasWarnedOfExit = false;

function isAlive(): boolean {
  const { keepsAlive } = sources;
  return completions.length > 0 || sources.hasLiveSource() || immediates.some(keepsAlive) || timers.some(keepsAlive);
}

/** The milliseconds until there is something to do, unless a source is ready sooner. */
function idleTime(): number {
  if (completions.length > 0 || immediates.length > 0) return 0;
  const due = nextDue();
  return due === Infinity ? due : Math.max(due - now(), 0);
}

function wait(milliseconds: number): void {
  const start = milliseconds > 0 ? now() : 0;
  const before = completions.length;
  if (sources.hasSources()) sources.collect(milliseconds, completions);
  else if (milliseconds > 0) events.wait(milliseconds, []);
  if (milliseconds > 0) progress.idleTime += now() - start;
  progress.events += completions.length - before;
}

function dueTimers(): Task[] {
  const due: Task[] = [];
  // Node takes about a millisecond to start its loop, so scripts expect the shortest timers to be due.
  const early = progress.rounds++ === 0 ? 1 : 0;
  if (timers.length === 0) return due;
  for (const time = now() + early; nextDue() <= time; ) due.push(takeFirst());
  return due;
}

function startNextPhase(): void {
  done = 0;
  if (phase === "immediates") {
    phase = "timers";
    batch = dueTimers();
  } else if (phase === "timers") {
    phase = "completions";
    batch = completions;
    completions = [];
  } else {
    phase = "immediates";
    batch = immediates;
    immediates = [];
  }
}

// Says whether a task ran. Unless `mayWait`, it gives the milliseconds that it would have waited.
hooks.turn = mayWait => {
  for (;;) {
    while (done < batch.length) {
      const task = batch[done++];
      if (task.cancelled) continue;
      hasWarnedOfExit = false;
      task.run();
      return true;
    }
    if (phase === "immediates") {
      batch = [];
      done = 0;
      if (!isAlive()) return finish();
      if (progress.start < 0) progress.start = now();
      wait(mayWait ? idleTime() : 0);
      if (!mayWait && idleTime() > 0) return Math.min(idleTime(), sources.hasSources() ? POLL_PERIOD : Infinity);
    }
    startNextPhase();
  }
};

/** A listener of `beforeExit` may give the loop more to do. */
function finish(): boolean {
  if (hasWarnedOfExit) {
    progress.end = now();
    return false;
  }
  hasWarnedOfExit = true;
  hooks.beforeExit?.();
  return true;
}

/** The tasks that have not ended, but for those that wait for a source. A timer counts while it runs. */
export function pendingTasks(): Record<Phase, Task[]> {
  const pending = { timers, completions, immediates };
  return { ...pending, [phase]: [...batch.slice(phase === "timers" && done > 0 ? done - 1 : done), ...pending[phase]] };
}

export function addImmediate(run: () => void): Task {
  const task = { run: scheduling.bind(run), cancelled: false, referenced: true };
  immediates.push(task);
  return task;
}

/** Where Node would run the callback of finished I/O. */
export function later(run: () => unknown): void {
  completions.push({ run: scheduling.bind(run), cancelled: false, referenced: true });
}

/** The same, once a descriptor can be read, or `~descriptor` written, without blocking. */
export function whenReady(descriptor: number, run: () => unknown): Task {
  const watcher = { run: scheduling.bind(run), cancelled: false, referenced: true, writes: descriptor < 0 };
  sources.watch(descriptor < 0 ? ~descriptor : descriptor, watcher);
  return watcher;
}

/** The same, once another thread has made a call on the file system. */
export function inBackground(native: Native, args: unknown[], settle: sources.Settle): void {
  try {
    sources.request(native, args, scheduling.bind(settle));
  } catch (error) {
    later(() => settle(true, error));
  }
}
