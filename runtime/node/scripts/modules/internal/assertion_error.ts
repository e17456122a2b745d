// `assert.AssertionError`, and the messages that it makes of two values.
import { inspect } from "node:internal/bindings/common";
import { kinds } from "node:internal/bindings/kinds";
import { checkObject } from "node:internal/option_checks";
import { isObject } from "node:internal/utility_checks";

export interface Failure {
  message?: unknown;
  actual?: unknown;
  expected?: unknown;
  operator?: string;
  /** The stack trace starts at this function's caller. */
  stackStartFn?: unknown;
  diff?: "simple" | "full";
}

type Line = { mark: " " | "+" | "-"; text: string };

const HEADINGS: Record<string, string | undefined> = {
  strictEqual: "Expected values to be strictly equal:",
  deepStrictEqual: "Expected values to be strictly deep-equal:",
};
const IDENTITY_HEADING = 'Expected "actual" to be reference-equal to "expected":';
/** Values whose texts add up to no more than this are shown side by side. */
const SHORT = 12;
/** How many unchanged lines are shown after a change. */
const CONTEXT = 5;
/** The largest table of common lines to work out. Past it, all that differs is shown as replaced. */
const LARGEST_TABLE = 1e6;
/** Causes may go round in a circle. */
const DEEPEST_CAUSE = 16;

/** Two errors always differ in their stacks, which is never the point. */
function withoutStack(value: unknown, depth = 0): unknown {
  if (kinds.kindOf(value) !== "Error" || depth > DEEPEST_CAUSE) return value;
  const error = value as Error;
  const options = "cause" in error ? { cause: withoutStack(error.cause, depth + 1) } : {};
  const copy = Object.assign(new Error(error.message, options), error);
  delete copy.stack;
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(error));
}

function show(value: unknown): string {
  return inspect(value, {
    compact: false,
    customInspect: false,
    depth: 1000,
    maxArrayLength: Infinity,
    showHidden: false,
    sorted: true,
    getters: true,
  });
}

const isReference = (value: unknown): boolean => isObject(value) || typeof value === "function";

/** Lines that differ only by a comma at the end count as the same. */
const isSameLine = (a: string, b: string): boolean => a === b || a === `${b},` || `${a},` === b;

/** For each pair of starts, the length of the longest common subsequence from there on. */
function commonLengths(a: string[], b: string[]): (i: number, j: number) => number {
  if (a.length * b.length > LARGEST_TABLE) return () => 0;
  const width = b.length + 1;
  const table = new Uint32Array((a.length + 1) * width);
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--) {
      const at = i * width + j;
      table[at] = isSameLine(a[i], b[j]) ? table[at + width + 1] + 1 : Math.max(table[at + width], table[at + 1]);
    }
  }
  return (i, j) => table[i * width + j];
}

function difference(actual: string[], expected: string[]): Line[] {
  const common = commonLengths(actual, expected);
  const lines: Line[] = [];
  for (let i = 0, j = 0; i < actual.length || j < expected.length; ) {
    if (i < actual.length && j < expected.length && isSameLine(actual[i], expected[j])) {
      lines.push({ mark: " ", text: actual[i].endsWith(",") ? actual[i] : expected[j] });
      i++;
      j++;
    } else if (j === expected.length || (i < actual.length && common(i + 1, j) >= common(i, j + 1))) {
      lines.push({ mark: "+", text: actual[i++] });
    } else {
      lines.push({ mark: "-", text: expected[j++] });
    }
  }
  return lines;
}

function printDifference(lines: Line[], isFull: boolean): string {
  const printed: string[] = [];
  let unchanged: string[] = [];
  let hasSkipped = false;
  for (const { mark, text } of lines) {
    if (mark === " ") {
      unchanged.push(`  ${text}`);
      continue;
    }
    if (!isFull && unchanged.length > CONTEXT + 2) {
      unchanged.splice(CONTEXT, unchanged.length - CONTEXT - 1, "...");
      hasSkipped = true;
    }
    for (const line of unchanged) printed.push(line);
    printed.push(`${mark} ${text}`);
    unchanged = [];
  }
  const body = printed.concat(isFull ? unchanged : unchanged.slice(0, CONTEXT)).join("\n");
  return `+ actual - expected${hasSkipped ? "\n... Skipped lines" : ""}\n\n${body}\n`;
}

/** A line that points at the first character that differs, unless that is plain to see. */
function pointer(a: string, b: string): string {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return a.length + b.length <= 80 && index >= 3 && index < a.length ? `\n${" ".repeat(index + 2)}^` : "";
}

function explainDifference({ actual, expected, operator = "", diff }: Failure, custom?: string): string {
  const areErrors = actual instanceof Error && expected instanceof Error;
  const [a, b] = [actual, expected].map(value => show(areErrors ? withoutStack(value) : value));
  const areReferences = isReference(actual) && isReference(expected) && typeof actual === typeof expected;
  const heading = custom || (operator === "strictEqual" && areReferences ? IDENTITY_HEADING : HEADINGS[operator]);
  if (!a.includes("\n") && !b.includes("\n") && !(isObject(actual) && isObject(expected))) {
    const quotes = (typeof actual === "string" ? 2 : 0) + (typeof expected === "string" ? 2 : 0);
    const areZeros = actual === 0 && expected === 0;
    if (a.length + b.length - quotes <= SHORT && !areZeros) return `${heading}\n\n${a} !== ${b}\n`;
    return `${heading}\n+ actual - expected\n\n+ ${a}\n- ${b}${pointer(a, b)}\n`;
  }
  if (a === b) return `${custom || "Values have same structure but are not reference-equal:"}\n\n${a}\n`;
  return `${heading}\n${printDifference(difference(a.split("\n"), b.split("\n")), diff === "full")}`;
}

function explainSameness({ actual, operator }: Failure): string {
  const text = show(actual);
  const heading =
    operator === "notDeepStrictEqual" ? 'Expected "actual" not to be strictly deep-equal to:'
    : isReference(actual) ? 'Expected "actual" not to be reference-equal to "expected":'
    : 'Expected "actual" to be strictly unequal to:';
  if (text.includes("\n")) return `${heading}\n\n${text}\n`;
  return `${heading}${text.length > 5 ? "\n\n" : " "}${text}`;
}

function explain(failure: Failure): string {
  const { actual, expected, operator, diff } = failure;
  if (operator === "strictEqual" || operator === "deepStrictEqual") return explainDifference(failure);
  if (operator === "notStrictEqual" || operator === "notDeepStrictEqual") return explainSameness(failure);
  const limit = diff === "full" ? Infinity : 512;
  const shorten = (text: string): string => (text.length > limit ? `${text.slice(0, limit - 3)}...` : text);
  const a = shorten(show(actual));
  const b = shorten(show(expected));
  if (operator === "deepEqual") {
    return `Expected values to be loosely deep-equal:\n\n${a}\n\nshould loosely deep-equal\n\n${b}`;
  }
  if (operator !== "notDeepEqual") return `${a} ${operator} ${b}`;
  if (a === b) return `Expected "actual" not to be loosely deep-equal to:\n\n${a}`;
  return `Expected values not to be loosely deep-equal:\n\n${a}\n\nshould not loosely deep-equal\n\n${b}`;
}

function messageOf(failure: Failure): string {
  if (failure.message == null) return explain(failure);
  const message = String(failure.message);
  return HEADINGS[failure.operator ?? ""] ? explainDifference(failure, message) : message;
}

const { captureStackTrace } = Error as unknown as { captureStackTrace(this: void, error: Error, start: unknown): void };

export class AssertionError extends Error {
  declare generatedMessage: boolean;
  declare code: string;
  declare actual: unknown;
  declare expected: unknown;
  declare operator: string | undefined;

  constructor(failure: Failure) {
    checkObject("options", failure);
    super(messageOf(failure));
    const { message, actual, expected, operator, diff = "simple", stackStartFn } = failure;
    Object.assign(this, { generatedMessage: !message, code: "ERR_ASSERTION", actual, expected, operator, diff });
    // The code is part of the name in the stack trace alone.
    const name = { __proto__: null, value: `AssertionError [${this.code}]`, writable: true, configurable: true };
    Object.defineProperty(this, "name", name);
    captureStackTrace(this, stackStartFn ?? AssertionError);
    void this.stack;
    this.name = "AssertionError";
  }

  override toString(): string {
    return `${this.name} [${this.code}]: ${this.message}`;
  }
}

/** Fails with `failure.message`, or without one, with `generated`. */
export function raise(failure: Failure, generated?: string): never {
  if (failure.message instanceof Error) throw failure.message;
  const error = new AssertionError({ ...failure, message: failure.message ?? generated });
  error.generatedMessage = !failure.message;
  throw error;
}
