// The file system. A path here is text as `toPath` makes it.
import type { Buffer } from "node:internal/bindings/buffer";

export type StatCount = "dev" | "mode" | "nlink" | "uid" | "gid" | "rdev" | "blksize" | "ino" | "size" | "blocks";
export type StatTime = "atime" | "mtime" | "ctime" | "birthtime";
export type StatFields = Record<StatCount | `${StatTime}Ms`, number>;
export type ExactStatFields = Record<StatCount | `${StatTime}Ns`, string>;

/** The result has the prototype that is given. With `true` it is an `ExactStatFields`. */
export type StatCall<Target> = (target: Target, prototype?: object | true) => StatFields;

/** An offset in a file, as decimal text if a double cannot hold it. -1 is the current one. */
export type Position = number | string;

export interface Listing {
  names: string[];
  kinds: number[];
}

interface OnThisThread {
  nameFromBytes(bytes: Uint8Array): string;
  nameToBytes(name: string): Buffer;
  read(descriptor: number, space: Uint8Array, position?: Position): number;
  /** What the system has in memory, which may be nothing. */
  readCached(descriptor: number, space: Uint8Array, position: Position): number;
  write(descriptor: number, bytes: Uint8Array, position: Position): number;
  openWatcher(): number;
  watch(path: string, watcher: number): number;
}

interface OnAnyThread {
  open: (path: string, flags: number, mode: number) => number;
  close: (descriptor: number) => void;
  readApart: (descriptor: number, space: Uint8Array, position: Position) => number;
  writeApart: (descriptor: number, bytes: Uint8Array, position: Position) => number;
  writeFile: (path: string, flags: number, mode: number, bytes: Uint8Array, flushes: boolean) => void;
  fsync: (descriptor: number) => void;
  fdatasync: (descriptor: number) => void;
  ftruncate: (descriptor: number, length: number) => void;
  /** One of the `UV_DIRENT_` constants, and 0 for any failure. A descriptor is asked on this thread only. */
  kind: (file: string | number) => number;
  stat: StatCall<string>;
  lstat: StatCall<string>;
  fstat: StatCall<number>;
  statfs: (path: string) => string[];
  chmod: (path: string, mode: number) => void;
  fchmod: (descriptor: number, mode: number) => void;
  chown: (path: string, user: number, group: number) => void;
  lchown: (path: string, user: number, group: number) => void;
  fchown: (descriptor: number, user: number, group: number) => void;
  utimes: (path: string, accessed: number, modified: number) => void;
  lutimes: (path: string, accessed: number, modified: number) => void;
  futimes: (descriptor: number, accessed: number, modified: number) => void;
  access: (path: string, mode: number) => void;
  /** These two differ in the name that an error gives the call. */
  readdir: (path: string) => Listing;
  opendir: (path: string) => Listing;
  mkdir: (path: string, mode: number) => void;
  mkdirAll: (path: string, mode: number) => string | undefined;
  mkdtemp: (template: string) => string;
  rmdir: (path: string) => void;
  unlink: (path: string) => void;
  readlink: (path: string) => string;
  realpath: (path: string) => string;
  rename: (from: string, to: string) => void;
  link: (from: string, to: string) => void;
  symlink: (target: string, path: string) => void;
  copyFile: (from: string, to: string, mode: number) => void;
}

export const files = (globalThis as unknown as Record<"jsmelt:files", OnThisThread & OnAnyThread>)["jsmelt:files"];
