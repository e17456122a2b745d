// `node:util`.
import { TextDecoder, TextEncoder } from "node:internal/encoding";
import { isDeepEqual } from "node:internal/equality";
import { checkType, wrongType } from "node:internal/errors";
import { callbackify, deprecate, promisify } from "node:internal/function_wrappers";
import { inspect, styleText } from "node:internal/inspect";
import { checkObject } from "node:internal/option_checks";
import { parseArgs } from "node:internal/parse_args";
import { withoutEscapes } from "node:internal/terminal_text";
import { types } from "node:internal/type_tests";
import { process } from "node:internal/typed_process";
import { binding } from "node:internal/utility_binding";

type Logger = (...values: unknown[]) => void;

const { format } = binding;

function formatWithOptions(options: object, ...values: unknown[]): string {
  checkObject("inspectOptions", options);
  return binding.kinds.formatWithOptions(options, ...values);
}

function inherits(constructor: { prototype: object }, parent: { prototype?: object }): void {
  if (constructor == null) throw wrongType("ctor", "of type function", constructor);
  if (parent == null) throw wrongType("superCtor", "of type function", parent);
  if (parent.prototype === undefined) throw wrongType("superCtor.prototype", "of type object", undefined);
  Object.defineProperty(constructor, "super_", { value: parent, writable: true, configurable: true });
  Object.setPrototypeOf(constructor.prototype, parent.prototype);
}

/** Whether `NODE_DEBUG`, a list in which `*` stands for any text, has the section. */
function isDebugged(section: string): boolean {
  const patterns: string[] = process.env.NODE_DEBUG?.split(",") ?? [];
  const sourceOf = (pattern: string): string => pattern.split("*").map(RegExp.escape).join(".*");
  return patterns.some(pattern => new RegExp(`^${sourceOf(pattern)}$`, "i").test(section));
}

function debuglog(section: string, onFirstUse?: (log: Logger) => void): Logger {
  const enabled = isDebugged(section);
  function write(...values: unknown[]): void {
    if (enabled) process.stderr.write(`${section.toUpperCase()} ${process.pid}: ${format(...values)}\n`);
  }
  function log(...values: unknown[]): void {
    const callback = onFirstUse;
    onFirstUse = undefined;
    if (typeof callback === "function") callback(Object.assign(write, { enabled }));
    write(...values);
  }
  return Object.assign(log, { enabled });
}

function isDeepStrictEqual(a: unknown, b: unknown, skipPrototype?: unknown): boolean {
  return isDeepEqual(a, b, skipPrototype ? "strictWithoutPrototypes" : "strict");
}

export = {
  callbackify,
  debug: debuglog,
  debuglog,
  deprecate,
  format,
  formatWithOptions,
  inherits,
  inspect,
  isArray: Array.isArray,
  isDeepStrictEqual,
  parseArgs,
  promisify,
  stripVTControlCharacters: (text: string): string => withoutEscapes(checkType("str", "string", text)),
  styleText,
  TextDecoder,
  TextEncoder,
  toUSVString: (text: unknown): string => `${text}`.toWellFormed(),
  types,
};
