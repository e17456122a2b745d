// The lines that were entered at a terminal, newest first.
import { wrongType } from "node:internal/errors";
import { checkNonNegative } from "node:internal/option_checks";

export interface HistoryOptions {
  history?: string[];
  historySize?: number;
  removeHistoryDuplicates?: boolean;
}

export class History {
  lines: string[];
  readonly size: number;
  readonly #removesDuplicates: boolean;
  // The line that is shown, or -1 for the one that was being typed.
  index = -1;
  // Only lines that start with it are shown.
  #prefix?: string;

  constructor({ history = [], historySize = 30, removeHistoryDuplicates }: HistoryOptions) {
    if (!Array.isArray(history)) throw wrongType("history", "an instance of Array", history);
    this.lines = history;
    this.size = checkNonNegative("historySize", historySize);
    this.#removesDuplicates = Boolean(removeHistoryDuplicates);
  }

  // Says whether the line is of a kind that is kept.
  add(line: string): boolean {
    const { lines } = this;
    if (this.size === 0 || line.trim() === "") return false;
    if (lines[0] === line) return true;
    if (this.#removesDuplicates && lines.includes(line)) lines.splice(lines.indexOf(line), 1);
    if (lines.unshift(line) > this.size) lines.pop();
    return true;
  }

  // The next older or newer line that differs from `shown`, if there is one. Past either end it is the prefix itself.
  browse(step: 1 | -1, shown: string, typed: string): string | undefined {
    const prefix = (this.#prefix ??= typed);
    const isPassed = (line: string | undefined): boolean => line !== undefined && (line === shown || !line.startsWith(prefix));
    if (step > 0 ? this.index >= this.lines.length || this.lines.length === 0 : this.index < 0) return undefined;
    do this.index += step;
    while (isPassed(this.lines[this.index]));
    return this.lines[this.index] ?? prefix;
  }

  forgetPrefix(): void {
    this.#prefix = undefined;
    if (this.index >= this.lines.length) this.index = -1;
  }

  stopBrowsing(): void {
    this.#prefix = undefined;
    this.index = -1;
  }
}
