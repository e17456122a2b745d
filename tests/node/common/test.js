// Stands in for `node:test`. Tests run one after another, and the first failure ends the process.
"use strict";
const assert = require("assert");
const { mustCall } = require("./calls.js");
const Mocker = require("./mock.js");

/** @typedef {{ tail: Promise<void>, beforeEach: Function[], afterEach: Function[], after: Function[] }} Group */

/** @returns {Group} */
const newGroup = (outer, start) => ({ tail: start, beforeEach: [...outer?.beforeEach ?? []], afterEach: [...outer?.afterEach ?? []], after: [] });
let current = newGroup(undefined, Promise.resolve());

async function callAll(hooks, context) {
  for (const hook of hooks) await hook(context);
}

async function finish(group) {
  for (let tail; tail !== group.tail;) await (tail = group.tail);
  await callAll(group.after);
}

/** Queues the body among `args` behind the rest of the group, unless their options skip it. */
function queue(group, args, run) {
  const body = args.find(arg => typeof arg === "function"), options = args.find(arg => typeof arg === "object");
  if (body === undefined || options?.skip || options?.todo) return Promise.resolve();
  // A test that never ends lets the process exit, which this notices.
  group.tail = group.tail.then(() => run(body)).then(mustCall());
  return group.tail;
}

function addTest(group, args) {
  return queue(group, args, async body => {
    const inner = newGroup(undefined, Promise.resolve());
    const context = { assert, mock: new Mocker(), test: (...rest) => addTest(inner, rest), after: hook => inner.after.push(hook), diagnostic() {}, skip() {} };
    await callAll(group.beforeEach, context);
    await (body.length < 2 ? body(context) : new Promise((resolve, reject) => body(context, error => error ? reject(error) : resolve())));
    await finish(inner);
    context.mock.restoreAll();
    await callAll(group.afterEach, context);
  });
}

function describe(...args) {
  const outer = current;
  return queue(outer, args, async body => {
    const group = current = newGroup(outer, Promise.resolve());
    try {
      await body();
    } finally {
      current = outer;
    }
    await finish(group);
  });
}

const test = (...args) => addTest(current, args);

module.exports = test;
module.exports.test = test;
module.exports.it = test;
module.exports.describe = describe;
module.exports.suite = describe;
module.exports.before = hook => queue(current, [hook], body => body());
module.exports.beforeEach = hook => current.beforeEach.push(hook);
module.exports.afterEach = hook => current.afterEach.push(hook);
module.exports.after = hook => current.after.push(hook);
module.exports.mock = new Mocker();
