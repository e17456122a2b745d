// `assert.throws`, `assert.rejects` and their opposites.
import { AssertionError, raise } from "node:internal/assertion_error";
import { inspect } from "node:internal/bindings/common";
import { kinds } from "node:internal/bindings/kinds";
import { isDeepEqual } from "node:internal/equality";
import { checkType, coded, invalidValue, wrongType } from "node:internal/errors";
import { isObject } from "node:internal/utility_checks";

type Fields = Record<string, unknown>;
type Validator = ((this: object, error: unknown) => unknown) & { prototype?: object };
/** What was thrown, if anything was. */
type Outcome = { error: unknown } | undefined;
type Operator = "throws" | "rejects" | "doesNotThrow" | "doesNotReject";

const isRegExp = (value: unknown): value is RegExp => kinds.kindOf(value) === "RegExp";
const isErrorClass = (type: object): boolean => type === Error || Object.prototype.isPrototypeOf.call(Error, type);
const isInstance = (error: unknown, type: Validator): boolean => type.prototype !== undefined && error instanceof type;
const nounOf = (operator: Operator): string => (operator.includes("eject") ? "rejection" : "exception");

/** Names the two sides in the difference between an error and what was expected of it. */
class Comparison {}

function fitsProperty(actual: Fields, expected: Fields, key: string): boolean {
  const [found, wanted] = [actual[key], expected[key]];
  if (typeof found === "string" && isRegExp(wanted) && wanted.exec(found)) return true;
  return key in actual && isDeepEqual(found, wanted, "strict");
}

function differenceBetween(actual: unknown, expected: unknown): string {
  return new AssertionError({ actual, expected, operator: "deepStrictEqual" }).message;
}

// Each of the next three gives the reason why `actual` does not fit, if it does not.

function objectMismatch(actual: unknown, expected: Fields): string | undefined {
  if (!isObject(actual)) return differenceBetween(actual, expected);
  const error = actual as Fields;
  const keys = expected instanceof Error ? [...Object.keys(expected), "name", "message"] : Object.keys(expected);
  if (keys.length === 0) throw invalidValue("error", expected, "may not be an empty object");
  const wrongKeys = keys.filter(key => !fitsProperty(error, expected, key));
  if (wrongKeys.length === 0) return undefined;
  const found = new Comparison() as Fields;
  const wanted = new Comparison() as Fields;
  for (const key of keys) {
    if (key in error) found[key] = error[key];
    wanted[key] = wrongKeys.includes(key) ? expected[key] : error[key];
  }
  return differenceBetween(found, wanted);
}

function functionMismatch(actual: unknown, expected: Validator): string | undefined {
  if (isInstance(actual, expected)) return undefined;
  if (isErrorClass(expected)) {
    const start = `The error is expected to be an instance of "${expected.name}". Received`;
    if (!(actual instanceof Error)) return `${start} "${inspect(actual, { depth: -1 })}"`;
    const name = actual.constructor?.name || actual.name;
    const received = name === expected.name ? "an error with identical name but a different prototype." : `"${name}"`;
    return `${start} ${received}${actual.message ? `\n\nError message:\n\n${actual.message}` : ""}`;
  }
  const verdict = expected.call({}, actual);
  if (verdict === true) return undefined;
  const name = expected.name ? `"${expected.name}" ` : "";
  const caught = actual instanceof Error ? `\n\nCaught error:\n\n${actual}` : "";
  return `The ${name}validation function is expected to return "true". Received ${inspect(verdict)}${caught}`;
}

function mismatch(actual: unknown, expected: object): string | undefined {
  if (typeof expected === "function") return functionMismatch(actual, expected as Validator);
  if (!isRegExp(expected)) return objectMismatch(actual, expected as Fields);
  if (expected.exec(String(actual))) return undefined;
  return `The input did not match the regular expression ${inspect(expected)}. Input:\n\n${inspect(String(actual))}\n`;
}

/** A string in place of the expectation is the message, which is a mistake if the error has that text. */
function refuseAmbiguity(outcome: Outcome, message: string): void {
  const error = outcome?.error;
  if ((isObject(error) ? (error as Fields).message : error) !== message) return;
  const detail = `The error ${isObject(error) ? "message " : ""}"${message}" is identical to the message.`;
  throw coded(TypeError, "ERR_AMBIGUOUS_ARGUMENT", `The "error/message" argument is ambiguous. ${detail}`);
}

function expectError(operator: Operator, stackStartFn: unknown, outcome: Outcome, args: unknown[]): void {
  let [expected, message] = args;
  if (typeof expected === "string" && args.length === 1) {
    refuseAmbiguity(outcome, expected);
    [expected, message] = [undefined, expected];
  } else if (expected != null && typeof expected !== "object" && typeof expected !== "function") {
    throw wrongType("error", "of type function or an instance of Error, RegExp, or Object", expected);
  }
  if (!outcome) {
    const name = (expected as Fields | undefined)?.name;
    const text = `Missing expected ${nounOf(operator)}${name ? ` (${name})` : ""}${message ? `: ${message}` : "."}`;
    raise({ message: text, expected, operator, stackStartFn });
  }
  const reason = expected ? mismatch(outcome.error, expected) : undefined;
  if (reason) raise({ message: message || undefined, actual: outcome.error, expected, operator, stackStartFn }, reason);
}

function isUnwanted(error: unknown, expected: unknown): boolean {
  if (isRegExp(expected)) return expected.exec(String(error)) !== null;
  if (typeof expected !== "function") {
    throw wrongType("expected", "of type function or an instance of RegExp", expected);
  }
  return isInstance(error, expected as Validator) || (!isErrorClass(expected) && expected.call({}, error) === true);
}

function expectNoError(operator: Operator, stackStartFn: unknown, outcome: Outcome, args: unknown[]): void {
  if (!outcome) return;
  const [expected, message] = typeof args[0] === "string" ? [undefined, args[0]] : args;
  const actual = outcome.error;
  if (expected && !isUnwanted(actual, expected)) throw actual;
  const heading = `Got unwanted ${nounOf(operator)}${message ? `: ${message}` : "."}`;
  const text = `${heading}\nActual message: "${(actual as Fields | undefined)?.message}"`;
  raise({ message: text, actual, expected, operator, stackStartFn });
}

function run(action: () => unknown): Outcome {
  checkType("fn", "function", action);
  try {
    action();
    return undefined;
  } catch (error) {
    return { error };
  }
}

function isPromiseLike(value: unknown): boolean {
  return isObject(value) && ["then", "catch"].every(name => typeof (value as Fields)[name] === "function");
}

async function settle(action: unknown): Promise<Outcome> {
  const promise: unknown = typeof action === "function" ? action() : action;
  if (!isPromiseLike(promise)) {
    const error = wrongType("promiseFn", "of type function or an instance of Promise", promise);
    if (typeof action !== "function") throw error;
    const received = error.message.split("Received ")[1];
    const message = `Expected instance of Promise to be returned from the "promiseFn" function but got ${received}.`;
    throw coded(TypeError, "ERR_INVALID_RETURN_VALUE", message);
  }
  try {
    await promise;
    return undefined;
  } catch (error) {
    return { error };
  }
}

export function throws(action: () => unknown, ...args: unknown[]): void {
  expectError("throws", throws, run(action), args);
}

export function doesNotThrow(action: () => unknown, ...args: unknown[]): void {
  expectNoError("doesNotThrow", doesNotThrow, run(action), args);
}

export async function rejects(action: unknown, ...args: unknown[]): Promise<void> {
  expectError("rejects", rejects, await settle(action), args);
}

export async function doesNotReject(action: unknown, ...args: unknown[]): Promise<void> {
  expectNoError("doesNotReject", doesNotReject, await settle(action), args);
}
