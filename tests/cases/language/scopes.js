// Bindings: dead zones, a variable for each iteration, evaluation order, `with`, `arguments`.
function attempt(f) { try { return f() } catch (error) { return error.name + ": " + error.message } }
const log = console.log;

log(attempt(() => { early(); let late = 1; function early() { return late } }));
log(attempt(() => { switch (1) { case 0: let skipped = 0; case 1: return skipped } }));
log(attempt(() => { const fixed = 1; fixed = 2 }));
log(attempt((a = b, b) => a));
for (let i = 0; i < 2; i++) { let fresh; log(fresh); fresh = i }

const readers = [];
for (let i = 0, first = () => i; i < 3; i++) readers.push(() => i, first);
for (const key in { a: 1, b: 2 }) readers.push(() => key);
log(readers.map(read => read()).join());

(function (a, o) {
    log(a + (a = 10) + a++ + a, [a, a = 0, a]);
    const old = o;
    o.x = o = { y: 1 };
    log(old, o);
})(1, {});

(function () {
    var x = "variable", object = { x: "property", self() { return this === object }, hidden: 1, [Symbol.unscopables]: { hidden: true } };
    with (object) { log(x, self(), typeof hidden); x = "written" }
    log(x, object.x);
})();

(function (a, b) { a = 5; arguments[1] = 6; log(arguments[0], b, arguments.length) })(1, 2);
(function (a) { delete arguments[0]; arguments[0] = 2; log(a) })(1);
(function (a) { "use strict"; a = 2; log(arguments[0]) })(1);
(function (a, read = () => a) { var a = 2; log(a, read()) })(1);
(function () { log(typeof inner); { function inner() {} } log(typeof inner) })();
log((function self() { self = 1; return typeof self })());
