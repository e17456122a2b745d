// Moving a terminal's cursor and clearing its screen.
import { checkType, coded, invalidValue, wrongType } from "node:internal/errors";
import { checkInteger } from "node:internal/option_checks";
import { nextTick } from "node:internal/ticks";

type Done = (error?: unknown) => void;

export interface Output {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string, done?: Done): boolean;
}

const CLEAR_DOWN = "\x1b[0J";
const clearing = (direction: number): string => `\x1b[${direction < 0 ? 1 : direction > 0 ? 0 : 2}K`;

function placing(x: number, y: unknown): string {
  return typeof y === "number" ? `\x1b[${y + 1};${x + 1}H` : `\x1b[${x + 1}G`;
}

function moving(dx: number, dy: number): string {
  const across = dx ? `\x1b[${Math.abs(dx)}${dx < 0 ? "D" : "C"}` : "";
  return across + (dy ? `\x1b[${Math.abs(dy)}${dy < 0 ? "A" : "B"}` : "");
}

function send(stream: Output | null | undefined, text: string, done: Done | undefined): boolean {
  if (done !== undefined) checkType("callback", "function", done);
  if (stream != null && text !== "") return stream.write(text, done);
  if (done) nextTick(() => done(null));
  return true;
}

export function clearLine(stream: Output, direction: number, done?: Done): boolean {
  return send(stream, clearing(direction), done);
}

export function clearScreenDown(stream: Output, done?: Done): boolean {
  return send(stream, CLEAR_DOWN, done);
}

export function cursorTo(stream: Output, x: number, y?: number | Done, done?: Done): boolean {
  if (Number.isNaN(x)) throw invalidValue("x", x);
  if (Number.isNaN(y)) throw invalidValue("y", y);
  if (stream != null && typeof x !== "number" && typeof y === "number") {
    throw coded(TypeError, "ERR_INVALID_CURSOR_POS", "Cannot set cursor row without setting its column");
  }
  return send(stream, typeof x === "number" ? placing(x, y) : "", typeof y === "function" ? y : done);
}

export function moveCursor(stream: Output, dx: number, dy: number, done?: Done): boolean {
  return send(stream, moving(dx, dy), done);
}

const checkCount = (name: string, count: number): number => checkInteger(name, count, Number.MIN_SAFE_INTEGER);

// The same, gathered until `commit`.
export class Readline {
  readonly #stream: Output;
  readonly #autoCommit: boolean;
  #pending = "";

  constructor(stream: Output, options?: { autoCommit?: boolean }) {
    if (typeof stream?.write !== "function") throw wrongType("stream", "an instance of Writable", stream);
    this.#stream = stream;
    this.#autoCommit = checkType("options.autoCommit", "boolean", options?.autoCommit ?? false);
  }

  #add(text: string): this {
    if (this.#autoCommit) nextTick(() => send(this.#stream, text, undefined));
    else this.#pending += text;
    return this;
  }

  clearLine(direction: number): this {
    return this.#add(clearing(checkInteger("dir", direction, -1, 1)));
  }

  clearScreenDown(): this {
    return this.#add(CLEAR_DOWN);
  }

  cursorTo(x: number, y?: number): this {
    return this.#add(placing(checkCount("x", x), y == null ? y : checkCount("y", y)));
  }

  moveCursor(dx: number, dy: number): this {
    return dx || dy ? this.#add(moving(checkCount("dx", dx), checkCount("dy", dy))) : this;
  }

  commit(): Promise<unknown> {
    const text = this.#pending;
    this.#pending = "";
    return new Promise(resolve => this.#stream.write(text, resolve));
  }

  rollback(): this {
    this.#pending = "";
    return this;
  }
}
