// `fs.watch`, on the system's notices of changes.
import paths = require("node:path");
import { files } from "node:internal/bindings/files";
import { constants, type Options, toOptions, toPath } from "node:internal/bindings/reading";
import { abortError, checkType, coded, invalidValue, wrongType } from "node:internal/errors";
import { onAbort, signalOf } from "node:internal/events/abort";
import { EventEmitter } from "node:internal/events/emitter";
import { checkBoolean, checkOptions, hasCode } from "node:internal/fs/checks";
import { define, fs, promises } from "node:internal/fs/exports";
import { encodeName, type Name } from "node:internal/fs/names";
import { globTest } from "node:internal/glob";
import { whenReady } from "node:internal/loop";
import { checkInteger } from "node:internal/option_checks";
import { nextTick } from "node:internal/ticks";

// Bits of an inotify event.
const CHANGED = 0x2 | 0x4;
const APPEARED = 0x80 | 0x100;
const FORGOTTEN = 0x8000;
const IS_FOLDER = 0x40000000;
const HEADER_BYTES = 16;

type Ignored = (name: string) => unknown;

function ignoring(given: unknown, name = "options.ignore"): Ignored {
  if (given == null) return () => false;
  if (Array.isArray(given)) {
    const tests = given.map((each, index) => ignoring(each ?? 0, `${name}[${index}]`));
    return file => tests.some(test => test(file));
  }
  if (typeof given === "function") return given as Ignored;
  if (given instanceof RegExp) return file => file.search(given) >= 0;
  if (typeof given !== "string") throw wrongType(name, "of type string or function, or an instance of RegExp", given);
  if (given === "") throw invalidValue(name, given, "must be a non-empty string");
  const matches = globTest(given);
  return file => matches(given.includes("/") ? file : paths.basename(file));
}

class FSWatcher extends EventEmitter {
  readonly #root: string;
  readonly #isRecursive: boolean;
  readonly #encoding?: string;
  readonly #isIgnored: Ignored;
  // Each watched folder, from the root, by its number.
  readonly #folders = new Map<number, string>();
  #descriptor?: number;
  #waiter = { cancelled: false, referenced: true };

  constructor(root: string, options: Options & { encoding?: string }) {
    super();
    this.#root = root;
    this.#encoding = options.encoding;
    this.#isRecursive = checkBoolean("options.recursive", options.recursive ?? false);
    this.#isIgnored = ignoring(options.ignore);
    this.#waiter.referenced = checkBoolean("options.persistent", options.persistent ?? true);
    this.#descriptor = files.openWatcher();
    try {
      this.#add("", false);
    } catch (error) {
      files.close(this.#descriptor);
      throw Object.assign(error as Error, { filename: root });
    }
    this.#wait(this.#descriptor);
  }

  // What a new folder holds by the time that it is watched has to be reported too.
  #add(folder: string, isNew: boolean): void {
    const path = folder === "" ? this.#root : paths.join(this.#root, folder);
    try {
      this.#folders.set(files.watch(path, this.#descriptor as number), folder);
      if (!this.#isRecursive || files.kind(path) !== constants.UV_DIRENT_DIR) return;
      const { names, kinds } = files.readdir(path);
      names.forEach((name, index) => {
        const inner: string = paths.join(folder, name);
        if (isNew) this.#report("rename", inner);
        if (kinds[index] === constants.UV_DIRENT_DIR && this.#descriptor !== undefined) this.#add(inner, isNew);
      });
    } catch (error) {
      if (folder === "" || !hasCode(error, "ENOENT", "ENOTDIR")) throw error;
    }
  }

  #wait(descriptor: number): void {
    const { referenced } = this.#waiter;
    this.#waiter = whenReady(descriptor, () => {
      this.#wait(descriptor);
      const space = new Uint8Array(1 << 16);
      this.#receive(space.subarray(0, files.read(descriptor, space)));
    });
    this.#waiter.referenced = referenced;
  }

  #receive(events: Uint8Array<ArrayBuffer>): void {
    for (let at = 0; at < events.length; ) {
      const [number, mask, , length] = new Int32Array(events.buffer, at, 4);
      const padded = events.subarray(at + HEADER_BYTES, (at += HEADER_BYTES + length));
      const name = length > 0 ? files.nameFromBytes(padded.subarray(0, padded.indexOf(0))) : "";
      const folder = this.#folders.get(number);
      if (mask & FORGOTTEN) this.#folders.delete(number);
      // A folder inside is reported by its parent.
      if (mask & FORGOTTEN || folder === undefined || (name === "" && folder !== "")) continue;
      const file: string = name === "" ? paths.basename(this.#root) : paths.join(folder, name);
      this.#report(mask & CHANGED && !(mask & IS_FOLDER) ? "change" : "rename", file);
      if (!this.#isRecursive || !(mask & IS_FOLDER && mask & APPEARED) || this.#descriptor === undefined) continue;
      try {
        this.#add(file, true);
      } catch (error) {
        this.emit("error", error);
      }
    }
  }

  #report(kind: string, file: string): void {
    if (this.#descriptor !== undefined && !this.#isIgnored(file)) this.emit("change", kind, encodeName(file, this.#encoding));
  }

  close(): void {
    if (this.#descriptor === undefined) return;
    this.#waiter.cancelled = true;
    files.close(this.#descriptor);
    this.#descriptor = undefined;
    nextTick(() => this.emit("close"));
  }

  ref(): this {
    this.#waiter.referenced = true;
    return this;
  }

  unref(): this {
    this.#waiter.referenced = false;
    return this;
  }
}

function watch(path: unknown, given?: unknown, listener: unknown = typeof given === "function" ? given : undefined): FSWatcher {
  const options = toOptions(given);
  const signal = signalOf(options as Options);
  if (listener !== undefined) checkType("listener", "function", listener);
  const watcher = new FSWatcher(toPath(path, "filename"), options);
  if (listener) watcher.on("change", listener as () => void);
  if (signal?.aborted) nextTick(() => watcher.close());
  return watcher.once("close", onAbort(signal, () => watcher.close()));
}

async function* changes(path: unknown, given: unknown = {}): AsyncGenerator<{ eventType: string; filename: Name }> {
  const { maxQueue = 2048, overflow = "ignore", ...options } = checkOptions("options", given);
  const most = checkInteger("options.maxQueue", maxQueue, 0);
  if (overflow !== "ignore" && overflow !== "error") throw invalidValue("options.overflow", overflow);
  const signal = signalOf(options);
  if (signal?.aborted) throw abortError(signal);
  const queue: { eventType: string; filename: Name }[] = [];
  let failure: { error: unknown } | undefined;
  let wake = (): void => {};
  const fail = (error: unknown): void => ((failure ??= { error }), wake());
  const watcher = watch(path, options, (eventType: string, filename: Name) => {
    if (queue.length < most) queue.push(Object.assign(Object.create(null), { eventType, filename }));
    else if (overflow === "error") fail(coded(Error, "ERR_FS_WATCH_QUEUE_OVERFLOW", `fs.watch() queued more than ${most} events`));
    wake();
  });
  watcher.on("error", fail).on("close", () => fail(abortError(signal)));
  try {
    for (;;) {
      if (signal?.aborted) throw abortError(signal);
      if (queue.length > 0) yield* queue.splice(0, 1);
      else if (failure) throw failure.error;
      else await new Promise<void>(resolve => (wake = resolve));
    }
  } finally {
    watcher.close();
  }
}

define(fs, "watch", watch);
define(promises, "watch", changes);
