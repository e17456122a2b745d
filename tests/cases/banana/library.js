// The functions for numbers, strings, arrays and text.
print(ceil(1.2), floor(-1.2), trunc(-1.8), round(2.5), round(-2.5), modf(-3.25), tonumber(" 1.5e2 "));
print(100000, 1000000, 1234567, 0.0001, 0.00001234, 999999.5, -0, 1 / 0, 0 / 0, 2.50);
print(length("né"), split("a,,b", ","), split("ab", ""), split("a b"), join(["x", "y"], "--"), join([], ","));
print(startswith("banana", "x", "ban"), endswith("banana", "an"), toupper("aé"), tolower("ÀB"));
print(["a10", "a9", "b", "a09x", "A"]::sort(natural_compare)::join(" "), natural_compare("x", "x"));
print(match("on 2024-05", "(\\d+)-(\\d+)(x)?"), match("a", "b"));

let list = [3, 1];
push(list, 2);
print(pop(list), list, pop([]), filter([1, 2, 3], function (n) { return n != 2; }));
print(reduce([1, 2, 3], function (a, b) { return a * 10 + b; }), reduce([], print));
let pairs = [[2, "a"], [1, "b"], [2, "c"], [1, "d"], [0, "e"]];
print(sort(pairs, function (a, b) { return a[0] - b[0]; }) == pairs, pairs::map(function (p) { return p[1]; })::join(""));

let value = {n: 0.1, s: "a\"\n\u0001é", list: [1, null, {}], f: function () {}, c: print};
print(tostring({list: [], o: {}, s: "x"}), tostring("bare"), tostring(null), tostring(value.f), value.c);
print(todump([[1, "a"], {k: [true]}]));
print(tojson(value), tojson(1 / 3));

let who = "global";
function greet(who, template) { let unused = 1; return [format("${who} ${1}${0}", "!", 2), format(template)]; }
console.log(greet("local", "${who}"), gc());

function refused(action) { try { action(); print("allowed"); } catch (e) { print(e.message); } }
refused(function () { tonumber("12x"); });
refused(function () { floor("1"); });
refused(function () { length(1); });
refused(function () { join([1], ""); });
refused(function () { filter([1], function (n) { return n; }); });
refused(function () { sort([1, 2], function () {}); });
refused(function () { format("${nobody}"); });
refused(function () { format("${0"); });
refused(function () { let ring = []; ring[0] = ring; todump(ring); });
