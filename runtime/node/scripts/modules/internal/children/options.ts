// Checks the arguments of the functions of `child_process`, and turns them into a launch.
import { Buffer } from "node:internal/bindings/buffer";
import type { Launch } from "node:internal/bindings/children";
import { platform } from "node:internal/bindings/common";
import { checkType, coded, invalidValue, outOfRange, unsupported, wrongType } from "node:internal/errors";
import type { Abortable } from "node:internal/events/abort";
import { checkObject } from "node:internal/option_checks";
import { process } from "node:internal/process/environment";
import { signalName, signalNumber, unknownSignal } from "node:internal/signals";

export type Stdio = string | number | { fd?: unknown } | null | undefined;

export interface Options extends Abortable {
  argv0?: string;
  cwd?: unknown;
  detached?: boolean;
  encoding?: string | null;
  env?: Record<string, unknown>;
  gid?: number;
  input?: unknown;
  killSignal?: string | number;
  maxBuffer?: number;
  serialization?: string;
  shell?: boolean | string;
  stdio?: string | Stdio[];
  timeout?: number;
  uid?: number;
  // These mean nothing on Unix.
  windowsHide?: boolean;
  windowsVerbatimArguments?: boolean;
}

const DEFAULT_MAX_BUFFER = 1024 * 1024;

export function checkText(name: string, text: unknown): string {
  if (!checkType(name, "string", text).includes("\0")) return text as string;
  throw invalidValue(name, text, "must be a string without null bytes");
}

function folderOf(cwd: unknown): string | undefined {
  if (cwd == null || cwd === "") return undefined;
  if (typeof cwd === "string") return checkText("options.cwd", cwd);
  const { href, protocol, hostname, pathname } = cwd as Record<string, string | undefined>;
  if (!href || pathname === undefined) {
    if (cwd instanceof Uint8Array) return checkText("options.cwd", Buffer.from(cwd).toString());
    throw wrongType("options.cwd", "of type string or an instance of Buffer or URL", cwd);
  }
  if (protocol !== "file:") throw coded(TypeError, "ERR_INVALID_URL_SCHEME", "The URL must be of scheme file");
  if (hostname) throw coded(TypeError, "ERR_INVALID_FILE_URL_HOST", `File URL host must be "localhost" or empty on ${platform}`);
  if (pathname.toLowerCase().includes("%2f")) {
    throw coded(TypeError, "ERR_INVALID_FILE_URL_PATH", "File URL path must not include encoded / characters");
  }
  return checkText("options.cwd", decodeURIComponent(pathname));
}

function idOf(name: string, id: number | undefined): number | undefined {
  if (id != null && id !== (id | 0)) throw wrongType(name, "int32", id);
  return id;
}

// Inherited variables count too.
function pairsOf(env: Record<string, unknown>): string[] {
  const pairs = [];
  for (const name in env) {
    const label = `options.env['${name}']`;
    if (env[name] !== undefined) pairs.push(`${checkText(label, name)}=${checkText(label, `${env[name]}`)}`);
  }
  return pairs;
}

function connectionOf(stdio: Stdio, index: number): Launch["stdio"][number] {
  if (stdio == null) return index < 3 ? "pipe" : "ignore";
  if (stdio === "pipe" || stdio === "overlapped") return "pipe";
  if (stdio === "ignore") return stdio;
  if (stdio === "inherit") return index;
  if (stdio === "ipc") throw unsupported("'ipc' in the option 'stdio' of child_process");
  const descriptor = typeof stdio === "object" ? stdio.fd : stdio;
  if (!Number.isInteger(descriptor)) throw invalidValue("stdio", stdio);
  return (descriptor as number) < 0 ? "pipe" : (descriptor as number);
}

function connectionsOf(stdio: Options["stdio"]): Launch["stdio"] {
  if (typeof stdio === "string" && stdio !== "ipc") stdio = [stdio, stdio, stdio];
  if (!Array.isArray(stdio)) throw invalidValue("stdio", stdio);
  return Array.from({ length: Math.max(stdio.length, 3) }, (_, index) => connectionOf(stdio[index], index));
}

// Splits `[args][, options]`.
export function splitArguments(args: unknown, options: unknown): [unknown[], Options] {
  if (args != null && !Array.isArray(args)) {
    if (typeof args !== "object") throw wrongType("args", "of type object", args);
    [args, options] = [[], args];
  }
  if (options !== undefined) checkObject("options", options);
  return [(args ?? []) as unknown[], { ...(options as Options) }];
}

export function launchOf(file: string, given: unknown[], options: Options): Launch {
  if (checkText("file", file) === "") throw invalidValue("file", file, "cannot be empty");
  let args = Array.from(given, (argument, index) => checkText(`args[${index}]`, `${argument}`));
  const { argv0, serialization, shell } = options;
  for (const flag of ["detached", "windowsHide", "windowsVerbatimArguments"] as const) {
    if (options[flag] != null) checkType(`options.${flag}`, "boolean", options[flag]);
  }
  if (serialization !== undefined && serialization !== "json" && serialization !== "advanced") {
    throw invalidValue("options.serialization", serialization, "must be one of: undefined, 'json', 'advanced'");
  }
  if (shell != null && typeof shell !== "boolean" && typeof shell !== "string") {
    throw wrongType("options.shell", "one of type boolean or string", shell);
  }
  if (shell) {
    args = ["-c", [file, ...args].join(" ")];
    file = shell === true ? "/bin/sh" : checkText("options.shell", shell);
  }
  return {
    file,
    args: [argv0 == null ? file : checkText("options.argv0", argv0), ...args],
    envPairs: pairsOf(options.env || process.env),
    stdio: connectionsOf(options.stdio || "pipe"),
    cwd: folderOf(options.cwd),
    uid: idOf("options.uid", options.uid),
    gid: idOf("options.gid", options.gid),
    detached: options.detached === true,
  };
}

// In milliseconds, or 0 for none.
export function timeoutOf({ timeout }: Options): number {
  if (timeout == null) return 0;
  if (typeof timeout !== "number") throw wrongType("timeout", "of type number", timeout);
  if (!Number.isInteger(timeout) || timeout < 0) throw outOfRange("timeout", "an unsigned integer", timeout);
  return timeout;
}

export function maxBufferOf({ maxBuffer }: Options): number {
  if (maxBuffer == null) return DEFAULT_MAX_BUFFER;
  if (typeof maxBuffer !== "number") throw wrongType("options.maxBuffer", "of type number", maxBuffer);
  if (!(maxBuffer >= 0)) throw outOfRange("options.maxBuffer", "a positive number", maxBuffer);
  return maxBuffer;
}

export function checkSignalName(signal: unknown): number {
  if (typeof signal === "string") return signalNumber(signal.toUpperCase());
  if (typeof signal !== "number" || !signalName(signal)) throw unknownSignal(signal);
  return signal;
}

export function killSignalOf({ killSignal }: Options): number {
  if (killSignal != null && typeof killSignal !== "string" && typeof killSignal !== "number") {
    throw wrongType("options.killSignal", "one of type string or number", killSignal);
  }
  return checkSignalName(killSignal ?? "SIGTERM");
}
