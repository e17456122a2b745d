// Source made at run time sees and changes the variables of compiled code.
const log = console.log, same = text => text;
function counter() {
    let count = 0;
    eval(same("function step() { return ++count }"));
    return () => step() + count;
}
log(counter()());
class Secret extends Array {
    #value = 42;
    constructor() { eval(same("super(2)")) }
    reveal(code) { return eval(code) }
}
log(new Secret().reveal("this.#value + this.length + typeof super.map"));
try { new Secret().reveal("this.#other") } catch (error) { log(error.name) }
try { (() => { let taken; eval(same("var taken")) })() } catch (error) { log(error.message) }
const Generator = (function* () {}).constructor;
log([...Generator("n", same("while (n) yield n--"))(3)], new Function(same("a"), "return a * 2")(4));
