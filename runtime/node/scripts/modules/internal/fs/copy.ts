// `fs.cp`.
import paths = require("node:path");
import { files, type StatFields } from "node:internal/bindings/files";
import { constants, toPath } from "node:internal/bindings/reading";
import { coded, wrongType } from "node:internal/errors";
import { checkBoolean, checkOptions, hasCode, toModeBits } from "node:internal/fs/checks";
import { defineInAllForms } from "node:internal/fs/exports";
import { encodeName, inside } from "node:internal/fs/names";
import { systemError } from "node:internal/fs/system_error";
import { call, type Steps, type Work } from "node:internal/fs/work";
import { later } from "node:internal/loop";

const SWITCHES = [
  "dereference", "errorOnExist", "force", "preserveTimestamps", "recursive", "verbatimSymlinks",
] as const;

interface Settings extends Record<(typeof SWITCHES)[number], boolean> {
  filter: ((from: unknown, to: unknown) => unknown) | undefined;
  mode: number;
  isSync: boolean;
}

/** One thing to copy, and what is at its destination now. */
interface Item {
  from: string;
  to: string;
  source: StatFields;
  existing: StatFields | undefined;
}

/** The code of each refusal, with its summary and the system's error that it stands for. */
const REFUSALS = {
  ERR_FS_EISDIR: ["Path is a directory", "EISDIR"],
  ERR_FS_CP_EINVAL: ["Invalid src or dest", "EINVAL"],
  ERR_FS_CP_EEXIST: ["Target already exists", "EEXIST"],
  ERR_FS_CP_DIR_TO_NON_DIR: ["Cannot overwrite non-directory with directory", "EISDIR"],
  ERR_FS_CP_NON_DIR_TO_DIR: ["Cannot overwrite directory with non-directory", "ENOTDIR"],
  ERR_FS_CP_SYMLINK_TO_SUBDIRECTORY: ["Cannot overwrite symlink in subdirectory of self", "EINVAL"],
  ERR_FS_CP_FIFO_PIPE: ["Cannot copy a FIFO pipe", "EINVAL"],
  ERR_FS_CP_SOCKET: ["Cannot copy a socket file", "EINVAL"],
};

function refusal(code: keyof typeof REFUSALS, message: string, path: string): Error {
  const [summary, cause] = REFUSALS[code];
  return systemError(code, summary, { message, path, syscall: "cp", code: cause });
}

const formatOf = (stats: StatFields): number => stats.mode & constants.S_IFMT;
const isFolder = (stats: StatFields): boolean => formatOf(stats) === constants.S_IFDIR;
const isBelow = (path: string, folder: string): boolean => path !== folder && path.startsWith(inside(folder, ""));

function* leadsToFolder(path: string): Steps<boolean> {
  return (yield* call(files.kind, path)) === constants.UV_DIRENT_DIR;
}

function* lookUp(path: string, follows: boolean): Steps<StatFields | undefined> {
  try {
    return yield* call(follows ? files.stat : files.lstat, path);
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    throw error;
  }
}

function* isSameFile({ from, to, source, existing }: Item, { dereference }: Settings): Steps<boolean> {
  if (source.ino !== existing?.ino || source.dev !== existing.dev) return false;
  if (Number.isSafeInteger(source.ino)) return true;
  const look = dereference ? files.stat : files.lstat;
  return (yield* call(look, from, true)).ino === (yield* call(look, to, true)).ino;
}

/** Where a path that may not exist yet would be, with every link followed. */
function* realPlace(path: string): Steps<string> {
  const parent: string = paths.dirname(path);
  if ((yield* call(files.kind, path)) !== 0 || parent === path) return yield* call(files.realpath, path);
  return paths.join(yield* realPlace(parent), paths.basename(path));
}

function* checkPair(item: Item, settings: Settings): Steps<void> {
  const { from, to, source, existing } = item;
  if (yield* isSameFile(item, settings)) throw refusal("ERR_FS_CP_EINVAL", "src and dest cannot be the same", to);
  if (existing && isFolder(source) && !isFolder(existing)) {
    throw refusal("ERR_FS_CP_DIR_TO_NON_DIR", `cannot overwrite non-directory ${to} with directory ${from}`, to);
  }
  if (existing && !isFolder(source) && isFolder(existing)) {
    throw refusal("ERR_FS_CP_NON_DIR_TO_DIR", `cannot overwrite directory ${to} with non-directory ${from}`, to);
  }
  if (!isFolder(source)) return;
  if (isBelow(yield* realPlace(to), yield* call(files.realpath, from))) {
    throw refusal("ERR_FS_CP_EINVAL", `cannot copy ${from} to a subdirectory of self ${to}`, to);
  }
  if (!settings.recursive) throw refusal("ERR_FS_EISDIR", `${from} is a directory (not copied)`, from);
}

function mayOverwrite(path: string, { force, errorOnExist }: Settings): boolean {
  if (!force && errorOnExist) throw refusal("ERR_FS_CP_EEXIST", `${path} already exists`, path);
  return force;
}

function* copyTimes({ to, source }: Item): Steps<void> {
  yield* call(files.utimes, to, Math.round(source.atimeMs) / 1000, Math.round(source.mtimeMs) / 1000);
}

function* copyFile(item: Item, settings: Settings): Steps<void> {
  const { from, to, existing } = item;
  if (existing) {
    if (!mayOverwrite(to, settings)) return;
    // Writing over it would also change the file that it links to. A device is written to, and never removed.
    if (formatOf(existing) === constants.S_IFREG || formatOf(yield* call(files.lstat, to)) === constants.S_IFLNK) {
      yield* call(files.access, from, constants.R_OK);
      yield* call(files.unlink, to);
    }
  }
  yield* call(files.copyFile, from, to, settings.mode);
  if (settings.preserveTimestamps) yield* copyTimes(item);
}

function* copyLink({ from, to, existing }: Item, settings: Settings): Steps<void> {
  const written = yield* call(files.readlink, from);
  const resolved: string = paths.resolve(paths.dirname(from), written);
  if (existing && !mayOverwrite(to, settings)) return;
  if (existing && formatOf(existing) === constants.S_IFLNK) {
    const old: string = paths.resolve(paths.dirname(to), yield* call(files.readlink, to));
    if ((isBelow(old, resolved) || isBelow(to, resolved)) && (yield* leadsToFolder(from))) {
      throw refusal("ERR_FS_CP_EINVAL", `cannot copy ${resolved} to a subdirectory of self ${old}`, to);
    }
    if (isBelow(resolved, old) && (yield* leadsToFolder(to))) {
      throw refusal("ERR_FS_CP_SYMLINK_TO_SUBDIRECTORY", `cannot overwrite ${old} with ${resolved}`, to);
    }
    yield* call(files.unlink, to);
  }
  yield* call(files.symlink, settings.verbatimSymlinks || written.startsWith("/") ? written : resolved, to);
}

function* copyFolder(item: Item, settings: Settings): Steps<void> {
  const { from, to, source, existing } = item;
  if (existing) mayOverwrite(to, settings);
  // Its own mode comes last, as that may forbid writing.
  else yield* call(files.mkdir, to, source.mode | constants.S_IRWXU);
  for (const name of (yield* call(files.opendir, from)).names) {
    if (settings.filter && !(yield* isWanted(paths.join(from, name), paths.join(to, name), settings))) continue;
    yield* copy(inside(from, name), inside(to, name), settings, false);
  }
  if (!existing) yield* call(files.chmod, to, source.mode);
  if (settings.preserveTimestamps) yield* copyTimes(item);
}

function* isWanted(from: string, to: string, { filter, isSync }: Settings): Steps<boolean> {
  const answer = filter ? filter(encodeName(from), encodeName(to)) : true;
  if (typeof (answer as Partial<PromiseLike<unknown>> | undefined)?.then !== "function") return Boolean(answer);
  if (isSync) {
    const message = 'Expected boolean to be returned from the "filter" function but got an instance of Promise.';
    throw coded(TypeError, "ERR_INVALID_RETURN_VALUE", message);
  }
  let outcome!: PromiseSettledResult<unknown>;
  yield resume => void Promise.allSettled([answer]).then(results => {
    [outcome] = results;
    later(resume);
  });
  if (outcome.status === "rejected") throw outcome.reason;
  return Boolean(outcome.value);
}

function* copy(from: string, to: string, settings: Settings, isRoot: boolean): Steps<void> {
  const source = yield* call(settings.dereference ? files.stat : files.lstat, from);
  // Only `cpSync` copies into a folder that it is given by a link.
  const follows = settings.dereference || (isRoot && settings.isSync && isFolder(source));
  const existing = (yield* lookUp(to, follows)) ?? (follows ? yield* lookUp(to, false) : undefined);
  const item = { from, to, source, existing };
  yield* checkPair(item, settings);
  if (isRoot) yield* call(files.mkdirAll, paths.dirname(to), 0o777);
  switch (formatOf(source)) {
    case constants.S_IFDIR: return yield* copyFolder(item, settings);
    case constants.S_IFLNK: return yield* copyLink(item, settings);
    case constants.S_IFIFO: throw refusal("ERR_FS_CP_FIFO_PIPE", `cannot copy a FIFO pipe: ${to}`, to);
    case constants.S_IFSOCK: throw refusal("ERR_FS_CP_SOCKET", `cannot copy a socket file: ${to}`, to);
    default: return yield* copyFile(item, settings);
  }
}

function cp(source: unknown, destination: unknown, options: unknown = {}): Work<void> {
  const given = checkOptions("options", options);
  const settings = { filter: given.filter, mode: toModeBits(given.mode) } as Settings;
  for (const name of SWITCHES) {
    settings[name] = checkBoolean(`options.${name}`, name in given ? given[name] : name === "force");
  }
  if (settings.dereference && settings.verbatimSymlinks) {
    const message = 'Option "dereference" cannot be used in combination with option "verbatimSymlinks"';
    throw coded(TypeError, "ERR_INCOMPATIBLE_OPTION_PAIR", message);
  }
  if (given.filter !== undefined && typeof given.filter !== "function") {
    throw wrongType("options.filter", "of type function", given.filter);
  }
  const from = toPath(source, "src");
  const to = toPath(destination, "dest");
  return function* (isSync) {
    settings.isSync = isSync;
    if (yield* isWanted(from, to, settings)) yield* copy(from, to, settings, true);
  };
}

defineInAllForms({ cp });
