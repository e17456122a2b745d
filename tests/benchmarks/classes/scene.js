// A tree of shapes with transforms and mixins, which is animated, bounded and tested against points.
class Matrix {
  constructor(a = 1, b = 0, c = 0, d = 1, x = 0, y = 0) { Object.assign(this, { a, b }); this.c = c; this.d = d; this.x = x; this.y = y; }
  setProduct(p, q) {
    this.a = p.a * q.a + p.c * q.b; this.b = p.b * q.a + p.d * q.b;
    this.c = p.a * q.c + p.c * q.d; this.d = p.b * q.c + p.d * q.d;
    this.x = p.a * q.x + p.c * q.y + p.x; this.y = p.b * q.x + p.d * q.y + p.y;
  }
  apply({ x, y }) { return { x: this.a * x + this.c * y + this.x, y: this.b * x + this.d * y + this.y }; }
}
class Box {
  constructor() { this.clear(); }
  clear() { this.left = this.top = Infinity; this.right = this.bottom = -Infinity; }
  include({ x, y }) {
    this.left = Math.min(this.left, x); this.right = Math.max(this.right, x);
    this.top = Math.min(this.top, y); this.bottom = Math.max(this.bottom, y);
  }
  join(other) { this.include({ x: other.left, y: other.top }); this.include({ x: other.right, y: other.bottom }); }
  holds(x, y) { return x >= this.left && x <= this.right && y >= this.top && y <= this.bottom; }
}
class Item {
  world = new Matrix(); bounds = new Box();
  constructor(x, y) { this.local = new Matrix(1, 0, 0, 1, x, y); }
  tick() {}
  update(parent, time) { this.tick(time); this.world.setProduct(parent, this.local); this.bounds.clear(); this.measure(time); }
  measure() { for (const corner of this.corners) this.bounds.include(this.world.apply(corner)); }
  hits(x, y) { return this.bounds.holds(x, y) ? 1 : 0; }
}
class Tile extends Item { corners = [{ x: -1, y: -1 }, { x: 1, y: -1 }, { x: 1, y: 1 }, { x: -1, y: 1 }]; }
class Arrow extends Item { corners = [{ x: 0, y: 2.5 }, { x: -0.5, y: 0 }, { x: 0.5, y: 0 }]; }
class Group extends Item {
  children = [];
  measure(time) { for (const child of this.children) { child.update(this.world, time); this.bounds.join(child.bounds); } }
  hits(x, y) { return super.hits(x, y) && this.children.reduce((sum, child) => sum + child.hits(x, y), 0); }
}
const Turning = Base => class extends Base {
  tick(time) {
    super.tick(time);
    // A rotation from the tangent of half its angle, since engines round sines differently.
    const t = time % 2 - 1, local = this.local;
    local.a = local.d = (1 - t * t) / (1 + t * t); local.b = 2 * t / (1 + t * t); local.c = -local.b;
  }
};
const Drifting = Base => class extends Base { tick(time) { super.tick(time); this.local.x += time % 1 < 0.5 ? 0.01 : -0.01; } };
const leaves = [Tile, Arrow, Turning(Tile), Drifting(Arrow)], groups = [Group, Turning(Group), Drifting(Turning(Group))];
function grow(depth, place) {
  const item = new (depth ? groups[place % 3] : leaves[place % 4])((place - 2) * 2 ** depth, place % 2 * 2 ** depth);
  if (depth) for (let index = 0; index < 5; index++) item.children.push(grow(depth - 1, index));
  return item;
}
const root = grow(4, 0), origin = new Matrix();
let hits = 0;
for (let frame = 0; frame < 2500; frame++) {
  root.update(origin, frame / 64);
  for (let probe = 0; probe < 20; probe++) hits += root.hits(probe * 3 - 60, frame % 20 - 10);
}
print(hits, root.bounds.right.toFixed(4));
