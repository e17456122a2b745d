// The names and numbers of signals.
import { platform } from "node:internal/bindings/common";
import { coded } from "node:internal/errors";

// In the order of their numbers, from 1.
const LINUX =
  "HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP TSTP TTIN TTOU URG " +
  "XCPU XFSZ VTALRM PROF WINCH IO PWR SYS";
const BSD =
  "HUP INT QUIT ILL TRAP ABRT EMT FPE KILL BUS SEGV SYS PIPE ALRM TERM URG STOP TSTP CONT CHLD TTIN TTOU IO " +
  "XCPU XFSZ VTALRM PROF WINCH INFO USR1 USR2";

const isLinux = platform === "linux" || platform === "android";
const names = (isLinux ? LINUX : BSD).split(" ").map(name => `SIG${name}`);

export const signals: Record<string, number> = Object.fromEntries(names.map((name, index) => [name, index + 1]));
signals.SIGIOT = signals.SIGABRT;
if (isLinux) signals.SIGPOLL = signals.SIGIO;

export function unknownSignal(signal: unknown): Error {
  return coded(TypeError, "ERR_UNKNOWN_SIGNAL", `Unknown signal: ${String(signal)}`);
}

export function signalNumber(signal: string | number): number {
  if (typeof signal === "number") return signal;
  if (!Object.hasOwn(signals, signal)) throw unknownSignal(signal);
  return signals[signal];
}

export function signalName(number: number): string | null {
  return names[number - 1] ?? null;
}
