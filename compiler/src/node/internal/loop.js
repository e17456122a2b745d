// The event loop. The runtime calls `ticks` around promise jobs, and `turn` to run each task.
"use strict";
const { hooks, process: { now, sleep } } = globalThis["jsmelt:node"];

const ticks = [];
// Tasks have `run`, `cancelled` and `referenced`. Timers also have `due`, and are kept in its order.
const timers = [];
let completions = [], immediates = [], batch = [];
let phase = -1, isFirstRound = true;

const keepsAlive = task => !task.cancelled && task.referenced;
const isAlive = () => completions.length > 0 || immediates.some(keepsAlive) || timers.some(keepsAlive);

function addTimer(timer) {
  let low = 0, high = timers.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timers[middle].due <= timer.due) low = middle + 1;
    else high = middle;
  }
  timers.splice(low, 0, timer);
}

function takeDueTimers() {
  while (timers.length > 0 && timers[0].cancelled) timers.shift();
  if (timers.length > 0 && completions.length === 0 && immediates.length === 0) sleep(timers[0].due - now());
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

let hasWarnedOfExit = false;

hooks.turn = () => {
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
    phase = (phase + 1) % 3;
    if (phase === 0) batch = takeDueTimers();
    else if (phase === 1) [batch, completions] = [completions, []];
    else [batch, immediates] = [immediates, []];
  }
};

module.exports = {
  now,
  addTimer,
  addImmediate(task) { immediates.push(task); },
  nextTick(callback) { ticks.push(callback); },
  // Where Node would run the callback of finished I/O.
  later(run) { completions.push({ run }); },
};
