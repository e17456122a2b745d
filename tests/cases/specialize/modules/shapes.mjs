export let scale = 2;
export const rescale = value => { scale = value; };
export class Shape {
    constructor(side) { this.side = side; }
    get area() { return this.side.valueOf() ** 2 * scale; }
}
export const adder = amount => value => value + amount;
