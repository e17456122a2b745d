// Reads and sets what the system knows about a file. Most operations come in three kinds: for a path, for a symbolic
// link itself, and for a descriptor.
import { files, type StatCall } from "node:internal/fs/binding";
import {
  checkDescriptor, checkInteger, checkSignal, hasCode, wrongType, type Options, toMode, toModeBits, UINT32_MAX,
} from "node:internal/fs/checks";
import { checkAborted } from "node:internal/fs/descriptors";
import { toPath } from "node:internal/fs/names";
import { BigIntStats, Stats } from "node:internal/fs/stats";
import type { Operation, Work } from "node:internal/fs/work";

type Check<Target> = (value: unknown) => Target;
type SetPair<Target> = (target: Target, first: number, second: number) => void;

/** `absent` has the codes that `throwIfNoEntry` turns off. */
function statWith<Target>(check: Check<Target>, call: StatCall<Target>, ...absent: string[]): Operation {
  return (file, options) => {
    const target = check(file);
    const { bigint, throwIfNoEntry, signal } = (options ?? {}) as Options;
    const aborter = checkSignal(signal);
    return isSync => {
      if (!isSync) checkAborted(aborter);
      try {
        return bigint ? new BigIntStats(call(target, true)) : new Stats(call(target));
      } catch (error) {
        if (throwIfNoEntry === false && hasCode(error, ...absent)) return undefined;
        throw error;
      }
    };
  };
}

export const stat = statWith(toPath, files.stat, "ENOENT", "ENOTDIR");
export const lstat = statWith(toPath, files.lstat, "ENOENT");
export const fstat = statWith(checkDescriptor, files.fstat);

function chmodWith<Target>(check: Check<Target>, call: (target: Target, mode: number) => void): Operation {
  return (file, mode) => {
    const target = check(file);
    const permissions = toMode(mode);
    return () => call(target, permissions);
  };
}

export const chmod = chmodWith(toPath, files.chmod);
export const fchmod = chmodWith(checkDescriptor, files.fchmod);

function chownWith<Target>(check: Check<Target>, call: SetPair<Target>): Operation {
  return (file, uid, gid) => {
    const target = check(file);
    const user = checkInteger("uid", uid, -1, UINT32_MAX);
    const group = checkInteger("gid", gid, -1, UINT32_MAX);
    return () => call(target, user, group);
  };
}

export const chown = chownWith(toPath, files.chown);
export const lchown = chownWith(toPath, files.lchown);
export const fchown = chownWith(checkDescriptor, files.fchown);

export function toSeconds(time: unknown): number {
  if (typeof time === "number" && time < 0 && time > -Infinity) return Date.now() / 1000;
  const isNumeric = typeof time === "number" || typeof time === "string";
  const seconds = time instanceof Date ? time.getTime() / 1000 : isNumeric ? Number(time) : NaN;
  if (!Number.isFinite(seconds)) throw wrongType("time", "an instance of Date or an Time in seconds", time);
  return seconds;
}

function utimesWith<Target>(check: Check<Target>, call: SetPair<Target>): Operation {
  return (file, atime, mtime) => {
    const target = check(file);
    const accessed = toSeconds(atime);
    const modified = toSeconds(mtime);
    return () => call(target, accessed, modified);
  };
}

export const utimes = utimesWith(toPath, files.utimes);
export const lutimes = utimesWith(toPath, files.lutimes);
export const futimes = utimesWith(checkDescriptor, files.futimes);

export function access(path: unknown, mode?: unknown): Work<void> {
  const file = toPath(path);
  const wanted = toModeBits(mode);
  return () => files.access(file, wanted);
}

export function existsSync(path: unknown): boolean {
  let file;
  try {
    file = toPath(path);
  } catch {
    return false;
  }
  return files.kind(file) !== 0;
}
