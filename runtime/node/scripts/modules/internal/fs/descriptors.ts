// Opens and closes descriptors, and waits for those that are pipes or terminals without holding up the loop.
import { events } from "node:internal/bindings/events";
import { files } from "node:internal/bindings/files";
import { constants, toFlags, toPath } from "node:internal/bindings/reading";
import { checkAborted, type Signal } from "node:internal/events/abort";
import { checkDescriptor, toMode } from "node:internal/fs/checks";
import { define, defineInAllForms, defineWithoutPromises, fs } from "node:internal/fs/exports";
import { call, callbackForm, just, type Steps, type Work } from "node:internal/fs/work";
import { later, whenReady } from "node:internal/loop";
import { checkInteger } from "node:internal/option_checks";

interface Waiter {
  descriptor: number;
  isInterrupted: boolean;
  wake(): void;
}

/** `EBADF`, which is the same on every Unix. */
const BAD_DESCRIPTOR = 9;

let waiters: Waiter[] = [];

/** Ends the waits for a descriptor that is being closed, as its number may soon be another file's. */
export function interrupt(descriptor: number): void {
  for (const waiter of waiters.filter(candidate => candidate.descriptor === descriptor)) {
    waiter.isInterrupted = true;
    waiter.wake();
  }
}

export function* untilReady(descriptor: number, syscall: "read" | "write", signal?: Signal): Steps<void> {
  const wanted = syscall === "read" ? descriptor : ~descriptor;
  // Another reader may have been served first, so it looks again after each wait.
  while (!events.wait(0, [wanted])[0]) {
    checkAborted(signal);
    const waiter: Waiter = { descriptor, isInterrupted: false, wake() {} };
    yield resume => {
      const watcher = whenReady(wanted, resume);
      waiter.wake = () => {
        if (!watcher.cancelled) later(resume);
        watcher.cancelled = true;
      };
      waiters.push(waiter);
      signal?.addEventListener("abort", waiter.wake);
    };
    waiters = waiters.filter(other => other !== waiter);
    signal?.removeEventListener("abort", waiter.wake);
    if (waiter.isInterrupted) {
      const error = new Error(`EBADF: bad file descriptor, ${syscall}`);
      throw Object.assign(error, { errno: -BAD_DESCRIPTOR, code: "EBADF", syscall });
    }
  }
  checkAborted(signal);
}

export function open(path: unknown, flags?: unknown, mode?: unknown): Work<number> {
  return just(files.open, toPath(path), toFlags(flags), toMode(mode ?? 0o666));
}

export function close(fd: unknown): Work<void> {
  const descriptor = checkDescriptor(fd);
  return () => {
    interrupt(descriptor);
    return call(files.close, descriptor);
  };
}

export const fsync = (fd: unknown): Work<void> => just(files.fsync, checkDescriptor(fd));
export const fdatasync = (fd: unknown): Work<void> => just(files.fdatasync, checkDescriptor(fd));

const toLength = (length: unknown = 0): number => Math.max(checkInteger("len", length, Number.MIN_SAFE_INTEGER), 0);

export function ftruncate(fd: unknown, length?: unknown): Work<void> {
  return just(files.ftruncate, checkDescriptor(fd), toLength(length));
}

function truncate(path: unknown, length?: unknown): Work<void> {
  const file = toPath(path);
  const size = toLength(length);
  return function* () {
    const descriptor = yield* call(files.open, file, constants.O_RDWR, 0);
    try {
      yield* call(files.ftruncate, descriptor, size);
    } finally {
      yield* call(files.close, descriptor);
    }
  };
}

function throwIfFailed(error: unknown): void {
  if (error) throw error;
}

defineInAllForms({ truncate });
defineWithoutPromises({ close, fdatasync, fsync, ftruncate, open });

const closeWithCallback = callbackForm(close);
define(fs, "close", (fd: unknown, callback: unknown = throwIfFailed) => closeWithCallback(fd, callback));
