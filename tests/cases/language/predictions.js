// Each loop runs long enough to fill every cache, and then breaks what the compiler predicted.
function during(read, change) {
  const seen = new Set();
  for (let turn = 0; turn < 200; turn++) {
    if (turn === 100) change();
    try { seen.add(String(read())); } catch (error) { seen.add(error.name); }
  }
  print([...seen].join(" -> "));
}

class Shape {
  #secret = 1;
  constructor(x) { this.x = x; this.y = 2; }
  area() { return this.x * this.y; }
  get double() { return this.#secret * 2; }
  set double(value) { this.#secret = value / 2; }
  static peek(other) { return other.#secret; }
}
class Box extends Shape {
  constructor(x) { super(x); this.z = 3; }
  area() { return super.area() * this.z; }
}

let box = new Box(1);
during(() => box.area(), () => { delete box.y; Shape.prototype.y = 5; });
during(() => Object.keys(new Box(1)), () => Object.defineProperty(Shape.prototype, "y", { set() {} }));
during(() => Object.keys(new Box(1)), () => { delete Shape.prototype.y; });
box = new Box(2);
during(() => box.area(), () => { box.area = () => "own"; });
during(() => new Box(2).area(), () => { Shape.prototype.area = () => 10; });
during(() => { "use strict"; return (box.x = 7); }, () => Object.freeze(box));
during(() => { box.double = 8; return box.double; }, () => Object.defineProperty(Shape.prototype, "double", { get: () => "new" }));
during(() => new Box(1).area(), () => Object.setPrototypeOf(Box.prototype, { area: () => 100 }));
during(() => new Box(1).x, () => Object.setPrototypeOf(Box, function () { this.x = "other parent"; }));
during(() => Shape.peek(box), () => { box = new Proxy(box, {}); });

// Each evaluation of a class has private names of its own.
const counter = () => class { #count = 0; next() { return ++this.#count; } };
const [First, Second] = [counter(), counter()];
let target = new First();
during(() => First.prototype.next.call(target) > 0, () => { target = new Second(); });
during(() => target.next() > 0, () => Object.setPrototypeOf(target, First.prototype));

const Limits = { most: 1, check(n) { return n < Limits.most; } };
const key = "mo" + "st";
during(() => Limits.check(1), () => { Limits[key] = 2; });
during(() => Limits.check(1), () => Reflect.defineProperty(Limits, key, { get: () => 0 }));
during(() => Math.floor(1.5), () => Object.assign(Math, { floor: () => "replaced" }));

function Point(x) { this.x = x; }
during(() => new Point(1).kind, () => Reflect.set(Point, "prototype", { kind: "swapped" }));
during(() => Point.call(null, 1), () => { Function.prototype.call = () => "not a call"; });

const record = (a) => ({ a, b: 2 });
let made = record(1);
during(() => JSON.stringify({ ...made }), () => { made[0] = "index"; made.c = 3; delete made.a; made.a = 4; });
