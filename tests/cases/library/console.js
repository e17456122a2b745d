// Values as `console.log` shows them.
console.log("%s is %d%% %o", "it", 42.5, "sure", "extra", -0, 1n, Symbol("s"), [undefined, null, "it's"]);
console.log({ a: { b: { c: { d: 1 } } }, "not-a-name": [, , 1, , ], [Symbol("k")]: 1, get g() {}, set s(v) {} });
console.log(Array.from({ length: 120 }, (_, i) => i * 7), "abcdefghijklmnopqrstuvwxyz".split(""));
console.log(function named() {}, () => {}, Object.assign(function f() {}, { x: 1 }), Math.max, new Number(1), new String("ab"), /a/g);
function Point() { this.x = 1; }
const loop = { point: new Point(), bare: Object.create(null) };
loop.self = loop;
console.log(loop, new Map([[{ k: 1 }, new Set([1])]]), new Date(0), (function () { return arguments; })(1), new WeakSet());
console.log({ long: "x".repeat(70), text: "line one is long enough to be wrapped\n".repeat(3), list: [{ a: 1, b: 2 }, { a: 3 }] });
console.log(new Uint8Array(3), new ArrayBuffer(2), new Map([[1, 2]]).entries(), new Set("a").values(), Object.assign([1], { extra: true }));
console.group("group");
console.log("two\nlines");
console.groupEnd();
console.table([{ a: 1, b: "x" }, { a: 22 }]);
console.count();
console.count();

class Refusal extends Error {}
class ParseError extends Error {}
function withoutCalls(error) { error.stack = error.stack.split("\n")[0]; return error; }
console.log(Refusal, [new Refusal("no"), new ParseError("bad", { cause: 1 }), Object.assign(new Error("x"), { code: 5 })].map(withoutCalls));
console.log(new DataView(new ArrayBuffer(1)), new Proxy({ a: 1 }, {}), Promise.resolve(1), async () => {}, "a".match(/a/));
