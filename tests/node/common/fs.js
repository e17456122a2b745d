// For the tests of copying folders.
"use strict";
const assert = require("assert");
const fs = require("fs");
const path = require("path");
const tmpdir = require("./tmpdir.js");

let folders = 0;

exports.nextdir = name => tmpdir.resolve(name ?? `copy ${++folders} %`);

exports.collectEntries = (folder, entries) => {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    entries.push(entry);
    if (entry.isDirectory()) exports.collectEntries(path.join(folder, entry.name), entries);
  }
};

function listing(folder) {
  const entries = [];
  exports.collectEntries(folder, entries);
  return entries.map(entry => [path.relative(folder, path.join(entry.parentPath, entry.name)), entry.isFile(), entry.isDirectory(), entry.isSymbolicLink()]).sort();
}

exports.assertDirEquivalent = (first, second) => assert.deepStrictEqual(listing(first), listing(second));
