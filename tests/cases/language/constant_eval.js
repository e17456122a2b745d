// Constant strings for `eval` and `Function` are compiled ahead.
const log = console.log;
function caller(a) {
    eval("var added = a + 1; a = 10");
    return [a, added, delete added, typeof added, eval("this.name + arguments.length"), (0, eval)("typeof a")];
}
log(caller.call({ name: "receiver" }, 1));
log(Function("return this")() === globalThis, String(new Function("a", "b", "return a + b")));
log(eval("1; if (true) {}"), eval("do { 2; continue } while (false)"), eval("try { 3 } finally { 4 }"));
try { eval("let let") } catch (error) { log(error.name) }
(function (eval) { log(eval("not source")) })(text => text.toUpperCase());

const mixin = Base => class extends Base {};
class Callable extends mixin(Function) { constructor() { super("n", "return n * 2"); } }
console.log(new Callable()(21), new Callable() instanceof Callable);
