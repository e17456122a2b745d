// Built-ins and arithmetic that hot code does in line, on the values that its quick cases must leave alone.
const show = (value) => (Object.is(value, -0) ? "-0" : String(value));
const four = { valueOf: () => 4 };
const values = [0, -0, 1, -1, 2.5, -2.5, -(2 ** 31), 2 ** 31, 2 ** 53, NaN, Infinity, "3", null, undefined, four];
const table = (name, run) => {
  const row = [];
  for (const value of values) {
    try { row.push(show(run(value))); } catch (error) { row.push(error.name); }
  }
  print(name, row.join(" "));
};

function tables() {
  table("abs", (x) => Math.abs(x));
  table("floor", (x) => Math.floor(x));
  table("sqrt", (x) => Math.sqrt(x));
  table("imul", (x) => Math.imul(x, -3));
  table("max", (x) => Math.max(x, -0));
  table("min", (x) => Math.min(0, x));
  table("charCodeAt", (x) => "aé€de".charCodeAt(x));
  table("push", (x) => { const list = [1]; return list.push(x) + show(list.pop()) + list.length; });
}
tables();

table("sum", (x) => x + 0.5 * x);
table("product", (x) => x * 0.5 * 2 - 0.25);
table("less", (x) => [x < x * 0.5, x >= 0.5 * x].map(Number).join(""));
table("nullish", (x) => [x == null, undefined != x].map(Number).join(""));
table("index", (x) => { const list = [5, 6, 7]; list[x * 0.5 * 2] = 9; return list[x * 0.5 * 2] + Object.keys(list).join(""); });
table("same", (x) => { const y = x * 0.5 * 2; return [y === 1, [1].includes(y), new Set([1]).has(y)].map(Number).join(""); });

const lists = [[], [1, , ], Object.freeze([1]), Object.seal([1]), { length: 1, 0: "like", push: [].push, pop: [].pop }];
for (const list of lists) {
  const attempt = (run) => { try { return run(); } catch (error) { return error.name; } };
  print(attempt(() => list.pop()), attempt(() => list.push(2)), list.length);
}

Math.abs = Math.floor;
Math.max = () => "replaced";
String.prototype.charCodeAt = String.prototype.charAt;
tables();
