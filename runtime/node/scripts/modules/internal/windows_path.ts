// `path.win32`. Each function turns the part after the root into a POSIX path, and the result back.
import posix = require("node:path");
import { checkType } from "node:internal/errors";

type Parts = ReturnType<typeof posix.parse>;

interface Rooted {
  /** A drive or a share, as it is written. */
  device: string;
  rest: string;
  /** A share is a root even with nothing after it. */
  isShare?: boolean;
}

const RESERVED = /^(?:con|prn|aux|nul|(?:com|lpt)[1-9\xb9\xb2\xb3]):/i;

const check = (path: string): string => checkType("path", "string", path);
const forward = (path: string): string => path.replaceAll("\\", "/");
const backward = (path: string): string => path.replaceAll("/", "\\");
const tidy = (device: string): string => device.replace(/(?<=[^\\/])[\\/]+/, "\\");
const isDevicePath = (path: string): boolean => /^[\\/]{2}[.?][\\/]+[^\\/]/.test(check(path));

function split(path: string): Rooted {
  const device = /^(?:[a-z]:|[\\/]{2}[^\\/]+[\\/]+[^\\/]+)/i.exec(check(path))?.[0] ?? "";
  return { device, rest: forward(path.slice(device.length)), isShare: device.length > 2 };
}

function isAbsolute(path: string): boolean {
  const { rest, isShare } = split(path);
  return isShare || rest.startsWith("/");
}

function normalize(path: string): string {
  if (isDevicePath(path)) return `\\\\${path[2]}${backward(posix.normalize(forward(path.slice(3))))}`;
  const { device, rest, isShare } = split(path);
  const tail = posix.normalize(isShare ? rest || "/" : rest);
  // A relative path must not come to name a drive or a device.
  const mayMislead = /^[a-z]:/i.test(tail) || /:(?:\/|$)/.test(rest) || RESERVED.test(rest);
  return backward((!device && !rest.startsWith("/") && mayMislead ? "./" : tidy(device)) + tail);
}

function join(...paths: string[]): string {
  const parts = paths.filter(check);
  // Only the first part can start the name of a share.
  const joined = parts.join("\\").replace(/^[\\/]+/, start => (/^[\\/]{2}[^\\/]/.test(parts[0]) ? start : "\\"));
  // The dots after the name of a device must not lead out of its folder.
  return joined.split("\\").some(part => RESERVED.test(part)) ? backward(joined) : normalize(joined);
}

function resolve(...paths: string[]): string {
  const parts = paths.map((path): Rooted => {
    return isDevicePath(path) ? { device: path.slice(0, 3), rest: forward(path.slice(3)) } : split(path);
  });
  const device = parts.findLast(part => part.device)?.device ?? "";
  const onDevice = parts.filter(part => !part.device || part.device.toLowerCase() === device.toLowerCase());
  return backward(tidy(device) + posix.resolve(...onDevice.map(({ rest, isShare }) => (isShare ? rest || "/" : rest))));
}

function relative(from: string, to: string): string {
  const [here, there] = [from, to].map(path => resolve(path).split("\\").filter(Boolean));
  let shared = 0;
  while (shared < here.length && here[shared].toLowerCase() === there[shared]?.toLowerCase()) shared++;
  if (shared === 0 && (here.length * there.length > 0 || split(from).device || split(to).device)) return resolve(to);
  return [...here.slice(shared).fill(".."), ...there.slice(shared)].join("\\");
}

function toNamespacedPath(path: string): string {
  if (typeof path !== "string" || path === "") return path;
  const resolved = resolve(path);
  if (resolved.length <= 2) return path;
  if (/^\\\\[^?.]/.test(resolved)) return `\\\\?\\UNC${resolved.slice(1)}`;
  return /^[a-z]:\\/i.test(resolved) ? `\\\\?\\${resolved}` : resolved;
}

function basename(path: string, suffix?: string): string {
  return posix.basename(forward(check(path).replace(/^[a-z]:/i, "")), suffix);
}

function parse(path: string): Parts {
  const { device, rest } = split(path);
  const parts = posix.parse(rest);
  const [root, dir] = [parts.root, parts.dir].map(part => path.slice(0, device.length + part.length));
  return { ...parts, root, dir };
}

function format(parts: Partial<Parts>): string {
  const isObject = typeof parts === "object" && parts !== null;
  const file = posix.format(isObject ? { base: parts.base, name: parts.name, ext: parts.ext } : parts);
  return (parts.dir && parts.dir !== parts.root ? `${parts.dir}\\` : parts.root || "") + file;
}

const win32 = {
  resolve,
  normalize,
  isAbsolute,
  join,
  relative,
  toNamespacedPath,
  dirname: (path: string): string => parse(path).dir || ".",
  basename,
  extname: (path: string): string => posix.extname(basename(path)),
  format,
  parse,
  sep: "\\",
  delimiter: ";",
  posix,
};
Object.assign(posix, { win32 });

export = Object.assign(win32, { win32 });
