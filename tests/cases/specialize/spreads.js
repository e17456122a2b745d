// Copies of plain objects take short cuts, which must not show.
const first = Symbol("first"), show = object => Reflect.ownKeys(object).map(key => {
  const { value, writable, enumerable } = Object.getOwnPropertyDescriptor(object, key);
  return `${String(key)}=${value}${writable ? "" : " fixed"}${enumerable ? "" : " hidden"}`;
}).join();
class Point { #secret = 1; constructor() { this.a = 1; this.b = 2; } static knows(object) { return #secret in object; } }
function Pair() { this.b = 1; this.a = 2; }
const sources = () => [
  { a: 1, b: 2 }, { b: 1 }, {}, { [first]: 0, c: 3, a: 4 }, { 1: "x", a: 5 }, Object.freeze({ a: 6, b: 7 }), new Point(), new Pair(),
  Object.defineProperty({ b: 1 }, "a", { value: 8 }), { get a() { delete this.b; return 9; }, b: 1 }, Object.assign(Object.create(null), { a: 1 }),
  JSON.parse('{ "__proto__": 1, "a": 2 }'), Object.fromEntries([..."abcdefghij"].map(key => [key, key])), [7], "hi", 3, null,
];
function replace(source, value) { return { ...source, a: value }; }
function merge(source) { return { b: 0, z: 0, ...source, ...{ z: 1 } }; }
function omit(source, key) { const { a, [key]: other, ...rest } = source ?? {}; return rest; }
for (let round = 0; round < 2; round++) {
  for (const source of sources()) {
    const copies = [replace(source, "new"), replace(source, [round]), merge(source), omit(source, first), Object.assign({ b: 0 }, source)];
    print(copies.map(show).join(" | "), copies.some(Point.knows), copies.every(copy => Object.getPrototypeOf(copy) === Object.prototype));
    copies[0].b = "changed";
    print(source?.b);
  }
}

function assign(target, source) {
  try { return show(Object.assign(target, source)); } catch (error) { return `${error.name} ${show(target)}`; }
}
for (let round = 0; round < 2; round++) {
  const source = { a: 1, [first]: 2, b: 3, c: 4, d: 5 };
  print(assign({ set b(value) { print("before b:", show(this)); delete source.c; source.d = 6; source.e = 7; } }, source));
  print(assign(Object.create(Object.freeze({ b: 0 })), { a: 1, b: 2, c: 3 }));
  print(assign(Object.preventExtensions({ a: 0, c: 0 }), { a: 1, b: 2, c: 3 }));
  print(assign(source, source));
}

class Base { constructor(target) { return target; } }
class Stamp extends Base { a = "field"; }
for (const target of [{ a: 1 }, { a: 2 }, Object.preventExtensions({ a: 3 }), Object.seal({ a: 4 }), Object.freeze({ a: 5 }), { a: 6 }]) {
  try { print(show(new Stamp(target))); } catch (error) { print(error.name, show(target)); }
}
