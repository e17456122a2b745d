// The start of an executable with many tests in it. Like Node, it runs the file that its first argument names.
"use strict";
const fs = require("fs");
const path = require("path");

/** A test that starts itself, and then fails to see that it is the child, would do so without end. */
const MOST_GENERATIONS = 4;

// A global is linked only if a program names it, and scripts that are loaded from the disk may need these.
void [global, Buffer, setTimeout, setInterval, setImmediate, clearTimeout, URL];

/** How many of this process's ancestors run the same executable. Only Linux can tell. */
function generation() {
  let count = 0;
  try {
    for (let id = process.ppid; id > 1; id = Number(/PPid:\s*(\d+)/.exec(fs.readFileSync(`/proc/${id}/status`, "latin1"))[1])) {
      if (fs.readlinkSync(`/proc/${id}/exe`) === process.execPath) count++;
    }
  } catch { /* The rest are out of sight. */ }
  return count;
}

/** @param {Record<string, () => unknown>} tests */
module.exports = function launch(tests) {
  if (generation() >= MOST_GENERATIONS) throw new Error("The test keeps starting itself");
  process.argv.splice(1, 1);
  const file = process.argv[1];
  if (file === undefined) console.log(process.execPath);
  else if (path.basename(path.dirname(file)) === "parallel" && Object.hasOwn(tests, path.basename(file))) tests[path.basename(file)]();
  else require(path.resolve(file));
};
