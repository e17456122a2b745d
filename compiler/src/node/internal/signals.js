// The names and numbers of signals, as Linux has them.
"use strict";
const { coded } = require("node:internal/errors");

const names = "HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM".split(" ").map(name => `SIG${name}`);
const signals = Object.fromEntries(names.map((name, index) => [name, index + 1]));

function signalNumber(signal) {
  if (typeof signal === "number") return signal;
  if (!names.includes(signal)) throw coded(TypeError, "ERR_UNKNOWN_SIGNAL", `Unknown signal: ${signal}`);
  return signals[signal];
}

module.exports = { signals, signalNumber, signalName: number => names[number - 1] ?? null };
