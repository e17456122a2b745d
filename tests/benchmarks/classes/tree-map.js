// A height-balanced search tree with a comparator, under inserts, removals and range scans.
class Entry {
  left = null; right = null; height = 1;
  constructor(key, value) { this.key = key; this.value = value; }
  get tilt() { return (this.left?.height ?? 0) - (this.right?.height ?? 0); }
  measure() { this.height = 1 + Math.max(this.left?.height ?? 0, this.right?.height ?? 0); return this; }
  turnLeft() { const top = this.right; this.right = top.left; top.left = this.measure(); return top.measure(); }
  turnRight() { const top = this.left; this.left = top.right; top.right = this.measure(); return top.measure(); }
  balance() {
    if (this.tilt > 1) { if (this.left.tilt < 0) this.left = this.left.turnLeft(); return this.turnRight(); }
    if (this.tilt < -1) { if (this.right.tilt > 0) this.right = this.right.turnRight(); return this.turnLeft(); }
    return this.measure();
  }
}
class TreeMap {
  #root = null; #size = 0; #compare;
  constructor(compare) { this.#compare = compare; }
  get size() { return this.#size; }
  get(key) {
    for (let entry = this.#root; entry;) {
      const order = this.#compare(key, entry.key);
      if (order === 0) return entry.value;
      entry = order < 0 ? entry.left : entry.right;
    }
  }
  set(key, value) { this.#root = this.#insert(this.#root, key, value); }
  delete(key) { this.#root = this.#remove(this.#root, key); }
  #insert(entry, key, value) {
    if (!entry) { this.#size++; return new Entry(key, value); }
    const order = this.#compare(key, entry.key);
    if (order === 0) entry.value = value;
    else if (order < 0) entry.left = this.#insert(entry.left, key, value);
    else entry.right = this.#insert(entry.right, key, value);
    return entry.balance();
  }
  #remove(entry, key) {
    if (!entry) return null;
    const order = this.#compare(key, entry.key);
    if (order < 0) entry.left = this.#remove(entry.left, key);
    else if (order > 0) entry.right = this.#remove(entry.right, key);
    else if (!entry.left || !entry.right) { this.#size--; return entry.left ?? entry.right; }
    else {
      let next = entry.right;
      while (next.left) next = next.left;
      [entry.key, entry.value] = [next.key, next.value];
      entry.right = this.#remove(entry.right, next.key);
    }
    return entry.balance();
  }
  between(low, high, visit, entry = this.#root) {
    if (!entry) return;
    const above = this.#compare(entry.key, low) >= 0, below = this.#compare(entry.key, high) <= 0;
    if (above) this.between(low, high, visit, entry.left);
    if (above && below) visit(entry.value);
    if (below) this.between(low, high, visit, entry.right);
  }
}
let seed = 7, total = 0;
const random = bound => (seed = seed * 48271 % 2147483647) % bound, map = new TreeMap((a, b) => a - b);
for (let turn = 0; turn < 700000; turn++) {
  const key = random(20000);
  if (turn % 3 === 0) map.delete(key); else map.set(key, turn & 255);
  total += map.get(random(20000)) ?? 0;
  if (turn % 16 === 0) map.between(key, key + 40, value => { total += value; });
}
print(map.size, total);
