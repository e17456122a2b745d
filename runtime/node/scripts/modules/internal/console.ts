// `console.Console`, which writes to any streams.
import { inspect, now } from "node:internal/bindings/common";
import { kinds } from "node:internal/bindings/kinds";
import { checkType, coded, invalidValue, warn as emitWarning, wrongType } from "node:internal/errors";
import { checkInteger, checkObject } from "node:internal/option_checks";
import { ignore } from "node:internal/web/promises";

interface Output {
  isTTY?: boolean;
  getColorDepth?(): number;
  write(text: string, done?: (error?: unknown) => void): unknown;
  once?(name: "error", listener: () => void): unknown;
  removeListener?(name: "error", listener: () => void): unknown;
  listenerCount?(name: "error"): number;
  _writableState?: { errorEmitted?: boolean };
}

interface Options {
  stdout: Output;
  stderr?: Output;
  ignoreErrors?: boolean;
  colorMode?: boolean | "auto";
  inspectOptions?: { colors?: boolean };
  groupIndentation?: number;
}

type Method = (...values: never[]) => void;

function writeQuietly(stream: Output, text: string): void {
  // A stream reports a failed write to its callback first, and then as an event.
  const absorb = (error: unknown): unknown => error && !stream._writableState?.errorEmitted && stream.listenerCount?.("error") === 0 && stream.once?.("error", ignore);
  try {
    stream.once?.("error", ignore);
    stream.write(text, absorb);
  } catch (error) {
    if (error instanceof RangeError && error.message.includes("call stack")) throw error;
  } finally {
    stream.removeListener?.("error", ignore);
  }
}

function checkOptions(options: Options): Options {
  for (const name of ["stdout", "stderr"] as const) {
    if (typeof (options[name] ?? options.stdout)?.write === "function") continue;
    throw coded(TypeError, "ERR_CONSOLE_WRITABLE_STREAM", `Console expects a writable stream instance for ${name}`);
  }
  const { colorMode, inspectOptions, groupIndentation } = options;
  if (colorMode !== undefined && colorMode !== "auto" && typeof colorMode !== "boolean") {
    throw invalidValue("colorMode", colorMode, "must be one of: 'auto', true, false");
  }
  if (groupIndentation !== undefined) checkInteger("groupIndentation", groupIndentation, 0, 1000);
  if (inspectOptions !== undefined) checkObject("options.inspectOptions", inspectOptions);
  if (inspectOptions?.colors !== undefined && colorMode !== undefined) {
    const message = 'Option "options.inspectOptions.color" cannot be used in combination with option "colorMode"';
    throw coded(TypeError, "ERR_INCOMPATIBLE_OPTION_PAIR", message);
  }
  return options;
}

function methodsFor({ stdout, stderr = stdout, ignoreErrors = true, colorMode = "auto", inspectOptions, groupIndentation = 2 }: Options): Record<string, Method> {
  const counts = new Map<string, number>();
  const timers = new Map<string, number>();
  let indent = "";

  function styleFor(stream: Output): object {
    const colors = colorMode === "auto" ? Boolean(stream.isTTY && (stream.getColorDepth?.() ?? 4) > 2) : colorMode;
    return { colors, ...(inspectOptions instanceof Map ? inspectOptions.get(stream) : inspectOptions) };
  }

  function send(stream: Output, text: string): void {
    const line = `${indent}${text.replaceAll("\n", `\n${indent}`)}\n`;
    if (ignoreErrors) writeQuietly(stream, line);
    else stream.write(line);
  }

  const format = (stream: Output, values: unknown[]): string => kinds.formatWithOptions(styleFor(stream), ...values);
  const log = (...values: unknown[]): void => send(stdout, format(stdout, values));
  const warn = (...values: unknown[]): void => send(stderr, format(stderr, values));

  function group(...values: unknown[]): void {
    if (values.length > 0) log(...values);
    indent += " ".repeat(groupIndentation);
  }

  function showTime(method: string, label: unknown, values: unknown[]): void {
    const start = timers.get(`${label}`);
    if (start === undefined) emitWarning(`No such label '${label}' for console.${method}()`);
    else log("%s: %s", `${label}`, kinds.durationText(now() - start), ...values);
  }

  return {
    log, info: log, debug: log, dirxml: log, warn, error: warn, group, groupCollapsed: group,
    timeLog: (label: unknown = "default", ...values: unknown[]) => showTime("timeLog", label, values),
    groupEnd: () => void (indent = indent.slice(groupIndentation)),
    dir: (value: unknown, options?: object) => send(stdout, inspect(value, { customInspect: false, ...styleFor(stdout), ...options })),
    clear: () => void (stdout.isTTY && stdout.write("\x1b[1;1H\x1b[0J")),
    countReset: (label: unknown = "default") => void counts.delete(`${label}`),
    time: (label: unknown = "default") => void timers.getOrInsert(`${label}`, now()),

    count(label: unknown = "default") {
      const count = (counts.get(`${label}`) ?? 0) + 1;
      counts.set(`${label}`, count);
      send(stdout, `${label}: ${count}`);
    },

    timeEnd(label: unknown = "default") {
      showTime("timeEnd", label, []);
      timers.delete(`${label}`);
    },

    assert(holds: unknown, ...values: unknown[]) {
      if (holds) return;
      if (typeof values[0] === "string") warn(`Assertion failed: ${values[0]}`, ...values.slice(1));
      else warn("Assertion failed", ...values);
    },

    table(data: unknown, columns?: unknown) {
      if (columns !== undefined && !Array.isArray(columns)) throw wrongType("properties", "an instance of Array", columns);
      const text = kinds.tableText(data, columns);
      if (text === undefined) log(data);
      else send(stdout, text);
    },

    trace: function trace(...values: unknown[]) {
      const holder: { name: string; message: string; stack?: string } = { name: "Trace", message: format(stderr, values) };
      (Error as unknown as { captureStackTrace(holder: object, from: unknown): void }).captureStackTrace(holder, trace);
      send(stderr, `${holder.stack}`);
    },
  };
}

// It can be called without `new`. Its methods are bound, and those of a subclass come first.
export function Console(this: object | undefined, first: Options | Output, stderr?: Output, ignoreErrors?: boolean): object | void {
  if (!Object.prototype.isPrototypeOf.call(Console.prototype, this as object)) return Reflect.construct(Console, [first, stderr, ignoreErrors]);
  const isStream = first == null || typeof (first as Output).write === "function";
  const options = checkOptions(isStream ? { stdout: first as Output, stderr, ignoreErrors } : (first as Options));
  const self = this as Record<string, Method>;
  methods.set(self, methodsFor(options));
  for (const name of Object.keys(Console.prototype)) self[name] = Object.defineProperty(self[name].bind(self), "name", { value: name });
}

const methods = new WeakMap<object, Record<string, Method>>();

for (const name of Object.keys(methodsFor({ stdout: { write: ignore } }))) {
  Console.prototype[name] = {
    [name](this: object, ...values: never[]): void {
      checkType("this", "object", methods.get(this))[name](...values);
    },
  }[name];
}

Object.defineProperty(Console, Symbol.hasInstance, { value: (value: object) => methods.has(value) || value === (globalThis as { console?: object }).console });
