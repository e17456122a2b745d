// `node:url`. `node:globals` adds the classes to programs that name them, as their parser is large.
"use strict";
const path = require("node:path");
const { coded } = require("node:internal/errors");

function fileURLToPath(url) {
  const [, host, pathname] = /^file:\/\/([^/]*)([^?#]*)/.exec(url) ?? [];
  if (pathname === undefined) throw coded(TypeError, "ERR_INVALID_URL_SCHEME", "The URL must be of scheme file");
  if (host && host !== "localhost") throw coded(TypeError, "ERR_INVALID_FILE_URL_HOST", 'File URL host must be "localhost" or empty');
  if (/%2f/i.test(pathname)) throw coded(TypeError, "ERR_INVALID_FILE_URL_PATH", "File URL path must not include encoded / characters");
  return decodeURIComponent(pathname);
}

function pathToFileURL(file) {
  const absolute = path.resolve(file), slash = file.endsWith("/") && absolute !== "/" ? "/" : "";
  return new module.exports.URL(`file://${encodeURI(absolute).replace(/[?#]/g, encodeURIComponent)}${slash}`);
}

module.exports = { fileURLToPath, pathToFileURL, ...require("node:internal/legacy_url") };
