// The checks of arguments that `fs` makes before it touches a file, and the errors that it makes itself.
import { coded, wrongType } from "node:internal/errors";
import { constants, files } from "node:internal/fs/binding";
import { buffers } from "node:internal/fs/bytes";
import { checkInteger, invalidValue } from "node:internal/option_checks";

export { checkInteger, invalidValue, wrongType };

export type Options = Readonly<Record<string, unknown>>;

export interface Signal {
  readonly aborted: boolean;
  readonly reason: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

export const INT32_MAX = 2 ** 31 - 1;
export const UINT32_MAX = 2 ** 32 - 1;
export const VIEW = "an instance of Buffer, TypedArray, or DataView";

/** An error with a code of Node's own, that stands for the system's error `cause`. */
export function systemError(
  code: string,
  summary: string,
  cause: { code: string; message: string; path: string; syscall: string },
): Error {
  const { message, path, syscall } = cause;
  const errno = files.errorNumbers()[cause.code];
  const error: Error = coded(Error, code, `${summary}: ${syscall} returned ${cause.code} (${message}) ${path}`);
  Object.defineProperty(error, "name", { value: "SystemError", writable: true, configurable: true });
  return Object.assign(error, { info: { ...cause, errno }, errno, syscall, path });
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as { code: string } | undefined)?.code ?? "");
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value !== "boolean") throw wrongType(name, "of type boolean", value);
  return value;
}

export function checkObject(name: string, value: unknown): Options {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw wrongType(name, "of type object", value);
  }
  return value as Options;
}

export function checkView(name: string, value: unknown): ArrayBufferView {
  if (!ArrayBuffer.isView(value)) throw wrongType(name, VIEW, value);
  return value;
}

export const checkDescriptor = (value: unknown): number => checkInteger("fd", value, 0, INT32_MAX);

export function checkSignal(signal: unknown): Signal | undefined {
  if (signal === undefined) return undefined;
  if (typeof signal !== "object" || signal === null || !("aborted" in signal)) {
    throw wrongType("options.signal", "an instance of AbortSignal", signal);
  }
  return signal as Signal;
}

/** Options that may also be given as just an encoding. */
export function toOptions(options: unknown): Options & { encoding?: string } {
  if (options == null || typeof options === "function") return {};
  if (typeof options !== "string" && typeof options !== "object") {
    throw wrongType("options", "one of type string or object", options);
  }
  const result: Options = typeof options === "string" ? { encoding: options } : (options as Options);
  const { encoding } = result;
  if (encoding && encoding !== "buffer" && !buffers.isEncoding(encoding)) {
    throw invalidValue("encoding", encoding, "is invalid encoding");
  }
  return result;
}

export function toMode(mode: unknown): number {
  if (typeof mode !== "string") return checkInteger("mode", mode, 0, UINT32_MAX);
  if (mode === "" || [...mode].some(digit => digit < "0" || digit > "7")) {
    throw invalidValue("mode", mode, "must be a 32-bit unsigned integer or an octal string");
  }
  return toMode(parseInt(mode, 8));
}

/** The mode of `access` or of `copyFile`, each of which is three bits. */
export function toModeBits(mode: unknown): number {
  return checkInteger("mode", typeof mode === "number" ? Math.trunc(mode) : mode ?? 0, 0, 7);
}

const FLAGS = "r rs sr r+ rs+ sr+ w wx xw w+ wx+ xw+ a ax xa as sa a+ ax+ xa+ as+ sa+".split(" ");

export function toFlags(flags: unknown): number {
  if (typeof flags === "number") return checkInteger("flags", flags, -INT32_MAX - 1, INT32_MAX);
  if (flags == null) return constants.O_RDONLY;
  if (typeof flags !== "string" || !FLAGS.includes(flags)) throw invalidValue("flags", flags);
  let bits = flags.includes("+") ? constants.O_RDWR : flags.includes("r") ? constants.O_RDONLY : constants.O_WRONLY;
  if (flags.includes("w")) bits |= constants.O_CREAT | constants.O_TRUNC;
  if (flags.includes("a")) bits |= constants.O_CREAT | constants.O_APPEND;
  if (flags.includes("x")) bits |= constants.O_EXCL;
  if (flags.includes("s")) bits |= constants.O_SYNC;
  return bits;
}
