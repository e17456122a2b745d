export const limit = 10;
export function describe(name: string, sizes: number[], loud?: boolean, ...more: string[]): string {
  return `${loud ? name.toUpperCase() : name} ${sizes.join("+")} ${more.length}`;
}
export function firstEven(numbers: number[]): number | undefined { return numbers.find(n => n % 2 === 0); }
export function ignore(value: unknown): void {}
export async function later(text: string | null): Promise<boolean> { return text === null; }
export default function (anything) { return [anything]; }
