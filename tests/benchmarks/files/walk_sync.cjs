// Adds up the sizes of the files under a folder.
const fs = require("node:fs");
const path = require("node:path");

function sizeOf(folder) {
  let total = 0;
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const inner = path.join(folder, entry.name);
    total += entry.isDirectory() ? sizeOf(inner) : fs.statSync(inner).size;
  }
  return total;
}

console.log(sizeOf(process.argv[2]));
