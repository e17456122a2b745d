// Prints a file.
const fs = require("node:fs");

console.log(fs.readFileSync(process.argv[2], "utf8"));
