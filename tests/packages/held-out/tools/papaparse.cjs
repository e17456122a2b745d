// Reads a table with its types, and writes the large orders again.
const { readFileSync } = require("node:fs");
const Papa = require("papaparse");

const { data, errors } = Papa.parse(readFileSync(process.argv[2], "utf8"), { header: true, dynamicTyping: true });
console.log(errors.length, Papa.unparse(data.filter(order => order.count * order.price > 500)));
