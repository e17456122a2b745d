// `fs.watchFile`, which looks at a file again and again.
import paths = require("node:path");
import { type ExactStatFields, files, type StatFields } from "node:internal/bindings/files";
import { type Options, toPath } from "node:internal/bindings/reading";
import { checkType } from "node:internal/errors";
import { EventEmitter, type Listener } from "node:internal/events/emitter";
import { UINT32_MAX } from "node:internal/fs/checks";
import { define, fs } from "node:internal/fs/exports";
import { exactStats, Stats } from "node:internal/fs/stats";
import { later } from "node:internal/loop";
import { checkInteger } from "node:internal/option_checks";
import { nextTick } from "node:internal/ticks";
import { Timeout } from "node:internal/timers/handles";

const USUAL_INTERVAL = 5007;
const watchers = new Map<string, StatWatcher>();

// A file that cannot be seen has zero in every field.
function look(path: string, isExact: boolean): [fields: StatFields | ExactStatFields, exists: boolean] {
  const stat = (file: string): StatFields | ExactStatFields => files.stat(file, isExact || undefined);
  try {
    return [stat(path), true];
  } catch {
    return [Object.fromEntries(Object.keys(stat("/")).map(name => [name, isExact ? "0" : 0])) as StatFields, false];
  }
}

// Reading a file is no change.
const summary = (fields: object): string => Object.entries(fields).filter(([name]) => !name.startsWith("atime")).join();

class StatWatcher extends EventEmitter {
  readonly #timer: Timeout;

  constructor(path: string, { interval = USUAL_INTERVAL, persistent = true, bigint }: Options) {
    super();
    const wrap = (fields: StatFields | ExactStatFields): object => (bigint ? exactStats.from(fields as ExactStatFields) : new Stats(fields as StatFields));
    const [first, existed] = look(path, Boolean(bigint));
    let seen = first;
    // The last state in which the file existed.
    let previous = first;
    this.#timer = new Timeout(() => {
      const [current, exists] = look(path, Boolean(bigint));
      if (summary(current) === summary(seen)) return;
      const before = previous;
      seen = current;
      if (exists) previous = current;
      this.emit("change", wrap(current), wrap(before));
    }, checkInteger("interval", interval, 0, UINT32_MAX), [], true);
    if (!persistent) this.unref();
    if (!existed) later(() => this.#timer._destroyed || this.emit("change", wrap(first), wrap(first)));
  }

  ref(): this { return this.#timer.ref(), this; }
  unref(): this { return this.#timer.unref(), this; }

  stop(): void {
    if (!this.#timer._destroyed) nextTick(() => this.emit("stop"));
    this.#timer.close();
  }
}

function watchFile(path: unknown, options: unknown, listener?: Listener): StatWatcher {
  const file: string = paths.resolve(toPath(path));
  if (typeof options !== "object" || options === null) [options, listener] = [{}, options as Listener];
  checkType("listener", "function", listener);
  return watchers.getOrInsertComputed(file, () => new StatWatcher(file, options as Options)).on("change", listener as Listener);
}

function unwatchFile(path: unknown, listener?: Listener): void {
  const file: string = paths.resolve(toPath(path));
  const watcher = watchers.get(file);
  if (typeof listener === "function") watcher?.removeListener("change", listener);
  else watcher?.removeAllListeners("change");
  if (watcher?.listenerCount("change") !== 0) return;
  watcher.stop();
  watchers.delete(file);
}

define(fs, "watchFile", watchFile);
define(fs, "unwatchFile", unwatchFile);
