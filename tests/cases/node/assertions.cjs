// test: quick
// What each assertion accepts, and how it fails.
const assert = require("node:assert");

function show(action) {
  try {
    action();
    console.log("passed");
  } catch (error) {
    console.log(error.name, error.code, error.generatedMessage, error.operator, JSON.stringify(error.message));
  }
}
const bad = () => { throw Object.assign(new TypeError("bad"), { code: 7, list: [{ a: 1 }] }); };
const throwing = value => () => { throw value; };

[
  () => assert.ok(),
  () => assert(0, "%s apples", 2),
  () => assert.equal(1),
  () => assert.equal(1, 2),
  () => assert.equal(NaN, NaN),
  () => assert.strict.equal(1, "1"),
  () => assert.strictEqual(0, -0),
  () => assert.strictEqual(1, 2, (a, b) => `${a} and ${b}`),
  () => assert.strictEqual(1, 2, new RangeError("own")),
  () => assert.strictEqual(1, 2, 5),
  () => assert.strictEqual("hello world, how", "hello world, who"),
  () => assert.strictEqual({}, {}),
  () => assert.strictEqual({ a: 1 }, { a: 2 }),
  () => assert.notStrictEqual(1, 1),
  () => assert.deepEqual({ a: 1 }, { a: 2 }),
  () => assert.deepStrictEqual([1, 2, 3], [1, 2], "note"),
  () => assert.deepStrictEqual({ a: [1, 2, 3, 4, 5, 6, 7, 8], b: 1 }, { a: [1, 2, 3, 4, 5, 6, 7, 8], b: 2 }),
  () => assert.notDeepStrictEqual({ a: 1 }, { a: 1 }),
  () => assert.match("a", /b/),
  () => assert.match("a", "a"),
  () => assert.doesNotMatch(1, /b/),
  () => assert.ifError(0),
  () => assert.fail(),
  () => assert.throws(1),
  () => assert.throws(() => {}, TypeError, "note"),
  () => assert.throws(bad, Error),
  () => assert.throws(bad, RangeError),
  () => assert.throws(bad, /^TypeError: bad$/),
  () => assert.throws(bad, /good/),
  () => assert.throws(bad, () => 1),
  () => assert.throws(bad, error => error.code === 7),
  () => assert.throws(bad, { message: /b/, list: [{ a: 1 }] }),
  () => assert.throws(bad, { code: "7", name: "TypeError" }),
  () => assert.throws(bad, { absent: undefined }),
  () => assert.throws(bad, new TypeError("bad")),
  () => assert.throws(bad, new Error("bad")),
  () => assert.throws(bad, {}),
  () => assert.throws(bad, 1),
  () => assert.throws(bad, "bad"),
  () => assert.throws(bad, null),
  () => assert.throws(throwing("text"), { length: 4 }),
  () => assert.throws(throwing(undefined)),
  () => assert.doesNotThrow(bad, TypeError, "note"),
  () => assert.doesNotThrow(bad, RangeError),
  () => assert.doesNotThrow(bad, { code: 7 }),
].forEach(show);

console.log(String(new assert.AssertionError({ actual: 1, expected: 2, operator: "<" })));

(async () => {
  const cases = [[1], [() => 1], [bad], [async () => {}], [async () => bad(), { code: 7 }], [async () => bad(), /x/]];
  for (const check of [assert.rejects, assert.doesNotReject]) {
    for (const args of cases) await check(...args).then(() => show(() => {}), error => show(throwing(error)));
  }
})();
