import { multiply } from "./multiply.mjs";

export let calls = 0;
export function area(width, height) {
    calls++;
    return multiply(width, height);
}
export const squareArea = side => area(side, side);
