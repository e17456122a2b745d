// Argument checks for `util`, `assert`, `buffer`, `crypto` and their helpers.

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

type DomExceptionClass = new (message: string, name: string) => Error;

/** The global, which is there only in a program that names it. */
export function domExceptionClass(): DomExceptionClass | undefined {
  return (globalThis as { DOMException?: DomExceptionClass }).DOMException;
}

/** A `DOMException`, or a likeness of one in a program that cannot tell them apart. */
export function domException(message: string, name: string, code: number): Error {
  const Exception = domExceptionClass();
  return Exception ? new Exception(message, name) : Object.assign(new Error(message), { name, code });
}
