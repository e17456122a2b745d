// Files, in a temporary folder.
import fs, { readFileSync, writeFileSync } from "node:fs";
import { readFile, open } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createInterface } from "node:readline";
import { tmpdir } from "node:os";
import path from "node:path";

const folder = fs.mkdtempSync(path.join(tmpdir(), "jsmelt-"));
process.chdir(folder);
const failure = action => { try { action(); } catch ({ message, code, syscall, path }) { return { message, code, syscall, path }; } };

fs.mkdirSync("a/b", { recursive: true });
writeFileSync("a/b/c.txt", "caf\u00e9\r\n");
fs.appendFileSync("a/b/c.txt", Buffer.from("two\nthree"));
console.log(readFileSync("a/b/c.txt"), await readFile("a/b/c.txt", "utf8"), fs.statSync("a/b/c.txt").size, fs.statSync("a").isDirectory());
console.log(failure(() => readFileSync("missing")), failure(() => fs.rmdirSync("a")), failure(() => fs.renameSync("x", "y")));
console.log(failure(() => writeFileSync("a/b/c.txt", 5)).code, failure(() => fs.openSync("a/b/c.txt", "wx")).code, fs.existsSync("x"));

fs.symlinkSync("b", "a/link");
fs.cpSync("a/b", "copy", { recursive: true });
console.log(fs.readdirSync("a", { withFileTypes: true }).map(entry => [entry.name, entry.isSymbolicLink()]), fs.readdirSync("copy"));
await pipeline(fs.createReadStream("copy/c.txt", { highWaterMark: 4, start: 1 }), fs.createWriteStream("streamed"));
for await (const line of createInterface({ input: fs.createReadStream("streamed", { highWaterMark: 3 }) })) console.log("line", line);
const handle = await open("streamed", "r+");
await handle.write("AF", 0);
console.log(await handle.read(Buffer.alloc(3), 0, 3, 0), await handle.close());
console.log(await new Promise(resolve => fs.stat("missing", error => resolve(error.code))));
fs.rmSync(folder, { recursive: true });
console.log(fs.existsSync(folder));

for (const name of ["/a/b.tar.gz", "a/", ".rc", "..", "/", "", "/../x/./y/..", "a//b"]) {
  console.log(JSON.stringify([path.normalize(name), path.parse(name), path.dirname(name), path.basename(name, ".gz"), path.join(name, "../z")]));
}
console.log(path.relative("/a/b/c", "/a/d"), path.resolve("/a", "b", "/c", "../d"), path.format({ dir: "a", name: "b", ext: "c" }));
