// A scratch folder for each test, which the processes that it starts share.
"use strict";
const fs = require("fs");
const path = require("path");
const { pathToFileURL } = require("url");

const folder = path.resolve(__dirname, "..", `.tmp.${process.env.TEST_NAME ?? 0}`);

exports.path = folder;
exports.resolve = (...parts) => path.resolve(folder, ...parts);
exports.fileURL = (...parts) => pathToFileURL(path.resolve(folder, ...parts) + (parts.length === 0 ? path.sep : ""));
exports.hasEnoughSpace = () => true;
exports.refresh = () => {
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
};
