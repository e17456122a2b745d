// Functions of another module are inlined, and keep their own variables, file and lines.
import { Shape, adder, rescale } from "./shapes.mjs";

class Square extends Shape {}
function total(sides) {
    let sum = 0;
    for (let index = 0; index < sides.length; index++) {
        sum = adder(sum)(new Square(sides[index]).area);
        rescale(index + 1);
    }
    return sum;
}
console.log(total([1, 2, 3]), total([1.5, "2"]));
try {
    total([1, null]);
} catch (error) {
    console.log(error.stack.split("\n").slice(1, 3).map(line => line.match(/\w+\.mjs:\d+/)[0]));
}
