// The members of `fs` that few programs name: `statfs`, and temporary folders that remove themselves.
import paths = require("node:path");
import { files } from "node:internal/bindings/files";
import { type Options, toPath } from "node:internal/bindings/reading";
import { define, defineInAllForms, fs, promises } from "node:internal/fs/exports";
import { mkdtemp, rm } from "node:internal/fs/folders";
import type { Name } from "node:internal/fs/names";
import { call, perform, promiseOf, type Work } from "node:internal/fs/work";

class StatFs {}

function statfs(path: unknown, options?: unknown): Work<StatFs> {
  const file = toPath(path);
  const convert = (options as Options | undefined)?.bigint ? BigInt : Number;
  const names = ["type", "bsize", "blocks", "bfree", "bavail", "files", "ffree"];
  return function* () {
    const counts = yield* call(files.statfs, file);
    return Object.assign(new StatFs(), Object.fromEntries(counts.map((count, index) => [names[index], convert(count)])));
  };
}

// The place is fixed at once, as the working folder may change.
function removal(folder: Name): Work<void> {
  return rm(paths.resolve(toPath(folder)), { recursive: true, force: true });
}

defineInAllForms({ statfs });

define(fs, "mkdtempDisposableSync", (prefix: unknown, options?: unknown) => {
  const path = perform(mkdtemp(prefix, options));
  const work = removal(path);
  const remove = (): void => perform(work);
  return { path, remove, [Symbol.dispose]: remove };
});

define(promises, "mkdtempDisposable", async (prefix: unknown, options?: unknown) => {
  const path = await promiseOf(mkdtemp(prefix, options));
  const work = removal(path);
  const remove = (): Promise<void> => promiseOf(work);
  return { __proto__: null, path, remove, [Symbol.asyncDispose]: remove };
});
