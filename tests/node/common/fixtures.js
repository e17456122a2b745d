// Paths in the suite's `fixtures` folder.
"use strict";
const fs = require("fs");
const path = require("path");
const { pathToFileURL } = require("url");

exports.fixturesDir = path.resolve(__dirname, "..", "fixtures");
exports.path = (...parts) => path.join(exports.fixturesDir, ...parts);
exports.fileURL = (...parts) => pathToFileURL(exports.path(...parts));
exports.readSync = (parts, encoding) => fs.readFileSync(exports.path(...[parts].flat()), encoding);
Object.defineProperties(exports, {
  utf8TestTextPath: { get: () => exports.path("utf8_test_text.txt") },
  utf8TestText: { get: () => fs.readFileSync(exports.utf8TestTextPath, "utf8") },
});
