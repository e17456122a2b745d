// Makes, lists and removes folders.
import paths = require("node:path");
import { constants, files } from "node:internal/fs/binding";
import {
  checkBoolean, checkInteger, checkObject, hasCode, INT32_MAX, invalidValue, type Options, systemError, toMode,
  toOptions, UINT32_MAX,
} from "node:internal/fs/checks";
import { encodeName, encodingOf, inside, type Name, toPath } from "node:internal/fs/names";
import { Dirent } from "node:internal/fs/stats";
import { pause, type Work } from "node:internal/fs/work";

export function mkdir(path: unknown, options?: unknown): Work<Name | void> {
  const folder = toPath(path);
  const { recursive = false, mode } = typeof options === "object" ? ((options ?? {}) as Options) : { mode: options };
  const permissions = toMode(mode ?? 0o777);
  if (!checkBoolean("options.recursive", recursive)) return () => files.mkdir(folder, permissions);
  return () => {
    const first = files.mkdirAll(folder, permissions);
    return first === undefined ? undefined : encodeName(first);
  };
}

export function mkdtemp(prefix: unknown, options?: unknown): Work<Name> {
  const { encoding } = toOptions(options);
  const template = `${toPath(prefix, "prefix")}XXXXXX`;
  return () => encodeName(files.mkdtemp(template), encoding);
}

export function readdir(path: unknown, options?: unknown): Work<(Name | Dirent)[]> {
  const { encoding, withFileTypes, recursive } = toOptions(options);
  const root = toPath(path);
  checkBoolean("options.recursive", recursive ?? false);
  return () => {
    const entries: (Name | Dirent)[] = [];
    // Each is relative to the root, and ends with a slash unless it is the root.
    const prefixes = [""];
    for (const prefix of prefixes) {
      const { names, kinds } = files.readdir(prefix ? inside(root, prefix.slice(0, -1)) : root, "scandir");
      const parent = encodeName(prefix ? paths.join(root, prefix.slice(0, -1)) : root, encodingOf(path));
      names.forEach((name, index) => {
        const kind = kinds[index];
        if (withFileTypes) entries.push(new Dirent(encodeName(name, encoding), kind, parent));
        else entries.push(encodeName(prefix + name, encoding));
        if (!recursive) return;
        const leadsTo = kind === constants.UV_DIRENT_LINK ? files.kind(inside(root, prefix + name)) : kind;
        if (leadsTo === constants.UV_DIRENT_DIR) prefixes.push(`${prefix}${name}/`);
      });
    }
    return entries;
  };
}

export function rmdir(path: unknown, options: unknown = {}): Work<void> {
  const folder = toPath(path);
  const { recursive } = checkObject("options", options);
  if (recursive !== undefined) throw invalidValue("options.recursive", recursive, "is no longer supported");
  return () => files.rmdir(folder);
}

function remove(path: string, isFolder: boolean): void {
  try {
    if (!isFolder) return files.unlink(path);
    const { names, kinds } = files.readdir(path, "scandir");
    names.forEach((name, index) => remove(inside(path, name), kinds[index] === constants.UV_DIRENT_DIR));
    files.rmdir(path);
  } catch (error) {
    // An empty folder can be removed by someone who may not list it.
    if (isFolder && hasCode(error, "EACCES") && tryToRemoveFolder(path)) return;
    if (!hasCode(error, "ENOENT")) throw error;
  }
}

function tryToRemoveFolder(path: string): boolean {
  try {
    files.rmdir(path);
    return true;
  } catch {
    return false;
  }
}

export function rm(path: unknown, options: unknown = {}): Work<void> {
  const file = toPath(path);
  const given = checkObject("options", options);
  const recursive = checkBoolean("options.recursive", given.recursive ?? false);
  const force = checkBoolean("options.force", given.force ?? false);
  const retryDelay = checkInteger("options.retryDelay", given.retryDelay ?? 100, 0, INT32_MAX);
  const maxRetries = checkInteger("options.maxRetries", given.maxRetries ?? 0, 0, UINT32_MAX);
  return function* (isSync) {
    let isFolder;
    try {
      isFolder = (files.lstat(file).mode & constants.S_IFMT) === constants.S_IFDIR;
    } catch (error) {
      if (force && hasCode(error, "ENOENT")) return;
      throw error;
    }
    if (isFolder && !recursive) {
      const cause = { code: "EISDIR", message: "is a directory", path: file, syscall: "rm" };
      throw systemError("ERR_FS_EISDIR", "Path is a directory", cause);
    }
    for (let attempt = 1; ; attempt++) {
      try {
        return remove(file, isFolder);
      } catch (error) {
        const mayPass = hasCode(error, "EBUSY", "EMFILE", "ENFILE", "ENOTEMPTY", "EPERM");
        if (!recursive || !mayPass || attempt > maxRetries) throw error;
      }
      yield* pause(attempt * retryDelay, isSync);
    }
  };
}
