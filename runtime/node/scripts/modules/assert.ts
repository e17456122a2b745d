// `node:assert`. A program has no source at run time, so the message of a failed `ok` does not quote it.
import { doesNotReject, doesNotThrow, rejects, throws } from "node:internal/assert_throws";
import { AssertionError, type Failure, raise } from "node:internal/assertion_error";
import { format, inspect } from "node:internal/bindings/common";
import { kinds } from "node:internal/bindings/kinds";
import { isDeepEqual } from "node:internal/equality";
import { coded, missingArguments, wrongType } from "node:internal/errors";

type Assertion = (actual: unknown, expected: unknown, ...message: unknown[]) => void;

/** The last arguments of an assertion are an error, a function that makes the message, or a format and its values. */
function messageFrom(parts: unknown[], { actual, expected }: Failure): unknown {
  const [message] = parts;
  if (message === undefined) return undefined;
  if (typeof message === "string") return format(...parts);
  if (!(message instanceof Error) && typeof message !== "function") {
    throw wrongType("message", "one of type string or function", message);
  }
  if (parts.length > 1) {
    const detail = "It is not a format, so the arguments after it would be ignored.";
    throw coded(TypeError, "ERR_AMBIGUOUS_ARGUMENT", `The "message" argument is ambiguous. ${detail}`);
  }
  if (message instanceof Error) return message;
  try {
    const text: unknown = message(actual, expected);
    return typeof text === "string" ? text : undefined;
  } catch {
    // The assertion's own failure is the one to report.
    return undefined;
  }
}

function failWith(message: unknown[], failure: Failure, generated?: string): never {
  raise({ ...failure, message: messageFrom(message, failure) }, generated);
}

function checkTruth(stackStartFn: unknown, args: unknown[]): void {
  const [actual, ...message] = args;
  if (actual) return;
  const reason = args.length > 0
    ? "The expression evaluated to a falsy value"
    : "No value argument passed to `assert.ok()`";
  failWith(message[0] === null ? [] : message, { actual, expected: true, operator: "==", stackStartFn }, reason);
}

function ok(...args: unknown[]): void {
  checkTruth(ok, args);
}

function strict(...args: unknown[]): void {
  checkTruth(strict, args);
}

function fail(message?: unknown): never {
  raise({ message, operator: "fail", stackStartFn: fail }, "Failed");
}

function ifError(actual: unknown): void {
  if (actual == null) return;
  const { message } = actual as { message?: unknown };
  const text = typeof message === "string" ? message || (actual instanceof Error ? actual.constructor.name : "") : inspect(actual);
  const failure = { actual, expected: null, operator: "ifError", stackStartFn: ifError };
  raise({ ...failure, message: `ifError got unwanted exception: ${text}` });
}

function comparison(name: string, holds: (a: unknown, b: unknown) => boolean, operator = name): Assertion {
  function assertion(actual: unknown, expected: unknown, ...message: unknown[]): void {
    if (arguments.length < 2) throw missingArguments("actual", "expected");
    if (!holds(actual, expected)) failWith(message, { actual, expected, operator, stackStartFn: assertion });
  }
  return Object.defineProperty(assertion, "name", { value: name });
}

function matching(operator: "match" | "doesNotMatch", complaint: string): Assertion {
  function assertion(actual: unknown, expected: unknown, ...message: unknown[]): void {
    if (kinds.kindOf(expected) !== "RegExp") throw wrongType("regexp", "an instance of RegExp", expected);
    const isText = typeof actual === "string";
    if (isText && ((expected as RegExp).exec(actual) !== null) === (operator === "match")) return;
    const reason = isText
      ? `The input ${complaint} the regular expression ${inspect(expected)}. Input:\n\n${inspect(actual)}\n`
      : `The "string" argument must be of type string. Received type ${typeof actual} (${inspect(actual)})`;
    failWith(message, { actual, expected, operator, stackStartFn: assertion }, reason);
  }
  return Object.defineProperty(assertion, "name", { value: operator });
}

// oxlint-disable-next-line eqeqeq -- this is what loose means
const looselyEqual = (a: unknown, b: unknown): boolean => a == b || Object.is(a, b);

const members = {
  AssertionError,
  ok,
  fail,
  equal: comparison("equal", looselyEqual, "=="),
  notEqual: comparison("notEqual", (a, b) => !looselyEqual(a, b), "!="),
  deepEqual: comparison("deepEqual", (a, b) => isDeepEqual(a, b, "loose")),
  notDeepEqual: comparison("notDeepEqual", (a, b) => !isDeepEqual(a, b, "loose")),
  deepStrictEqual: comparison("deepStrictEqual", (a, b) => isDeepEqual(a, b, "strict")),
  notDeepStrictEqual: comparison("notDeepStrictEqual", (a, b) => !isDeepEqual(a, b, "strict")),
  strictEqual: comparison("strictEqual", Object.is),
  notStrictEqual: comparison("notStrictEqual", (a, b) => !Object.is(a, b)),
  match: matching("match", "did not match"),
  doesNotMatch: matching("doesNotMatch", "was expected to not match"),
  throws,
  rejects,
  doesNotThrow,
  doesNotReject,
  ifError,
  strict,
};

Object.assign(strict, members, {
  equal: members.strictEqual,
  notEqual: members.notStrictEqual,
  deepEqual: members.deepStrictEqual,
  notDeepEqual: members.notDeepStrictEqual,
});

export = Object.assign(ok, members);
