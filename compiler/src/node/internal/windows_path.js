// `path.win32`. Each function turns the part after the root into a POSIX path, and the result back.
"use strict";
const posix = require("node:path");
const { checkType } = require("node:internal/errors");

const forward = path => path.replaceAll("\\", "/");
const backward = path => path.replaceAll("/", "\\");

// A path's drive or share, as written, and the rest. A share is a root even with nothing after it.
function split(path) {
  const [device] = /^(?:[a-z]:|[\\/]{2}[^\\/]+[\\/]+[^\\/]+)?/i.exec(checkType("path", "string", path));
  return { device, rest: forward(path.slice(device.length)), isShare: device.length > 2 };
}

function isAbsolute(path) {
  const { rest, isShare } = split(path);
  return isShare || rest.startsWith("/");
}

function normalize(path) {
  const { device, rest, isShare } = split(path);
  return backward(device + posix.normalize(isShare ? rest || "/" : rest));
}

function resolve(...paths) {
  const parts = paths.map(split), device = parts.findLast(part => part.device)?.device ?? "";
  const onDevice = parts.filter(part => !part.device || part.device.toLowerCase() === device.toLowerCase());
  return backward(device + posix.resolve(...onDevice.map(({ rest, isShare }) => (isShare ? rest || "/" : rest))));
}

function relative(from, to) {
  const [here, there] = [from, to].map(path => resolve(path).split("\\").filter(Boolean));
  let shared = 0;
  while (shared < here.length && here[shared].toLowerCase() === there[shared]?.toLowerCase()) shared++;
  if (shared === 0 && split(resolve(to)).device) return resolve(to);
  return [...here.slice(shared).fill(".."), ...there.slice(shared)].join("\\");
}

function parse(path) {
  const { device, rest } = split(path), parts = posix.parse(rest);
  const [root, dir] = [parts.root, parts.dir].map(part => path.slice(0, device.length + part.length));
  return { ...parts, root, dir };
}

const win32 = {
  resolve, normalize, isAbsolute, relative, parse, posix,
  format: ({ root = "", dir, ...file }) => (dir && dir !== root ? `${dir}\\` : root) + posix.format(file),
  join: (...paths) => normalize(paths.filter(path => checkType("path", "string", path)).join("\\")),
  basename: (path, suffix) => posix.basename(split(path).rest, suffix),
  dirname: path => parse(path).dir || ".",
  extname: path => parse(path).ext,
  toNamespacedPath: path => path,
  sep: "\\",
  delimiter: ";",
};
module.exports = posix.win32 = win32.win32 = win32;
