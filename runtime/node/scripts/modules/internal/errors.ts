// Errors that carry one of Node's codes, and the warnings that any module may give.
import { type CodedError, errors, hooks, printWarning } from "node:internal/bindings/common";

export const { coded, outOfRange, wrongType } = errors;

interface Types {
  boolean: boolean;
  function: (...args: unknown[]) => unknown;
  number: number;
  object: object;
  string: string;
}

type Checked<Value, Type extends keyof Types> =
  Types[Type] extends Value ? Types[Type] & Value : NonNullable<Value>;

export function checkType<Type extends keyof Types, Value>(name: string, type: Type, value: Value): Checked<Value, Type> {
  if (typeof value !== type) throw wrongType(name, `of type ${type}`, value);
  return value as Checked<Value, Type>;
}

export function invalidValue(name: string, value: unknown, reason = "is invalid"): CodedError {
  return errors.invalidValue(name, reason, value);
}

/** The same, as a `RangeError`. */
export function invalidAmount(name: string, value: unknown, reason?: string): CodedError {
  return coded(RangeError, "ERR_INVALID_ARG_VALUE", invalidValue(name, value, reason).message);
}

export function missingArguments(...names: string[]): CodedError {
  const list = names.map(name => `"${name}"`).join(" and ");
  return coded(TypeError, "ERR_MISSING_ARGS", `The ${list} argument${names.length > 1 ? "s" : ""} must be specified`);
}

export function invalidThis(name: string): CodedError {
  return coded(TypeError, "ERR_INVALID_THIS", `Value of "this" must be of type ${name}`);
}

export function illegalConstructor(): CodedError {
  return coded(TypeError, "ERR_ILLEGAL_CONSTRUCTOR", "Illegal constructor");
}

/** For an option or a use that Node documents and that is not here, so that it is never ignored. */
export function unsupported(what: string): CodedError {
  return coded(Error, "ERR_FEATURE_UNAVAILABLE_ON_PLATFORM", `jsmelt does not support ${what}`);
}

export function abortError(signal?: { readonly reason: unknown }): CodedError {
  const error = new Error("The operation was aborted", { cause: signal?.reason });
  return Object.assign(error, { code: "ABORT_ERR", name: "AbortError" });
}

/** It goes through `process.emitWarning` in a program that can listen for it. */
export function warn(warning: string | Error): void {
  if (!hooks.warning?.(warning)) printWarning(typeof warning === "string" ? `Warning: ${warning}` : String(warning));
}
