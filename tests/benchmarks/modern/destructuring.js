// for-of with array and object patterns, over arrays and a Map.
function main() {
    const edges = Array.from({ length: 1000 }, (_, i) => [i % 37, i % 101, { weight: i % 7, label: "e" + i }]);
    const totals = new Map();
    let sum = 0;
    for (let round = 0; round < 2000; round++) {
        for (const [from, to, { weight, bonus = 1 }] of edges) sum = (sum + from * weight + to + bonus) % 1000003;
        for (const [from, to] of edges) totals.set(from, to + round);
        for (const [key, total] of totals) sum += key + total;
        let [a, b] = [0, 1];
        for (let i = 0; i < 500; i++) [a, b] = [b, (a + b) % 1009];
        sum += a;
    }
    return sum;
}
print(main());
