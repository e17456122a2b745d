import { early, late } from "./main.cjs";
console.log("in the cycle", early(), late);
export const readLate = () => late;
