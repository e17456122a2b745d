// test: quick
// `FileHandle`, and named pipes whose two ends are in one program.
import fs from "node:fs";
import { appendFile, open, readFile, writeFile } from "node:fs/promises";
import { execFileSync } from "node:child_process";

const text = path => JSON.stringify(fs.readFileSync(path, "utf8"));
const failure = promise => promise.then(() => "no failure", error => `${error.code} ${error.syscall}`);

const first = await open("first", "w+");
const unawaited = first.write("kept");
await Promise.all([first.close(), first.close()]);
const second = await open("second", "w+", 0o600);
console.log(await unawaited, first.fd, text("first"));
for (const [method, ...args] of [["write", "x"], ["writeFile", "x"], ["truncate"], ["read"], ["stat"], ["chmod", 0]]) {
  console.log(await failure(first[method](...args)));
}
await first.close();

await writeFile(second, ["one ", Buffer.from("two ")]);
await second.appendFile("7468726565", "hex");
console.log(await second.writev([Buffer.from("O"), Buffer.from("N")], 0));
console.log(await second.write(Buffer.from("-E-"), { offset: 1, length: 1, position: 2 }));
console.log(await second.read({ buffer: Buffer.alloc(3), position: 4n }), (await second.read()).bytesRead);
await second.truncate(7);
await second.utimes(1, 2);
await second.datasync();
console.log((await second.stat({ bigint: true })).mtimeMs, text("second"));
await second[Symbol.asyncDispose]();

async function* chunks() {
  yield "a\n";
  yield Uint8Array.of(98, 10);
}
await writeFile("chunks", chunks(), { flush: true });
await appendFile("chunks", new Set(["c"]));
const third = await open("chunks");
await third.read(Buffer.alloc(2));
console.log(JSON.stringify(await readFile(third, "utf8")));
await third.close();

execFileSync("mkfifo", ["pipe"]);
const [received] = await Promise.all([readFile("pipe"), writeFile("pipe", Buffer.alloc(70000, "x"))]);
console.log(received.length);

const { O_RDWR, O_NONBLOCK } = fs.constants;
const both = fs.openSync("pipe", O_RDWR | O_NONBLOCK);
const plenty = Buffer.alloc(1 << 21);
const taken = fs.writeSync(both, plenty);
console.log(taken > 0 && taken < plenty.length, fs.readSync(both, plenty) === taken);
try {
  fs.readSync(both, plenty);
} catch (error) {
  console.log(error.code);
}
fs.closeSync(both);
