export type Change = "major" | "minor" | "patch";

/** From the largest change to the smallest. */
const MARKS: ReadonlyArray<[Change, RegExp]> = [
    ["major", /^\w+(\(.*\))?!:/],
    ["minor", /^feat\b/],
    ["patch", /^fix\b/],
];

export function largestChange(subjects: string[]): Change | undefined {
    return MARKS.find(([, mark]) => subjects.some(subject => mark.test(subject)))?.[0];
}
