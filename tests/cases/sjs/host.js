// The three host globals, and strict mode without a directive.
alert(window == globalThis);
alert();
let first = prompt("name? "), second = prompt(""), third = prompt("more?\n");
alert("[" + first + "] [" + second + "] " + third);
try { undeclared = 1; } catch (e) { alert(e.name); }
alert(typeof (function () { return this; })());
// test: status 0
