// `process.exit` and `process.exitCode`.
import base = require("node:process");
import { hooks } from "node:internal/bindings/common";
import { running } from "node:internal/bindings/process";
import { checkType, outOfRange } from "node:internal/errors";

const UNSETTLED_AWAIT = 13;

export const ending: { code?: number; hasBegun: boolean } = { hasBegun: false };

function setExitCode(code: unknown): void {
  const number = typeof code === "string" && code !== "" && !Number.isNaN(Number(code)) ? Number(code) : code;
  if (code != null && !Number.isSafeInteger(checkType("code", "number", number))) {
    throw outOfRange("code", "an integer", number);
  }
  ending.code = (number ?? undefined) as number | undefined;
}

export function announceExit(code: number): void {
  if (ending.hasBegun) return;
  ending.hasBegun = true;
  Object.assign(process, { _exiting: true });
  // It is no emitter in a program that cannot listen.
  (process as { emit?(name: string, code: number): void }).emit?.("exit", code);
}

function exit(code?: unknown): void {
  if (code !== undefined) setExitCode(code);
  announceExit(ending.code ?? 0);
  process.reallyExit(ending.code ?? 0);
}

const process = Object.assign(base, { exit, reallyExit: (code: number): void => running.exit(code) });
Object.defineProperty(process, "exitCode", { get: () => ending.code, set: setExitCode, enumerable: true });

// The runtime itself reports a module that is still waiting.
hooks.exit = () => {
  announceExit(ending.code ?? (running.isModuleWaiting() ? UNSETTLED_AWAIT : 0));
  if (ending.code !== undefined) running.exit(ending.code);
};
