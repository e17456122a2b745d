// New objects that specialised code keeps in temporaries, or makes with their final shape.
function Point(x, y) { this.x = x; this.y = y ? y : 0; }
Point.prototype.plus = function (other) { return new Point(this.x + other.x, this.y + other.y); };
Point.prototype.origin = "inherited";

function walk(steps) {
  let at = new Point(0, 0);
  for (let i = 0; i < steps; i++) at = at.plus(new Point(i, 1).plus({ x: 1, y: i & 1 }));
  return at;
}
console.log(walk(20));

const kept = [];
function escapes(flag, value) {
  const point = new Point(1, 2), alias = point;
  point.x = value + 1;
  if (flag) kept.push(alias);
  point.self = point;
  alias.y = point.origin;
  return point.self === alias && point.x;
}
console.log(escapes(true, 1), escapes(false, 2), escapes(true, "text"), kept);

function caught(value) {
  let box = { n: 1 };
  try {
    box.n = 2;
    box = { n: value.length };
  } catch {
    box.n += 10;
  }
  return box.n;
}
console.log(caught("abc"), caught(null));

// The chain changes between two runs, and in the middle of a constructor.
Object.defineProperty(Point.prototype, "y", { set(value) { this.viaSetter = value; }, configurable: true });
console.log(walk(2));
delete Point.prototype.y;
function Late(change) { this.a = 1; change(); this.b = 2; }
const late = change => new Late(change);
console.log(late(() => {}), late(() => Object.defineProperty(Late.prototype, "b", { value: "fixed" })));
Point.prototype = 5;
console.log((() => new Point(1, 2))());

// Array methods written out as loops.
function visit(list) {
  const seen = [];
  list.forEach((item, index) => { if (item === "grow") list.push(0); if (item === "cut") list.length = index; seen.push(item); });
  return [seen, list.map(item => item + 1), list.filter(item => item > 1), list.some(item => item === 2), list.every(item => item)];
}
class Sub extends Array {}
for (const list of [[1, 2, 3], [1, , 3], ["grow", 2], [2, "cut", 3], Sub.of(1, 2), new Uint8Array([0, 2])]) console.log(visit(list));

// A long loop goes back to specialised code after each surprise.
(function () {
  const scale = 3, parts = { text: "" };
  let total = 0;
  for (let i = 0; i < 600; i++) {
    const item = i % 97 === 0 ? { valueOf: () => 0.5 } : i;
    for (let j = 0; j < 2; j++) total += item * scale;
    if (i % 200 === 0) parts.text += i;
  }
  for (const extra of [1, "2", 3]) total += +extra;
  console.log(total, parts, this === globalThis);
})();
