// `process`, with types for the members that `util` uses.
import untyped = require("node:process");
import type { StandardStream } from "node:internal/standard_stream";
import type { Environment } from "node:internal/utility_binding";

interface Process {
  env: Environment;
  pid: number;
  stdout: StandardStream;
  stderr: StandardStream;
  noDeprecation?: boolean;
  nextTick(callback: (...args: unknown[]) => unknown, ...args: unknown[]): void;
  emitWarning(message: string, type?: string, code?: string, caller?: unknown): void;
}

export const process = untyped as unknown as Process;
