export { multiply } from "./multiply.mjs";

export const repeat = (text: string, times: number = 2): string => text.repeat(times);
export const lengths = (words: readonly string[]): Array<number> => words.map(word => word.length);
export const firstOf = (...flags: boolean[]): boolean | undefined => flags[0];
export const isNull = (value: string | null): boolean => value === null;
