// A million awaited promises in a row, then a million more in batches.
const double = async n => n * 2;

async function main() {
    let sum = 0;
    for (let i = 0; i < 1000000; i++) sum = (sum + await double(i)) % 1000003;
    for (let batch = 0; batch < 10000; batch++) {
        const pending = [];
        for (let i = 0; i < 100; i++) pending.push(Promise.resolve(i).then(double));
        sum += (await Promise.all(pending))[batch % 100];
    }
    return sum;
}
main().then(print);
