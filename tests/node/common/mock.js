// Stands in for the `mock` of `node:test`.
"use strict";

module.exports = class Mocker {
  /** @type {(() => void)[]} */
  #restorers = [];

  fn(original = () => {}, implementation = original) {
    const calls = [];
    function mocked(...args) {
      const call = { arguments: args, this: this };
      calls.push(call);
      return (call.result = implementation.apply(this, args));
    }
    mocked.mock = { calls, callCount: () => calls.length, mockImplementation: other => (implementation = other) };
    return mocked;
  }

  method(owner, name, implementation) {
    const original = owner[name];
    owner[name] = this.fn(original, typeof implementation === "function" ? implementation : original);
    this.#restorers.push((owner[name].mock.restore = () => (owner[name] = original)));
    return owner[name];
  }

  restoreAll() {
    for (const restore of this.#restorers.splice(0).toReversed()) restore();
  }

  reset() {
    this.restoreAll();
  }
};
