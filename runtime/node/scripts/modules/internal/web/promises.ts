// The promises that web streams hand out, and the callbacks that they are given.
import { checkType } from "node:internal/errors";

export const ignore = (): void => {};

export class Deferred<Value = void> {
  readonly promise: Promise<Value>;
  readonly #settlers = Promise.withResolvers<Value>();
  isPending = true;

  // The rejection of one that `isQuiet` is no error if nothing handles it.
  constructor(isQuiet = false) {
    this.promise = this.#settlers.promise;
    if (isQuiet) this.promise.catch(ignore);
  }

  resolve(value: Value): this {
    this.isPending = false;
    this.#settlers.resolve(value);
    return this;
  }

  reject(error: unknown): this {
    this.isPending = false;
    this.#settlers.reject(error);
    return this;
  }

  // Gives this one rejected, or a new one if it has settled.
  rejectAnew(error: unknown): Deferred<Value> {
    return (this.isPending ? this : new Deferred<Value>(true)).reject(error);
  }
}

// Turns what `run` throws into a rejection, and adds no turn to a promise that it returns.
export function promised<Value>(run: () => Value | Promise<Value>): Promise<Value> {
  try {
    return Promise.resolve(run());
  } catch (error) {
    return Promise.reject(error);
  }
}

export type Method = (...args: unknown[]) => unknown;

// A source's, sink's or transformer's method, bound to it. It may be absent.
export function methodOf(owner: object | null | undefined, role: string, name: string): Method | undefined {
  const method = (owner as Record<string, Method | undefined> | undefined)?.[name];
  if (method === undefined) return undefined;
  checkType(`${role}.${name}`, "function", method);
  return (...args) => Reflect.apply(method, owner, args);
}
