// The errors of streams.
import { inspect } from "node:internal/bindings/common";
import { coded } from "node:internal/errors";

export const prematureClose = (): Error => coded(Error, "ERR_STREAM_PREMATURE_CLOSE", "Premature close");
export const multipleCallback = (): Error => coded(Error, "ERR_MULTIPLE_CALLBACK", "Callback called multiple times");
export const nullValue = (): Error => coded(TypeError, "ERR_STREAM_NULL_VALUES", "May not write null values to stream");
export const writeAfterEnd = (): Error => coded(Error, "ERR_STREAM_WRITE_AFTER_END", "write after end");

export function alreadyFinished(): Error {
  return coded(Error, "ERR_STREAM_ALREADY_FINISHED", "Cannot call end after a stream was finished");
}

export function notImplemented(method: string): Error {
  return coded(Error, "ERR_METHOD_NOT_IMPLEMENTED", `The ${method}() method is not implemented`);
}

export function alreadyDestroyed(method: string): Error {
  return coded(Error, "ERR_STREAM_DESTROYED", `Cannot call ${method} after a stream was destroyed`);
}

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

// Keeps both of two errors, when cleaning up after one has caused another.
export function bothErrors(first: unknown, second: unknown): unknown {
  if (!first || !second || first === second) return first || second;
  return Object.assign(new AggregateError([first, second], (first as Error).message), { code: codeOf(first) });
}

export function badReturn(expected: string, stage: string, value: unknown): Error {
  const message = `Expected ${expected} to be returned from the "${stage}" function but got ${inspect(value)}.`;
  return coded(TypeError, "ERR_INVALID_RETURN_VALUE", message);
}
