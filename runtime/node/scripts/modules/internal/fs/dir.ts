// `fs.opendir` and `Dir`.
import paths = require("node:path");
import { coded } from "node:internal/errors";
import { constants, files } from "node:internal/fs/binding";
import { checkInteger, wrongType, toOptions, UINT32_MAX } from "node:internal/fs/checks";
import { defineInAllForms, fs } from "node:internal/fs/exports";
import { encodeName, encodingOf, inside, type Name, toPath } from "node:internal/fs/names";
import { Dirent } from "node:internal/fs/stats";
import { type Callback, promiseOf, schedule, type Work } from "node:internal/fs/work";

interface Listing {
  root: string;
  pathEncoding: string;
  encoding: string | undefined;
  recursive: boolean;
}

/** The root is listed at once, so that opening reports its errors. The folders in it are listed when reached. */
function walk({ root, pathEncoding, encoding, recursive }: Listing): Iterator<Dirent, undefined> {
  const first = files.readdir(root, "opendir");
  function* entries(): Generator<Dirent, undefined> {
    const folders = [root];
    for (const folder of folders) {
      const { names, kinds } = folder === root ? first : files.readdir(folder, "opendir");
      const parent = encodeName(folder === root ? root : paths.join(folder), pathEncoding);
      for (const [index, name] of names.entries()) {
        if (recursive && kinds[index] === constants.UV_DIRENT_DIR) folders.push(inside(folder, name));
        yield new Dirent(encodeName(name, encoding), kinds[index], parent);
      }
    }
  }
  return entries();
}

class Dir {
  readonly #path: Name;
  #entries: Iterator<Dirent, undefined> | undefined;
  #pending = 0;

  constructor(listing: Listing) {
    if (listing == null) throw coded(TypeError, "ERR_MISSING_ARGS", 'The "handle" argument must be specified');
    this.#path = encodeName(listing.root, listing.pathEncoding);
    this.#entries = walk(listing);
  }

  get path(): Name {
    if (!(#path in this)) throw coded(TypeError, "ERR_INVALID_THIS", 'Value of "this" must be of type Dir');
    return this.#path;
  }

  #open(): Iterator<Dirent, undefined> {
    if (!this.#entries) throw coded(Error, "ERR_DIR_CLOSED", "Directory handle was closed");
    return this.#entries;
  }

  #checkIdle(): void {
    if (this.#pending === 0) return;
    const message = "Cannot do synchronous work on directory handle with concurrent asynchronous operations";
    throw coded(Error, "ERR_DIR_CONCURRENT_OPERATION", message);
  }

  #next(): Dirent | null { return this.#open().next().value ?? null; }

  #close(): void {
    this.#open();
    this.#entries = undefined;
  }

  #later<Result>(action: () => Result, callback: unknown): Promise<Result> | undefined {
    if (callback !== undefined && typeof callback !== "function") {
      throw wrongType("callback", "of type function", callback);
    }
    this.#pending++;
    const work = (): Result => {
      this.#pending--;
      return action();
    };
    if (!callback) return promiseOf(work);
    const report = callback as Callback;
    schedule(work, result => (result === undefined ? report(null) : report(null, result)), report);
    return undefined;
  }

  read(callback?: unknown): Promise<Dirent | null> | undefined {
    if (callback !== undefined) this.#open();
    return this.#later(() => this.#next(), callback);
  }

  close(callback?: unknown): Promise<void> | undefined { return this.#later(() => this.#close(), callback); }

  readSync(): Dirent | null {
    this.#checkIdle();
    return this.#next();
  }

  closeSync(): void {
    this.#checkIdle();
    this.#close();
  }

  async *entries(): AsyncGenerator<Dirent> {
    try {
      for (let entry = await this.read(); entry; entry = await this.read()) yield entry;
    } finally {
      await this[Symbol.asyncDispose]();
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Dirent> { return this.entries(); }

  [Symbol.dispose](): void {
    if (this.#entries) this.closeSync();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.#entries) await this.close();
  }
}

function opendir(path: unknown, options?: unknown): Work<Dir> {
  const root = toPath(path);
  const { encoding, recursive, bufferSize = 32 } = toOptions(options);
  // It sets how many entries come from the system at a time, which a script cannot see.
  checkInteger("options.bufferSize", bufferSize, 1, UINT32_MAX);
  return () => new Dir({ root, pathEncoding: encodingOf(path), encoding, recursive: Boolean(recursive) });
}

defineInAllForms({ opendir });
fs.Dir = Dir;
