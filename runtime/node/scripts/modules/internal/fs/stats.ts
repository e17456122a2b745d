// `Stats`.
import type { ExactStatFields, StatFields, StatTime } from "node:internal/bindings/files";
import { constants } from "node:internal/bindings/reading";
import { unsupported } from "node:internal/errors";

export const TIMES: StatTime[] = ["atime", "mtime", "ctime", "birthtime"];

const hasFormat = (stats: StatsBase, format: number): boolean => (Number(stats.mode) & constants.S_IFMT) === format;

export class StatsBase {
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

/** `fs/exact_stats` replaces it, in a program that names the option or passes `fs` around. */
export const exactStats = {
  from(_fields: ExactStatFields): object {
    throw unsupported("the option 'bigint' in a program that does not name it");
  },
};
