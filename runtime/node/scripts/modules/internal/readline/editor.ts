// Edits a line as keys are pressed, with the bindings of Emacs.
import { inspect } from "node:internal/bindings/common";
import { clearScreenDown, cursorTo, moveCursor, type Output } from "node:internal/readline/cursor";
import { inColumns, type Position, positionAfter, redraw } from "node:internal/readline/display";
import type { History } from "node:internal/readline/history";
import type { Key } from "node:internal/readline/keys";

export type Completions = [candidates: string[], completed: string];

// Prompting packages read and set `line` and `cursor`, so the interface holds them.
export interface Edited {
  line: string;
  cursor: number;
  prevRows: number;
  readonly output?: Output;
  readonly columns: number;
  readonly tabSize: number;
  getPrompt(): string;
}

const WORD_BEFORE = /(?:\w+|[^\w\s]+)?\s*$/;
const WORD_AFTER = /^(?:\s+|\w+|[^\w\s]+)\s*/;
const MOST_KILLED = 32;

// The key with its modifier, for those that have another name too.
const ALIASES: Record<string, string | undefined> = {
  "ctrl+a": "home", "ctrl+e": "end", "ctrl+b": "left", "ctrl+f": "right", "ctrl+p": "up", "ctrl+n": "down",
  "ctrl+h": "backspace", "ctrl+d": "delete", "ctrl+left": "meta+b", "ctrl+right": "meta+f", "ctrl+w": "meta+backspace",
  "ctrl+backspace": "meta+backspace", "ctrl+delete": "meta+d", "meta+delete": "meta+d",
  "ctrl+shift+backspace": "ctrl+u", "ctrl+shift+delete": "ctrl+k",
};

export function commandOf({ ctrl, meta, shift, name, sequence }: Key): string {
  if (sequence === "\x1f" || sequence === "\x1e") return sequence === "\x1f" ? "undo" : "redo";
  const command = `${ctrl ? (shift ? "ctrl+shift+" : "ctrl+") : meta ? "meta+" : ""}${name}`;
  return ALIASES[command] ?? command;
}

export class Editor {
  readonly #edited: Edited;
  readonly #history: History;
  // Newest first.
  readonly #killed: string[] = [];
  #yanked?: number;
  #undone: [string, number][] = [];
  #done: [string, number][] = [];

  constructor(edited: Edited, history: History) {
    this.#edited = edited;
    this.#history = history;
  }

  #positionOf(offset: number): Position {
    const edited = this.#edited;
    return positionAfter(edited.getPrompt() + edited.line.slice(0, offset), edited.columns, edited.tabSize);
  }

  get position(): Position {
    return this.#positionOf(this.#edited.cursor);
  }

  refresh(): void {
    const edited = this.#edited;
    const { position } = this;
    redraw(edited.output as Output, edited.prevRows, edited.getPrompt() + edited.line, this.#positionOf(Infinity), position);
    edited.prevRows = position.rows;
  }

  moveTo(offset: number): void {
    const edited = this.#edited;
    const before = this.position;
    edited.cursor = Math.min(Math.max(offset, 0), edited.line.length);
    const after = this.position;
    if (after.rows === before.rows) moveCursor(edited.output as Output, after.cols - before.cols, 0);
    else this.refresh();
  }

  #replace(start: number, end: number, text: string): void {
    const edited = this.#edited;
    const { line, cursor } = edited;
    if (start === end && text === "") return;
    const { rows } = this.position;
    this.#done.push([line, cursor]);
    edited.line = line.slice(0, start) + text + line.slice(end);
    edited.cursor = start + text.length;
    if (start === line.length && this.position.rows === rows) edited.output?.write(text);
    else this.refresh();
  }

  insert(text: string): void {
    const { cursor } = this.#edited;
    this.#history.stopBrowsing();
    this.#replace(cursor, cursor, text);
  }

  #kill(start: number, end: number): void {
    const text = this.#edited.line.slice(start, end);
    if (text !== "" && text !== this.#killed[0]) this.#killed.splice(0, 0, text);
    this.#killed.splice(MOST_KILLED);
    this.#replace(start, end, "");
  }

  #show([line, cursor]: [string, number]): void {
    Object.assign(this.#edited, { line, cursor });
    this.refresh();
  }

  #travel(from: [string, number][], to: [string, number][]): void {
    const state = from.pop();
    if (!state) return;
    to.push([this.#edited.line, this.#edited.cursor]);
    this.#show(state);
  }

  #recall(step: 1 | -1): void {
    const { line, cursor } = this.#edited;
    const found = this.#history.browse(step, line, line.slice(0, cursor));
    if (found !== undefined) this.#show([found, found.length]);
  }

  // Ends the line on the screen, and starts an empty one.
  finish(): void {
    this.moveTo(Infinity);
    this.#edited.output?.write("\r\n");
    Object.assign(this.#edited, { line: "", cursor: 0, prevRows: 0 });
    [this.#done, this.#undone] = [[], []];
    this.#history.stopBrowsing();
  }

  // Says whether it knows the command.
  obey(command: string): boolean {
    const { line, cursor, output } = this.#edited;
    const left = cursor - ((line.codePointAt(cursor - 2) ?? 0) > 0xffff ? 2 : Math.min(cursor, 1));
    const right = Math.min(cursor + ((line.codePointAt(cursor) ?? 0) > 0xffff ? 2 : 1), line.length);
    const wordStart = (): number => line.slice(0, cursor).search(WORD_BEFORE);
    const wordEnd = (): number => cursor + (WORD_AFTER.exec(line.slice(cursor))?.[0].length ?? 0);
    const yanked = this.#yanked;
    this.#yanked = undefined;
    if (command !== "up" && command !== "down") this.#history.forgetPrefix();
    switch (command) {
      case "home": this.moveTo(0); break;
      case "end": this.moveTo(Infinity); break;
      case "left": this.moveTo(left); break;
      case "right": this.moveTo(right); break;
      case "meta+b": this.moveTo(wordStart()); break;
      case "meta+f": this.moveTo(wordEnd()); break;
      case "backspace": this.#replace(left, cursor, ""); break;
      case "delete": this.#replace(cursor, right, ""); break;
      case "meta+backspace": this.#replace(wordStart(), cursor, ""); break;
      case "meta+d": this.#replace(cursor, wordEnd(), ""); break;
      case "ctrl+u": this.#kill(0, cursor); break;
      case "ctrl+k": this.#kill(cursor, line.length); break;
      case "up": this.#recall(1); break;
      case "down": this.#recall(-1); break;
      case "undo": this.#travel(this.#done, this.#undone); break;
      case "redo": this.#travel(this.#undone, this.#done); break;
      case "ctrl+y":
        this.#yanked = 0;
        this.#replace(cursor, cursor, this.#killed[0] ?? "");
        break;
      case "meta+y":
        if (yanked === undefined || this.#killed.length < 2) break;
        this.#yanked = (yanked + 1) % this.#killed.length;
        this.#replace(cursor - this.#killed[yanked].length, cursor, this.#killed[this.#yanked]);
        break;
      case "ctrl+l":
        cursorTo(output as Output, 0, 0);
        clearScreenDown(output as Output);
        this.refresh();
        break;
      default: return false;
    }
    return true;
  }

  // Goes as far as all the candidates agree. If that is nowhere, a second tab lists them.
  complete(error: unknown, completions: Completions | undefined, isRepeated: boolean): void {
    const { cursor, output, columns } = this.#edited;
    if (error) return void output?.write(`Tab completion error: ${inspect(error)}`);
    const [candidates, completed] = completions ?? [[], ""];
    const real = candidates?.filter(candidate => candidate !== "") ?? [];
    if (real.length === 0) return;
    let shared = real[0];
    while (!real.every(candidate => candidate.startsWith(shared))) shared = shared.slice(0, -1);
    if (shared.startsWith(completed) && shared !== completed) return this.insert(shared.slice(completed.length));
    if (!completed.startsWith(shared)) return this.#replace(Math.max(cursor - completed.length, 0), cursor, shared);
    if (!isRepeated) return;
    output?.write(inColumns(candidates, columns));
    this.#edited.prevRows = 0;
    this.refresh();
  }
}
