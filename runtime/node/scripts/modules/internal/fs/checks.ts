// The checks of arguments that `fs` makes before it touches a file.
import type { Options } from "node:internal/bindings/reading";
import { checkType, invalidValue, wrongType } from "node:internal/errors";
import { checkInteger, checkObject } from "node:internal/option_checks";

export const INT32_MAX = 2 ** 31 - 1;
export const UINT32_MAX = 2 ** 32 - 1;
export const VIEW = "an instance of Buffer, TypedArray, or DataView";

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as { code: string } | undefined)?.code ?? "");
}

export const checkBoolean = (name: string, value: unknown): boolean => checkType(name, "boolean", value);

export function checkOptions(name: string, value: unknown): Options {
  checkObject(name, value);
  return value as Options;
}

export function checkView(name: string, value: unknown): ArrayBufferView {
  if (!ArrayBuffer.isView(value)) throw wrongType(name, VIEW, value);
  return value;
}

export const checkDescriptor = (value: unknown): number => checkInteger("fd", value, 0, INT32_MAX);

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
