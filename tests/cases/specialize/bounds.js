// What a read or a comparison has shown must hold only until a script can change it.
function fill(array, between) {
    for (let i = 0; i < array.length; i++) { between(i); array[i] = i + 1; }
    return array.join();
}
function fillQuietly(array) {
    for (let i = 0; i < array.length; i++) array[i] += i + 1;
    return array.join();
}
function fillToOldLength(array, between) {
    const length = array.length;
    between();
    for (let i = 0; i < length; i++) array[i] = 7;
    return array.join();
}
const resizable = () => new Int32Array(new ArrayBuffer(16, { maxByteLength: 32 }));
let shrinking = resizable();
print(fill(resizable(), () => {}), fill(shrinking, i => i == 1 && shrinking.buffer.resize(4)));
shrinking = resizable();
print(fillQuietly(resizable()), fillToOldLength(shrinking, () => shrinking.buffer.resize(8)));
print(fillQuietly(Object.defineProperty(new Int32Array(2), 'length', { value: 4000000 })).length > 0);

class Counter { constructor() { this.count = 0.5; } }
function bump(counter, between) {
    const count = counter.count;
    if (between) between(counter);
    counter.count = count + 1;
    return Object.entries(counter).join();
}
function bumpQuietly(counter) { return counter.count += 1; }
print(bump(new Counter), bump(new Counter, it => delete it.count), bump(new Counter, Object.freeze));
print(bump(new Counter, it => Object.defineProperty(it, 'count', { set(value) { print('set', value); } })));
const frozen = Object.freeze(new Counter);
print(bumpQuietly(new Counter), bumpQuietly(frozen), frozen.count);

// A field that is expected to hold a double may hold anything.
for (const count of [1, -0, NaN, -Infinity, null, undefined, true, '2', 5e-324]) {
    print(bumpQuietly(Object.assign(new Counter, { count })));
}

function swapLast(list) { const last = list[2]; list.pop(); list[2] = last + 1; return list.length; }
print(swapLast([1, 2, 3]), swapLast([1, 2, 3, 4]));
