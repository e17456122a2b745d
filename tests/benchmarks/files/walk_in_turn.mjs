// Adds up the sizes of the files under a folder, one call at a time.
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";

async function sizeOfEntry(folder, entry) {
  const inner = join(folder, entry.name);
  return entry.isDirectory() ? sizeOf(inner) : (await stat(inner)).size;
}

async function sizeOf(folder) {
  let total = 0;
  for (const entry of await readdir(folder, { withFileTypes: true })) total += await sizeOfEntry(folder, entry);
  return total;
}

console.log(await sizeOf(process.argv[2]));
