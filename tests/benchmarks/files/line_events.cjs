// Counts the lines and characters of a file, as events.
const fs = require("node:fs");
const readline = require("node:readline");

let lines = 0;
let characters = 0;
readline.createInterface({ input: fs.createReadStream(process.argv[2]), crlfDelay: Infinity })
  .on("line", line => {
    lines++;
    characters += line.length;
  })
  .on("close", () => console.log(lines, characters));
