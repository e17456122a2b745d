var branch = { weigh: function () { return this.weight + this.left.weigh() + this.right.weigh() } }
var leaf = { weigh: function () { return 1 } }
function grow(depth) {
  if (depth == 0) { return leaf }
  return { proto: branch, weight: depth, left: grow(depth - 1), right: grow(depth - 1) }
}
function rounds(n, total) {
  if (n == 0) { return total }
  return rounds(n - 1, grow(12).weigh())
}
print(rounds(2000, 0))
