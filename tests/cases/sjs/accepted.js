// Every construct of the subset.
let a = 1.5e1, b, text = 'it' + "'s";
let Point = function (x) { this.x = x; };
let o = {p: new Point(2), "q r": [null, undefined, true, false], 3: .5};
/* loops */
for (let i = 0; ; ++i) {
    if (i < 2) { continue; } else if (i >= 4) { break; } else { a += i; }
}
while (a > 18) { --a; }
do { a -= 2 ** 3; } while (!(a <= 2));
for (let key in o) { text += "," + key; }
{ let a = "inner"; b = a; }
try { throw -o.p.x * 3 / 4; } catch (e) { console.log(e, a, b, text); }
console.log("p" in o && typeof o["q r"][1] || "unreached", 1 != "1", null == undefined);
