const { inspect } = require("util");
const value = { b: [1, 2, 3, "four"], a: { c: { d: { e: null } } }, "x-y": undefined, when: new Date(0), f() {} };
for (const options of [
  { depth: 0 }, { depth: null }, { breakLength: Infinity }, { breakLength: 20 }, { compact: false }, { compact: 1 },
  { sorted: true }, { maxArrayLength: 2 }, { maxStringLength: 2 }, { colors: true },
]) console.log(inspect(value, options));
console.log(inspect(Array.from({ length: 30 }, (_, index) => index * 7), { colors: true, breakLength: 40 }));
console.log(inspect(value, false, 0));
console.dir({ z: 1, y: [[[[2]]]] }, { depth: 1, sorted: true });
console.log({ [inspect.custom]: (depth, options, show) => `<${options.stylize("box", "special")} ${show([depth], options)}>` });
console.log([new (class Point { x = 1; })(), [1], new Map(), {}].map(object => Object.setPrototypeOf(object, null)));
function Refusal(message) { Object.assign(this, { message, code: 403 }); }
Refusal.prototype = Object.create(Error.prototype, { constructor: { value: Refusal }, name: { value: "Refusal" } });
console.log([new Refusal("no"), new Refusal("")]);
