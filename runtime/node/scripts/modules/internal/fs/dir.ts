// `fs.opendir` and `Dir`.
import paths = require("node:path");
import { files, type Listing } from "node:internal/bindings/files";
import { constants, toOptions, toPath } from "node:internal/bindings/reading";
import { checkType, coded, invalidThis, missingArguments } from "node:internal/errors";
import { UINT32_MAX } from "node:internal/fs/checks";
import { Dirent } from "node:internal/fs/dirent";
import { define, defineInAllForms, fs } from "node:internal/fs/exports";
import { encodeName, encodingOf, inside, type Name } from "node:internal/fs/names";
import {
  atOnce, call, type Callback, callbackForm, perform, schedule, type Steps, type Work,
} from "node:internal/fs/work";
import { checkInteger } from "node:internal/option_checks";

interface Settings {
  root: string;
  pathEncoding: string;
  encoding: string | undefined;
  recursive: boolean;
}

/** The root is listed at once, so that opening reports its errors. The folders in it are listed when reached. */
class Dir {
  readonly #settings: Settings;
  #folder: string;
  #parentPath: Name;
  /** `undefined` once it is closed. */
  #listing: Listing | undefined;
  #position = 0;
  readonly #unlisted: string[] = [];
  /** The asynchronous calls, of which the first is under way. */
  readonly #queue: (() => void)[] = [];

  constructor(settings: Settings, listing: Listing) {
    if (settings == null) throw missingArguments("handle");
    this.#settings = settings;
    this.#folder = settings.root;
    this.#parentPath = this.path;
    this.#listing = listing;
  }

  get path(): Name {
    if (!(#settings in this)) throw invalidThis("Dir");
    return encodeName(this.#settings.root, this.#settings.pathEncoding);
  }

  #open(): Listing {
    if (!this.#listing) throw coded(Error, "ERR_DIR_CLOSED", "Directory handle was closed");
    return this.#listing;
  }

  #checkIdle(): void {
    if (this.#queue.length === 0) return;
    const message = "Cannot do synchronous work on directory handle with concurrent asynchronous operations";
    throw coded(Error, "ERR_DIR_CONCURRENT_OPERATION", message);
  }

  *#next(): Steps<Dirent | null> {
    const { encoding, pathEncoding, recursive } = this.#settings;
    while (this.#position === this.#open().names.length) {
      const folder = this.#unlisted.shift();
      if (folder === undefined) return null;
      this.#listing = yield* call(files.opendir, folder);
      this.#position = 0;
      this.#folder = folder;
      this.#parentPath = encodeName(paths.join(folder), pathEncoding);
    }
    const name = this.#open().names[this.#position];
    const kind = this.#open().kinds[this.#position++];
    if (recursive && kind === constants.UV_DIRENT_DIR) this.#unlisted.push(inside(this.#folder, name));
    return new Dirent(encodeName(name, encoding), kind, this.#parentPath);
  }

  #close(): void {
    this.#open();
    this.#listing = undefined;
  }

  #enqueue(work: Work<unknown>, report: Callback): void {
    const end = (...outcome: [error: unknown, result?: unknown]): void => {
      this.#queue.shift();
      this.#queue[0]?.();
      report(...outcome);
    };
    const start = (): void => schedule(work, result => (result === undefined ? end(null) : end(null, result)), end);
    if (this.#queue.push(start) === 1) start();
  }

  #later<Result>(work: Work<Result>, callback: unknown): Promise<Result> | void {
    if (callback !== undefined) return this.#enqueue(work, checkType("callback", "function", callback));
    return new Promise((resolve, reject) => {
      this.#enqueue(work, (error, result) => (error ? reject(error) : resolve(result as Result)));
    });
  }

  read(callback?: unknown): Promise<Dirent | null> | void {
    if (callback !== undefined) this.#open();
    return this.#later(() => this.#next(), callback);
  }

  close(callback?: unknown): Promise<void> | void {
    return this.#later(atOnce(() => this.#close()), callback);
  }

  readSync(): Dirent | null {
    this.#checkIdle();
    return perform(() => this.#next());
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
    if (this.#listing) this.closeSync();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.#listing) await this.close();
  }
}

function opendir(path: unknown, options?: unknown): Work<Dir> {
  const root = toPath(path);
  const { encoding, recursive, bufferSize = 32 } = toOptions(options);
  // It sets how many entries come from the system at a time, which a script cannot see.
  checkInteger("options.bufferSize", bufferSize, 1, UINT32_MAX);
  const settings = { root, pathEncoding: encodingOf(path), encoding, recursive: Boolean(recursive) };
  return function* () {
    return new Dir(settings, yield* call(files.opendir, root));
  };
}

defineInAllForms({ opendir });
define(fs, "opendir", callbackForm(opendir, "callback"));
fs.Dir = Dir;
