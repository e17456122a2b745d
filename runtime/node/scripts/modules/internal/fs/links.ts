// Gives files names, takes them away, and follows symbolic links.
import paths = require("node:path");
import { files } from "node:internal/bindings/files";
import { toOptions, toPath } from "node:internal/bindings/reading";
import { invalidValue } from "node:internal/errors";
import { toModeBits } from "node:internal/fs/checks";
import { define, defineInAllForms, defineWithoutPromises, fs, promises } from "node:internal/fs/exports";
import { encodeName, type Name } from "node:internal/fs/names";
import { call, callbackForm, just, type Operation, promiseForm, syncForm, type Work } from "node:internal/fs/work";

function rename(oldPath: unknown, newPath: unknown): Work<void> {
  return just(files.rename, toPath(oldPath, "oldPath"), toPath(newPath, "newPath"));
}

function link(existingPath: unknown, newPath: unknown): Work<void> {
  return just(files.link, toPath(existingPath, "existingPath"), toPath(newPath, "newPath"));
}

/** The type matters only on Windows. */
function symlink(target: unknown, path: unknown, type?: unknown): Work<void> {
  if (type != null && type !== "dir" && type !== "file" && type !== "junction") {
    throw invalidValue("type", type, "must be one of: 'dir', 'file', 'junction', null, undefined");
  }
  return just(files.symlink, toPath(target, "target"), toPath(path));
}

function copyFile(source: unknown, destination: unknown, mode?: unknown): Work<void> {
  return just(files.copyFile, toPath(source, "src"), toPath(destination, "dest"), toModeBits(mode));
}

const unlink = (path: unknown): Work<void> => just(files.unlink, toPath(path));

function following(follow: (path: string) => string): Operation<Name> {
  return (path, options) => {
    const { encoding } = toOptions(options);
    const file = toPath(path);
    return function* () {
      return encodeName(yield* call(follow, file), encoding);
    };
  };
}

/** Unlike the system's, this resolves `..` before links, and its error names the first part that is at fault. */
function realpath(path: unknown, options?: unknown): Work<Name> {
  const { encoding } = toOptions(options);
  const file = paths.resolve(toPath(path));
  return function* () {
    try {
      return encodeName(yield* call(files.realpath, file), encoding);
    } catch (error) {
      let prefix = "";
      for (const part of file.split("/").slice(1)) {
        prefix += `/${part}`;
        yield* call(files.lstat, prefix);
        yield* call(files.stat, prefix);
      }
      throw error;
    }
  };
}

const nativeRealpath = following(files.realpath);

defineInAllForms({ copyFile, link, readlink: following(files.readlink), rename, symlink, unlink });
defineWithoutPromises({ realpath });
define(promises, "realpath", promiseForm(nativeRealpath));
Object.assign(fs.realpath as object, { native: callbackForm(nativeRealpath) });
Object.assign(fs.realpathSync as object, { native: syncForm(nativeRealpath) });
