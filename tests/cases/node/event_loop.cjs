// The order of ticks, promise jobs, timers and exit events.
const { EventEmitter, once } = require("events");
const log = console.log;
process.on("exit", code => log("exit", code));
process.once("beforeExit", () => setTimeout(log, 1, "one more round"));
process.once("uncaughtException", error => log("caught", error.message));
process.once("unhandledRejection", reason => log("rejected", reason));

Promise.resolve().then(() => { log("job"); process.nextTick(log, "tick from a job"); });
process.nextTick(() => { log("tick"); queueMicrotask(() => log("job from a tick")); });
clearTimeout(setTimeout(log, 1, "cleared"));
setTimeout(log, 1e6, "unreferenced").unref();
setTimeout(() => {
  setTimeout(() => {
    let count = 0;
    const interval = setInterval(() => { log("interval", ++count); if (count === 3) clearInterval(interval); }, 1);
    throw new Error("from a timer");
  });
  setImmediate(log, "an immediate comes before the next timer");
  Promise.reject("nobody waits");
});

function Legacy() { EventEmitter.call(this); }
require("util").inherits(Legacy, EventEmitter);
const emitter = new Legacy();
emitter.once("x", value => log("once", value)).prependListener("x", value => log("first", value));
once(emitter, "x").then(log);
log(emitter.emit("x", 1), emitter.emit("x", 2), emitter.emit("y"), emitter.listenerCount("x"));
try { emitter.emit("error", 5); } catch (error) { log(error.code); }
process.stdout.write(`${process.argv.slice(2).length} ${typeof process.hrtime.bigint()} ${typeof performance.now()}\n`);
