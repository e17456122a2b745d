// `node:readline` and `node:readline/promises`.
import "node:events";
import type { Abortable } from "node:internal/events/abort";
import { clearLine, clearScreenDown, cursorTo, moveCursor, Readline } from "node:internal/readline/cursor";
import { type InterfaceArguments, LineReader } from "node:internal/readline/interface";
import { emitKeypressEvents } from "node:internal/readline/keys";

type Answer = (line: string) => void;

class Interface extends LineReader {
  question(query: string, options?: Abortable | Answer, answer?: Answer): void {
    if (typeof options === "function") this.ask(query, undefined, options);
    else if (typeof answer === "function") this.ask(query, options, answer);
  }
}

class PromiseInterface extends LineReader {
  question(query: string, options?: Abortable): Promise<string> {
    return new Promise((resolve, reject) => this.ask(query, options, resolve, reject));
  }
}

Object.defineProperty(PromiseInterface, "name", { value: "Interface" });
Object.defineProperty(Interface.prototype.question, Symbol.for("nodejs.util.promisify.custom"), {
  value: PromiseInterface.prototype.question,
});

export = {
  Interface,
  clearLine,
  clearScreenDown,
  createInterface: (...args: InterfaceArguments): Interface => new Interface(...args),
  cursorTo,
  emitKeypressEvents,
  moveCursor,
  promises: {
    Interface: PromiseInterface,
    Readline,
    createInterface: (...args: InterfaceArguments): PromiseInterface => new PromiseInterface(...args),
  },
};
