// `node:fs`. The callback and promise forms do the same synchronous work in a later turn of the loop.
// `node:globals` adds the streams to programs that name them.
"use strict";
const { Buffer } = require("node:buffer");
const paths = require("node:path");
const { later, whenReady } = require("node:internal/loop");
const { checkType, coded, wrongType } = require("node:internal/errors");
const { files, bytes: { randomize } } = globalThis["jsmelt:node"];

const constants = {
  F_OK: 0, R_OK: 4, W_OK: 2, X_OK: 1, COPYFILE_EXCL: 1,
  O_RDONLY: 0, O_WRONLY: 1, O_RDWR: 2, O_CREAT: 0o100, O_EXCL: 0o200, O_TRUNC: 0o1000, O_APPEND: 0o2000,
  S_IFMT: 0o170000, S_IFREG: 0o100000, S_IFDIR: 0o040000, S_IFLNK: 0o120000, S_IFCHR: 0o020000, S_IFBLK: 0o060000, S_IFIFO: 0o010000, S_IFSOCK: 0o140000,
};
const FLAGS = "r rs r+ rs+ w wx w+ wx+ a ax as a+ ax+ as+".split(" ");

function toPath(path) {
  if (typeof path === "string") return path;
  if (path instanceof Uint8Array) return Buffer.from(path).toString();
  if (path?.protocol === "file:") return decodeURIComponent(path.pathname);
  throw wrongType("path", "of type string or an instance of Buffer or URL", path);
}

const toOptions = options => (typeof options === "string" ? { encoding: options } : options ?? {});
const toMode = mode => (typeof mode === "string" ? parseInt(mode, 8) : mode);
const toSeconds = time => (time instanceof Date ? time / 1000 : Number(time));
const asBuffer = view => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

function toBytes(data, encoding) {
  if (typeof data === "string") return Buffer.from(data, encoding);
  if (ArrayBuffer.isView(data)) return asBuffer(data);
  throw wrongType("data", "of type string or an instance of Buffer, TypedArray, or DataView", data);
}

class Typed {
  #kind;
  constructor(mode) { this.#kind = mode & constants.S_IFMT; }
  isFile() { return this.#kind === constants.S_IFREG; }
  isDirectory() { return this.#kind === constants.S_IFDIR; }
  isSymbolicLink() { return this.#kind === constants.S_IFLNK; }
  isCharacterDevice() { return this.#kind === constants.S_IFCHR; }
  isBlockDevice() { return this.#kind === constants.S_IFBLK; }
  isFIFO() { return this.#kind === constants.S_IFIFO; }
  isSocket() { return this.#kind === constants.S_IFSOCK; }
}

class Stats extends Typed {
  constructor(fields) { Object.assign(super(fields.mode), fields); }
  get atime() { return new Date(Math.round(this.atimeMs)); }
  get mtime() { return new Date(Math.round(this.mtimeMs)); }
  get ctime() { return new Date(Math.round(this.ctimeMs)); }
  get birthtime() { return new Date(Math.round(this.birthtimeMs)); }
}

class Dirent extends Typed {
  constructor(parentPath, name) { Object.assign(super(files.lstat(`${parentPath}/${name}`).mode), { name, parentPath }); }
}

// What `action` gives, or `undefined` if it fails with this code.
function unless(code, action) {
  try {
    return action();
  } catch (error) {
    if (error.code !== code) throw error;
  }
}

const statWith = call => (path, options) => {
  const read = () => new Stats(call(toPath(path)));
  return options?.throwIfNoEntry === false ? unless("ENOENT", read) : read();
};

function withDescriptor(file, flag, mode, action) {
  if (typeof file === "number") return action(file);
  const descriptor = sync.open(file, flag, mode);
  try {
    return action(descriptor);
  } finally {
    files.close(descriptor);
  }
}

// The data is checked first, so that bad data does not empty the file.
const writeWith = defaultFlag => (file, data, options) => {
  const { encoding, flag = defaultFlag, mode } = toOptions(options), bytes = toBytes(data, encoding);
  withDescriptor(file, flag, mode, descriptor => files.write(descriptor, bytes));
};

// Splits `buffer[, offset[, length[, position]]]`, where the numbers may also come as an object.
function transfer(call, descriptor, view, rest) {
  const [offset, length, position] = typeof rest[0] === "object" && rest[0] ? [rest[0].offset, rest[0].length, rest[0].position] : rest;
  return call(descriptor, asBuffer(view).subarray(offset ?? 0).subarray(0, length ?? Infinity), position);
}

// Returns the first folder that it made.
function makeFolders(path, mode) {
  if (sync.stat(path, { throwIfNoEntry: false })?.isDirectory()) return undefined;
  const first = makeFolders(paths.dirname(path), mode);
  files.mkdir(path, mode);
  return first ?? path;
}

// The system call takes the flags that are text, so bits are put together from those.
function openByBits(path, bits, mode) {
  const has = name => (bits & constants[name]) !== 0, reads = has("O_WRONLY") ? "" : "+";
  const writes = has("O_WRONLY") || has("O_RDWR"), kind = has("O_APPEND") ? "a" : "w";
  if (has("O_CREAT")) {
    const create = () => sync.open(path, `${kind}x${reads}`, mode), made = has("O_EXCL") ? create() : unless("EEXIST", create);
    if (made !== undefined) return made;
  }
  const descriptor = sync.open(path, writes ? "r+" : "r");
  if (writes && has("O_TRUNC")) files.ftruncate(descriptor, 0);
  if (!writes || !has("O_APPEND")) return descriptor;
  files.close(descriptor);
  return sync.open(path, `a${reads}`);
}

class Dir {
  #entries;
  constructor(path, options) {
    this.path = path;
    this.#entries = sync.readdir(path, { ...toOptions(options), withFileTypes: true }).values();
  }
  readSync() { return this.#entries.next().value ?? null; }
  closeSync() { this.#entries = [].values(); }
  read(callback) { return callback ? later(() => callback(null, this.readSync())) : promised(() => this.readSync())(); }
  close(callback) { this.closeSync(); return callback ? later(() => callback(null)) : Promise.resolve(); }
  async *[Symbol.asyncIterator]() { yield* this.#entries; }
}

const sync = {
  opendir: (path, options) => new Dir(toPath(path), options),
  open(path, flag, mode) {
    if (typeof flag === "number") return openByBits(path, flag, mode);
    if (!FLAGS.includes(flag ??= "r")) throw coded(TypeError, "ERR_INVALID_ARG_VALUE", `The argument 'flags' is invalid. Received ${flag}`);
    return files.open(toPath(path), flag, toMode(mode ?? 0o666));
  },
  close: descriptor => files.close(checkType("fd", "number", descriptor)),
  read: (descriptor, view, ...rest) => transfer(files.read, descriptor, view, rest),
  write: (descriptor, data, ...rest) => (typeof data === "string" ? files.write(descriptor, Buffer.from(data, rest[1]), rest[0]) : transfer(files.write, descriptor, data, rest)),
  fstat: descriptor => new Stats(files.fstat(descriptor)),
  fsync: files.fsync,
  ftruncate: files.ftruncate,

  readFile(file, options) {
    const { encoding, flag } = toOptions(options), embedded = typeof file === "number" ? undefined : module.embeddedFile(toPath(file));
    const content = embedded === undefined ? asBuffer(withDescriptor(file, flag, undefined, files.readToEnd)) : Buffer.from(embedded);
    return encoding ? content.toString(encoding) : content;
  },
  writeFile: writeWith("w"),
  appendFile: writeWith("a"),
  truncate: (path, length) => withDescriptor(path, "r+", undefined, descriptor => files.ftruncate(descriptor, length)),
  stat: statWith(files.stat),
  lstat: statWith(files.lstat),
  access: (path, mode = 0) => files.access(toPath(path), mode),
  unlink: path => files.unlink(toPath(path)),
  rmdir: path => files.rmdir(toPath(path)),
  readlink: path => files.readlink(toPath(path)),
  realpath: path => files.realpath(toPath(path)),
  chmod: (path, mode) => files.chmod(toPath(path), toMode(mode)),
  utimes: (path, accessed, modified) => files.utimes(toPath(path), toSeconds(accessed), toSeconds(modified)),
  rename: (from, to) => files.rename(toPath(from), toPath(to)),
  link: (from, to) => files.link(toPath(from), toPath(to)),
  symlink: (from, to) => files.symlink(toPath(from), toPath(to)),

  copyFile(from, to, mode) {
    if (mode & constants.COPYFILE_EXCL && existsSync(from)) files.close(sync.open(to, "wx"));
    files.copyFile(toPath(from), toPath(to));
  },

  cp(from, to, { recursive = false, force = true, filter } = {}) {
    [from, to] = [toPath(from), toPath(to)];
    if (filter && !filter(from, to)) return;
    const source = sync.lstat(from);
    if (!source.isDirectory()) {
      makeFolders(paths.dirname(to), 0o777);
      if (source.isSymbolicLink()) files.symlink(paths.resolve(paths.dirname(from), files.readlink(from)), to);
      else if (force || !existsSync(to)) files.copyFile(from, to);
      return;
    }
    if (!recursive) throw coded(Error, "ERR_FS_EISDIR", `Recursive option not enabled, cannot copy a directory: ${from}`);
    if (`${paths.resolve(to)}/`.startsWith(`${paths.resolve(from)}/`)) throw coded(Error, "ERR_FS_CP_EINVAL", `Cannot copy ${from} to a subdirectory of self ${to}`);
    makeFolders(to, 0o777);
    for (const name of files.readdir(from)) sync.cp(paths.join(from, name), paths.join(to, name), { recursive, force, filter });
  },

  readdir(path, options) {
    const { withFileTypes, recursive } = toOptions(options), folders = [toPath(path)];
    if (!withFileTypes && !recursive) return files.readdir(folders[0]);
    const entries = [];
    for (const folder of folders) {
      for (const name of files.readdir(folder)) {
        entries.push(new Dirent(folder, name));
        if (recursive && entries.at(-1).isDirectory()) folders.push(paths.join(folder, name));
      }
    }
    return withFileTypes ? entries : entries.map(entry => paths.relative(folders[0], paths.join(entry.parentPath, entry.name)));
  },

  mkdir(path, options) {
    const { recursive, mode = 0o777 } = typeof options === "object" ? options ?? {} : { mode: options };
    return recursive ? makeFolders(paths.resolve(toPath(path)), toMode(mode)) : files.mkdir(toPath(path), toMode(mode));
  },

  mkdtemp(prefix) {
    for (;;) {
      const path = toPath(prefix) + randomize(new Uint8Array(3)).toHex();
      if (unless("EEXIST", () => files.mkdir(path, 0o700) ?? true)) return path;
    }
  },

  rm(path, { recursive = false, force = false } = {}) {
    const found = sync.lstat(path = toPath(path), { throwIfNoEntry: !force });
    if (!found?.isDirectory()) return found && files.unlink(path);
    if (!recursive) throw coded(Error, "ERR_FS_EISDIR", `Path is a directory: ${path}`);
    for (const name of files.readdir(path)) sync.rm(`${path}/${name}`, { recursive, force });
    return files.rmdir(path);
  },
};

function existsSync(path) {
  try {
    return Boolean(files.stat(toPath(path)));
  } catch {
    return false;
  }
}

const promised = action => (...args) => new Promise((resolve, reject) => later(() => {
  try {
    resolve(action(...args));
  } catch (error) {
    reject(error);
  }
}));

const withCallback = name => (...args) => {
  const callback = checkType("cb", "function", args.pop());
  const run = () => {
    let result;
    try {
      result = sync[name](...args);
    } catch (error) {
      return callback(error);
    }
    return name === "read" || name === "write" ? callback(null, result, args[1]) : result === undefined ? callback(null) : callback(null, result);
  };
  if (name === "read") whenReady(checkType("fd", "number", args[0]), run);
  else later(run);
};

const promises = { constants };
module.exports = { constants, promises, Stats, Dir, Dirent, existsSync, exists: (path, callback) => later(() => callback(existsSync(path))) };
for (const name of Object.keys(sync)) {
  module.exports[name] = withCallback(name);
  module.exports[`${name}Sync`] = sync[name];
  if (!["close", "read", "write", "fstat", "fsync", "ftruncate"].includes(name)) promises[name] = promised(sync[name]);
}
sync.realpath.native = sync.realpath;
module.exports.realpath.native = module.exports.realpath;

promises.open = promised((...args) => {
  const fd = sync.open(...args), handle = { fd };
  const names = { close: "close", readFile: "readFile", writeFile: "writeFile", appendFile: "appendFile", stat: "fstat", sync: "fsync", truncate: "ftruncate" };
  for (const [method, name] of Object.entries(names)) handle[method] = promised((...rest) => sync[name](fd, ...rest));
  handle.read = promised((buffer, ...rest) => ({ __proto__: null, bytesRead: sync.read(fd, buffer, ...rest), buffer }));
  handle.write = promised((buffer, ...rest) => ({ __proto__: null, bytesWritten: sync.write(fd, buffer, ...rest), buffer }));
  handle[Symbol.asyncDispose] = handle.close;
  return handle;
});
