// A stored value follows its own chain of calls through every kind of waiting, and no other chain.
import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";
import { EventEmitter } from "node:events";
import { readFile, stat } from "node:fs/promises";

const storage = new AsyncLocalStorage();
const after = schedule => new Promise(resolve => schedule(() => resolve(storage.getStore())));

async function chain() {
  const seen = [await after(setTimeout), await after(setImmediate), await after(process.nextTick), await after(queueMicrotask)];
  await null;
  await stat(".");
  await readFile("missing").catch(() => seen.push(storage.getStore()));
  await { then: resolve => resolve(seen.push(storage.getStore())) };
  for await (const value of (async function* () { yield storage.getStore(); })()) seen.push(value, storage.getStore());
  return seen.join("");
}

console.log(await Promise.all([storage.run("a", chain), storage.run("b", chain)]), storage.getStore());

const emitter = new EventEmitter();
storage.run("listening", () => {
  emitter.on("event", () => console.log("plain", storage.getStore()));
  emitter.on("event", AsyncResource.bind(() => console.log("bound", storage.getStore())));
});
storage.run("emitting", () => emitter.emit("event"));

const other = new AsyncLocalStorage({ defaultValue: "usual" });
const snapshot = storage.run(1, () => other.run(2, AsyncLocalStorage.snapshot));
console.log(snapshot(() => [storage.getStore(), other.getStore(), storage.exit(() => storage.getStore())]), other.getStore());

try {
  storage.run("failing", () => { throw new Error("left"); });
} catch (error) {
  console.log(error.message, storage.getStore());
}

await new Promise(resolve => {
  Promise.resolve().then(() => storage.enterWith("entered"));
  Promise.resolve().then(() => resolve(console.log("a sibling job", storage.getStore())));
});
