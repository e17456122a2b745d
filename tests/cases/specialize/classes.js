// Inlined getters, setters, `super` and derived constructors, while the classes change under them.
"use strict";
const attempt = work => { try { return work(); } catch (error) { return error.name; } };
const thrice = work => print([0, 1, 2].map(turn => JSON.stringify(attempt(() => work(turn)))).join(" "));

class Point {
    tag = "point";
    constructor(x) { this.x = x; this.made = new.target.name; }
    get double() { return this.x * 2; }
    set double(value) { this.x = value / 2; }
    get fixed() { return 1; }
    describe() { return `(${this.x})`; }
}
class Spot extends Point {
    constructor(x, y) { super(x + 1); this.y = y; }
    describe() { return "spot" + super.describe(); }
}
class Dot extends Spot {}
class Odd extends Point {
    constructor(mode) {
        if (mode === 0) return { replaced: true };
        if (mode === 1) return;
        super(1);
        super(2);
    }
}
class Primitive extends Point { constructor(result) { super(0); return result; } }
class Fault extends Error { constructor(text) { super(text); this.code = 7; } }

const bump = point => { point.double += 4; return point.double; };
const make = turn => { const dot = new Dot(turn, "y"); return [dot, dot.describe(), bump(dot)]; };
thrice(make);
thrice(turn => new Odd(turn));
thrice(turn => new Primitive([undefined, 5, [1]][turn]));
thrice(turn => new Fault("no" + turn).stack.split("\n")[1].includes("Fault"));
thrice(turn => bump([{ double: 1 }, Object.create(new Point(3)), null][turn]));
thrice(turn => { new Point(turn).fixed = 2; });
thrice(() => Spot(1, 2));

Object.defineProperty(Spot.prototype, "double", { get() { return -1; }, set(value) { this.y = value; }, configurable: true });
thrice(make);
Object.defineProperty(Spot.prototype, "double", { value: 10, writable: true });
Object.defineProperty(Point.prototype, "describe", { get() { const { y } = this; return () => y; } });
thrice(make);
Object.setPrototypeOf(Spot, function (x) { this.other = x; });
thrice(make);
Object.setPrototypeOf(Spot, Math.abs);
thrice(make);

class Even { static [Symbol.hasInstance](value) { return value % 2 === 0; } }
class Heir extends Even {}
const classify = value => [value instanceof Point, value instanceof Even, value instanceof Heir];
thrice(turn => classify([2, 3, new Point(0)][turn]));
Object.defineProperty(Point, Symbol.hasInstance, { value: value => value === 3 });
thrice(turn => classify([2, 3, new Point(0)][turn]));

const options = { given: 1 };
const read = () => [options.later, options.call?.()];
thrice(read);
Object.prototype.later = "inherited";
Object.prototype.call = () => "called";
thrice(read);
