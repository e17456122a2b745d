// objects.smalljs.js in JavaScript, where `proto` is only a field and a constructor sets the prototype.
function Branch(weight, left, right) { this.weight = weight; this.left = left; this.right = right }
Branch.prototype.weigh = function () { return this.weight + this.left.weigh() + this.right.weigh() }
var leaf = { weigh: function () { return 1 } }
function grow(depth) {
  if (depth == 0) { return leaf }
  return new Branch(depth, grow(depth - 1), grow(depth - 1))
}
function rounds(n, total) {
  if (n == 0) { return total }
  return rounds(n - 1, grow(12).weigh())
}
print(rounds(2000, 0))
