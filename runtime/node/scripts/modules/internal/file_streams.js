// `process.stdin`.
"use strict";
const { readPipe } = require("node:internal/pipes");

const stdin = readPipe(0, false);
if (require("node:tty").isatty(0)) stdin.isTTY = true;

module.exports = { stdin };
