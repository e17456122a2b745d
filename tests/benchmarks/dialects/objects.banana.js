function grow(depth) {
    if (depth == 0) { return {weight: 1}; }
    return {weight: depth, left: grow(depth - 1), right: grow(depth - 1)};
}
function weigh(tree) {
    if (tree.weight == 1 && tree.left == null) { return 1; }
    return tree.weight + weigh(tree.left) + weigh(tree.right);
}
let total = 0;
for (let turn = 0; turn < 2000; turn++) { total = weigh(grow(12)); }
console.log(total);
