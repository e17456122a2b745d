// Maps, sets and iterator helpers.
const key = "k".repeat(100);
const map = new Map([[NaN, 1], [-0, 2], ["ab", 3], [10n ** 30n, 4], [key, 5], [2, 6]]);
console.log([0 / 0, 0, "a" + "b", 10n ** 30n, "k".repeat(99) + "k", 4.5 - 2.5, "2"].map(k => map.get(k)));

// Iteration survives deletions that compact the table, and sees later additions.
const set = new Set(Array.from({ length: 100 }, (_, i) => i));
const seen = [];
for (const n of set) {
  seen.push(n);
  if (n === 5) for (let i = 0; i < 97; i++) set.delete(i);
  if (n === 99) { set.clear(); set.add("after"); }
}
console.log(seen.join());
const odd = new Set([1, 3, 5]), small = new Set([3, 2, 1]);
console.log(odd.union(small), odd.intersection(small), odd.difference(small), odd.symmetricDifference(small), odd.isSubsetOf(small));
console.log(Map.groupBy("abA", c => c.toLowerCase()), odd.values().map(n => n * 2).drop(1).flatMap(n => [n, -n]).take(3).toArray());
const weak = new WeakMap([[odd, "kept"]]);
console.log(weak.get(odd), weak.has(small), weak.delete(odd), new WeakRef(odd).deref() === odd);
