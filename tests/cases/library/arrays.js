// Array methods, and fast paths that must give way to holes, prototypes and species.
const list = [3, 1, , undefined, 10, 2];
console.log(list.slice().sort(), list.toSorted((a, b) => b - a), list.concat([7, , 8], 9), list.indexOf(undefined), list.includes(undefined));
console.log(list.slice().reverse(), list.toSpliced(1, 2, "x"), list.map(String), list.join("-"), [[1, [2]], , 3].flat(), [NaN].includes(NaN));
const queue = [1, 2, 3, 4, 5];
console.log(queue.shift(), queue.unshift(-1, 0), queue.splice(1, 2, "a", "b", "c"), queue.pop(), queue.copyWithin(0, 3), queue.fill(0, -1));
console.log(Array.from({ length: 2, 0: "a" }, (x, i) => x + i), Array.of(7), Array(3), Object.groupBy([1, 2, 3], n => n % 2));

const cyclic = [1];
cyclic.push(cyclic, 2);
console.log(cyclic.join());
const shrinking = [1, 2, 3, 4];
console.log(shrinking.map(n => (shrinking.pop(), n)));
const stable = Array.from({ length: 50 }, (_, i) => i).sort((a, b) => a % 3 - b % 3);
console.log(stable.join());
try { Object.freeze([1]).push(2); } catch (e) { console.log(e.name); }

function Other(length) { this.made = length; }
const special = [1, 2];
special.constructor = { [Symbol.species]: Other };
console.log(special.slice(1), special.filter(Boolean), special.concat(3));

Array.prototype[1] = "inherited";
const results = [[0, , 2].slice(), [0, , 2].indexOf("inherited"), [0, ,].pop(), [0, , 2].join()];
Array.prototype.length = 0;
console.log(results);
