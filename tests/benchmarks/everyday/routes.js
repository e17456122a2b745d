// Finds shortest routes with a binary heap.
const SCALE = 1;
let state = 72;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

class Heap {
  items = [];
  push(item) { const { items } = this; let at = items.push(item) - 1; while (at > 0 && items[(at - 1) >> 1][0] > item[0]) { items[at] = items[(at - 1) >> 1]; at = (at - 1) >> 1; } items[at] = item; }
  pop() {
    const { items } = this, top = items[0], last = items.pop();
    if (items.length) { let at = 0; for (let child; (child = 2 * at + 1) < items.length; at = child) { if (items[child + 1]?.[0] < items[child][0]) child++; if (items[child][0] >= last[0]) break; items[at] = items[child]; } items[at] = last; }
    return top;
  }
}
const towns = 20000 * SCALE, roads = new Map(Array.from({ length: towns }, (_, i) => ['t' + i, Array.from({ length: 4 }, () => ({ to: 't' + below(towns), km: 1 + below(90) }))]));
let total = 0;
for (let start = 0; start < 10; start++) {
  const best = new Map([['t' + start, 0]]), heap = new Heap();
  heap.push([0, 't' + start]);
  while (heap.items.length) {
    const [km, town] = heap.pop();
    if (km > best.get(town)) continue;
    for (const road of roads.get(town)) if (km + road.km < (best.get(road.to) ?? Infinity)) { best.set(road.to, km + road.km); heap.push([km + road.km, road.to]); }
  }
  for (const km of best.values()) total += km;
}
print(total);
