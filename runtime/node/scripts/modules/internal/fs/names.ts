// Paths on their way out. Inside `fs` every path is text, in which a byte that is not UTF-8 stands as a lone
// surrogate. So any file can be named, and names can be joined without losing anything.
import type { Buffer } from "node:internal/bindings/buffer";
import { files } from "node:internal/bindings/files";

export type Name = string | Buffer;

export function isAddress(value: unknown): boolean {
  const address = value as { href?: unknown; protocol?: unknown } | null | undefined;
  return Boolean(address?.href && address.protocol);
}

/** A path as the script asked to be given it. */
export function encodeName(path: string, encoding?: string): Name {
  if ((!encoding || encoding === "utf8") && path.isWellFormed()) return path;
  const bytes = files.nameToBytes(path);
  return encoding === "buffer" ? bytes : bytes.toString(encoding || "utf8");
}

/** The encoding that gives a path back in the form that it came in. */
export const encodingOf = (path: unknown): string => (path instanceof Uint8Array ? "buffer" : "utf8");

/** Unlike `path.join` this keeps `..`, which after a symbolic link is not the folder before it. */
export const inside = (folder: string, name: string): string => (folder.endsWith("/") ? folder : `${folder}/`) + name;
