// Reads JSON5, and writes it again.
const { readFileSync } = require("node:fs");
const JSON5 = require("json5");

console.log(JSON5.stringify(JSON5.parse(readFileSync(process.argv[2], "utf8")), null, 2));
