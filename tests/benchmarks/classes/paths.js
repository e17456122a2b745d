// A* over a map of terrains, in the style of constructor functions and prototypes.
function Terrain(cost) { this.cost = cost; }
Terrain.prototype.toll = function (from, to) { return this.cost; };
function Slope(cost) { Terrain.call(this, cost); }
Slope.prototype = Object.create(Terrain.prototype);
Slope.prototype.toll = function (from, to) { return this.cost + Math.max(0, to.height - from.height); };

function Tile(x, y, height, terrain) {
  this.x = x; this.y = y; this.height = height; this.terrain = terrain; this.neighbours = [];
  this.search = 0; this.spent = 0; this.previous = null; this.isClosed = false;
}
Tile.prototype.distanceTo = function (other) { return Math.abs(this.x - other.x) + Math.abs(this.y - other.y); };
Tile.prototype.steps = function () { for (var count = 0, tile = this; tile.previous; tile = tile.previous) count++; return count; };

function Pairing(tile, priority) { this.tile = tile; this.priority = priority; this.child = null; this.sibling = null; }
Pairing.prototype.meld = function (other) {
  if (other === null) return this;
  var top = other.priority < this.priority ? other : this, under = top === this ? other : this;
  under.sibling = top.child;
  top.child = under;
  return top;
};
Pairing.prototype.rest = function () {
  var pairs = [], merged = null;
  for (var first = this.child, next; first !== null; first = next) {
    var second = first.sibling;
    next = second && second.sibling;
    first.sibling = null;
    if (second) second.sibling = null;
    pairs.push(first.meld(second));
  }
  while (pairs.length) merged = pairs.pop().meld(merged);
  return merged;
};

function Land(side) {
  var terrains = [new Terrain(1), new Terrain(3), new Slope(1), new Terrain(9)], tiles = this.tiles = [];
  for (var i = 0; i < side * side; i++) {
    var x = i % side, y = (i - x) / side, tile = tiles[i] = new Tile(x, y, (x * y) % 7, terrains[(x * x + 3 * y + (x ^ y)) % 4]);
    if (x > 0) this.join(tile, tiles[i - 1]);
    if (y > 0) this.join(tile, tiles[i - side]);
  }
  this.searches = 0;
}
Land.prototype.join = function (a, b) { a.neighbours.push(b); b.neighbours.push(a); };
Land.prototype.route = function (start, goal) {
  var search = start.search = ++this.searches, open = new Pairing(start, 0);
  start.spent = 0; start.previous = null; start.isClosed = false;
  for (var tile; (tile = open.tile) !== goal;) {
    open = open.rest();
    if (tile.isClosed) continue;
    tile.isClosed = true;
    for (var i = 0; i < tile.neighbours.length; i++) {
      var next = tile.neighbours[i], spent = tile.spent + next.terrain.toll(tile, next);
      if (next.search === search && spent >= next.spent) continue;
      next.search = search; next.spent = spent; next.previous = tile; next.isClosed = false;
      open = new Pairing(next, spent + next.distanceTo(goal)).meld(open);
    }
  }
  return goal;
};
var land = new Land(120), cost = 0, steps = 0;
for (var trip = 0; trip < 2000; trip++) {
  var end = land.route(land.tiles[trip * 7919 % 14400], land.tiles[(trip * 104729 + 77) % 14400]);
  cost += end.spent;
  steps += end.steps();
}
print(cost, steps);
