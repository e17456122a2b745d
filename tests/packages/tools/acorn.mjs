// Parses a script, and counts what is in it.
import { readFileSync } from "node:fs";
import { parse, tokenizer } from "acorn";

const counts = {};
function visit(node) {
    counts[node.type] = (counts[node.type] ?? 0) + 1;
    for (const child of Object.values(node).flat()) if (typeof child?.type === "string") visit(child);
}
visit(parse(readFileSync(process.argv[2], "utf8"), { ecmaVersion: "latest", locations: true }));
console.log(counts, [...tokenizer("a ??= `b${c}` / /d/u", { ecmaVersion: "latest" })].length);
try {
    parse("class A { #a; m() { this.#b } }", { ecmaVersion: "latest" });
} catch (error) {
    console.log(error.name, error.message, error.loc);
}
