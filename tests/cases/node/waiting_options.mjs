// test: quick
// Signals and the other options of events, event targets, timers and readline.
import { EventEmitter, addAbortListener, errorMonitor, getEventListeners, on, once } from "node:events";
import readline from "node:readline";
import { createInterface, Readline } from "node:readline/promises";
import { PassThrough } from "node:stream";
import { scheduler, setImmediate as turn, setInterval as every, setTimeout as sleep } from "node:timers/promises";

const outcome = promise => promise.then(value => value, error => `${error.code}:${error.cause}`);
const quiet = options => createInterface({ input: new PassThrough(), ...options });

const waits = {
  once: options => once(new EventEmitter(), "never", options),
  target: options => once(new EventTarget(), "never", options),
  on: async options => on(new EventEmitter(), "never", options).next(),
  sleep: options => sleep(1e6, null, options),
  immediate: options => turn(null, options),
  interval: options => every(1e6, null, options).next(),
  scheduler: options => scheduler.wait(1e6, options),
  question: options => quiet().question("?", options),
};
for (const [name, wait] of Object.entries(waits)) {
  const controller = new AbortController(), { signal } = controller;
  const during = outcome(wait({ signal }));
  controller.abort("why");
  console.log(name, await during, await outcome(wait({ signal })), await outcome(wait({ signal: 1 })));
}
const unused = new AbortController().signal;
console.log(await sleep(1, "slept", { signal: unused }), getEventListeners(unused, "abort").length, unused);
sleep(1e6, null, { ref: false }).then(() => console.log("kept alive"));

const emitter = new EventEmitter({ captureRejections: true });
emitter.on(errorMonitor, error => console.log("monitor", error.message));
emitter.on("work", async () => { throw new Error("rejected"); }).emit("work");
console.log(String(await once(emitter, "error")));

Object.assign(emitter, { pause: () => console.log("pause"), resume: () => console.log("resume") });
const numbers = on(emitter, "number", { highWaterMark: 1, close: ["done"] });
for (const number of [1, 2]) emitter.emit("number", number);
console.log(await numbers.next(), await numbers.next());
emitter.emit("done");
console.log(await numbers.next(), emitter.listenerCount("number"));

const target = new EventTarget(), prevent = event => { event.preventDefault(); console.log(event.defaultPrevented); };
target.addEventListener("x", prevent, { passive: true });
target.addEventListener("x", prevent, { capture: true, once: true });
console.log([1, 2].map(() => target.dispatchEvent(new Event("x", { cancelable: true }))));

const source = new AbortController(), derived = AbortSignal.any([AbortSignal.any([source.signal])]);
source.signal.onabort = event => { event.stopImmediatePropagation(); console.log("first", derived.aborted); };
source.signal.addEventListener("abort", () => console.log("stopped"));
addAbortListener(source.signal, () => console.log("unstoppable"));
source.abort(new DOMException("gone", { name: "NotFoundError", cause: 1 }));
console.log(derived.reason.code, derived.reason.cause);

const input = new PassThrough(), output = new PassThrough({ encoding: "latin1" }), closer = new AbortController();
const lines = readline.createInterface({ input, output, prompt: "$ ", crlfDelay: Infinity, signal: closer.signal });
for (const name of ["line", "pause", "resume", "close"]) lines.on(name, (...args) => console.log(name, ...args));
lines.question("name? ", answer => console.log("answer", answer, lines.getPrompt()));
lines.pause().write("written\r");
input.write("\nread\n");
await turn();
closer.abort();
await new Promise(resolve => readline.cursorTo(output, 1, resolve));
await new Readline(output).clearLine(0).rollback().moveCursor(-1, 2).commit();
console.log(JSON.stringify(output.read()));

const typed = quiet({ terminal: true, history: ["old"], historySize: 2, removeHistoryDuplicates: true });
typed.write("a\nb\na\n");
console.log(typed.history);
