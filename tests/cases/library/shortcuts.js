// The library's quick paths give way wherever a script could tell them from the full algorithms.
const show = (...values) => print(values.map(value => JSON.stringify(value)).join(" "));
const mark = Symbol("mark");

class Secret extends function (object) { return object; } { #hidden = 1; static has = object => #hidden in object; }
const source = { a: 1, [mark]: 2, b: 3 }, copy = { ...source, c: 4 };
copy.a = 9;
show(source, copy, copy[mark], Secret.has({ ...new Secret({ a: 1 }) }), { ...{ a: 1, 0: 2 } }, { z: 0, ...source });
show(Object.getOwnPropertyDescriptors({ ...Object.freeze({ a: 1 }) }), { ...{ get a() { return 5; } } });
show(Object.isExtensible({ ...Object.preventExtensions({ a: 1 }) }), Object.getPrototypeOf({ __proto__: null, ...source }));
const shrinking = { a: 1, b: 2 };
show(Object.keys(Object.assign({ set a(value) { delete shrinking.b; } }, shrinking)));

const keysOf = object => { const keys = []; for (const key in object) { keys.push(key); delete object.gone; } return keys; };
show(keysOf({ a: 1, gone: 2, 3: 3 }), keysOf(Object.create([7])), keysOf(Object.create(new String("ab"))));
Object.prototype.everywhere = 1;
show(keysOf({ a: 1 }));
delete Object.prototype.everywhere;

Array.prototype[1] = "inherited";
show([...[0, , 2]], [...[1, 2], ...[3]]);
delete Array.prototype[1];
let looks = 0;
Object.defineProperty(Object.prototype, "return", { get() { looks++; }, configurable: true });
for (const item of [1, 2]);
for (const item of [1, 2]) break;
delete Object.prototype.return;
show(looks);

const rope = "a long enough start, " + String(source.a) + " and a long end", cycle = ["a", "b"];
cycle.push({ toString() { cycle.pop(); return cycle.join("-"); } });
show([rope, "é", "\u4e00"].join("|"), ["a", "b"].join("\u4e00"), [].join(), [""].join(), ["a", , null, 1].join(), cycle.join());
const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJ";
show([...letters].every((_, length) => [letters.slice(0, length), "!"].join("") === letters.slice(0, length) + "!" && letters.slice(1, length + 1).endsWith(letters[length].repeat(+!!length))));
show(["007", "999999999999999", "9007199254740993", "1:", ""].map(text => [+text, parseInt(text), parseInt(text, 16)]));
show("abc".toLowerCase(), "aBc".toLowerCase(), "\xC9".toLowerCase(), "\xDF".toUpperCase());

const found = /(?<first>a)(x)?/d.exec("ba");
delete found.groups;
found.extra = 1;
found.push(2);
show(found, { ...found }, Object.keys(/a/.exec("a")), new RegExp("(.)".repeat(30)).exec(letters).slice(27));
show(/^a/m.test("b\na"), /b/y.test("ab"), /(?<=a)b/.exec("ab").index, /a?/.test(""), /^a/.test(""), RegExp.lastMatch);
const fresh = () => /a/g, first = fresh();
first.test("a");
first.compile("b");
show(fresh().source, fresh().lastIndex, Object.getOwnPropertyDescriptor(new (class extends RegExp {})("a"), "lastIndex"));

const measured = length => Object.defineProperty(function named() {}, "length", { value: length }).bind(null, 1);
show([3, 0, 2 ** 40, "3"].map(length => measured(length).length), String(measured(Infinity).length), measured(1).name, String(measured(1)));
