// Scopes, `delete`, calls, and closures that copy.
function refused(action) { try { action(); print("allowed"); } catch (e) { print(e.message); } }
refused(function () { let a; let a; });
refused(function (a) { let a; });
refused(function () { later(); function later() {} });
refused(function () { unknown = 1; });
refused(function () { let a; { delete a; } });
refused(function () { delete print; });
refused(function () { let a; delete a; return a; });
refused(function () { for (let i = 0; i < 2; i++) let twice = i; });
refused(function () { for (let i = 0; i < 2; i++) { let once = i; } });
try { let refused; } catch (e) { print("a block may shadow"); }

let name = "global";
function uncover(drop) { let name = "local"; if (drop) delete name; return name; }
function maybe(declare) { if (declare) let name = "local"; return function () { return name; }; }
print(uncover(false), uncover(true), maybe(true)(), maybe(false)());
delete floor;
function floor(x) { return "mine"; }
print(floor(1));

let shared = 0, readers = [];
function bump() { shared++; }
for (let i = 0; i < 3; i++) { bump(); push(readers, function () { return i + shared; }); }
print(readers::map(function (read) { return read(); }));
{
    let private = 1;
    function change() { private += 1; return private; }
    change();
    print(change(), private);
    function countdown(n) { return n == 0 ? "done" : countdown(n - 1); }
    print(countdown(3));
    function nest() { return function () { private *= 10; return private; }; }
    let inner = nest();
    inner();
    print(inner(), nest()());
}

function defaults(a, b = a + 1, c = [a, b], ...rest) { return todump([a, b, c, rest]); }
print(defaults(1), 1::defaults(null, false, 4, null, 6));
let turns = 0;
do { turns++; if (turns < 3) continue; break; } while (true);
while (turns < 5) turns++;
print(turns);

let token = {};
try { throw token; } catch (e) { print(e == token); }
function forever() { return forever() + 1; }
refused(forever);
