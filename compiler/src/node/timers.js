// `node:timers`.
"use strict";
const loop = require("node:internal/loop");
const { checkType } = require("node:internal/errors");

const LONGEST_DELAY = 2 ** 31 - 1;
// Only timers that were converted to a number can be cleared by one.
const numbered = Object.create(null);
let lastNumber = 0;

class Handle {
  ref() { this._task.referenced = true; return this; }
  unref() { this._task.referenced = false; return this; }
  hasRef() { return this._task.referenced; }
  close() { this._task.cancelled = true; delete numbered[this._number]; return this; }
  [Symbol.dispose]() { this.close(); }
}

class Timeout extends Handle {
  constructor(callback, delay, args, repeats) {
    super();
    checkType("callback", "function", callback);
    this._delay = delay >= 1 && delay <= LONGEST_DELAY ? Math.trunc(delay) : 1;
    this._run = () => {
      if (repeats) this.refresh();
      callback.apply(this, args);
    };
    this._task = { referenced: true };
    this.refresh();
  }

  refresh() {
    const { referenced, cancelled } = this._task;
    if (cancelled) return this;
    this._task.cancelled = true;
    this._task = { run: this._run, due: loop.now() + this._delay, referenced, cancelled: false };
    loop.addTimer(this._task);
    return this;
  }

  [Symbol.toPrimitive]() {
    numbered[this._number ??= ++lastNumber] = this;
    return this._number;
  }
}

class Immediate extends Handle {
  constructor(callback, args) {
    super();
    checkType("callback", "function", callback);
    this._task = { run: () => callback.apply(this, args), referenced: true, cancelled: false };
    loop.addImmediate(this._task);
  }
}

const setTimeout = (callback, delay, ...args) => new Timeout(callback, delay, args, false);
const setInterval = (callback, delay, ...args) => new Timeout(callback, delay, args, true);
const setImmediate = (callback, ...args) => new Immediate(callback, args);

function clear(handle) {
  (handle instanceof Handle ? handle : numbered[handle])?.close();
}

const promises = {
  setTimeout: (delay, value) => new Promise(resolve => setTimeout(resolve, delay, value)),
  setImmediate: value => new Promise(resolve => setImmediate(resolve, value)),
  async *setInterval(delay, value) {
    for (;;) yield await promises.setTimeout(delay, value);
  },
};
setTimeout[Symbol.for("nodejs.util.promisify.custom")] = promises.setTimeout;
setImmediate[Symbol.for("nodejs.util.promisify.custom")] = promises.setImmediate;

module.exports = { setTimeout, setInterval, setImmediate, clearTimeout: clear, clearInterval: clear, clearImmediate: clear, promises };
