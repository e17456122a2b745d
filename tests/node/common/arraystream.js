// A stream of the oldest kind, which emits the lines that it is told to and drops what it is given.
"use strict";
const { Stream } = require("stream");

module.exports = class ArrayStream extends Stream {
  readable = true;
  writable = true;

  run(lines) {
    for (const line of lines) this.emit("data", `${line}\n`);
  }

  pause() {}
  resume() {}
  write() {}
};
