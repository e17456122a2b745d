// `node:tty`, and the class of `process.stdout` and `process.stderr`, whose writes are synchronous.
"use strict";
const EventEmitter = require("node:events");
const { nextTick } = require("node:internal/loop");
const { wrongType } = require("node:internal/errors");
const { files, process: system } = globalThis["jsmelt:node"];

const isatty = descriptor => Number.isInteger(descriptor) && files.isTerminal(descriptor);

class WriteStream extends EventEmitter {
  constructor(descriptor) {
    super();
    this.fd = descriptor;
    this.writable = true;
    if (!isatty(descriptor)) return;
    const [columns, rows] = files.terminalSize(descriptor);
    const { NO_COLOR, TERM = "", COLORTERM } = system.environment();
    const depth = NO_COLOR || TERM === "dumb" ? 1 : COLORTERM === "truecolor" ? 24 : TERM.includes("256") ? 8 : 4;
    Object.assign(this, {
      isTTY: true,
      columns,
      rows,
      getWindowSize: () => [columns, rows],
      getColorDepth: () => depth,
      hasColors: (count = 16) => count <= 2 ** depth,
    });
  }

  write(data, encoding, callback = encoding) {
    if (typeof data !== "string" && !ArrayBuffer.isView(data)) {
      throw wrongType("chunk", "of type string or an instance of Buffer, TypedArray, or DataView", data);
    }
    files.write(this.fd, data);
    if (typeof callback === "function") nextTick(() => callback(null));
    return true;
  }

  end(...args) {
    const callback = typeof args.at(-1) === "function" ? args.pop() : undefined;
    if (args[0] != null) this.write(args[0]);
    nextTick(() => { callback?.(); this.emit("finish"); });
    return this;
  }
}

module.exports = { isatty, WriteStream };
