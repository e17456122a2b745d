// `readline.Interface`. It splits its input into lines or, on a terminal, has them edited key by key.
import { now } from "node:internal/bindings/common";
import { running } from "node:internal/bindings/process";
import { signalling } from "node:internal/bindings/signals";
import { abortError, checkType, coded, invalidValue } from "node:internal/errors";
import { type Abortable, onAbort, signalOf } from "node:internal/events/abort";
import { EventEmitter, type Listener } from "node:internal/events/emitter";
import { iterateEvents } from "node:internal/events/waiting";
import { checkInteger, isThenable } from "node:internal/option_checks";
// A terminal learns that it was resized from a signal to `process`.
import "node:internal/process/events";
import type { Output } from "node:internal/readline/cursor";
import type { Position } from "node:internal/readline/display";
import { commandOf, type Completions, Editor } from "node:internal/readline/editor";
import { History, type HistoryOptions } from "node:internal/readline/history";
import { emitKeypressEvents, ESCAPE_TIMEOUT, type Key } from "node:internal/readline/keys";
import { signals } from "node:internal/signals";
import { listenAll } from "node:internal/streams/base";
import { StringDecoder } from "node:internal/streams/chunks";
import { nextTick } from "node:internal/ticks";

type Input = EventEmitter & { setRawMode?(isRaw: boolean): unknown; pause(): unknown; resume(): unknown };
type Answer = (line: string) => void;
type Completer = (line: string, done?: (error: unknown, completions?: Completions) => void) => Completions | Promise<Completions>;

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
// The least `crlfDelay`, in milliseconds.
const CRLF_DELAY = 100;
// How many lines may wait for a `for await` before the input is paused.
const LINES_AHEAD = 1024;

/** Most text has only line feeds, which are far quicker to find. */
function splitLines(text: string): string[] {
  const hasOthers = text.includes("\r") || text.includes("\u2028") || text.includes("\u2029");
  return hasOthers ? text.split(LINE_END) : text.split("\n");
}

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
  readonly escapeCodeTimeout: number;
  readonly tabSize: number;
  completer?: Completer;
  closed = false;
  paused = false;
  line = "";
  cursor = 0;
  prevRows = 0;
  readonly #decoder = new StringDecoder();
  readonly #history: History;
  readonly #editor: Editor;
  readonly #detach: () => void;
  #prompt: string;
  #question?: { answer: Answer; promptBefore: string; abort?(error: Error): void };
  #partial = "";
  // When the last chunk or key came, if it ended in a carriage return.
  #returnTime = -Infinity;
  #lastCommand = "";
  #lines?: AsyncIterableIterator<string>;
  #collect?: Answer;

  constructor(...args: InterfaceArguments) {
    super();
    const options = readOptions(args);
    const { input, output, prompt = "> " } = options;
    const signal = signalOf(options);
    this.input = input;
    this.output = output;
    this.terminal = Boolean(options.terminal ?? output?.isTTY);
    this.crlfDelay = Math.max(options.crlfDelay || 0, CRLF_DELAY);
    this.escapeCodeTimeout = options.escapeCodeTimeout ?? ESCAPE_TIMEOUT;
    this.tabSize = options.tabSize ?? 8;
    this.completer = options.completer as Completer | undefined;
    this.#prompt = prompt;
    this.#history = new History(options);
    this.#editor = new Editor(this, this.#history);

    const onEnd = (): void => {
      const rest = this.line + this.#partial + this.#decoder.end();
      this.#partial = "";
      if (rest) this.emit("line", rest);
      this.close();
    };
    // An input that is destroyed has no `end`.
    const onClose = (): void => this.close();
    const reading: Record<string, Listener> = this.terminal
      ? { keypress: (text: string | undefined, key?: Key): void => this.#press(text, key ?? {}) }
      : { data: (chunk: string | Uint8Array): void => this.#receive(this.#decoder.write(chunk)) };
    if (this.terminal) emitKeypressEvents(input, this);
    const screen = output as Partial<EventEmitter> | undefined;
    const stops = [
      onAbort(signal, onClose),
      listenAll(input, { ...reading, error: (error: unknown) => this.emit("error", error), end: onEnd, close: onClose }),
      ...(this.terminal && screen?.on ? [listenAll(screen as EventEmitter, { resize: () => this.#editor.refresh() })] : []),
    ];
    this.#detach = () => stops.forEach(stop => stop());
    if (this.terminal) input.setRawMode?.(true);
    if (signal?.aborted || (input as { destroyed?: boolean }).destroyed) nextTick(onClose);
    input.resume();
  }

  get columns(): number { return this.output?.columns || Infinity; }
  get historyIndex(): number { return this.#history.index; }
  get history(): string[] { return this.#history.lines; }
  set history(lines: string[]) { this.#history.lines = lines; }
  get historySize(): number { return this.#history.size; }

  #receive(text: string): void {
    if (text === "") return;
    const lines = splitLines(text[0] === "\n" && this.#followsReturn() ? text.slice(1) : text);
    this.#returnTime = text.endsWith("\r") ? now() : -Infinity;
    lines[0] = this.#partial + lines[0];
    this.#partial = lines.pop() as string;
    const collect = this.#soleCollector();
    if (collect) for (const line of lines) collect(line);
    else for (const line of lines) this.#deliver(line);
  }

  // A `for await` that nothing else competes with takes its lines without an event for each.
  #soleCollector(): Answer | undefined {
    if (!this.#collect || this.#question || this.emit !== EventEmitter.prototype.emit) return undefined;
    return this.listenerCount("line") === 1 && this.listenerCount("line", this.#collect) === 1 ? this.#collect : undefined;
  }

  #followsReturn(): boolean {
    return this.#returnTime > -Infinity && now() - this.#returnTime <= this.crlfDelay;
  }

  #deliver(line: string): void {
    const answer = this.#endQuestion();
    if (answer) answer(line);
    else this.emit("line", line);
  }

  #enter(): void {
    const { line } = this;
    if (this.#history.add(line)) this.emit("history", this.history);
    this.#editor.finish();
    this.#deliver(line);
  }

  #press(text: string | undefined, key: Key): void {
    const command = commandOf(key);
    const isRepeated = command === this.#lastCommand;
    const endsLastLine = command === "enter" && this.#followsReturn();
    this.#lastCommand = command;
    this.#returnTime = command === "return" ? now() : -Infinity;
    if (key.ctrl && key.name === "d" && this.line === "") return this.#quit("Ctrl+D");
    if (this.#editor.obey(command) || endsLastLine || key.name === "escape") return;
    if (command === "return" || command === "enter") return this.#enter();
    if (command === "ctrl+c") return void (this.emit("SIGINT") || this.#quit("Ctrl+C"));
    if (command === "ctrl+z") return void (this.emit("SIGTSTP") || this.#suspend());
    if (command === "tab" && this.completer) return this.#complete(this.completer, isRepeated);
    if (key.ctrl || key.meta || typeof text !== "string") return;
    text.split(LINE_END).forEach((part, index) => {
      if (index > 0) this.#enter();
      this.#editor.insert(part);
    });
  }

  #quit(keys: string): void {
    const abort = this.#question?.abort;
    this.close();
    abort?.(Object.assign(abortError(), { message: `Aborted with ${keys}` }));
  }

  // The signal stops the process inside `kill`, which returns once it goes on.
  #suspend(): void {
    this.input.setRawMode?.(false);
    signalling.kill(running.pid(), signals.SIGTSTP);
    this.input.setRawMode?.(true);
    this.#editor.refresh();
    if (this.paused) return;
    this.pause();
    this.emit("SIGCONT");
  }

  #complete(completer: Completer, isRepeated: boolean): void {
    const typed = this.line.slice(0, this.cursor);
    const done = (error: unknown, completions?: Completions): void => {
      if (!this.closed) this.resume().#editor.complete(error, completions, isRepeated);
    };
    this.pause();
    const answer = completer.call(this, typed, completer.length === 2 ? done : undefined);
    if (isThenable(answer)) answer.then(completions => done(null, completions as Completions), done);
    else if (completer.length !== 2) done(null, answer);
  }

  getCursorPos(): Position {
    return this.#editor.position;
  }

  clearLine(): void {
    this.#editor.finish();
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
        this.clearLine();
      }
      abort?.(abortError(signal));
    });
    const question = { answer: (line: string) => (stopHeeding(), answer(line)), promptBefore: this.#prompt, abort };
    if (!this.#question) {
      this.#question = question;
      this.#prompt = query;
    }
    this.prompt();
  }

  prompt(keepsCursor?: boolean): void {
    if (this.paused) this.resume();
    if (!this.terminal) return void this.output?.write(this.#prompt);
    if (!keepsCursor) this.cursor = 0;
    this.#editor.refresh();
  }

  setPrompt(prompt: string): void {
    this.#prompt = prompt;
  }

  getPrompt(): string {
    return this.#prompt;
  }

  // As if `data` had been typed.
  write(data: string | Uint8Array | null | undefined, key?: Key): void {
    this.#checkOpen();
    if (this.paused) this.resume();
    const text = data == null ? undefined : this.#decoder.write(data);
    if (this.terminal) this.#press(text, key ?? {});
    else if (data !== undefined) this.#receive(checkType("data", "string", text));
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
    if (this.terminal) this.input.setRawMode?.(false);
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
    this.#lines = iterateEvents<string>(this, "line", options, receive => (this.#collect = receive));
    if (this.closed) void this.#lines.return?.();
    return this.#lines;
  }
}
