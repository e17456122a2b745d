// `path.win32`. Each function turns the part after the root into a POSIX path, and the result back.
"use strict";
const posix = require("node:path");
const { checkType } = require("node:internal/errors");

const forward = path => path.replaceAll("\\", "/");
const backward = path => path.replaceAll("/", "\\");
const tidy = device => device.replace(/(?<=[^\\/])[\\/]+/, "\\");
const isDevicePath = path => /^[\\/]{2}[.?][\\/]+[^\\/]/.test(checkType("path", "string", path));
const RESERVED = /^(?:con|prn|aux|nul|(?:com|lpt)[1-9\xb9\xb2\xb3]):/i;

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
  if (isDevicePath(path)) return `\\\\${path[2]}${backward(posix.normalize(forward(path.slice(3))))}`;
  const { device, rest, isShare } = split(path), tail = posix.normalize(isShare ? rest || "/" : rest);
  // A relative path must not come to name a drive or a device.
  const needsDot = !device && !rest.startsWith("/") && (/^[a-z]:/i.test(tail) || /:(?:\/|$)/.test(rest) || RESERVED.test(rest));
  return backward((needsDot ? "./" : tidy(device)) + tail);
}

function join(...paths) {
  const parts = paths.filter(path => checkType("path", "string", path)), joined = parts.join("\\");
  // Only the first part can start the name of a share.
  return normalize(/^[\\/]{2}[^\\/]/.test(parts[0] ?? "") ? joined : joined.replace(/^[\\/]+/, "\\"));
}

function toNamespacedPath(path) {
  if (typeof path !== "string" || path === "") return path;
  const resolved = resolve(path);
  if (resolved.length <= 2) return path;
  if (/^\\\\[^?.]/.test(resolved)) return `\\\\?\\UNC${resolved.slice(1)}`;
  return /^[a-z]:\\/i.test(resolved) ? `\\\\?\\${resolved}` : resolved;
}

function basename(path, suffix) {
  const name = forward(checkType("path", "string", path).replace(/^[a-z]:/i, ""));
  return posix.basename(name, suffix);
}

function format(parts) {
  const file = posix.format(typeof parts === "object" && parts ? { base: parts.base, name: parts.name, ext: parts.ext } : parts);
  return (parts.dir && parts.dir !== parts.root ? `${parts.dir}\\` : parts.root || "") + file;
}

function resolve(...paths) {
  const parts = paths.map(path => (isDevicePath(path) ? { device: path.slice(0, 3), rest: forward(path.slice(3)) } : split(path)));
  const device = parts.findLast(part => part.device)?.device ?? "";
  const onDevice = parts.filter(part => !part.device || part.device.toLowerCase() === device.toLowerCase());
  return backward(tidy(device) + posix.resolve(...onDevice.map(({ rest, isShare }) => (isShare ? rest || "/" : rest))));
}

function relative(from, to) {
  const [here, there] = [from, to].map(path => resolve(path).split("\\").filter(Boolean));
  let shared = 0;
  while (shared < here.length && here[shared].toLowerCase() === there[shared]?.toLowerCase()) shared++;
  if (shared === 0 && (here.length * there.length > 0 || split(from).device || split(to).device)) return resolve(to);
  return [...here.slice(shared).fill(".."), ...there.slice(shared)].join("\\");
}

function parse(path) {
  const { device, rest } = split(path), parts = posix.parse(rest);
  const [root, dir] = [parts.root, parts.dir].map(part => path.slice(0, device.length + part.length));
  return { ...parts, root, dir };
}

const win32 = {
  resolve, normalize, isAbsolute, relative, parse, format, join, basename, toNamespacedPath, posix,
  dirname: path => parse(path).dir || ".",
  extname: path => posix.extname(basename(path)),
  sep: "\\",
  delimiter: ";",
};
module.exports = posix.win32 = win32.win32 = win32;
