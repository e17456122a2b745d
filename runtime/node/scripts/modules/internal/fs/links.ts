// Gives files names, takes them away, and follows symbolic links.
import paths = require("node:path");
import { files } from "node:internal/fs/binding";
import { invalidValue, toModeBits, toOptions } from "node:internal/fs/checks";
import { encodeName, type Name, toPath } from "node:internal/fs/names";
import type { Work } from "node:internal/fs/work";

export function rename(oldPath: unknown, newPath: unknown): Work<void> {
  const from = toPath(oldPath, "oldPath");
  const to = toPath(newPath, "newPath");
  return () => files.rename(from, to);
}

export function link(existingPath: unknown, newPath: unknown): Work<void> {
  const from = toPath(existingPath, "existingPath");
  const to = toPath(newPath, "newPath");
  return () => files.link(from, to);
}

/** The type matters only on Windows. */
export function symlink(target: unknown, path: unknown, type?: unknown): Work<void> {
  if (type != null && type !== "dir" && type !== "file" && type !== "junction") {
    throw invalidValue("type", type, "must be one of: 'dir', 'file', 'junction', null, undefined");
  }
  const from = toPath(target, "target");
  const to = toPath(path);
  return () => files.symlink(from, to);
}

export function copyFile(source: unknown, destination: unknown, mode?: unknown): Work<void> {
  const from = toPath(source, "src");
  const to = toPath(destination, "dest");
  const bits = toModeBits(mode);
  return () => files.copyFile(from, to, bits);
}

export function unlink(path: unknown): Work<void> {
  const file = toPath(path);
  return () => files.unlink(file);
}

export function readlink(path: unknown, options?: unknown): Work<Name> {
  const { encoding } = toOptions(options);
  const file = toPath(path);
  return () => encodeName(files.readlink(file), encoding);
}

export function nativeRealpath(path: unknown, options?: unknown): Work<Name> {
  const { encoding } = toOptions(options);
  const file = toPath(path);
  return () => encodeName(files.realpath(file), encoding);
}

/** Unlike the system's, this resolves `..` before links, and its error names the first part that is at fault. */
export function realpath(path: unknown, options?: unknown): Work<Name> {
  const { encoding } = toOptions(options);
  const file: string = paths.resolve(toPath(path));
  return () => {
    try {
      return encodeName(files.realpath(file), encoding);
    } catch (error) {
      let prefix = "";
      for (const part of file.split("/").slice(1)) {
        prefix += `/${part}`;
        files.lstat(prefix);
        files.stat(prefix);
      }
      throw error;
    }
  };
}
