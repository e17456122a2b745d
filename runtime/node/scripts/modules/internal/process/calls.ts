// The members of `process` that are little more than a system call.
import base = require("node:process");
import { format } from "node:internal/bindings/common";
import { signalling } from "node:internal/bindings/signals";
import { system } from "node:internal/bindings/system";
import { terminal } from "node:internal/bindings/terminal";
import { checkType, wrongType } from "node:internal/errors";
import { signalNumber } from "node:internal/signals";

function kill(pid: number, signal?: string | number): boolean {
  // oxlint-disable-next-line eqeqeq -- the text of a number will do
  if (pid != (pid | 0)) throw wrongType("pid", "of type number", pid);
  const number = signal === 0 ? 0 : signalNumber(signal || "SIGTERM");
  try {
    process._kill(pid, number);
    return true;
  } catch (error) {
    const { syscall, code } = error as { syscall?: string; code?: string };
    throw syscall ? Object.assign(error as Error, { message: `kill ${code}` }) : error;
  }
}

function memoryUsage(): object {
  const size = system.heapSize();
  return { rss: size, heapTotal: size, heapUsed: size, external: 0, arrayBuffers: 0 };
}
memoryUsage.rss = (): number => system.heapSize();

const process = Object.assign(base, {
  _kill: (pid: number, signal: number): boolean => signalling.kill(Number(pid), signal),
  _rawDebug: (...values: unknown[]): void => void terminal.write(2, `${format(...values)}\n`),
  chdir: (directory: unknown): void => system.chdir(checkType("directory", "string", directory)),
  getuid: (): number => system.ids()[0],
  geteuid: (): number => system.ids()[1],
  getgid: (): number => system.ids()[2],
  getegid: (): number => system.ids()[3],
  kill,
  memoryUsage,
});
