// Parses a style sheet, changes its units and selectors, empties its comments, and prints it.
const { readFileSync } = require("node:fs");
const postcss = require("postcss");

const sheet = postcss.parse(readFileSync(process.argv[2], "utf8"));
sheet.walkDecls(it => { it.value = it.value.replace(/(\d+)px/g, (_, pixels) => `${pixels / 16}rem`); });
sheet.walkRules(it => { it.selectors = it.selectors.map(selector => `.app ${selector}`); });
sheet.walkComments(it => { it.text = ""; });
console.log(sheet.toString());
