#!/usr/bin/env -S jsmelt run --dialect banana
// Types and operators, which convert nothing.
print([null, true, 1, "", [], {}, print]::map(function (v) { return typeof v; })::join(" "));
print(1 + 2 * 3 - 4 / 8, 7 % -4, +2, "a" + "b", "a" < "b", "é" > "z", 2 >= 2, null == null, null != false);
print(true || missing, false && missing, !false, 1 < 2 ? "yes" : "no");
let this = 1, undefined = 2, class = 3, new = 4, var = 5, const = 6, NaN = 7;
print(this + undefined + class + new + var + const + NaN);
let n = 10;
n += 5; n -= 1; n *= 2; n /= 4; n %= 4; n++; n++; n--;
print(n);

function refused(action) { try { action(); print("allowed"); } catch (e) { print(e.line, e.message); } }
refused(function () { return 1 + "a"; });
refused(function () { return "2" * 2; });
refused(function () { return [] < []; });
refused(function () { return -"1"; });
refused(function () { return !null; });
refused(function () { return true && 1; });
refused(function () { while ("x") ; });
refused(function () { let s = "a"; s++; });
refused(function () { return [...1]; });
refused(function () { for (let x of "text") ; });
refused(function () { n(); });

print(3 ** 2 ** 2, 2 ** 2 ** 3, -3 ** 2, -9 % 4, 0 == "0", {} == {});
try { n(); print("unreached"); }
return;
print("unreached");
