// Weak references let go: a WeakMap's value does not keep its own key alive, and a live key keeps its value.
const COUNT = 20;
const table = new WeakMap(), liveKey = {};
let finalized = 0;
const registry = new FinalizationRegistry(() => finalized++);
table.set(liveKey, { kept: true });
const references = Array.from({ length: COUNT }, () => {
  const key = {};
  table.set(key, { key });
  registry.register(key, "held");
  return new WeakRef(key);
});

// Memory that survives makes the collector look at old objects. A stale stack word may keep a few.
const ballast = [];
(function wait() {
  if (finalized < COUNT / 2 && ballast.length < 400) {
    ballast.push(new Array(1 << 17).fill(0));
    return setTimeout(wait);
  }
  const cleared = references.filter(reference => reference.deref() === undefined).length;
  console.log(finalized >= COUNT / 2, cleared >= finalized, table.get(liveKey), registry.unregister(liveKey));
})();
