// Opens and closes descriptors, and waits for those that are pipes or terminals without holding up the loop.
import { abortError } from "node:internal/errors";
import { later, whenReady } from "node:internal/loop";
import { constants, files, system } from "node:internal/fs/binding";
import { checkDescriptor, checkInteger, type Signal, toFlags, toMode } from "node:internal/fs/checks";
import { toPath } from "node:internal/fs/names";
import type { Steps, Work } from "node:internal/fs/work";

interface Waiter {
  descriptor: number;
  isInterrupted: boolean;
  wake(): void;
}

let waiters: Waiter[] = [];

export function checkAborted(signal: Signal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}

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
  while (!system.wait(0, [wanted])[0]) {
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
      throw Object.assign(error, { errno: -files.errorNumbers().EBADF, code: "EBADF", syscall });
    }
  }
  checkAborted(signal);
}

export function* openFile(path: string, flags: number, mode: number, isSync: boolean): Steps<number> {
  if (isSync || files.kind(path) !== constants.UV_DIRENT_FIFO) return files.open(path, flags, mode);
  const started = files.startOpen(path, flags, mode);
  try {
    yield* untilReady(started, "read");
    return files.finishOpen(path, started);
  } finally {
    files.close(started);
  }
}

export function open(path: unknown, flags?: unknown, mode?: unknown): Work<number> {
  const file = toPath(path);
  const bits = toFlags(flags);
  const permissions = toMode(mode ?? 0o666);
  return isSync => openFile(file, bits, permissions, isSync);
}

export function close(fd: unknown): Work<void> {
  const descriptor = checkDescriptor(fd);
  return () => {
    interrupt(descriptor);
    files.close(descriptor);
  };
}

export function fsync(fd: unknown): Work<void> {
  const descriptor = checkDescriptor(fd);
  return () => files.fsync(descriptor);
}

export function fdatasync(fd: unknown): Work<void> {
  const descriptor = checkDescriptor(fd);
  return () => files.fdatasync(descriptor);
}

const toLength = (length: unknown = 0): number => Math.max(checkInteger("len", length, Number.MIN_SAFE_INTEGER), 0);

export function ftruncate(fd: unknown, length?: unknown): Work<void> {
  const descriptor = checkDescriptor(fd);
  const size = toLength(length);
  return () => files.ftruncate(descriptor, size);
}

export function truncate(path: unknown, length?: unknown): Work<void> {
  const file = toPath(path);
  const size = toLength(length);
  return () => {
    const descriptor = files.open(file, constants.O_RDWR, 0);
    try {
      files.ftruncate(descriptor, size);
    } finally {
      files.close(descriptor);
    }
  };
}
