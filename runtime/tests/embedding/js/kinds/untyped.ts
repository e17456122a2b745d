import "./effect";
export let total = 0;
export function add(amount: number): number {
  return total += amount;
}
