// Calls a function once `dec` has been called so many times, which must happen.
"use strict";
const assert = require("assert");
const { mustCall } = require("./calls.js");

module.exports = class Countdown {
  #done;

  constructor(count, done) {
    this.remaining = count;
    this.#done = mustCall(done);
  }

  dec() {
    assert(this.remaining > 0, "the countdown is over");
    if (--this.remaining === 0) this.#done();
    return this.remaining;
  }
};
