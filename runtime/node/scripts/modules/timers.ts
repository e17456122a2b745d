// `node:timers`.
import { clearImmediate, clearTimeout, type Handler, Immediate, Timeout } from "node:internal/timers/handles";
import * as promised from "node:internal/timers/promises";

const PROMISIFIED = Symbol.for("nodejs.util.promisify.custom");

function setTimeout(callback: Handler, delay?: number, ...args: unknown[]): Timeout {
  return new Timeout(callback, delay, args, false);
}

function setInterval(callback: Handler, delay?: number, ...args: unknown[]): Timeout {
  return new Timeout(callback, delay, args, true);
}

function setImmediate(callback: Handler, ...args: unknown[]): Immediate {
  return new Immediate(callback, args);
}

export = {
  setTimeout: Object.assign(setTimeout, { [PROMISIFIED]: promised.setTimeout }),
  setImmediate: Object.assign(setImmediate, { [PROMISIFIED]: promised.setImmediate }),
  setInterval,
  clearTimeout,
  clearImmediate,
  clearInterval: clearTimeout,
  promises: {
    setTimeout: promised.setTimeout,
    setImmediate: promised.setImmediate,
    setInterval: promised.setInterval,
    scheduler: promised.scheduler,
  },
};
