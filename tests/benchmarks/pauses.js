// Replaces the records of a large table at random, and prints the longest time, in ms, between two small steps.
const record = (id) => ({ id, label: 'row ' + id, tags: [id, id + 1] });
const table = Array.from({ length: 1000000 }, (_, id) => record(id));
let state = 1;
let longest = 0;
let last = Date.now();
for (let id = 0; id < 4000000; id++) {
  state = (state * 48271) % 2147483647;
  table[state % table.length] = record(id);
  if (id % 100 === 0) {
    const now = Date.now();
    longest = Math.max(longest, now - last);
    last = now;
  }
}
print(longest);
