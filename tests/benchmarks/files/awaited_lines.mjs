// Counts the lines and characters of a file, with `for await`.
import fs from "node:fs";
import readline from "node:readline";

let lines = 0;
let characters = 0;
for await (const line of readline.createInterface({ input: fs.createReadStream(process.argv[2]), crlfDelay: Infinity })) {
  lines++;
  characters += line.length;
}
console.log(lines, characters);
