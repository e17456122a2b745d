// Types for the Rust functions under `util`, `assert`, `crypto`, `tty` and their helpers.

/** What a value is by its internal slots. */
export type Kind =
  | "Primitive" | "Object" | "Array" | "Function" | "Proxy" | "Error" | "Date" | "RegExp" | "Wrapper" | "Promise"
  | "ArrayBuffer" | "SharedArrayBuffer" | "TypedArray" | "DataView" | "Map" | "Set" | "MapIterator" | "SetIterator"
  | "WeakMap" | "WeakSet" | "WeakRef" | "Generator" | "Module" | "Arguments";

export interface HashState {
  readonly brand: unique symbol;
}

export type Environment = Record<string, string | undefined>;

interface Binding {
  hooks: { inspectDefaults?: () => object; capture?: (error: unknown) => void };
  format(this: void, ...values: unknown[]): string;
  inspect(this: void, value: unknown, options?: object): string;
  kinds: {
    kindOf(this: void, value: unknown): Kind;
    unwrap(this: void, wrapperOrDate: object): unknown;
    namedKeys(this: void, list: object): (string | symbol)[];
    formatWithOptions(options: object, ...values: unknown[]): string;
    tableText(data: unknown, columns: unknown): string | undefined;
    durationText(milliseconds: number): string;
  };
  bytes: {
    encode(text: string, encoding: string): Uint8Array | undefined;
    encodeUtf8(text: string): Uint8Array;
    decodeUtf8(bytes: Uint8Array): string;
    isUtf8(bytes: Uint8Array): boolean;
    randomize(bytes: Uint8Array): void;
    startHash(algorithm: string): HashState;
    copyHash(state: HashState): HashState;
    updateHash(state: HashState, bytes: Uint8Array): void;
    finishHash(state: HashState): Uint8Array;
  };
  files: {
    write(descriptor: number, data: string | Uint8Array): number;
    isTerminal(descriptor: number): boolean;
    setRawMode(descriptor: number, isRaw: boolean): void;
    textWidth(text: string): number;
    errorNumbers(): Record<string, number>;
    errorMeaning(number: number): string;
    terminalSize(descriptor: number): [columns?: number, rows?: number];
  };
  process: {
    environment(): Environment;
    catchSignal(signal: number): number;
    releaseSignal(signal: number): void;
    takeSignals(signal: number): number;
    os: string;
    pid(): number;
    kill(pid: number, signal: number): void;
  };
}

export const binding = (globalThis as unknown as { "jsmelt:node": Binding })["jsmelt:node"];

export function bytesOf(source: ArrayBufferView | ArrayBufferLike): Uint8Array {
  if (!ArrayBuffer.isView(source)) return source.byteLength === 0 ? new Uint8Array(0) : new Uint8Array(source);
  if (source.byteLength === 0) return new Uint8Array(0);
  return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
}
