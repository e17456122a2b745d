// Inlined `new` makes its objects whole, whatever `prototype` holds and however they then grow.
function Pair(a, b) {
  this.x = a;
  this.y = { b };
  this["n\0m"] = "s" + b;
}
const kept = [];
function fill() {
  for (let index = 0; index < 100; index++) kept[index % 2] = new Pair(index, index + 1);
}
for (const prototype of [Pair.prototype, 5, { k: 1 }, Object.create(null), Array.prototype]) {
  Pair.prototype = prototype;
  for (let round = 0; round < 3; round++) {
    fill();
    for (let extra = 0; extra < round * 3; extra++) kept[0]["e" + extra] = extra;
  }
  print(JSON.stringify(kept), Object.getPrototypeOf(kept[1]) === prototype);
}
