// `node:readline`. Editing a line is left to the terminal.
"use strict";
const EventEmitter = require("node:events");
const { StringDecoder } = require("node:string_decoder");
const { coded } = require("node:internal/errors");

class Interface extends EventEmitter {
  #prompt;
  #answer;
  #detach;

  constructor(options, output) {
    super();
    const { input, prompt = "> ", ...rest } = typeof options.on === "function" ? { input: options, output } : options;
    Object.assign(this, { input, output: rest.output, closed: false });
    this.#prompt = prompt;
    const decoder = new StringDecoder();
    let partial = "", followsReturn = false;
    const receive = chunk => {
      const text = decoder.write(chunk), lines = (followsReturn && text[0] === "\n" ? text.slice(1) : text).split(/\r\n?|\n/);
      followsReturn = text.endsWith("\r");
      lines[0] = partial + lines[0];
      partial = lines.pop();
      for (const line of lines) this.#deliver(line);
    };
    const finish = () => {
      if (partial) this.#deliver(partial);
      this.close();
    };
    const fail = error => this.emit("error", error);
    input.on("data", receive).on("end", finish).on("error", fail).resume();
    this.#detach = () => input.off("data", receive).off("end", finish).off("error", fail).pause();
  }

  #deliver(line) {
    const answer = this.#answer;
    this.#answer = undefined;
    if (answer) answer(line);
    else this.emit("line", line);
  }

  question(query, options, callback = options) {
    if (this.closed) throw coded(Error, "ERR_USE_AFTER_CLOSE", "readline was closed");
    this.#answer = callback;
    this.resume().output?.write(query);
  }

  prompt() { if (!this.closed) this.resume().output?.write(this.#prompt); }
  setPrompt(prompt) { this.#prompt = prompt; }
  getPrompt() { return this.#prompt; }
  pause() { this.input.pause(); return this; }
  resume() { this.input.resume(); return this; }

  close() {
    if (this.closed) return;
    this.closed = true;
    this.#detach();
    this.emit("close");
  }

  [Symbol.asyncIterator]() {
    const events = EventEmitter.on(this, "line", { close: ["close"] });
    return (async function* () { for await (const [line] of events) yield line; })();
  }
}

class PromiseInterface extends Interface {
  question(query) { return new Promise(resolve => super.question(query, resolve)); }
}

const move = (count, backward, forward) => (count ? `\x1b[${Math.abs(count)}${count < 0 ? backward : forward}` : "");

module.exports = {
  Interface,
  createInterface: (options, output) => new Interface(options, output),
  clearLine: (stream, direction) => stream.write(`\x1b[${direction < 0 ? 1 : direction > 0 ? 0 : 2}K`),
  clearScreenDown: stream => stream.write("\x1b[0J"),
  cursorTo: (stream, x, y) => stream.write(typeof y === "number" ? `\x1b[${y + 1};${x + 1}H` : `\x1b[${x + 1}G`),
  moveCursor: (stream, dx, dy) => stream.write(move(dx, "D", "C") + move(dy, "A", "B")),
  promises: { Interface: PromiseInterface, createInterface: (options, output) => new PromiseInterface(options, output) },
};
