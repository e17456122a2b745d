import plain = require("./plain.cjs");
export = later;
var later = { from: plain() };
