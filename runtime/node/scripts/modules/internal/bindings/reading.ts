// The little of the file system that reading a whole file takes.
import type { Buffer } from "node:internal/bindings/buffer";

export type Options = Readonly<Record<string, unknown>>;

interface Reading {
  constants: Readonly<Record<string, number>>;
  /** Text, in which a byte that is not UTF-8 stands as a lone surrogate. */
  toPath(this: void, value: unknown, name?: string): string;
  toFlags(this: void, flags: unknown): number;
  /** Options that may also be given as just an encoding. */
  toOptions(this: void, options: unknown): Options & { encoding?: string };
  readFile(this: void, file: string | number, flags: number, encoding?: string): Buffer | string;
}

export const { constants, toPath, toFlags, toOptions, readFile: readWhole } =
  (globalThis as unknown as Record<"jsmelt:reading", Reading>)["jsmelt:reading"];
