let grow = function (depth) {
    if (depth == 0) { return {weight: 1}; }
    return {weight: depth, left: grow(depth - 1), right: grow(depth - 1)};
};
let weigh = function (tree) {
    if (tree.weight == 1 && tree.left == null) { return 1; }
    return tree.weight + weigh(tree.left) + weigh(tree.right);
};
let total = 0;
for (let round = 0; round < 2000; ++round) { total = weigh(grow(12)); }
console.log(total);
