// `node:path`, for POSIX paths.
import { hooks } from "node:internal/bindings/common";
import { running } from "node:internal/bindings/process";
import { checkType, wrongType } from "node:internal/errors";

interface Parts {
  root: string;
  dir: string;
  base: string;
  ext: string;
  name: string;
}

const check = (path: string): string => checkType("path", "string", path);

function isAbsolute(path: string): boolean {
  return check(path).startsWith("/");
}

/** The segments of a path, with `.` and `..` resolved as far as they can be. */
function segments(path: string): string[] {
  const kept: string[] = [];
  for (const segment of path.split("/")) {
    if (segment === "" || segment === ".") continue;
    if (segment === ".." && kept.length > 0 && kept[kept.length - 1] !== "..") kept.pop();
    else if (segment !== ".." || !path.startsWith("/")) kept.push(segment);
  }
  return kept;
}

/** Most paths are, and this is far quicker than taking them apart. */
function isSurelyNormal(path: string): boolean {
  return path !== "" && !path.startsWith(".") && !path.includes("/.") && !path.includes("//");
}

function normalize(path: string): string {
  if (isSurelyNormal(check(path))) return path;
  const root = path.startsWith("/") ? "/" : "";
  const body = segments(path).join("/") || (root ? "" : ".");
  return root + body + (body && path.endsWith("/") ? "/" : "");
}

function join(...paths: string[]): string {
  let joined = "";
  for (const path of paths) if (check(path) !== "") joined = joined === "" ? path : `${joined}/${path}`;
  return normalize(joined);
}

function resolve(...paths: string[]): string {
  let joined = "";
  for (let index = paths.length - 1; index >= -1 && !joined.startsWith("/"); index--) {
    // Test doubles of the file system replace `process.cwd`.
    const path = index >= 0 ? paths[index] : (hooks.process ?? running).cwd();
    if (typeof path !== "string") throw wrongType(`paths[${index}]`, "of type string", path);
    if (path !== "") joined = joined === "" ? path : `${path}/${joined}`;
  }
  const normal = normalize(joined);
  return normal.length > 1 && normal.endsWith("/") ? normal.slice(0, -1) : normal;
}

function relative(from: string, to: string): string {
  const here = segments(resolve(checkType("from", "string", from)));
  const there = segments(resolve(checkType("to", "string", to)));
  let shared = 0;
  while (shared < here.length && here[shared] === there[shared]) shared++;
  return [...here.slice(shared).fill(".."), ...there.slice(shared)].join("/");
}

function parse(path: string): Parts {
  const root = isAbsolute(path) ? "/" : "";
  let end = path.length;
  while (end > 0 && path[end - 1] === "/") end--;
  const slash = path.lastIndexOf("/", end - 1);
  const base = path.slice(slash + 1, end);
  const dot = base === ".." ? -1 : base.lastIndexOf(".");
  const ext = dot > 0 ? base.slice(dot) : "";
  return { root, dir: slash > 0 ? path.slice(0, slash) : root, base, ext, name: dot > 0 ? base.slice(0, dot) : base };
}

function format(parts: Partial<Parts>): string {
  if (typeof parts !== "object" || !parts || Array.isArray(parts)) throw wrongType("pathObject", "of type object", parts);
  const { root, dir, base, name, ext } = parts;
  const file = base || `${name || ""}${ext && ext[0] !== "." ? "." : ""}${ext || ""}`;
  return dir && dir !== root ? `${dir}/${file}` : `${root || ""}${file}`;
}

function basename(path: string, suffix = ""): string {
  checkType("suffix", "string", suffix);
  if (suffix === path) return "";
  const { base } = parse(path);
  return suffix && base.endsWith(suffix) && base !== suffix ? base.slice(0, -suffix.length) : base;
}

function dirname(path: string): string {
  const { dir, base } = parse(path);
  return dir === "/" && base && path.startsWith("//") ? "//" : dir || ".";
}

function extname(path: string): string {
  return parse(path).ext;
}

const posix = {
  resolve,
  normalize,
  isAbsolute,
  join,
  relative,
  toNamespacedPath: (path: string): string => path,
  dirname,
  basename,
  extname,
  format,
  parse,
  sep: "/",
  delimiter: ":",
};

export = Object.assign(posix, { posix });
