// Functions that count their calls. A wrong count fails the test when it exits.
"use strict";
const assert = require("assert");
const { inspect } = require("util");
// Some tests replace the global.
const realProcess = require("process");

/** @type {{ origin: Error, least: number, most: number, count: number }[]} */
const counters = [];

function checkCounts(status) {
  const wrong = counters.filter(({ least, most, count }) => count < least || count > most);
  if (status !== 0 || wrong.length === 0) return;
  for (const { origin, least, count } of wrong) console.error(`Called ${count} times, not ${least}: ${origin.stack}`);
  realProcess.exit(1);
}

function counted(callback, times, isExact) {
  if (typeof callback === "number") [callback, times] = [undefined, callback];
  callback ??= () => {};
  const counter = { origin: new Error(), least: times ?? 1, most: isExact ? times ?? 1 : Infinity, count: 0 };
  if (counters.push(counter) === 1) realProcess.on("exit", checkCounts);
  function wrapper(...args) {
    counter.count++;
    return Reflect.apply(callback, this, args);
  }
  return Object.defineProperties(wrapper, { name: { value: callback.name }, length: { value: callback.length } });
}

exports.mustCall = (callback, times) => counted(callback, times, true);
exports.mustCallAtLeast = (callback, times) => counted(callback, times, false);

exports.mustSucceed = (callback, times) => exports.mustCall(function (error, ...results) {
  assert.ifError(error);
  return typeof callback === "function" ? callback.apply(this, results) : undefined;
}, times);

exports.mustNotCall = message => {
  const origin = new Error();
  return (...args) => assert.fail(`${message ?? "A function was called that should not be"}, with ${inspect(args)}: ${origin.stack}`);
};

exports.expectsError = (expected, times) => exports.mustCall((...args) => {
  assert.strictEqual(args.length, 1);
  assert.throws(() => { throw args[0]; }, expected);
  return true;
}, times);

/** The warnings that are still to come, by name. @type {Map<string, (warning: Error) => void>} */
const warningChecks = new Map();

function expectWarnings(name, expected, code) {
  let pairs = [[expected, code]];
  if (Array.isArray(expected)) pairs = Array.isArray(expected[0]) ? [...expected] : [expected];
  else if (typeof expected === "object" && !(expected instanceof RegExp)) pairs = Object.entries(expected).map(pair => pair.reverse());
  if (warningChecks.size === 0) {
    process.on("warning", warning => (warningChecks.get(warning.name) ?? assert.fail)(warning));
  }
  warningChecks.set(name, exports.mustCall(warning => {
    const [message, expectedCode] = pairs.shift();
    (typeof message === "string" ? assert.strictEqual : assert.match)(warning.message, message);
    assert.strictEqual(warning.code, expectedCode);
  }, pairs.length));
}

exports.expectWarning = (names, expected, code) => {
  if (typeof names === "string") expectWarnings(names, expected, code);
  else for (const [name, list] of Object.entries(names)) expectWarnings(name, list);
};
