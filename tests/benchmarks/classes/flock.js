// Birds that steer by their neighbours, with immutable vectors and a grid to find those.
class Vector {
  constructor(x, y) { this.x = x; this.y = y; }
  add(other) { return new Vector(this.x + other.x, this.y + other.y); }
  subtract(other) { return new Vector(this.x - other.x, this.y - other.y); }
  scale(factor) { return new Vector(this.x * factor, this.y * factor); }
  get length() { return Math.sqrt(this.x * this.x + this.y * this.y); }
  limit(most) { const length = this.length; return length > most ? this.scale(most / length) : this; }
  wrap(side) { return new Vector((this.x + side) % side, (this.y + side) % side); }
  static zero = new Vector(0, 0);
}
class Rule { constructor(weight) { this.weight = weight; } pull(bird, near) { return this.want(bird, near).limit(1).scale(this.weight); } }
class Cohesion extends Rule {
  want(bird, near) { return near.reduce((sum, it) => sum.add(it.position), Vector.zero).scale(1 / near.length).subtract(bird.position); }
}
class Alignment extends Rule {
  want(bird, near) { let sum = Vector.zero; for (const it of near) sum = sum.add(it.velocity); return sum.subtract(bird.velocity); }
}
class Separation extends Rule {
  want(bird, near) {
    let sum = Vector.zero;
    for (const it of near) { const away = bird.position.subtract(it.position); sum = sum.add(away.scale(1 / (0.1 + away.length))); }
    return sum;
  }
}
class Bird { constructor(position, velocity) { this.position = position; this.velocity = velocity; } }
class Grid {
  constructor(side, cell) { this.cell = cell; this.width = side / cell; this.cells = Array.from({ length: this.width ** 2 }, () => []); }
  at(position, dx, dy) {
    const place = (value, shift) => (Math.floor(value / this.cell) + shift + this.width) % this.width;
    return this.cells[place(position.y, dy) * this.width + place(position.x, dx)];
  }
  near(bird) {
    const found = [];
    for (let dy = -1; dy <= 1; dy++) for (let dx = -1; dx <= 1; dx++) {
      for (const other of this.at(bird.position, dx, dy)) {
        if (other !== bird && other.position.subtract(bird.position).length < this.cell) found.push(other);
      }
    }
    return found;
  }
}
const rules = [new Cohesion(0.02), new Alignment(0.05), new Separation(0.09)], side = 200;
const birds = Array.from({ length: 1000 }, (_, i) => new Bird(new Vector(i * 37.3 % side, i * 91.7 % side), new Vector(i % 3 - 1, i % 5 / 2 - 1)));
for (let frame = 0; frame < 300; frame++) {
  const grid = new Grid(side, 10);
  for (const bird of birds) grid.at(bird.position, 0, 0).push(bird);
  for (const bird of birds) {
    const near = grid.near(bird);
    if (near.length > 0) for (const rule of rules) bird.velocity = bird.velocity.add(rule.pull(bird, near)).limit(1.5);
  }
  for (const bird of birds) bird.position = bird.position.add(bird.velocity).wrap(side);
}
print(birds.reduce((sum, bird) => sum.add(bird.position), Vector.zero).length.toFixed(4));
