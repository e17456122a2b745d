// Starting a child and hearing of its end, for both the asynchronous and the synchronous functions.
import { children, type Launch } from "node:internal/bindings/children";
import { events } from "node:internal/bindings/events";
import { files } from "node:internal/bindings/files";
import { signalling } from "node:internal/bindings/signals";
import { coded } from "node:internal/errors";
import { readSome } from "node:internal/pipes";
import { signalName } from "node:internal/signals";

export interface SystemError extends Error {
  errno: number;
  code: string;
}

export interface Started {
  pid: number;
  // Becomes readable when the child has ended.
  end: number;
  pipes: (number | null)[];
}

export function systemError(syscall: string, code: string, errno: number): SystemError {
  return Object.assign(new Error(`${syscall} ${code}`), { errno, code, syscall });
}

export function launchError(syscall: string, launch: Launch, code: string, errno: number): SystemError {
  const { file, args } = launch;
  return Object.assign(systemError(`${syscall} ${file}`, code, errno), { path: file, spawnargs: args.slice(1) });
}

export function start(syscall: string, launch: Launch): Started | SystemError {
  try {
    const [pid, [end, ...pipes]] = children.start(launch);
    return { pid, end, pipes };
  } catch (error) {
    const { code, errno } = error as Partial<SystemError>;
    if (code === undefined || errno === undefined) throw error;
    return launchError(syscall, launch, code, errno);
  }
}

// A child that has ended gets no signal, as its id may be another's by now.
export function signalChild({ pid, end }: Started, signal: number): void {
  try {
    if (!events.wait(0, [end])[0]) signalling.kill(pid, signal);
  } catch (error) {
    if ((error as SystemError).code !== "ESRCH") throw error;
  }
}

export function readEnd({ end }: Started): [status: number | null, signal: string | null] {
  const report = readSome(end);
  files.close(end);
  if (!report) throw coded(Error, "ECHILD", "The status of a child process could not be read");
  const [status, signal] = report;
  return signal ? [null, signalName(signal) ?? `SIG${signal}`] : [status, null];
}
