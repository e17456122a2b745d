// Built-ins with a quick way for their usual case, at the edges of that case.
const show = (...values) => print(values.map(value => (Object.is(value, -0) ? "-0" : typeof value === "object" ? JSON.stringify(value) : String(value))).join(" "));

for (const x of [0.5, 1.005, -2.5, 9.995, 99.5, 1e-7, 123456.789, 0.00001234, 1e15 + 0.5, 2 ** 53, 1e21, 5e-324, -1e-3, 1e-4, 999999999999999.9]) {
  show(x, x.toFixed(0), x.toFixed(2), x.toFixed(25), x.toPrecision(1), x.toPrecision(3), x.toPrecision(19), x.toExponential(0), x.toExponential(4));
}
show((255).toString(16), (-255).toString(2), (2 ** 53 - 1).toString(36), (-0).toString(7), 1e20, 1.5e300, -1.25e-6);

const bigs = [0n, -1n, 7n, 2n ** 63n, 1n - 2n ** 64n, 2n ** 126n - 1n, -(2n ** 127n), 3n ** 150n];
for (const a of bigs) {
  show(...bigs.map(b => BigInt.asUintN(20, (a + b) ^ (a - b) ^ (a * b) >> 100n ^ (a & b) + (a | b) + (a ^ b) + (b && a / b + a % b))), a << 1n, a >> 130n, a ** 2n % 97n, BigInt.asIntN(64, a), BigInt.asIntN(1, a), Number(a));
}

let front = "x".repeat(30), kept = [];
for (let i = 0; i < 40; i++) {
  front = i % 7 === 6 ? front + "→" : (i % 10) + front;
  kept.push(front[0] + front.at(-1), ("!" + front)[0] && front);
}
show(kept.at(-1), kept[21], kept[41], kept.filter((_, i) => i % 2 === 0).join(""));
show(["a", "B", "á", "A", "b", "ab", "Ab", "a b", "a1", "ß", "ss", "æ", "a\0", "10", "9"].sort((a, b) => a.localeCompare(b)), "a10".localeCompare("a9", "en", { numeric: true }), "a".localeCompare("Á", "en", { sensitivity: "base" }));
show("é→".toUpperCase(), "A→Ｂ".toLowerCase(), "e\u0301→".normalize().length, "a\ud800".toWellFormed(), "ab".padStart(7, "xyz"), "abc".split("", 2), "abca".lastIndexOf("a", 2), escape("é→ "), encodeURIComponent("é 😀"));

const map = new Map(), text = "k".repeat(60);
for (let i = 0; i < 200; i++) map.set(i, i).set(text + i, i).delete(i - 3);
const visited = [];
for (const [key] of map) if (typeof key === "number" && visited.push(key) === 1) for (let i = 0; i < 199; i++) map.delete(text + i);
show(map.size, visited, map.get(text + 199), new Map(map).set(-0, 1).get(0), new Set([1, 1.0, NaN, NaN, 2n, 2n, "a", "\u0061"]).size, [...new Set([3, 1]).union(new Set([1, 2]))]);
const growing = [1, 2];
show([...new Set(growing)], [...new Map([[1, 2], { get 0() { return growing.push(3); }, 1: 0 }])], Array.from([1, , 3]), [1, , 3].toReversed(), [1, 2, 3].with(-1, 0), [1, 2, 3].toSpliced(1, 1, 7, 8));

let reads = 0;
const [, second] = { [Symbol.iterator]: () => ({ next: () => ({ get value() { return ++reads; } }) }) };
const shrinking = { a: 1, b: 2, c: 3, 0: 0 }, keys = [];
for (const key in shrinking) keys.push(key + shrinking.c), delete shrinking.b;
const large = Object.fromEntries(Array.from({ length: 300 }, (_, i) => ["k" + i, i]));
large["k" + 7]++;
Object.freeze(large)["k" + 8] = 0;
show(second, reads, keys, large["k" + 7], large["k" + 8], { 2: "b", 1: "a", x: "\n\u2028\ud800".padEnd(20) });

const bytes = Uint8Array.from([1, 257, -1, 2.9]), reals = new Float32Array([0.5, NaN, -0, "7"]);
class Heir extends Uint8Array {}
show(bytes.join(), bytes.indexOf(255), bytes.indexOf(-1), bytes.lastIndexOf(1), reals.indexOf(0), reals.includes(NaN), new Int8Array(reals).join(), new Uint8ClampedArray([1.5, 300]).join(), bytes.subarray(1, -1).join(), new Heir(2).slice() instanceof Heir, new Float64Array(3).fill(0.25, 1).join());
