// Members, walks and spread.
let nothing, one = 1;
let o = {b: 1, "10": 2, gone: nothing, "2": one, if: 4};
o.gone = "last";
o.b = null;
o.b = 5;
o["é"] = 6;
print(o, length(o), o.toString, o.__proto__, o["10"], {x: nothing, y: one}, {x: one, x: nothing});
for (let key in o) { o["2"] = null; write(stdout, key + " "); }
print();

let a = [1, null, 3];
a[5] = 6;
a[9] = null;
a[0] += 10;
print(a, length(a), a[-1], a[0.5], a[99]);
let seen = [], item;
for (item of a) { if (item == 3) continue; push(seen, item); }
for (seen[2] in [7, 8]) ;
print(seen, item, length([...a, null]), function (...all) { return length(all); }(...a, ...[]));
print(one?.x, a?.x, o?.b, nothing?.x?.y);

function refused(action) { try { action(); print("allowed"); } catch (e) { print(e.message); } }
refused(function () { return a.length; });
refused(function () { return o[0]; });
refused(function () { return "text".length; });
refused(function () { return nothing[0]; });
refused(function () { print.name = 1; });
refused(function () { a[-1] = 1; });
refused(function () { a[1.5] = 1; });
