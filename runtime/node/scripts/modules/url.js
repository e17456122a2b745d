// `node:url`. `node:globals` adds the classes to programs that name them, as their parser is large.
"use strict";
const path = require("node:path");
const { checkType, coded, unsupported, wrongType } = require("node:internal/errors");
const { process: system } = globalThis["jsmelt:node"];

const percent = mark => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
const invalidPath = rule => coded(TypeError, "ERR_INVALID_FILE_URL_PATH", `File URL path must ${rule}`);

// The host and path that `URL` would find.
function fileParts(url) {
  const href = typeof url === "string" ? url.trim().replace(/[\t\n\r]/g, "") : url?.protocol && url.href;
  if (typeof href !== "string") throw wrongType("path", "of type string or an instance of URL", url);
  if (!/^[a-z][a-z0-9+.-]*:/i.test(href)) throw Object.assign(coded(TypeError, "ERR_INVALID_URL", "Invalid URL"), { input: href });
  const [, host = "", pathname] = /^file:(?:\/\/(?![a-z][:|])([^/?#]*)|\/\/)?([^?#]*)/i.exec(href.replaceAll("\\", "/")) ?? [];
  if (pathname === undefined) throw coded(TypeError, "ERR_INVALID_URL_SCHEME", "The URL must be of scheme file");
  const segments = pathname.replace(/^\//, "").replace(/%2e/gi, ".").split("/"), kept = [];
  for (const segment of segments) {
    if (segment === "..") kept.pop();
    else if (segment !== ".") kept.push(segment);
  }
  if (/^\.\.?$/.test(segments.at(-1))) kept.push("");
  return [host.toLowerCase() === "localhost" ? "" : host.toLowerCase(), `/${kept.join("/")}`];
}

function fileURLToPath(url, options) {
  const [host, pathname] = fileParts(url);
  if (options?.windows) {
    if (/%2f|%5c/i.test(pathname)) throw invalidPath("not include encoded \\ or / characters");
    const file = decodeURIComponent(pathname).replaceAll("/", "\\");
    if (!host && !/^\\[a-z]:/i.test(file)) throw invalidPath("be absolute");
    return host ? `\\\\${host}${file}` : file.slice(1);
  }
  if (host) throw coded(TypeError, "ERR_INVALID_FILE_URL_HOST", `File URL host must be "localhost" or empty on ${system.os === "macos" ? "darwin" : system.os}`);
  if (/%2f/i.test(pathname)) throw invalidPath("not include encoded / characters");
  return decodeURIComponent(pathname);
}

function pathToFileURL(file, options) {
  checkType("path", "string", file);
  const encode = text => encodeURI(text.toWellFormed()).replace(/[?#~]/g, percent);
  if (options?.windows) {
    const slashed = file.replaceAll("\\", "/").replace(/^\/\/\?\/UNC\//, "//").replace(/^\/\/\?\//, "");
    const [, root, rest] = /^(\/\/[^/]+|[a-z]:)(\/.*)$/is.exec(slashed) ?? [];
    if (!root) throw unsupported("a relative path with the option 'windows' of pathToFileURL");
    return new module.exports.URL(`file:${root.endsWith(":") ? "///" : ""}${root}${encode(path.normalize(rest))}`);
  }
  const absolute = path.resolve(file), slash = file.endsWith("/") && absolute !== "/" ? "/" : "";
  return new module.exports.URL(`file://${encode(absolute)}${slash}`);
}

function urlToHttpOptions(url) {
  if (typeof url !== "object" || url === null) throw wrongType("url", "of type object", url);
  const { protocol, hostname, hash, search, pathname, href, port, username, password } = url;
  const options = { __proto__: null, ...url, protocol, hostname: hostname?.replace(/^\[(.*)\]$/, "$1"), hash, search, pathname, path: `${pathname || ""}${search || ""}`, href };
  if (port !== "") options.port = Number(port);
  if (username || password) options.auth = `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
  return options;
}

module.exports = { fileURLToPath, pathToFileURL, urlToHttpOptions, ...require("node:internal/legacy_url") };
