// A namespace shows each new value of an export, even to the code that has just assigned it.
import * as own from "./namespace.mjs";

function readLate() {
    try { return own.late; } catch (error) { return error.name; }
}
console.log(readLate(), readLate());
export let late = 1, count = 0;
console.log(readLate(), late++, readLate());

function total(turns) {
    let sum = 0;
    for (let turn = 0; turn < turns; turn++) {
        sum += own.count;
        count++;
        sum += own.count * own.late;
    }
    return sum;
}
console.log(total(100), own.missing, Object.create(own).count, Object.keys(own));
