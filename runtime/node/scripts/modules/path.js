// `node:path`, for POSIX paths.
"use strict";
const { checkType, wrongType } = require("node:internal/errors");
const { process: system } = globalThis["jsmelt:node"];

const check = path => checkType("path", "string", path);
const isAbsolute = path => check(path).startsWith("/");

// The segments of a path, with `.` and `..` resolved as far as they can be.
function segments(path) {
  const kept = [];
  for (const segment of path.split("/")) {
    if (segment === "" || segment === ".") continue;
    if (segment === ".." && kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (segment !== ".." || !path.startsWith("/")) kept.push(segment);
  }
  return kept;
}

function normalize(path) {
  const root = isAbsolute(path) ? "/" : "", body = segments(path).join("/") || (root ? "" : ".");
  return root + body + (body && path.endsWith("/") ? "/" : "");
}

function resolve(...paths) {
  const start = paths.findLastIndex(isAbsolute);
  return "/" + segments((start < 0 ? [system.cwd(), ...paths] : paths.slice(start)).join("/")).join("/");
}

function relative(from, to) {
  const [here, there] = [from, to].map(path => segments(resolve(path)));
  let shared = 0;
  while (shared < here.length && here[shared] === there[shared]) shared++;
  return [...here.slice(shared).fill(".."), ...there.slice(shared)].join("/");
}

function parse(path) {
  const root = isAbsolute(path) ? "/" : "";
  let end = path.length;
  while (path[end - 1] === "/") end--;
  const slash = path.lastIndexOf("/", end - 1), base = path.slice(slash + 1, end);
  const dot = base === ".." ? -1 : base.lastIndexOf("."), ext = dot > 0 ? base.slice(dot) : "";
  return { root, dir: slash > 0 ? path.slice(0, slash) : root, base, ext, name: base.slice(0, base.length - ext.length) };
}

function format(parts) {
  if (typeof parts !== "object" || !parts || Array.isArray(parts)) throw wrongType("pathObject", "of type object", parts);
  const { root, dir, base, name, ext } = parts;
  const file = base || `${name || ""}${ext && ext[0] !== "." ? "." : ""}${ext || ""}`;
  return dir && dir !== root ? `${dir}/${file}` : `${root || ""}${file}`;
}

function basename(path, suffix = "") {
  checkType("suffix", "string", suffix);
  if (suffix === path) return "";
  const { base } = parse(path);
  return suffix && base.endsWith(suffix) && base !== suffix ? base.slice(0, -suffix.length) : base;
}

function dirname(path) {
  const { dir, base } = parse(path);
  return dir === "/" && base && path.startsWith("//") ? "//" : dir || ".";
}

module.exports = {
  resolve, normalize, isAbsolute, relative, parse, format, basename, dirname,
  join: (...paths) => normalize(paths.filter(check).join("/")),
  extname: path => parse(path).ext,
  toNamespacedPath: path => path,
  sep: "/",
  delimiter: ":",
};
module.exports.posix = module.exports;
