// How `structuredClone` treats the web's objects, without linking them. Their classes have these methods.

/** Gives a copy. */
export const CLONE = Symbol("clone");
/** Gives the object that takes over. It is given `structuredClone`, for what passes between the two. */
export const TRANSFER = Symbol("transfer");

export type Clone = (value: unknown) => unknown;

export interface Platform {
  [CLONE]?(): object;
  [TRANSFER]?(clone: Clone): object;
  readonly locked?: boolean;
}

export function defineHidden(prototype: object, key: symbol, value: unknown): void {
  Object.defineProperty(prototype, key, { value });
}
