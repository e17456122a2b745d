// `Stats`, `BigIntStats` and `Dirent`.
import {
  constants, type ExactStatFields, type StatCount, type StatFields, type StatTime,
} from "node:internal/fs/binding";
import type { Name } from "node:internal/fs/names";

const TIMES: StatTime[] = ["atime", "mtime", "ctime", "birthtime"];

const hasFormat = (stats: StatsBase, format: number): boolean => (Number(stats.mode) & constants.S_IFMT) === format;

class StatsBase {
  declare mode: number | bigint;

  isDirectory(): boolean { return hasFormat(this, constants.S_IFDIR); }
  isFile(): boolean { return hasFormat(this, constants.S_IFREG); }
  isBlockDevice(): boolean { return hasFormat(this, constants.S_IFBLK); }
  isCharacterDevice(): boolean { return hasFormat(this, constants.S_IFCHR); }
  isSymbolicLink(): boolean { return hasFormat(this, constants.S_IFLNK); }
  isFIFO(): boolean { return hasFormat(this, constants.S_IFIFO); }
  isSocket(): boolean { return hasFormat(this, constants.S_IFSOCK); }
}

// A date is made when it is first read, and is an ordinary property from then on.
for (const time of TIMES) {
  const keep = (stats: object, value: unknown): unknown => {
    if (Object.isExtensible(stats)) {
      Object.defineProperty(stats, time, { value, writable: true, enumerable: true, configurable: true });
    }
    return value;
  };
  Object.defineProperty(StatsBase.prototype, time, {
    enumerable: true,
    configurable: true,
    get(this: StatFields) {
      const milliseconds = this[`${time}Ms`];
      return milliseconds === undefined ? undefined : keep(this, new Date(Math.round(Number(milliseconds))));
    },
    set(this: object, value: unknown) { keep(this, value); },
  });
}

export class Stats extends StatsBase {
  constructor(fields: StatFields) {
    super();
    Object.assign(this, fields);
  }
}

export class BigIntStats extends StatsBase {
  constructor(fields: ExactStatFields) {
    super();
    const own = this as unknown as Record<string, bigint>;
    for (const name of Object.keys(fields)) if (!name.endsWith("Ns")) own[name] = BigInt(fields[name as StatCount]);
    for (const time of TIMES) own[`${time}Ms`] = BigInt(fields[`${time}Ns`]) / BigInt(1e6);
    for (const time of TIMES) own[`${time}Ns`] = BigInt(fields[`${time}Ns`]);
  }
}

const KIND = Symbol("type");

export class Dirent {
  declare name: Name;
  declare parentPath: Name;

  constructor(name: Name, kind: number, parentPath: Name) {
    Object.assign(this, { name, parentPath, [KIND]: kind });
  }

  isDirectory(): boolean { return kindOf(this) === constants.UV_DIRENT_DIR; }
  isFile(): boolean { return kindOf(this) === constants.UV_DIRENT_FILE; }
  isBlockDevice(): boolean { return kindOf(this) === constants.UV_DIRENT_BLOCK; }
  isCharacterDevice(): boolean { return kindOf(this) === constants.UV_DIRENT_CHAR; }
  isSymbolicLink(): boolean { return kindOf(this) === constants.UV_DIRENT_LINK; }
  isFIFO(): boolean { return kindOf(this) === constants.UV_DIRENT_FIFO; }
  isSocket(): boolean { return kindOf(this) === constants.UV_DIRENT_SOCKET; }
}

function kindOf(entry: Dirent): number {
  return (entry as Dirent & { [KIND]: number })[KIND];
}
