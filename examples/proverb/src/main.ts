import { readFileSync } from "node:fs";
import { join } from "node:path";

const language: string = process.argv[2] ?? "en";
const proverb: string = readFileSync(join(import.meta.dirname, "..", "proverbs", `${language}.txt`), "utf8");
console.log(proverb.trim());
