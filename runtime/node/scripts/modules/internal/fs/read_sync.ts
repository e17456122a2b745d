// `fs.readFileSync`. Many programs use nothing else of `fs`, so it does without the rest.
import type { Buffer } from "node:internal/bindings/buffer";
import { errors } from "node:internal/bindings/common";
import { type Options, readWhole, toFlags, toOptions, toPath } from "node:internal/bindings/reading";

export const flagsOf = ({ flag }: Options, usual: string): number => toFlags(flag === 0 ? flag : flag || usual);

export function toFile(file: unknown): string | number {
  if (!Number.isInteger(file)) return toPath(file);
  if ((file as number) >>> 0 === file && file < 2 ** 31) return file;
  throw errors.outOfRange("fd", ">= 0 && <= 2147483647", file);
}

export function readFileSync(file: unknown, options?: unknown): Buffer | string {
  const given = toOptions(options);
  const content = readWhole(toFile(file), flagsOf(given, "r"), given.buffer === undefined ? given.encoding : undefined);
  return given.buffer === undefined ? content : moveToOwnBuffer(content as Buffer, given);
}

/** Moves the content to the option `buffer`, or to what that gives if it is a function. */
export function moveToOwnBuffer(content: Buffer, { buffer, encoding }: Options): Buffer | string {
  const view = (typeof buffer === "function" ? buffer(content.length) : buffer) as Partial<Uint8Array> | null;
  if (typeof view?.byteOffset !== "number") {
    throw errors.wrongType("options.buffer", "an instance of Buffer, TypedArray, or DataView", view);
  }
  if ((view.byteLength as number) < content.length) {
    const reason = `is smaller than the file size of ${content.length} bytes`;
    throw errors.invalidValue("options.buffer.byteLength", reason, view.byteLength);
  }
  const moved = (content.constructor as unknown as typeof Buffer).from(view.buffer as never, view.byteOffset, content.length);
  moved.set(content);
  return encoding ? moved.toString(encoding as string) : moved;
}
