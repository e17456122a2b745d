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
}
