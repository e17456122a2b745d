// Parses acorn's own parser methods, and counts what is in them.
import { Parser, parse, tokenizer } from "acorn";

const methods = Object.values(Parser.prototype).filter(method => typeof method === "function");
const source = methods.map(method => `(${method});`).join("\n");
const counts = {};
JSON.stringify(parse(source, { ecmaVersion: "latest", locations: true }), (key, value) => {
    if (key === "type") counts[value] = (counts[value] ?? 0) + 1;
    return value;
});
console.log(counts, [...tokenizer(source, { ecmaVersion: "latest" })].length);
try {
    parse("class A { #a; m() { this.#b } }", { ecmaVersion: "latest" });
} catch (error) {
    console.log(error.name, error.message, error.loc);
}
