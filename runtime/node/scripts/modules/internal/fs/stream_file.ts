// What `fs.ReadStream` and `fs.WriteStream` share: opening their file, and closing it when nothing is using it.
import { type Options, toPath } from "node:internal/bindings/reading";
import { coded, wrongType } from "node:internal/errors";
import { checkDescriptor } from "node:internal/fs/checks";
import { fs } from "node:internal/fs/exports";
import { isAddress } from "node:internal/fs/names";
import { type Handle, HOLD, isHandle } from "node:internal/fs/promised_contents";
import type { Life } from "node:internal/streams/life";
import { nextTick } from "node:internal/ticks";

export type Done = (error?: unknown) => void;
type Counted = (error: unknown, count?: number) => void;
type Descriptor = number | null;
type Offset = number | undefined;

/** The functions of `fs`, or of the option that stands in for it. */
interface Calls {
  open(path: unknown, flags: unknown, mode: unknown, callback: Counted): void;
  close(fd: number, callback: Done): void;
  fsync(fd: number, callback: Done): void;
  read(fd: Descriptor, space: Uint8Array, offset: number, length: number, at: Offset, callback: Counted): void;
  write?(fd: Descriptor, bytes: Uint8Array, offset: number, length: number, at: Offset, callback: Counted): void;
  writev?(fd: Descriptor, chunks: Uint8Array[], at: Offset, callback: Counted): void;
}

interface FileState {
  calls: Calls;
  close(descriptor: number, done: Done): void;
  /** Whether a read or a write is under way. */
  isBusy: boolean;
  whenIdle?: () => void;
}

export const FILE: unique symbol = Symbol("file");

export interface FileStream {
  [FILE]: FileState;
  fd: Descriptor;
  path?: unknown;
  flags?: unknown;
  mode?: unknown;
  flush?: boolean;
  pos: Offset;
  autoClose: boolean;
  readonly closed: boolean;
  readonly destroyed: boolean;
  _readableState?: { life: Life };
  _writableState?: { life: Life };
  /** Only a subclass has one. */
  open?(): void;
  close(): void;
  destroy(error?: unknown): unknown;
  emit(event: string, ...args: unknown[]): boolean;
  once(event: string, listener: () => void): unknown;
}

/** The handle stays open until the stream has done with it, and closing either closes the other. */
function closerFor(stream: FileStream, handle: Handle): FileState["close"] {
  const release = handle[HOLD]("open");
  const closeStream = (): void => stream.close();
  handle.once("close", closeStream);
  return (_descriptor, done) => {
    handle.off("close", closeStream);
    release();
    handle.close().then(() => nextTick(done), error => nextTick(() => done(error)));
  };
}

export function attach(stream: FileStream, path: unknown, options: Options, flag: string, uses: (keyof Calls)[]): void {
  const { fd, flags = flag, mode = 0o666, autoClose = true } = options;
  const calls = (options.fs ?? fs) as Calls;
  const needed = [...(fd == null ? ["open" as const] : []), ...uses, ...(autoClose ? ["close" as const] : [])];
  for (const name of needed) {
    if (typeof calls[name] !== "function") throw wrongType(`options.fs.${name}`, "of type function", calls[name]);
  }
  let close: FileState["close"] = (descriptor, done) => calls.close(descriptor, done);
  if (fd == null) {
    // Another file system may take other kinds of path.
    const name = calls === (fs as object) || isAddress(path) ? toPath(path) : path;
    Object.assign(stream, { fd: null, path: isAddress(path) ? name : path, flags, mode });
  } else if (isHandle(fd)) {
    if (options.fs) throw coded(Error, "ERR_METHOD_NOT_IMPLEMENTED", "The FileHandle with fs method is not implemented");
    stream.fd = checkDescriptor(fd.fd);
    close = closerFor(stream, fd);
  } else {
    if (typeof fd !== "number") throw wrongType("options.fd", "of type number or an instance of FileHandle", fd);
    stream.fd = checkDescriptor(fd);
  }
  Object.defineProperty(stream, FILE, { value: { calls, close, isBusy: false }, configurable: true });
}

/** The options for the stream under it. Wrappers pass some by inheritance. */
export function streamOptions(options: Options): Options {
  const copy: Record<string, unknown> = {};
  for (const name in options) copy[name] = options[name];
  return { ...copy, autoDestroy: options.autoClose ?? true };
}

/** Keeps the file open. The function that it returns ends that, and says whether the stream is still wanted. */
export function startTransfer(stream: FileStream): () => boolean {
  const file = stream[FILE];
  file.isBusy = true;
  return () => {
    const { whenIdle } = file;
    file.isBusy = false;
    file.whenIdle = undefined;
    whenIdle?.();
    return !stream.destroyed;
  };
}

function closeFile(stream: FileStream, error: unknown, done: Done): void {
  const { fd, [FILE]: file } = stream;
  if (fd === null) return done(error);
  function close(failure?: unknown): void {
    file.close(fd as number, last => done(error || failure || last));
    stream.fd = null;
  }
  return stream.flush ? file.calls.fsync(fd, close) : close();
}

/** A subclass's own `open` tells how it went only by an event. */
function openBySubclass(stream: FileStream, done: Done): void {
  const { emit } = stream;
  stream.emit = (event, ...args) => {
    if (event !== "open" && event !== "error") return emit.call(stream, event, ...args);
    stream.emit = emit;
    done(event === "error" ? args[0] : undefined);
    return event === "error" || emit.call(stream, event, ...args);
  };
  stream.open?.();
}

export function lifeOf(stream: object): Life {
  const { _readableState, _writableState } = stream as FileStream;
  return (_readableState ?? _writableState)?.life as Life;
}

export const fileMethods = {
  _construct(this: FileStream, done: Done): void {
    if (this.fd !== null) return done();
    if (this.open) return openBySubclass(this, done);
    return this[FILE].calls.open(this.path, this.flags, this.mode, (error, descriptor) => {
      if (error) return done(error);
      this.fd = descriptor ?? null;
      done();
      this.emit("open", descriptor);
      this.emit("ready");
    });
  },

  _destroy(this: FileStream, error: unknown, done: Done): void {
    if (this[FILE].isBusy) this[FILE].whenIdle = () => closeFile(this, error, done);
    else closeFile(this, error, done);
  },

  get pending(): boolean { return (this as unknown as FileStream).fd === null; },

  // The prototype itself has no state, and may be inspected.
  get autoClose(): boolean { return lifeOf(this)?.autoDestroy ?? true; },

  set autoClose(autoDestroy: boolean) { Object.assign(lifeOf(this) ?? {}, { autoDestroy }); },
};
