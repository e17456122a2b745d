// test: quick
import { execSync } from "node:child_process";
import { arrayBuffer, buffer, bytes, json, text } from "node:stream/consumers";

async function* chunks() { yield "[\""; yield Buffer.from([0xc3]); yield new Uint8Array([0xa9, 0x22, 0x5d]); }
console.log(await buffer(chunks()), await bytes(chunks()), (await arrayBuffer(chunks())).byteLength, await text(chunks()), await json(chunks()));
console.log(await text(process.openStdin()));
const ids = [process.getuid(), process.geteuid(), process.getgid(), process.getegid()];
console.log(ids.join("\n") === execSync("id -ru; id -u; id -rg; id -g").toString().trim());
