// The event loop. The runtime calls `ticks` around promise jobs, and `turn` to run each task.
"use strict";
const { hooks, process: { now, wait } } = globalThis["jsmelt:node"];

// How often a host that must not block looks at descriptors, in milliseconds.
const POLL_PERIOD = 5;

const ticks = [];
// Tasks have `run`, `cancelled` and `referenced`. Timers also have `due`, and are kept in its order.
const timers = [];
// Watchers have `descriptor`, in the form that `wait` takes.
let watchers = [];
let completions = [], immediates = [], batch = [];
let phase = -1, isFirstRound = true;

const keepsAlive = task => !task.cancelled && task.referenced;
const isAlive = () => completions.length > 0 || [immediates, timers, watchers].some(tasks => tasks.some(keepsAlive));

function addTimer(timer) {
  let low = 0, high = timers.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timers[middle].due <= timer.due) low = middle + 1;
    else high = middle;
  }
  timers.splice(low, 0, timer);
}

// The milliseconds until there is something to do, unless a descriptor is ready sooner.
function idleTime() {
  while (timers.length > 0 && timers[0].cancelled) timers.shift();
  if (completions.length > 0 || immediates.length > 0) return 0;
  return timers.length > 0 ? Math.max(timers[0].due - now(), 0) : Infinity;
}

function collectReady(milliseconds) {
  watchers = watchers.filter(watcher => !watcher.cancelled);
  if (watchers.length === 0 && milliseconds === 0) return;
  const ready = wait(milliseconds, watchers.map(watcher => watcher.descriptor));
  completions.push(...watchers.filter((watcher, index) => ready[index]));
  watchers = watchers.filter((watcher, index) => !ready[index]);
}

function takeDueTimers() {
  // Node takes about a millisecond to start its loop, so scripts expect the shortest timers to be due.
  const time = now() + (isFirstRound ? 1 : 0), due = [];
  isFirstRound = false;
  while (timers.length > 0 && timers[0].due <= time) due.push(timers.shift());
  return due;
}

hooks.ticks = () => {
  const any = ticks.length > 0;
  while (ticks.length > 0) ticks.shift()();
  return any;
};

// For when a call from the host has failed: what that call scheduled must not run in the next one.
hooks.discard = () => {
  ticks.length = 0;
};

let hasWarnedOfExit = false;

// Says whether a task ran. Unless `mayWait`, it gives the milliseconds that it would have waited.
hooks.turn = mayWait => {
  for (;;) {
    while (batch.length > 0) {
      const task = batch.shift();
      if (task.cancelled) continue;
      hasWarnedOfExit = false;
      task.run();
      return true;
    }
    if (phase !== 0 && phase !== 1 && !isAlive()) {
      if (hasWarnedOfExit) return false;
      hasWarnedOfExit = true;
      hooks.beforeExit?.();
      return true;
    }
    if (phase !== 0 && phase !== 1) {
      collectReady(mayWait ? idleTime() : 0);
      if (!mayWait && idleTime() > 0) return Math.min(idleTime(), watchers.length > 0 ? POLL_PERIOD : Infinity);
    }
    phase = (phase + 1) % 3;
    if (phase === 0) batch = takeDueTimers();
    else if (phase === 1) [batch, completions] = [completions, []];
    else [batch, immediates] = [immediates, []];
  }
};

// What keeps the program running, under Node's names.
function referencedKinds() {
  const kindOf = task => (task.due !== undefined ? "Timeout" : task.descriptor !== undefined ? "PipeWrap" : task.referenced ? "Immediate" : "FSReqCallback");
  return [...completions, ...watchers, ...batch, ...timers, ...immediates].filter(task => !task.cancelled && task.referenced !== false).map(kindOf);
}

module.exports = {
  now,
  referencedKinds,
  addTimer,
  addImmediate(task) { immediates.push(task); },
  nextTick(callback) { ticks.push(callback); },
  // Where Node would run the callback of finished I/O.
  later(run) { completions.push({ run }); },
  // The same, once a descriptor can be read, or `~descriptor` written, without blocking.
  whenReady(descriptor, run) {
    watchers.push({ descriptor, run, referenced: true, cancelled: false });
    return watchers.at(-1);
  },
};
