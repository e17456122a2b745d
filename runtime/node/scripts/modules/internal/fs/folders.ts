// Makes, lists and removes folders.
import paths = require("node:path");
import { files } from "node:internal/bindings/files";
import { constants, type Options, toOptions, toPath } from "node:internal/bindings/reading";
import { invalidValue } from "node:internal/errors";
import { checkBoolean, checkOptions, hasCode, INT32_MAX, toMode, UINT32_MAX } from "node:internal/fs/checks";
import { Dirent } from "node:internal/fs/dirent";
import { defineInAllForms, fs } from "node:internal/fs/exports";
import { encodeName, encodingOf, inside, type Name } from "node:internal/fs/names";
import { systemError } from "node:internal/fs/system_error";
import { call, just, pause, type Steps, type Work } from "node:internal/fs/work";
import { checkInteger } from "node:internal/option_checks";

function mkdir(path: unknown, options?: unknown): Work<Name | void> {
  const folder = toPath(path);
  const { recursive = false, mode } = typeof options === "object" ? ((options ?? {}) as Options) : { mode: options };
  const permissions = toMode(mode ?? 0o777);
  if (!checkBoolean("options.recursive", recursive)) return just(files.mkdir, folder, permissions);
  return function* () {
    const first = yield* call(files.mkdirAll, folder, permissions);
    return first === undefined ? undefined : encodeName(first);
  };
}

export function mkdtemp(prefix: unknown, options?: unknown): Work<Name> {
  const { encoding } = toOptions(options);
  const template = `${toPath(prefix, "prefix")}XXXXXX`;
  return function* () {
    return encodeName(yield* call(files.mkdtemp, template), encoding);
  };
}

function readdir(path: unknown, options?: unknown): Work<(Name | Dirent)[]> {
  const { encoding, withFileTypes, recursive } = toOptions(options);
  const root = toPath(path);
  checkBoolean("options.recursive", recursive ?? false);
  return function* () {
    const entries: (Name | Dirent)[] = [];
    // Each is relative to the root, and ends with a slash unless it is the root.
    const prefixes = [""];
    for (const prefix of prefixes) {
      const { names, kinds } = yield* call(files.readdir, prefix ? inside(root, prefix.slice(0, -1)) : root);
      const parent = encodeName(prefix ? paths.join(root, prefix.slice(0, -1)) : root, encodingOf(path));
      for (let index = 0; index < names.length; index++) {
        const name = names[index];
        let kind = kinds[index];
        if (withFileTypes) entries.push(new Dirent(encodeName(name, encoding), kind, parent));
        else entries.push(encodeName(prefix + name, encoding));
        if (!recursive) continue;
        if (kind === constants.UV_DIRENT_LINK) kind = yield* call(files.kind, inside(root, prefix + name));
        if (kind === constants.UV_DIRENT_DIR) prefixes.push(`${prefix}${name}/`);
      }
    }
    return entries;
  };
}

function rmdir(path: unknown, options: unknown = {}): Work<void> {
  const folder = toPath(path);
  const { recursive } = checkOptions("options", options);
  if (recursive !== undefined) throw invalidValue("options.recursive", recursive, "is no longer supported");
  return just(files.rmdir, folder);
}

function* remove(path: string, isFolder: boolean): Steps<void> {
  try {
    if (!isFolder) return yield* call(files.unlink, path);
    const { names, kinds } = yield* call(files.readdir, path);
    for (const [index, name] of names.entries()) {
      yield* remove(inside(path, name), kinds[index] === constants.UV_DIRENT_DIR);
    }
    yield* call(files.rmdir, path);
  } catch (error) {
    // An empty folder can be removed by someone who may not list it.
    if (isFolder && hasCode(error, "EACCES") && (yield* tryToRemoveFolder(path))) return;
    if (!hasCode(error, "ENOENT")) throw error;
  }
}

function* tryToRemoveFolder(path: string): Steps<boolean> {
  try {
    yield* call(files.rmdir, path);
    return true;
  } catch {
    return false;
  }
}

export function rm(path: unknown, options: unknown = {}): Work<void> {
  const file = toPath(path);
  const given = checkOptions("options", options);
  const recursive = checkBoolean("options.recursive", given.recursive ?? false);
  const force = checkBoolean("options.force", given.force ?? false);
  const retryDelay = checkInteger("options.retryDelay", given.retryDelay ?? 100, 0, INT32_MAX);
  const maxRetries = checkInteger("options.maxRetries", given.maxRetries ?? 0, 0, UINT32_MAX);
  return function* (isSync) {
    let isFolder;
    try {
      isFolder = ((yield* call(files.lstat, file)).mode & constants.S_IFMT) === constants.S_IFDIR;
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
        return yield* remove(file, isFolder);
      } catch (error) {
        const mayPass = hasCode(error, "EBUSY", "EMFILE", "ENFILE", "ENOTEMPTY", "EPERM");
        if (!recursive || !mayPass || attempt > maxRetries) throw error;
      }
      yield* pause(attempt * retryDelay, isSync);
    }
  };
}

defineInAllForms({ mkdir, mkdtemp, readdir, rm, rmdir });
fs.Dirent = Dirent;
