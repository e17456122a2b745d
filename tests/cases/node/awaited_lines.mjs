import readline from "node:readline";
import { Readable } from "node:stream";

const open = (...chunks) => readline.createInterface({ input: Readable.from(chunks), crlfDelay: Infinity });

console.log(await Array.fromAsync(open("a\nb", "c\n\nd\r", "\ne\rf\u2028g\n", "h")));

const shared = open("a\nb\n", "c");
const heard = [];
shared.on("line", line => heard.push(line));
console.log(await Array.fromAsync(shared), heard);

const asked = open("a\nb\nc\n");
asked.question("", answer => console.log("answer", answer));
console.log(await Array.fromAsync(asked));

const watched = open("a\nb\n");
const { emit } = watched;
watched.emit = function (name, ...args) {
  if (name === "line") console.log("emitted", ...args);
  return emit.call(this, name, ...args);
};
console.log(await Array.fromAsync(watched));
