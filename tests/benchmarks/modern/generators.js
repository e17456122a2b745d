// A pipeline of generators, and a recursive walk of a tree with yield*.
function* range(count) { for (let i = 0; i < count; i++) yield i }
function* map(items, transform) { for (const item of items) yield transform(item) }
function* filter(items, accepts) { for (const item of items) if (accepts(item)) yield item }

const tree = depth => depth === 0 ? null : { left: tree(depth - 1), value: depth, right: tree(depth - 1) };
function* walk(node) {
    if (node === null) return;
    yield* walk(node.left);
    yield node.value;
    yield* walk(node.right);
}

function main() {
    let sum = 0;
    for (const item of filter(map(range(3000000), n => n * 3), n => n % 2 === 0)) sum = (sum + item) % 1000003;
    for (const value of walk(tree(17))) sum += value;
    return sum;
}
print(main());
