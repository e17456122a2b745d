// Names and strings that mean something to Rust must stay names and strings.
function fn(self, Self, crate, mod, type, _, __, $, $$, cx, sites, Value, Ok, Some, r) {
  return [self, Self, crate, mod, type, _, __, $, $$, cx, sites, Value, Ok, Some, r].join();
}
console.log(fn(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));

function alike() {
  let name = 1, Name = 2, NAME = 3, name_ = 4, name_2 = 5, name$ = 6, caf\u00e9 = 7, cafe\u0301 = 8, λ = 9, 名前 = 10, 𐐷 = 11;
  const object = { name, Name, NAME, name_, name_2, name$, caf\u00e9, cafe\u0301, λ, 名前, 𐐷 };
  unsafe: for (const key in object) for (;;) { object[key] *= 2; continue unsafe; }
  return [object.caf\u00e9, object.cafe\u0301, ...Object.values(object)].join();
}
console.log(alike());

function main() { return "main"; }
function Main() { return "Main"; }
function SCRIPT() { return "SCRIPT"; }
console.log(main(), Main(), SCRIPT());

const units = text => Array.from({ length: text.length }, (_, index) => text.charCodeAt(index).toString(16)).join(" ");
const methods = {
  '"#; panic!() //'() { return "*/ \\u{41} {} {0}"; },
  "\0\ud800\n/// x"() { return "\udc00\ud800\0\u{10FFFF}\r"; },
  "‮"() { return "‮⁦"; }, // ‮
};
for (const [name, method] of Object.entries(methods)) console.log(units(name), name === method.name, units(method()), units(String(method)).length);
console.log(/"#\/\*[\0-\ud800]/.test('"#/*a'), String.raw`"##\u{zz}`);

function classes() {
  class Value { layout = 1; LAYOUT = 2; }
  class From { self = 3; }
  class Sites { "1st" = 4; }
  class Some { #名前 = 5; get 名前() { return this.#名前; } }
  class Inline { "\ud800" = 6; }
  class X { a_1 = 7; a1 = 8; }
  class Self { at = 9; }
  const [value, x] = [new Value(), new X()];
  return [value.layout, value.LAYOUT, new From().self, new Sites()["1st"], new Some().名前, new Inline()["\ud800"], x.a_1, x.a1, new Self().at];
}
for (const turn of [0]) console.log(classes().join());
