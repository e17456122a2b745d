// Renders a table of orders through a template with a partial.
const { readFileSync } = require("node:fs");
const Mustache = require("mustache");

const row = "<tr><td>{{customer}} of {{city}}</td><td>{{note}}</td><td>{{#count}}{{total}} {{currency}}{{/count}}{{^count}}none{{/count}}</td></tr>\n";
const view = { orders: JSON.parse(readFileSync(process.argv[2], "utf8")), currency: "EUR", total() { return this * 3; } };
console.log(Mustache.render("<table>\n{{#orders}}{{>row}}{{/orders}}</table>", view, { row }));
