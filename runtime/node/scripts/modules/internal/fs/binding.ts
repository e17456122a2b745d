// Types for the Rust functions under `fs` and `os`. A path here is text as `names.ts` makes it.

export type StatCount = "dev" | "mode" | "nlink" | "uid" | "gid" | "rdev" | "blksize" | "ino" | "size" | "blocks";
export type StatTime = "atime" | "mtime" | "ctime" | "birthtime";
export type StatFields = Record<StatCount | `${StatTime}Ms`, number>;
export type ExactStatFields = Record<StatCount | `${StatTime}Ns`, string>;

export interface StatCall<Target> {
  (target: Target): StatFields;
  (target: Target, exact: true): ExactStatFields;
}

/** An offset in a file, as decimal text if a double cannot hold it. -1 is the current one. */
export type Position = number | string;

interface Files {
  constants(): Record<string, number>;
  errorNumbers(): Record<string, number>;
  nameFromBytes(bytes: Uint8Array): string;
  nameToBytes(name: string): Uint8Array;
  open(path: string, flags: number, mode: number): number;
  startOpen(path: string, flags: number, mode: number): number;
  finishOpen(path: string, started: number): number;
  close(descriptor: number): void;
  read(descriptor: number, space: Uint8Array, position?: Position): number;
  readToEnd(descriptor: number): Uint8Array | number;
  writeSome(descriptor: number, bytes: Uint8Array, position: Position): number;
  fsync(descriptor: number): void;
  fdatasync(descriptor: number): void;
  ftruncate(descriptor: number, length: number): void;
  kind(file: string | number): number;
  stat: StatCall<string>;
  lstat: StatCall<string>;
  fstat: StatCall<number>;
  chmod(path: string, mode: number): void;
  fchmod(descriptor: number, mode: number): void;
  chown(path: string, user: number, group: number): void;
  lchown(path: string, user: number, group: number): void;
  fchown(descriptor: number, user: number, group: number): void;
  utimes(path: string, accessed: number, modified: number): void;
  lutimes(path: string, accessed: number, modified: number): void;
  futimes(descriptor: number, accessed: number, modified: number): void;
  access(path: string, mode: number): void;
  readdir(path: string, syscall: string): { names: string[]; kinds: number[] };
  mkdir(path: string, mode: number): void;
  mkdirAll(path: string, mode: number): string | undefined;
  mkdtemp(template: string): string;
  rmdir(path: string): void;
  unlink(path: string): void;
  readlink(path: string): string;
  realpath(path: string): string;
  rename(from: string, to: string): void;
  link(from: string, to: string): void;
  symlink(target: string, path: string): void;
  copyFile(from: string, to: string, mode: number): void;
  homeFolder(): string | undefined;
  statfs(path: string): string[];
  openWatcher(): number;
  watch(path: string, watcher: number): number;
  uname(): [system: string, host: string, release: string, version: string, machine: string];
}

interface Binding {
  files: Files;
  bytes: { decodeUtf8(bytes: Uint8Array): string };
  process: {
    os: string;
    parallelism(): number;
    wait(milliseconds: number, descriptors: number[]): boolean[];
  };
}

const binding = (globalThis as unknown as { "jsmelt:node": Binding })["jsmelt:node"];

export const files = binding.files;
export const system = binding.process;
export const decodeUtf8 = binding.bytes.decodeUtf8;
export const constants = files.constants();
