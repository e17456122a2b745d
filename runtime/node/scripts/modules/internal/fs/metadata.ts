// Reads and sets what the system knows about a file. Most operations come in three kinds: for a path, for a symbolic
// link itself, and for a descriptor.
import { deprecate } from "node:internal/bindings/common";
import { type ExactStatFields, files, type StatCall } from "node:internal/bindings/files";
import { type Options, toPath } from "node:internal/bindings/reading";
import { wrongType } from "node:internal/errors";
import { checkAborted, signalOf } from "node:internal/events/abort";
import { checkDescriptor, hasCode, toMode, toModeBits, UINT32_MAX } from "node:internal/fs/checks";
import { define, defineInAllForms, defineWithoutPromises, fs, PROMISIFY } from "node:internal/fs/exports";
import { exactStats, Stats } from "node:internal/fs/stats";
import {
  atOnce, call, just, type Operation, promiseOf, schedule, takeCallback, type Work,
} from "node:internal/fs/work";
import { checkInteger } from "node:internal/option_checks";

type Check<Target> = (value: unknown) => Target;
type SetPair<Target> = (target: Target, first: number, second: number) => void;

/** `absent` has the codes that `throwIfNoEntry` turns off. */
function statWith<Target>(check: Check<Target>, native: StatCall<Target>, ...absent: string[]): Operation {
  return (file, options) => {
    const target = check(file);
    if (options == null) return just(native, target, Stats.prototype);
    const { bigint, throwIfNoEntry } = options as Options;
    const signal = signalOf(options);
    return function* (isSync) {
      if (!isSync) checkAborted(signal);
      try {
        const stats = yield* call(native, target, bigint ? true : Stats.prototype);
        return bigint ? exactStats.from(stats as object as ExactStatFields) : stats;
      } catch (error) {
        if (throwIfNoEntry === false && hasCode(error, ...absent)) return undefined;
        throw error;
      }
    };
  };
}

function chmodWith<Target>(check: Check<Target>, native: (target: Target, mode: number) => void): Operation {
  return (file, mode) => just(native, check(file), toMode(mode));
}

function chownWith<Target>(check: Check<Target>, native: SetPair<Target>): Operation {
  const toId = (name: string, id: unknown): number => checkInteger(name, id, -1, UINT32_MAX);
  return (file, uid, gid) => just(native, check(file), toId("uid", uid), toId("gid", gid));
}

function toSeconds(time: unknown): number {
  if (typeof time === "number" && time < 0 && time > -Infinity) return Date.now() / 1000;
  const isNumeric = typeof time === "number" || typeof time === "string";
  const seconds = time instanceof Date ? time.getTime() / 1000 : isNumeric ? Number(time) : NaN;
  if (!Number.isFinite(seconds)) throw wrongType("time", "an instance of Date or an Time in seconds", time);
  return seconds;
}

function utimesWith<Target>(check: Check<Target>, native: SetPair<Target>): Operation {
  return (file, atime, mtime) => just(native, check(file), toSeconds(atime), toSeconds(mtime));
}

const access = (path: unknown, mode?: unknown): Work<void> => just(files.access, toPath(path), toModeBits(mode));

/** What is not a path does not exist. */
function pathOrNothing(path: unknown): string | undefined {
  try {
    return toPath(path);
  } catch {
    return undefined;
  }
}

function existsSync(path: unknown): boolean {
  const file = pathOrNothing(path);
  if (file === undefined && typeof path !== "string") {
    deprecate("DEP0187", "Passing invalid argument types to fs.existsSync is deprecated");
  }
  return file !== undefined && files.kind(file) !== 0;
}

function kindOf(path: unknown): Work<number> {
  const file = pathOrNothing(path);
  return file === undefined ? atOnce(() => 0) : just(files.kind, file);
}

function exists(path: unknown, ...args: unknown[]): void {
  const callback = takeCallback(args);
  schedule(kindOf(path), kind => callback(kind !== 0), () => callback(false));
}

const promised = { exists: async (path: unknown): Promise<boolean> => (await promiseOf(kindOf(path))) !== 0 };
Object.defineProperty(exists, PROMISIFY, { value: promised.exists });

export const fchmod = chmodWith(checkDescriptor, files.fchmod);
export const fchown = chownWith(checkDescriptor, files.fchown);
export const fstat = statWith(checkDescriptor, files.fstat);
export const futimes = utimesWith(checkDescriptor, files.futimes);

defineInAllForms({
  access,
  chmod: chmodWith(toPath, files.chmod),
  chown: chownWith(toPath, files.chown),
  lchown: chownWith(toPath, files.lchown),
  lstat: statWith(toPath, files.lstat, "ENOENT"),
  lutimes: utimesWith(toPath, files.lutimes),
  stat: statWith(toPath, files.stat, "ENOENT", "ENOTDIR"),
  utimes: utimesWith(toPath, files.utimes),
});
defineWithoutPromises({ fchmod, fchown, fstat, futimes });
Object.assign(fs, { exists, existsSync, Stats, _toUnixTimestamp: toSeconds });

/** A walk of a large tree makes this call more than any other, so without options it goes straight to the system. */
function shorten(name: string, native: StatCall<string>): void {
  const inFull = fs[name] as (path: unknown, options: unknown) => unknown;
  define(fs, name, (path: unknown, options?: unknown) =>
    (options == null ? native(toPath(path), Stats.prototype) : inFull(path, options)));
}

shorten("statSync", files.stat);
shorten("lstatSync", files.lstat);
