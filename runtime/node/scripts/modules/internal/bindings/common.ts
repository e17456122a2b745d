// What every module has from Rust. Each file in this folder has the types of one part that is linked by itself.

/** The runtime calls these, if they are set. Some are also how one module finds another without linking it. */
interface Hooks {
  ticks?(): boolean;
  discard?(): void;
  turn?(mayWait: boolean): boolean | number;
  beforeExit?(): void;
  exit?(): void;
  uncaught?(thrown: unknown): boolean;
  rejected?(reason: unknown): boolean;
  warning?(warning: string | Error, type?: string, code?: string): boolean;
  consoleWriter?(descriptor: number): ((text: string) => unknown) | undefined;
  clearConsole?(): boolean;
  inspectDefaults?(): object;
  capture?: (error: unknown) => void;
  process?: { cwd(): string };
}

export type CodedError = Error & { code: string };

interface Common {
  hooks: Hooks;
  platform: string;
  arch: string;
  /** In milliseconds. */
  now(this: void): number;
  format(this: void, ...values: unknown[]): string;
  inspect(this: void, value: unknown, options?: object): string;
  printWarning(this: void, text: string): void;
  /** Warns once, and only of a call from outside `node_modules`. */
  deprecate(this: void, code: string, message: string): void;
  errors: {
    coded(this: void, Type: new (message: string) => Error, code: string, message: string): CodedError;
    wrongType(this: void, name: string, expected: string, value: unknown): CodedError;
    outOfRange(this: void, name: string, range: string, value: unknown): CodedError;
    invalidValue(this: void, name: string, reason: string, value: unknown): CodedError;
  };
}

export const { hooks, platform, arch, now, format, inspect, printWarning, deprecate, errors } =
  (globalThis as unknown as Record<"jsmelt:node", Common>)["jsmelt:node"];
