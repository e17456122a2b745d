export let count = 0;
export const step = 2, [first, ...rest] = [1, 2, 3];
export function bump() {
  count += step;
  return this;
}
export class Box {}
export enum Level { Low, High }
export namespace Space { export const inner = 1; }
export interface Shape { sides: number }
type Name = string;
let renamed = "a";
export { renamed as alias, Name };
export function rename(to: Name) { [renamed] = [to]; }
export default function () { return "default"; }
