// `readline.Interface`. There is no raw mode, so the terminal itself echoes and edits a line, and this gets it whole.
import { abortError, coded, unsupported } from "node:internal/errors";
import { type Abortable, onAbort, signalOf } from "node:internal/events/abort";
import { EventEmitter } from "node:internal/events/emitter";
import { iterateEvents } from "node:internal/events/waiting";
import { nextTick, now } from "node:internal/loop";
import { checkInteger, invalidValue } from "node:internal/option_checks";
import type { Output } from "node:internal/readline/cursor";
import { History, type HistoryOptions } from "node:internal/readline/history";
import { StringDecoder } from "node:internal/streams/chunks";

type Input = EventEmitter & { isTTY?: boolean; pause(): unknown; resume(): unknown };
type Answer = (line: string) => void;

export interface InterfaceOptions extends Abortable, HistoryOptions {
  input: Input;
  output?: Output;
  completer?: unknown;
  crlfDelay?: number;
  escapeCodeTimeout?: number;
  prompt?: string;
  tabSize?: number;
  terminal?: boolean;
}

export type InterfaceArguments = [InterfaceOptions] | [Input, output?: Output, completer?: unknown, terminal?: boolean];

const LINE_END = /\r\n?|[\n\u2028\u2029]/;
// The control characters, but for the tab and the ends of lines.
// oxlint-disable-next-line no-control-regex
const EDITING_KEY = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f]/;
// The least `crlfDelay`, in milliseconds.
const CRLF_DELAY = 100;
// How many lines may wait for a `for await` before the input is paused.
const LINES_AHEAD = 1024;

function readOptions([first, output, completer, terminal]: InterfaceArguments): InterfaceOptions {
  const hasOptions = Boolean((first as InterfaceOptions)?.input);
  const options = (hasOptions ? first : { input: first, output, completer, terminal }) as InterfaceOptions;
  const { tabSize, escapeCodeTimeout } = options;
  if (options.completer !== undefined && typeof options.completer !== "function") {
    throw invalidValue("completer", options.completer);
  }
  if (tabSize !== undefined) checkInteger("tabSize", tabSize, 1, 2 ** 32 - 1);
  if (escapeCodeTimeout !== undefined && !Number.isFinite(escapeCodeTimeout)) {
    throw invalidValue("input.escapeCodeTimeout", escapeCodeTimeout);
  }
  return options;
}

// What both kinds of interface share. They differ in `question`.
export class LineReader extends EventEmitter {
  readonly input: Input;
  readonly output?: Output;
  readonly terminal: boolean;
  readonly crlfDelay: number;
  closed = false;
  paused = false;
  line = "";
  cursor = 0;
  readonly #decoder = new StringDecoder();
  readonly #history: History;
  // Whether the input was declared a terminal, and yet has none behind it to edit the line.
  readonly #expectsKeys: boolean;
  readonly #detach: () => void;
  #prompt: string;
  #question?: { answer: Answer; promptBefore: string };
  #partial = "";
  // When the last chunk came, if it ended in a carriage return.
  #returnTime = -Infinity;
  #lines?: AsyncIterableIterator<string>;

  constructor(...args: InterfaceArguments) {
    super();
    const options = readOptions(args);
    const { input, output, prompt = "> " } = options;
    const signal = signalOf(options);
    this.input = input;
    this.output = output;
    this.terminal = Boolean(options.terminal ?? output?.isTTY);
    this.#expectsKeys = Boolean(options.terminal) && !input.isTTY;
    this.crlfDelay = Math.max(options.crlfDelay || 0, CRLF_DELAY);
    this.#prompt = prompt;
    this.#history = new History(options);
    if (this.terminal && options.completer) throw unsupported("the option 'completer' of readline on a terminal");

    const onData = (chunk: string | Uint8Array): void => this.#receive(this.#decoder.write(chunk));
    const onError = (error: unknown): unknown => this.emit("error", error);
    const onEnd = (): void => {
      const rest = this.#partial + this.#decoder.end();
      this.#partial = "";
      if (rest) this.emit("line", rest);
      this.close();
    };
    // An input that is destroyed has no `end`.
    const onClose = (): void => this.close();
    const stopHeeding = onAbort(signal, onClose);
    const listeners = Object.entries({ data: onData, error: onError, end: onEnd, close: onClose });
    for (const [name, listener] of listeners) input.on(name, listener);
    this.#detach = () => {
      stopHeeding();
      for (const [name, listener] of listeners) input.removeListener(name, listener);
    };
    if (signal?.aborted || (input as { destroyed?: boolean }).destroyed) nextTick(onClose);
    input.resume();
  }

  get history(): string[] { return this.#history.lines; }
  set history(lines: string[]) { this.#history.lines = lines; }
  get historySize(): number { return this.#history.size; }

  #receive(text: string): void {
    if (text === "") return;
    if (this.#expectsKeys && EDITING_KEY.test(text)) {
      return void this.emit("error", unsupported("editing keys in the input of readline"));
    }
    const endsLastLine = text[0] === "\n" && this.#returnTime > -Infinity && now() - this.#returnTime <= this.crlfDelay;
    const lines = (endsLastLine ? text.slice(1) : text).split(LINE_END);
    this.#returnTime = text.endsWith("\r") ? now() : -Infinity;
    lines[0] = this.#partial + lines[0];
    this.#partial = lines.pop() as string;
    for (const line of lines) this.#deliver(line);
    if (!this.terminal) return;
    this.line = this.#partial;
    this.cursor = this.line.length;
  }

  #deliver(line: string): void {
    if (this.terminal) {
      if (this.#history.add(line)) this.emit("history", this.history);
      this.line = "";
      this.cursor = 0;
    }
    const answer = this.#endQuestion();
    if (answer) answer(line);
    else this.emit("line", line);
  }

  #endQuestion(): Answer | undefined {
    const question = this.#question;
    this.#question = undefined;
    if (question) this.#prompt = question.promptBefore;
    return question?.answer;
  }

  #checkOpen(): void {
    if (this.closed) throw coded(Error, "ERR_USE_AFTER_CLOSE", "readline was closed");
  }

  // While one question waits for its answer, asking another only shows the first again.
  protected ask(query: string, options: Abortable | undefined, answer: Answer, abort?: (error: Error) => void): void {
    const signal = signalOf(options);
    if (signal?.aborted) return abort?.(abortError(signal));
    this.#checkOpen();
    const stopHeeding = onAbort(signal, () => {
      if (this.#question === question) {
        this.#endQuestion();
        this.output?.write("\r\n");
      }
      abort?.(abortError(signal));
    });
    const question = { answer: (line: string) => (stopHeeding(), answer(line)), promptBefore: this.#prompt };
    if (!this.#question) {
      this.#question = question;
      this.#prompt = query;
    }
    this.prompt();
  }

  prompt(): void {
    if (this.paused) this.resume();
    this.output?.write(this.#prompt);
  }

  setPrompt(prompt: string): void {
    this.#prompt = prompt;
  }

  getPrompt(): string {
    return this.#prompt;
  }

  // As if `data` had been typed.
  write(data: string | Uint8Array | null | undefined, key?: object): void {
    this.#checkOpen();
    if (this.terminal && key) throw unsupported("the argument 'key' of readline's write");
    if (this.paused) this.resume();
    if (data == null) return;
    const text = this.#decoder.write(data);
    if (this.terminal) this.output?.write(text);
    this.#receive(text);
  }

  pause(): this {
    this.#checkOpen();
    if (this.paused) return this;
    this.input.pause();
    this.paused = true;
    this.emit("pause");
    return this;
  }

  resume(): this {
    this.#checkOpen();
    if (!this.paused) return this;
    this.input.resume();
    this.paused = false;
    this.emit("resume");
    return this;
  }

  close(): void {
    if (this.closed) return;
    this.pause();
    this.closed = true;
    this.#detach();
    this.emit("close");
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<string> {
    if (this.#lines) return this.#lines;
    const options = { close: ["close"], highWaterMark: LINES_AHEAD };
    this.#lines = iterateEvents(this, "line", options, ([line]) => line as string);
    if (this.closed) void this.#lines.return?.();
    return this.#lines;
  }
}
