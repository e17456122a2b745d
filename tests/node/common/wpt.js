// The few functions of the web platform tests' harness that Node's own tests use.
"use strict";
const assert = require("assert");

exports.harness = {
  test: body => body(),
  assert_equals: assert.strictEqual,
  assert_not_equals: assert.notStrictEqual,
  assert_array_equals: (actual, expected, message) => assert.deepStrictEqual([...actual], [...expected], message),
  assert_true: (value, message) => assert.strictEqual(value, true, message),
  assert_false: (value, message) => assert.strictEqual(value, false, message),
  assert_unreached: assert.fail,
};
