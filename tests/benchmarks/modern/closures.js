// Closures over a `let` that is new in each iteration.
function counter(step) {
    let count = 0;
    return { next: () => count += step, peek: () => count };
}

function main() {
    let sum = 0;
    for (let round = 0; round < 3000; round++) {
        const readers = [];
        for (let i = 0; i < 1000; i++) {
            const { next, peek } = counter(i);
            readers.push(() => next() + peek() + i + round);
        }
        for (let i = 0; i < readers.length; i++) sum = (sum + readers[i]()) % 1000003;
    }
    return sum;
}
print(main());
