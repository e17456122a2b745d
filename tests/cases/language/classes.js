// Fields, private names, `super`, and subclasses of built-ins.
const log = console.log;
function attempt(f) { try { return f() } catch (error) { return error.name + ": " + error.message } }

class Shape {
    static #count = 0;
    static { log("static block of", this.name) }
    #id = ++Shape.#count;
    ["la" + "bel"] = () => this.#describe();
    constructor(sides) { this.sides = sides; this.kind = new.target.name }
    #describe() { return `${this.kind} ${this.#padded}` }
    get #padded() { return String(this.#id).padStart(2, "0") }
    area() { return 0 }
    static owns(object) { return #id in object }
    static idOf(object) { return object.#id }
}
class Square extends Shape {
    width = this.sides;
    constructor() { const init = () => super(4); init() }
    area() { return super.area() + this.width ** 2 }
}
const square = new Square();
log(square.label(), square.label.name, square.area(), Object.keys(square), Shape.owns(square), Square.owns({}));
log(attempt(() => Shape.idOf({})));
log(attempt(() => Shape()));
log(attempt(() => new (class extends Shape { constructor() { this.x } })()));
log(attempt(() => new (class extends Shape { constructor() { super(); super() } })()));
log(attempt(() => class extends 1 {}));

class Stack extends Array { get top() { return this.at(-1) } }
log(Stack.of(1, 2).map(x => x * 2).top, new Stack(3).length);
const base = { greet() { return "hello " + this.name } };
log({ __proto__: base, name: "literal", greet() { return super.greet() + "!" } }.greet());
log(String(Shape.owns), { [Symbol.iterator]: class {} }[Symbol.iterator].name);

const site = strings => strings, tagged = () => site`a${1}\u{`;
log(tagged() === tagged(), tagged()[1], tagged().raw[1], 2n ** 64n);
