// test: quick
const readline = require("node:readline");
const { PassThrough } = require("node:stream");

const keys = new PassThrough();
readline.emitKeypressEvents(keys);
keys.on("keypress", (text, key) => console.log(JSON.stringify([text, key.name, key.ctrl, key.meta, key.shift])));
for (const chunk of ["aZ é\r\x03\x7f", "\x1b[A\x1bOP\x1b[1;5C\x1b[3~\x1b[Z\x1bb", "\x1b[", "6~"]) keys.emit("data", chunk);

const input = Object.assign(new PassThrough(), { setRawMode: isRaw => console.log("raw", isRaw) });
const output = Object.assign(new PassThrough(), { columns: 10 });
const completer = line => [["hello", "help"].filter(word => word.startsWith(line)), line];
const reader = readline.createInterface({ input, output, terminal: true, completer });
reader.on("line", line => console.log("line", JSON.stringify(line))).on("SIGINT", () => console.log("interrupted"));
reader.on("close", () => console.log("closed", reader.history));
reader.prompt();
for (const typed of [
  "one two", "\x1b[D\x1b[DX", "\x01", "\x1bf", "\x0b", "\x01\x19", "\r\n", "漢字漢字漢", "\x7f\r", "\x1b[A", "\x1b[A", "\x1b[B", "\x15", "h", "\t", "\x17", "\x03", "\x04",
]) {
  input.emit("data", typed);
  if (!reader.closed) console.log(JSON.stringify([reader.line, reader.cursor, reader.getCursorPos()]));
}
