// What a value really is, and the ways of showing one.

/** What a value is by its internal slots. */
export type Kind =
  | "Primitive" | "Object" | "Array" | "Function" | "Proxy" | "Error" | "Date" | "RegExp" | "Wrapper" | "Promise"
  | "ArrayBuffer" | "SharedArrayBuffer" | "TypedArray" | "DataView" | "Map" | "Set" | "MapIterator" | "SetIterator"
  | "WeakMap" | "WeakSet" | "WeakRef" | "Generator" | "Module" | "Arguments";

interface CallSite {
  getFunctionName(): string | null;
  getFileName(): string | undefined;
  getLineNumber(): number;
  getColumnNumber(): number;
}

interface Kinds {
  kindOf(this: void, value: unknown): Kind;
  unwrap(this: void, wrapperOrDate: object): unknown;
  namedKeys(this: void, list: object): (string | symbol)[];
  formatWithOptions(options: object, ...values: unknown[]): string;
  tableText(data: unknown, columns: unknown): string | undefined;
  durationText(milliseconds: number): string;
  textWidth(text: string): number;
  /** From the caller of `skipped` on. */
  callSites(count: number, skipped: unknown): CallSite[];
}

export const kinds = (globalThis as unknown as Record<"jsmelt:kinds", Kinds>)["jsmelt:kinds"];
