// Edits a text, makes a patch, applies it, and compares the changed lines word by word.
import { readFileSync } from "node:fs";
import { applyPatch, createPatch, diffChars, diffWords } from "diff";

const before = readFileSync(process.argv[2], "utf8"), lines = before.split("\n");
const edited = lines.map((line, index) => (index % 5 ? line : line.split(" ").reverse().join(" ")));
const patch = createPatch("text", before, edited.join("\n"));
console.log(patch, applyPatch(before, patch) === edited.join("\n"));
console.log(lines.map((line, index) => diffWords(line, edited[index]).length + diffChars(line, edited[index]).length).join());
