// `node:assert`. A failure's message shows both values, without Node's line-by-line difference.
"use strict";
const { isDeepEqual } = require("node:internal/equality");
const { inspect } = globalThis["jsmelt:node"];

class AssertionError extends Error {
  constructor({ message, actual, expected, operator, generated = `${inspect(actual, { depth: 8 })} ${operator} ${inspect(expected, { depth: 8 })}` }) {
    super(message ?? generated);
    Object.assign(this, { generatedMessage: message == null, code: "ERR_ASSERTION", actual, expected, operator });
  }
}
Object.defineProperty(AssertionError.prototype, "name", { value: "AssertionError", writable: true, configurable: true });

function check(holds, details) {
  if (!holds) throw details.message instanceof Error ? details.message : new AssertionError(details);
}

function ok(actual, message) {
  check(actual, { message, actual, expected: true, operator: "==", generated: "The expression evaluated to a falsy value" });
}

const comparison = (operator, holds, explain) => (actual, expected, message) => {
  if (!holds(actual, expected)) check(false, { message, actual, expected, operator, generated: explain?.(inspect(actual, { depth: 8 }), inspect(expected, { depth: 8 })) });
};

function fits(error, expected) {
  if (expected instanceof RegExp) return expected.test(String(error));
  if (typeof expected === "function") {
    if (expected.prototype && error instanceof expected) return true;
    return expected !== Error && !Object.prototype.isPrototypeOf.call(Error, expected) && expected(error) === true;
  }
  const keys = [...Object.keys(expected), ...(expected instanceof Error ? ["name", "message"] : [])];
  return keys.every(key => (expected[key] instanceof RegExp && typeof error?.[key] === "string" ? expected[key].test(error[key]) : isDeepEqual(error?.[key], expected[key], true)));
}

// `outcome` is `{ error }` if something was thrown.
function judge(operator, noun, outcome, expected, message) {
  if (typeof expected === "string") [expected, message] = [undefined, expected];
  const details = { message, actual: outcome?.error, expected, operator };
  const isExpected = outcome && (expected === undefined || fits(outcome.error, expected));
  if (operator.startsWith("doesNot")) check(!isExpected, { ...details, generated: `Got unwanted ${noun}.` });
  else check(outcome, { ...details, generated: `Missing expected ${noun}.` });
  if (!outcome || isExpected) return;
  if (operator.startsWith("doesNot")) throw outcome.error;
  check(false, { ...details, generated: `The ${noun} is not the expected one: ${inspect(outcome.error)}` });
}

const throwing = operator => (action, expected, message) => {
  let outcome;
  try { action(); } catch (error) { outcome = { error }; }
  judge(operator, "exception", outcome, expected, message);
};

const rejecting = operator => async (action, expected, message) => {
  const promise = typeof action === "function" ? action() : action;
  judge(operator, "rejection", await promise.then(() => undefined, error => ({ error })), expected, message);
};

const looselyEqual = (a, b) => a == b || Object.is(a, b);
const members = {
  AssertionError,
  ok,
  fail: message => check(false, { message, operator: "fail", generated: "Failed" }),
  ifError: actual => check(actual == null, { actual, expected: null, operator: "ifError", generated: `ifError got unwanted exception: ${actual?.message ?? inspect(actual)}` }),
  equal: comparison("==", looselyEqual),
  notEqual: comparison("!=", (a, b) => !looselyEqual(a, b)),
  strictEqual: comparison("strictEqual", Object.is, (a, b) => `Expected values to be strictly equal:\n\n${a} !== ${b}\n`),
  notStrictEqual: comparison("notStrictEqual", (a, b) => !Object.is(a, b), a => `Expected "actual" to be strictly unequal to: ${a}`),
  deepEqual: comparison("deepEqual", (a, b) => isDeepEqual(a, b, false)),
  notDeepEqual: comparison("notDeepEqual", (a, b) => !isDeepEqual(a, b, false)),
  deepStrictEqual: comparison("deepStrictEqual", (a, b) => isDeepEqual(a, b, true)),
  notDeepStrictEqual: comparison("notDeepStrictEqual", (a, b) => !isDeepEqual(a, b, true)),
  match: comparison("match", (text, pattern) => typeof text === "string" && pattern.test(text)),
  doesNotMatch: comparison("doesNotMatch", (text, pattern) => typeof text === "string" && !pattern.test(text)),
  throws: throwing("throws"),
  doesNotThrow: throwing("doesNotThrow"),
  rejects: rejecting("rejects"),
  doesNotReject: rejecting("doesNotReject"),
};

const strict = Object.assign((value, message) => ok(value, message), members, {
  equal: members.strictEqual, notEqual: members.notStrictEqual, deepEqual: members.deepStrictEqual, notDeepEqual: members.notDeepStrictEqual,
});
strict.strict = strict;
module.exports = Object.assign(ok, members, { strict });
