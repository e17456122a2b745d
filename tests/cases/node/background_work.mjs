// test: quick
// File calls run on other threads, so one that waits holds up neither timers nor other calls.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { open, readFile, writeFile } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";

execFileSync("mkfifo", ["pipe"]);
const waiting = readFile("pipe", "utf8");
await setTimeout(20);
await writeFile("plain", "written meanwhile");
console.log(await readFile("plain", "utf8"));
await writeFile("pipe", "through the pipe");
console.log(await waiting);

const names = Array.from({ length: 200 }, (_, index) => `file${index}`);
await Promise.all(names.map(name => writeFile(name, name)));
const outcomes = await Promise.allSettled([...names, "missing"].map(name => readFile(name, "latin1")));
console.log(names.every((name, index) => outcomes[index].value === name), outcomes.at(-1).reason.code);

// A read that is too large for the quick way fills its own part of the buffer.
const content = Buffer.alloc(1 << 20, "0123456789abcde");
await writeFile("large", content);
const handle = await open("large");
const space = Buffer.alloc(content.length + 10);
const { bytesRead } = await handle.read(space, 4, space.length - 4, 3);
console.log(bytesRead, space.subarray(4, 4 + bytesRead).equals(content.subarray(3)), space[3], space.at(-1));
await handle.close();

fs.stat("plain", () => console.log("a callback comes later"));
console.log("after the call");
