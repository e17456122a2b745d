// Loops that take their own steps: over typed arrays by index, and over the script's iterators with `next` inlined.
const attempt = (name, run) => { try { print(name, run()); } catch (error) { print(name, error.name ?? error); } };

function total(bytes, during) {
  let sum = 0, turn = 0;
  for (const byte of bytes) { sum += byte; during(turn++); }
  return `${sum} in ${turn}`;
}
const resizable = () => new Uint8Array(new ArrayBuffer(4, { maxByteLength: 8 })).fill(2);
for (let round = 0; round < 2; round++) {
  attempt("plain", () => total(new Uint8Array([1, 2, 3]), () => {}));
  attempt("empty", () => total(new Uint8Array(0), () => {}));
  attempt("grown", () => { const bytes = resizable(); return total(bytes, turn => turn || bytes.buffer.resize(6)); });
  attempt("shrunk", () => { const bytes = resizable(); return total(bytes, () => bytes.buffer.resize(2)); });
  attempt("out of bounds", () => { const bytes = new Uint8Array(resizable().buffer, 0, 4); return total(bytes, () => bytes.buffer.resize(2)); });
  attempt("detached", () => { const bytes = resizable(); return total(bytes, () => bytes.buffer.transfer()); });
  attempt("detached before", () => { const bytes = resizable(); bytes.buffer.transfer(); return total(bytes, () => {}); });
  attempt("false length", () => total(Object.defineProperty(resizable(), "length", { value: 1 }), () => {}));
  attempt("own iterator", () => total(Object.assign(resizable(), { *[Symbol.iterator]() { yield 7; } }), () => {}));
  attempt("inherited iterator", () => total(new class extends Uint8Array { [Symbol.iterator]() { return this.keys(); } }(3), () => {}));
  attempt("BigInts", () => { let sum = 0n; for (const big of new BigInt64Array([-1n, 5n])) sum += big; return String(sum); });
}

let log = "";
class Steps {
  constructor(odd) { this.odd = odd; }
  [Symbol.iterator]() {
    let count = 0;
    const odd = this.odd;
    return {
      next() { return ++count === 3 && odd ? odd(this) : count > 4 ? { value: -1, done: true } : { value: count, done: false }; },
      return() { log += " closed"; return {}; },
    };
  }
}
function walk(steps, stop) {
  for (const value of steps) {
    log += ` ${value}`;
    if (value === stop) break;
    if (value === -stop) throw "from the body";
  }
  return "ended";
}
const oddities = {
  none: null,
  "next throws": () => { throw "from next"; },
  "no object": () => 3,
  "done throws": () => ({ get done() { throw "from done"; } }),
  "value throws": () => ({ done: 0, get value() { throw "from value"; } }),
  "value is not read": () => ({ done: "yes", get value() { throw "from value"; } }),
  "inherited": () => Object.create({ value: "heir" }),
  "next is replaced": iterator => { iterator.next = () => ({ done: true }); return {}; },
};
for (const [name, odd] of Object.entries(oddities)) {
  for (const stop of [9, 4, -2]) {
    log = "";
    attempt(name, () => walk(new Steps(odd), stop));
    print(log);
  }
}
attempt("other iterables", () => { log = ""; return [new Set("ab"), "c", [1], function* () { yield 2; }()].map(it => walk(it, 9)) + log; });
attempt("next is no function", () => walk({ [Symbol.iterator]: () => ({ next: 1, return() { print("closed"); } }) }, 9));

function at(text, index) { return text[index]; }
function put(table, index) { "use strict"; table[index] = index; return table[index]; }
for (let round = 0; round < 2; round++) {
  print(at("ab", 1), at("ab", 2), at("ab", -1), at("ab", 5));
  attempt("scattered", () => { const table = []; return [put(table, 1e8), put(table, 3e5), put(table, 1e8), table.length]; });
  attempt("frozen", () => put(Object.freeze({ 1e8: 1 }), 1e8));
  attempt("closed", () => put(Object.preventExtensions([]), 1e8));
  attempt("setter", () => put({ set 1e8(value) { print("set", value); } }, 1e8));
  Object.defineProperty(String.prototype, 2, { get() { return `after ${this}`; }, configurable: true });
  Object.prototype[5] = "inherited";
}
