// `node:fs`. `node:globals` adds `cp`, `opendir`, `FileHandle` and the streams to programs that name them.
import { later } from "node:internal/loop";
import { appendFile, readFile, writeFile } from "node:internal/fs/contents";
import { close, fdatasync, fsync, ftruncate, open, truncate } from "node:internal/fs/descriptors";
import { define, defineInAllForms, defineWithoutPromises, fs, promises } from "node:internal/fs/exports";
import { mkdir, mkdtemp, readdir, rm, rmdir } from "node:internal/fs/folders";
import { copyFile, link, nativeRealpath, readlink, realpath, rename, symlink, unlink } from "node:internal/fs/links";
import {
  access, chmod, chown, existsSync, fchmod, fchown, fstat, futimes, lchown, lstat, lutimes, stat, toSeconds, utimes,
} from "node:internal/fs/metadata";
import * as promised from "node:internal/fs/promised_contents";
import { Dirent, Stats } from "node:internal/fs/stats";
import * as transfers from "node:internal/fs/transfers";
import { callbackForm, perform, promiseForm, promiseOf, schedule, syncForm, takeCallback } from "node:internal/fs/work";

const PROMISIFY = Symbol.for("nodejs.util.promisify.custom");

defineInAllForms({
  access, chmod, chown, copyFile, lchown, link, lstat, lutimes, mkdir, mkdtemp, readdir, readlink, rename, rm, rmdir,
  stat, symlink, truncate, unlink, utimes,
});
defineWithoutPromises({
  appendFile, close, fchmod, fchown, fdatasync, fstat, fsync, ftruncate, futimes, open, readFile, realpath, writeFile,
});

for (const name of ["appendFile", "readFile", "writeFile"] as const) promises[name] = promised[name];
define(promises, "realpath", promiseForm(nativeRealpath));
Object.assign(fs.realpath as object, { native: callbackForm(nativeRealpath) });
Object.assign(fs.realpathSync as object, { native: syncForm(nativeRealpath) });

for (const name of ["read", "readv", "write", "writev"] as const) {
  const operation: (fd: unknown, ...args: unknown[]) => transfers.Transfer = transfers[name];
  const [countName, dataName] = transfers.RESULT_NAMES[name];
  const withCallback = (fd: unknown, ...args: unknown[]): void => {
    const callback = takeCallback(args);
    const { work, data } = operation(fd, ...args);
    schedule(work, count => callback(null, count, data), error => callback(error, 0, data));
  };
  const withPromise = async (fd: unknown, ...args: unknown[]): Promise<object> => {
    const { work, data } = operation(fd, ...args);
    return { [countName]: await promiseOf(work), [dataName]: data };
  };
  define(fs, name, Object.defineProperty(withCallback, PROMISIFY, { value: withPromise }));
  define(fs, `${name}Sync`, (fd: unknown, ...args: unknown[]) => perform(operation(fd, ...args).work));
}

function throwIfFailed(error: unknown): void {
  if (error) throw error;
}

const closeWithCallback = callbackForm(close);
define(fs, "close", (fd: unknown, callback: unknown = throwIfFailed) => closeWithCallback(fd, callback));

function exists(path: unknown, ...args: unknown[]): void {
  const callback = takeCallback(args);
  later(() => callback(existsSync(path)));
}
Object.defineProperty(exists, PROMISIFY, { value: { exists: (path: unknown) => promiseOf(() => existsSync(path)) }.exists });

export = Object.assign(fs, { exists, existsSync, Dirent, Stats, _toUnixTimestamp: toSeconds });
