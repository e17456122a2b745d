import { Buffer, command, notify } from "host:editor";

command("trim", (buffer: Buffer) => {
  buffer.text = buffer.text.replace(/ +$/gm, "");
});

command("count", async (buffer: Buffer) => {
  await new Promise(resolve => setTimeout(resolve, 1));
  notify(`${buffer.lineCount} lines, and ${new Buffer("a\nb").lineCount} in a new one`);
});

command("hang", () => {
  for (;;) {}
});
