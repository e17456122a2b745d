// JSON in both directions.
function attempt(f) { try { return f(); } catch (e) { return e.name; } }
const value = JSON.parse(' {"a":[1,-0,2.5e3,true,null,{"b":"\\u00e9\\n\\ud83d\\ude00"}],"__proto__":1,"2":{},"a2":[],"a2":"last"} ');
console.log(value, JSON.stringify(value), JSON.stringify(value, ["a", "b", 2], "--"));
console.log(JSON.stringify({ u: undefined, f() {}, n: NaN, list: [undefined, Symbol()], s: new String("\ud800\u0001"), t: { toJSON: key => key } }));
console.log(JSON.parse('[1.0,{"x":"y"}]', (key, value, { source }) => source ?? value), JSON.stringify({ big: JSON.rawJSON("1e1000") }));
console.log(["", "{", "[1,]", "01", '"\t"', "{'a':1}", "1 2", "-", "1.e3"].map(text => attempt(() => JSON.parse(text))).join());
const cycle = { list: [] };
cycle.list.push(cycle);
console.log(attempt(() => JSON.stringify(cycle)), attempt(() => JSON.stringify(1n)));
const changing = { a: { toJSON() { delete changing.b; changing.c = 3; return 1; } }, b: 2 };
console.log(JSON.stringify(changing));
