// Lists a call of every built-in with each of some huge or hostile receivers and arguments. The host runs each under
// a deadline and a memory limit. Values are made for the call that needs them, and together take about half that limit.
"use strict";
const MILLION = 1 << 20;
const endless = () => ({ __proto__: Iterator.prototype, next: () => ({ done: false, value: [[], []] }) });
const doubled = (levels, join) => {
  let value = 1;
  while (levels-- > 0) value = join(value);
  return value;
};
const scrambled = (_, index) => (index * 2654435761) >>> 1;
const filled = (collection, add) => {
  for (let index = 0; index < MILLION / 8; index++) add(collection, index);
  return collection;
};

const VALUES = {
  none: () => undefined,
  zero: () => 0,
  many: () => 400 * MILLION,
  most: () => 2 ** 53 - 1,
  empty: () => "",
  letter: () => "a",
  letters: () => "a".repeat(8 * MILLION),
  needle: () => "a".repeat(MILLION) + "b" + "a".repeat(MILLION),
  wide: () => "\u0100".repeat(4 * MILLION),
  wideNeedle: () => "\u0100".repeat(MILLION / 2) + "b" + "\u0100".repeat(MILLION / 2),
  // Each of these grows when it is normalised, escaped or put in upper case.
  ligatures: () => "\ufdfa\u0390\0".repeat(MILLION),
  marks: () => "a" + "\u0301\u0316".repeat(2 * MILLION),
  digits: () => "9".repeat(8 * MILLION),
  dollars: () => "$`$'".repeat(MILLION),
  brackets: () => "[".repeat(8 * MILLION),
  json: () => `[${"{},".repeat(3 * MILLION)}1]`,
  groups: () => "(a|\\p{L}b)".repeat(MILLION / 2),
  form: () => "NFKD",
  flags: () => "giv",
  rope: () => doubled(23, half => `${half}${half}`),
  big: () => (1n << BigInt(24 * MILLION)) - 1n,
  halfBig: () => (1n << BigInt(12 * MILLION)) / 7n,
  pattern: () => /^(a+)+\1!$|(\u0100+)+\2!/iu,
  everywhere: () => /(?=(.*))|/gs,
  sparse: () => Object.assign([], { length: 2 ** 32 - 1 }),
  arrayLike: () => ({ length: 2 ** 53 - 1, raw: { length: 2 ** 53 - 1 } }),
  numbers: () => Array.from({ length: MILLION }, scrambled),
  texts: () => Array(MILLION / 4).fill("a".repeat(MILLION)).fill("a".repeat(MILLION - 1) + "a", MILLION / 8),
  // It has the length of those, and differs only at its end.
  nearText: () => "a".repeat(MILLION - 1) + "b",
  deep: () => ({ depth: null, maxArrayLength: null, maxStringLength: null }),
  tree: () => doubled(60, half => [half, half]),
  records: () => doubled(60, half => ({ a: half, b: half })),
  chain: () => doubled(100000, next => [next]),
  keys: () => filled({}, (object, index) => { object["k" + index] = index; }),
  endless,
  setLike: () => ({ size: Infinity, has: () => true, keys: endless }),
  native: () => Object,
  proxy: () => { const target = {}, proxy = new Proxy(target, { getPrototypeOf: () => proxy }); return proxy; },
  bytes: () => new Uint8Array(8 * MILLION),
  floats: () => Float64Array.from({ length: MILLION }, scrambled),
  buffer: () => new ArrayBuffer(8 * MILLION, { maxByteLength: 2 ** 32 }),
  shared: () => new SharedArrayBuffer(8, { maxByteLength: 2 ** 32 }),
  cells: () => new Int32Array(new SharedArrayBuffer(8)),
  view: () => new DataView(new ArrayBuffer(8)),
  map: () => filled(new Map(), (map, index) => map.set(index, index)),
  set: () => filled(new Set(), (set, index) => set.add(index)),
  date: () => new Date(8.64e15),
  error: () => new Error("a".repeat(8 * MILLION)),
  promise: () => Promise.resolve(),
};

const NUMBERS = ["many many many", "most most most", "zero most"];
const TEXTS = ["letters letters", "digits", "ligatures", "rope rope"];
const LISTS = ["sparse", "arrayLike", "endless native", "tree tree"];
const USUAL = ["", ...NUMBERS, "letters letters", "rope rope", "big big", "arrayLike native", "proxy proxy"];
const STRUCTURES = [...USUAL, ...TEXTS, ...LISTS, "records", "records deep", "texts deep", "chain", "keys keys", "texts", "bytes", "numbers", "error"];
const SEARCHES = ["needle", "wideNeedle", "empty letters", "letter dollars", "pattern", "everywhere dollars", "many letter", "form", "marks"];
const CALLBACKS = ["", "native", "zero most", "many many", "letters", "nearText"];

// The receivers and the lists of arguments for the functions of each owner.
const PLANS = {
  "String.prototype": [["letters", "wide", "ligatures", "marks", "rope"], ["", "many", "letters", "rope", ...SEARCHES]],
  "RegExp.prototype": [["pattern", "everywhere"], ["letters dollars", "wide letters", "rope", "groups flags"]],
  "Array.prototype": [["sparse", "arrayLike", "numbers", "texts", "tree", "letters"], CALLBACKS],
  "TypedArray.prototype": [["bytes", "floats"], [...CALLBACKS, "arrayLike"]],
  "Uint8Array.prototype": [["bytes"], ["", "letters", "digits", "ligatures", "rope"]],
  "ArrayBuffer.prototype": [["buffer"], ["", ...NUMBERS]],
  "SharedArrayBuffer.prototype": [["shared"], ["", ...NUMBERS]],
  "DataView.prototype": [["view"], ["zero big", "zero digits", ...NUMBERS]],
  "BigInt.prototype": [["big"], ["", "zero"]],
  "Number.prototype": [["most"], USUAL],
  "Map.prototype": [["map"], [...USUAL, "native"]],
  "Set.prototype": [["set"], [...USUAL, "native", "setLike", "set"]],
  "Iterator.prototype": [["endless"], ["", "native", "most"]],
  "Date.prototype": [["date"], USUAL],
  "Error.prototype": [["error"], [""]],
  "Promise.prototype": [["promise"], USUAL],
  "Function.prototype": [["native"], [...USUAL, "none arrayLike", "none sparse", "none numbers"]],
  "Object.prototype": [["keys", "proxy", "tree"], USUAL],
  Atomics: [["none"], [...USUAL, "cells zero zero most"]],
  BigInt: [["none"], [...USUAL, "digits", "many big", "most halfBig"]],
  JSON: [["none"], [...STRUCTURES, "json", "json native", "brackets", "tree native", "records texts", "chain none letters"]],
  RegExp: [["none"], [...USUAL, ...TEXTS, "groups flags", "brackets flags", "wide flags"]],
  Function: [["none"], [...USUAL, "json", "brackets"]],
  eval: [["none"], [...USUAL, "json", "brackets"]],
  Reflect: [["none"], [...STRUCTURES, "native none arrayLike", "native sparse"]],
};
const WITH_STRUCTURES = /^(Object|Array|String|Number|Symbol|Map|Set|Weak|Promise|Iterator|AggregateError|Error|console|print|TypedArray|Uint8Array|Float64Array|.*URI|.*escape|parse|Math.sumPrecise)/;

const OPERATORS = {
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b, "%": (a, b) => a % b,
  "**": (a, b) => a ** b, "<<": (a, b) => a << b, "&": (a, b) => -a & b, "<": (a, b) => a < b, "==": (a, b) => a == b,
  "3n **": (_, b) => 3n ** (BigInt(b) / 32n), template: (a, b) => `${a}${b}`.at(1), key: (a, b) => a[b], in: (a, b) => a in Object(b),
  instanceof: a => a instanceof Array, "[...]": a => [...a], "{...}": a => ({ ...a }), "f(...)": a => Math.max(...a),
  "for in": a => { for (const key in a) if (key === a) return; }, rest: ([, ...rest]) => rest, throw: a => { throw a; }, call: a => a(),
  // One turn of such a loop takes long.
  "slow turns": a => { for (;;) String(a).includes("ab"); },
  "large turns": (a, b) => { for (const all = []; ;) all.push((String(a) + all.length).toUpperCase(), b); },
  "many arguments": a => { const all = Array(50000).fill(a); Math.max(...all); console.log(...all); },
  recursion: a => { const fork = depth => depth > 0 ? fork(depth - 1) + fork(depth - 1) : 1; return fork(a === 0 ? 0 : 60); },
  jobs: () => { const again = () => Promise.resolve().then(again); again(); },
};
const OPERANDS = ["big halfBig", "halfBig halfBig", "big digits", "zero many", "nearText", "letters wide", "rope rope", "sparse tree", "endless texts", "bytes proxy", "proxy keys"];

// Each of these keeps something for every call, and is called without end.
const HOARDERS = {
  "console.count": key => console.count(key), "console.time": key => console.time(key), "console.group": () => console.group("a\nb"),
  "Symbol.for": key => Symbol.for(key), "new RegExp": key => new RegExp(key.slice(-999)).test(key), eval: key => (0, eval)(`() => "${key.slice(-999)}"`),
  then: (key, kept) => (kept.settled ??= Promise.resolve()).then(Object), reject: key => Promise.reject(key),
  WeakRef: key => new WeakRef({ key }), WeakMap: (key, kept) => (kept.table ??= new WeakMap()).set(kept.last = { last: kept.last }, key),
  register: (key, kept) => (kept.registry ??= new FinalizationRegistry(Object)).register(kept, key),
  defer: (key, kept) => (kept.stack ??= new DisposableStack()).defer(Object), property: (key, kept) => { kept[key] = 1; },
  shape: (key, kept) => { kept.last = { [key]: kept.last }; }, buffer: (key, kept) => { kept.last = [kept.last, new Uint8Array(key.length).fill(1)]; },
  request: (key, kept) => (kept.generator ??= (async function* () { await new Promise(Object); })()).next(),
};

const cases = [];

function add(label, call, receivers, lists) {
  for (const receiver of receivers) {
    for (const list of new Set(lists)) cases.push({ label: `${label} on ${receiver} with (${list})`, call, receiver, list });
  }
}

const seen = new Set([globalThis]);

function survey(owner, path, sample) {
  for (const key of Reflect.ownKeys(owner)) {
    const { value, get, set } = Object.getOwnPropertyDescriptor(owner, key);
    const name = `${path}${path && "."}${String(key)}`;
    for (const member of [value, get, set].filter(it => Object(it) === it && !seen.has(it) && key !== "constructor")) {
      seen.add(member);
      const [receivers, lists] = PLANS[path] ?? PLANS[name] ?? [["none"], WITH_STRUCTURES.test(name) && !sample ? STRUCTURES : USUAL];
      if (typeof member === "function") {
        const receiverFor = value => value ?? (path === "TypedArray" ? Uint8Array : sample?.() ?? owner);
        add(name, (self, args) => Reflect.apply(member, receiverFor(self), args), receivers, lists);
        if (member.prototype) add(`new ${name}`, (_, args) => Reflect.construct(member, args), receivers, lists);
      }
      survey(member, name, key === "prototype" ? () => instanceOf(owner) : undefined);
    }
  }
}

function instanceOf(type) {
  for (const args of [[], [Object], [1, 1, 1], [1n, "UTC"]]) {
    try { return new type(...args); } catch { /* It wants other arguments. */ }
  }
}

const TypedArray = Object.getPrototypeOf(Uint8Array);
survey(globalThis, "");
survey({ TypedArray }, "");
for (const [name, operate] of Object.entries(OPERATORS)) add(`operator ${name}`, (_, args) => operate(...args), ["none"], OPERANDS);
for (const [name, keep] of Object.entries(HOARDERS)) {
  const hoard = (_, [start]) => { for (let count = 0, kept = {}; ; count++) keep(start + count, kept); };
  add(`endless ${name}`, hoard, ["none"], ["letter", "nearText"]);
}

Object.defineProperty(globalThis, "audit", {
  value: {
    count: () => cases.length,
    label: index => cases[index].label,
    // Gives the function that makes the call. What it returns is read, so that no work is left undone.
    prepare(index) {
      const { call, receiver, list } = cases[index], made = new Map();
      const [self, ...args] = `${receiver} ${list}`.trim().split(" ").map(name => made.getOrInsertComputed(name, VALUES[name]));
      return () => {
        const result = call(self, args);
        if (typeof result === "string") result.at(0);
        else if (result instanceof Iterator) for (const item of result) if (item === result) break;
      };
    },
    check: () => JSON.stringify([1n << 64n, /b+/.exec("abb")[0], new Map([[1, 2]]).get(1)].map(String)) === '["18446744073709551616","bb","2"]',
  },
});
