// `fs.glob`.
import paths = require("node:path");
import { files } from "node:internal/bindings/files";
import { constants, toPath } from "node:internal/bindings/reading";
import { checkType, wrongType } from "node:internal/errors";
import { checkOptions } from "node:internal/fs/checks";
import { Dirent } from "node:internal/fs/dirent";
import { define, defineWithoutPromises, promises } from "node:internal/fs/exports";
import { call, promiseOf, type Steps, type Work } from "node:internal/fs/work";
import { ANY_FOLDERS, globTest, matchesName, parseGlob, type Segment } from "node:internal/glob";

type Found = string | Dirent;

class Search {
  readonly found = new Map<string, Found>();
  readonly #root: string;
  readonly #wantsEntries: boolean;
  readonly #isExcluded: (path: string, kind: number) => unknown;

  constructor(options: unknown) {
    const { cwd, exclude, withFileTypes } = checkOptions("options", options);
    this.#root = cwd === undefined ? "." : toPath(cwd, "options.cwd");
    this.#wantsEntries = Boolean(withFileTypes);
    if (typeof exclude === "function") {
      this.#isExcluded = (path, kind) => exclude(this.#wantsEntries ? this.#result(path, kind) : path);
    } else if (exclude == null || Array.isArray(exclude)) {
      const tests = (exclude ?? []).map((pattern: string) => globTest(this.#place(checkType("options.exclude", "string", pattern))));
      this.#isExcluded = (path, kind) => tests.some(test => test(this.#place(path) + (kind === constants.UV_DIRENT_DIR ? "/" : "")));
    } else {
      throw wrongType("options.exclude", "of type function or an instance of Array", exclude);
    }
  }

  #place(path: string): string {
    return paths.resolve(this.#root, path);
  }

  #result(path: string, kind: number): Found {
    if (!this.#wantsEntries) return path;
    const whole: string = paths.isAbsolute(path) ? path : paths.join(this.#root, path);
    return new Dirent(paths.basename(this.#place(path)), kind, path === "." ? paths.dirname(this.#place(path)) : paths.dirname(whole));
  }

  // What cannot be read has no matches.
  *#list(folder: string): Steps<[name: string, kind: number][]> {
    try {
      const { names, kinds } = yield* call(files.readdir, this.#place(folder));
      return names.map((name, index) => [name, kinds[index]]);
    } catch {
      return [];
    }
  }

  // Of a link itself. It is 0 where nothing is.
  *#kindOf(path: string): Steps<number> {
    try {
      const { mode } = yield* call(files.lstat, this.#place(path));
      if ((mode & constants.S_IFMT) === constants.S_IFLNK) return constants.UV_DIRENT_LINK;
      return yield* call(files.kind, this.#place(path));
    } catch {
      return 0;
    }
  }

  *#enter(folder: string, name: string, kind: number, segments: Segment[]): Steps<void> {
    const path = paths.join(folder, name);
    if (!this.#isExcluded(path, kind)) yield* this.walk(path, kind, segments);
  }

  *walk(path: string, kind: number, segments: Segment[]): Steps<void> {
    const [segment, ...rest] = segments;
    if (segment === undefined) return void this.found.getOrInsertComputed(path, () => this.#result(path, kind));
    const leadsTo = kind === constants.UV_DIRENT_LINK ? yield* call(files.kind, this.#place(path)) : kind;
    if (leadsTo !== constants.UV_DIRENT_DIR) return;
    if (segment === "" || segment === ".") return yield* this.walk(path, kind, rest);
    if (typeof segment === "string") {
      const innerKind = yield* this.#kindOf(paths.join(path, segment));
      return innerKind === 0 ? undefined : yield* this.#enter(path, segment, innerKind, rest);
    }
    if (segment === ANY_FOLDERS) yield* this.walk(path, kind, rest);
    for (const [name, innerKind] of yield* this.#list(path)) {
      if (segment !== ANY_FOLDERS) {
        if (matchesName(segment, name)) yield* this.#enter(path, name, innerKind, rest);
      } else if (!name.startsWith(".")) {
        // `**` does not go on through a link, which could lead back.
        yield* this.#enter(path, name, innerKind, innerKind === constants.UV_DIRENT_DIR ? segments : rest);
      }
    }
  }
}

function glob(given: unknown, options: unknown = {}): Work<Found[]> {
  const patterns = [given].flat().flatMap(pattern => parseGlob(checkType("patterns", "string", pattern)));
  const search = new Search(options);
  return function* () {
    for (const segments of patterns) {
      yield* search.walk(segments[0] === "" && segments.length > 1 ? "/" : ".", constants.UV_DIRENT_DIR, segments);
    }
    return [...search.found.values()];
  };
}

defineWithoutPromises({ glob });
define(promises, "glob", async function* (patterns: unknown, options?: unknown) {
  yield* await promiseOf(glob(patterns, options));
});
