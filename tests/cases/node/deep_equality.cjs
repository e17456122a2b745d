// test: quick
// Each value is compared with fresh copies of itself and of the next two. A digit adds up 1 for loosely equal,
// 2 for strictly equal, and 4 for strictly equal but for prototypes.
const assert = require("node:assert");
const { isDeepStrictEqual } = require("node:util");

const symbol = Symbol("s"), shared = { a: 1 }, weak = new WeakSet(), promise = Promise.resolve();
const add = Object.assign, hide = (object, key, value) => Object.defineProperty(object, key, { value });
const tie = (object, close) => (close(object), object);
class Point { a = 1; }
class List extends Array {}
class Fault extends Error {}

const groups = {
  primitives: () => [0, -0, NaN, "", "0", 0n, false, null, undefined, symbol, Object(0), Object(-0), Object("0"), Object(0n), Object(false), Object(symbol), Object(Symbol("s")), add(Object(0), shared)],
  objects: () => [
    {}, { a: 1 }, { a: "1" }, { a: undefined }, { b: undefined }, hide({ b: 1 }, "a", 1), new Point(), Object.create(null), Object.create({ a: 1 }),
    { [symbol]: 1 }, { [symbol]: 2 }, hide({}, symbol, 1), hide({}, Symbol.toStringTag, "Date"), { get a() { return 1; } }, new Proxy({ a: 1 }, {}),
    { constructor: Point }, Object.create(Date.prototype), Object.create(Map.prototype), (function () { return arguments; })(), [],
  ],
  arrays: () => [
    [1], ["1"], [1, ,], [1, undefined], [, 1], [undefined, 1], add([1], shared), add([1], { [symbol]: 1 }), List.of(1), { 0: 1, length: 1 },
    new Proxy([1], {}), add([], { 4e9: 1 }), add([], { 4e9: 1, 7: 1 }), Object.setPrototypeOf([1], null),
  ],
  collections: () => [
    new Set(), new Map(), new Set([1, 2]), new Set([2, 1]), new Set(["1", 2]), new Set([null]), new Set([undefined]), new Set([{ a: 1 }, { a: 1 }]),
    new Set([{ a: 1 }, { a: 2 }]), new Set([{ a: 2 }, shared]), add(new Set(), shared), new Map([[1, 2]]), new Map([["1", "2"]]),
    new Map([[1, undefined]]), new Map([[2, undefined]]), new Map([[shared, 1], [{ a: 1 }, 2]]), new Map([[shared, 2], [{ a: 1 }, 1]]),
    new Map([[shared, 1], [{ a: 1 }, 1]]), new WeakSet(), weak, new WeakMap(), promise, Promise.resolve(),
  ],
  errors: () => [
    new Error("a"), new Error("b"), new TypeError("a"), new Fault("a"), new Error("a", { cause: undefined }), new Error("a", { cause: [1] }),
    new Error("a", { cause: ["1"] }), add(new Error("a"), { cause: [1] }), add(new Error("a"), { name: "TypeError" }), add(new Error(), { message: "a" }),
    new AggregateError([1], "a"), new AggregateError([2], "a"), Object.create(Error.prototype), hide(Object.create(Error.prototype), "message", "a"),
  ],
  bytes: () => [
    Uint8Array.of(1), Uint8Array.of(0, 1).subarray(1), Int8Array.of(1), Buffer.of(1), add(Uint8Array.of(1), shared), Float64Array.of(0), Float64Array.of(-0),
    Float64Array.of(NaN), Uint8Array.of(1).buffer, Uint8Array.of(0).buffer, new SharedArrayBuffer(1), tie(new SharedArrayBuffer(1), it => new Uint8Array(it).fill(1)),
  ],
  others: () => [
    new Date(0), new Date(1), new Date(NaN), add(new Date(0), shared), hide(new Date(1), "valueOf", () => 0), hide(new Date(1), Symbol.toStringTag, "x"),
    hide(new Date(2), Symbol.toStringTag, "x"), /a/, /a/g, /b/, add(/a/g, { lastIndex: 1 }), new URL("http://a/"), new URL("http://b/"), () => {}, Point,
  ],
  cycles: () => [
    tie({}, it => (it.a = it)), tie({}, it => (it.a = { a: it })), { a: tie({}, it => (it.a = it)) }, tie({ a: {} }, it => (it.a.b = it)), tie({ a: {} }, it => (it.a.b = it.a)),
    tie([], it => it.push(it)), tie(new Set(), it => it.add(it)), tie(new Set(), it => it.add(new Set([it]))), tie(new Map(), it => it.set(it, it)),
    [shared, shared], [{ a: 1 }, { a: 1 }],
  ],
};

const unequal = new Error("unequal");

function isLooselyEqual(a, b) {
  try {
    assert.deepEqual(a, b, unequal);
    return true;
  } catch (error) {
    if (error !== unequal) throw error;
    return false;
  }
}

const digit = (a, b) => isLooselyEqual(a, b) + 2 * isDeepStrictEqual(a, b) + 4 * isDeepStrictEqual(a, b, true);

for (const [name, make] of Object.entries(groups)) {
  const others = make();
  console.log(name, ...make().map((a, index) => others.slice(index, index + 3).map(b => digit(a, b)).join("")));
}

const view = (...bytes) => new DataView(Uint8Array.from(bytes).buffer, 1);
console.log(isDeepStrictEqual(view(0, 1), view(2, 1)), isDeepStrictEqual(view(0, 1), view(0, 2)));
