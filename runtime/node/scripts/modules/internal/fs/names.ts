// Paths on their way in and out. Inside `fs` every path is text, in which a byte that is not UTF-8 stands as a lone
// surrogate. So any file can be named, and names can be joined without losing anything.
import { coded } from "node:internal/errors";
import { files, system } from "node:internal/fs/binding";
import { type Buffer, bytesOf } from "node:internal/fs/bytes";
import { wrongType, invalidValue } from "node:internal/fs/checks";

export type Name = string | Buffer;

interface Address {
  href: string;
  protocol: string;
  hostname: string;
  pathname: string;
}

export function isAddress(value: unknown): value is Address {
  const address = value as Partial<Address> | null | undefined;
  return Boolean(address?.href && address.protocol);
}

function fromAddress({ protocol, hostname, pathname }: Address): string {
  if (protocol !== "file:") throw coded(TypeError, "ERR_INVALID_URL_SCHEME", "The URL must be of scheme file");
  if (hostname) {
    const platform = system.os === "macos" ? "darwin" : system.os;
    throw coded(TypeError, "ERR_INVALID_FILE_URL_HOST", `File URL host must be "localhost" or empty on ${platform}`);
  }
  if (pathname.toLowerCase().includes("%2f")) {
    throw coded(TypeError, "ERR_INVALID_FILE_URL_PATH", "File URL path must not include encoded / characters");
  }
  return decodeURIComponent(pathname);
}

export function toPath(value: unknown, name = "path"): string {
  let path: string;
  if (typeof value === "string") path = value.toWellFormed();
  else if (value instanceof Uint8Array) path = files.nameFromBytes(value);
  else if (isAddress(value)) path = fromAddress(value);
  else throw wrongType(name, "of type string or an instance of Buffer or URL", value);
  if (path.includes("\0")) throw invalidValue(name, value, "must be a string, Uint8Array, or URL without null bytes");
  return path;
}

/** A path as the script asked to be given it. */
export function encodeName(path: string, encoding?: string): Name {
  if ((!encoding || encoding === "utf8") && path.isWellFormed()) return path;
  const bytes = bytesOf(files.nameToBytes(path));
  return encoding === "buffer" ? bytes : bytes.toString(encoding || "utf8");
}

/** The encoding that gives a path back in the form that it came in. */
export const encodingOf = (path: unknown): string => (path instanceof Uint8Array ? "buffer" : "utf8");

/** Unlike `path.join` this keeps `..`, which after a symbolic link is not the folder before it. */
export const inside = (folder: string, name: string): string => (folder.endsWith("/") ? folder : `${folder}/`) + name;
