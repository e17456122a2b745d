// Adds up the sizes of the files under a folder, with all the calls under way at once.
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";

async function sizeOfEntry(folder, entry) {
  const inner = join(folder, entry.name);
  return entry.isDirectory() ? sizeOf(inner) : (await stat(inner)).size;
}

async function sizeOf(folder) {
  const entries = await readdir(folder, { withFileTypes: true });
  const sizes = await Promise.all(entries.map(entry => sizeOfEntry(folder, entry)));
  return sizes.reduce((total, size) => total + size, 0);
}

console.log(await sizeOf(process.argv[2]));
