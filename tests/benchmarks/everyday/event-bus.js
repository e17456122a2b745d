// Sends events to listeners that come and go.
const SCALE = 1;
let state = 84;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

class Bus {
  listeners = {};
  on(topic, listener) { (this.listeners[topic] ||= []).push(listener); return () => { this.listeners[topic] = this.listeners[topic].filter((other) => other !== listener); }; }
  once(topic, listener) { const off = this.on(topic, (...args) => { off(); listener(...args); }); }
  emit(topic, ...args) { for (const listener of [...(this.listeners[topic] ?? [])]) listener(...args); }
}
const bus = new Bus(), topics = ['open', 'data', 'close', 'error'], counts = { open: 0, data: 0, close: 0, error: 0 };
for (const topic of topics) for (let i = 0; i < 3; i++) bus.on(topic, ({ size }, weight = 1) => { counts[topic] += size * weight; });
for (let i = 0; i < 1500000 * SCALE; i++) {
  if (i % 16 === 0) bus.once(pick(topics), () => counts.open++);
  bus.emit(pick(topics), { size: i % 10 }, i % 3);
}
print(JSON.stringify(counts));
