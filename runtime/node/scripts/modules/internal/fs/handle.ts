// `fsPromises.open` and `FileHandle`.
import EventEmitter = require("node:events");
import type { Options } from "node:internal/bindings/reading";
import * as descriptors from "node:internal/fs/descriptors";
import { define, fs, promises } from "node:internal/fs/exports";
import { fchmod, fchown, fstat, futimes } from "node:internal/fs/metadata";
import { HOLD, holding, readFile, writeFile } from "node:internal/fs/promised_contents";
import * as transfers from "node:internal/fs/transfers";
import { type Operation, promiseOf } from "node:internal/fs/work";

interface Emitter {
  emit(event: string): boolean;
  once(event: string, listener: () => void): unknown;
  off(event: string, listener: () => void): unknown;
}

type CreateStream = (path: undefined, options: Options) => unknown;

const CLOSED = -1;

export class FileHandle extends (EventEmitter as unknown as new () => Emitter) {
  #descriptor: number;
  /** The operations and streams that are using the descriptor. It is not closed under them. */
  #users = 0;
  #closing: Promise<void> | undefined;
  #whenUnused: (() => void) | undefined;

  constructor(descriptor: number) {
    super();
    this.#descriptor = descriptor;
    // Scripts pass it on as a function of its own.
    this.close = this.close.bind(this);
  }

  get fd(): number { return this.#descriptor; }

  [HOLD](syscall: string): () => void {
    if (this.#descriptor === CLOSED) throw Object.assign(new Error("file closed"), { code: "EBADF", syscall });
    this.#users++;
    return () => {
      if (--this.#users === 0) this.#whenUnused?.();
    };
  }

  close(): Promise<void> {
    if (this.#closing) return this.#closing;
    this.#closing = new Promise(resolve => {
      this.#whenUnused = () => {
        resolve(promiseOf(descriptors.close(this.#descriptor)));
        this.#descriptor = CLOSED;
      };
    });
    if (this.#users === 0) this.#whenUnused?.();
    this.emit("close");
    return this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> { return this.close(); }

  #run(syscall: string, operation: Operation, ...args: unknown[]): Promise<unknown> {
    return holding(this, syscall, descriptor => promiseOf(operation(descriptor, ...args)));
  }

  #transfer(syscall: "read" | "readv" | "write" | "writev", args: unknown[]): Promise<object> {
    return holding(this, syscall, async descriptor => {
      const { work, data } = transfers[syscall](descriptor, ...args);
      const [countName, dataName] = transfers.RESULT_NAMES[syscall];
      return { __proto__: null, [countName]: await promiseOf(work), [dataName]: data };
    });
  }

  read(...args: unknown[]): Promise<object> { return this.#transfer("read", args); }
  readv(...args: unknown[]): Promise<object> { return this.#transfer("readv", args); }
  write(...args: unknown[]): Promise<object> { return this.#transfer("write", args); }
  writev(...args: unknown[]): Promise<object> { return this.#transfer("writev", args); }

  readFile(options?: unknown): Promise<unknown> { return readFile(this, options); }
  writeFile(data: unknown, options?: unknown): Promise<void> { return writeFile(this, data, options); }
  appendFile(data: unknown, options?: unknown): Promise<void> { return writeFile(this, data, options); }

  chmod(mode: unknown): Promise<unknown> { return this.#run("fchmod", fchmod, mode); }
  chown(uid: unknown, gid: unknown): Promise<unknown> { return this.#run("fchown", fchown, uid, gid); }
  utimes(atime: unknown, mtime: unknown): Promise<unknown> { return this.#run("futimes", futimes, atime, mtime); }
  truncate(length?: unknown): Promise<unknown> { return this.#run("ftruncate", descriptors.ftruncate, length); }
  sync(): Promise<unknown> { return this.#run("fsync", descriptors.fsync); }
  datasync(): Promise<unknown> { return this.#run("fdatasync", descriptors.fdatasync); }
  stat(options?: unknown): Promise<unknown> { return this.#run("fstat", fstat, options); }

  // A program that names one of these two also has the function of `fs`.
  createReadStream(options?: Options): unknown {
    return (fs.createReadStream as CreateStream)(undefined, { ...options, fd: this });
  }

  createWriteStream(options?: Options): unknown {
    return (fs.createWriteStream as CreateStream)(undefined, { ...options, fd: this });
  }
}

define(promises, "open", async (path: unknown, flags?: unknown, mode?: unknown) => {
  return new FileHandle(await promiseOf(descriptors.open(path, flags, mode)));
});
