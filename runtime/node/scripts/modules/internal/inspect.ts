// `util.inspect` with its settings, and `util.styleText`.
import { checkType, wrongType } from "node:internal/errors";
import { checkObject, invalidValue } from "node:internal/option_checks";
import { colorDepth } from "node:internal/standard_stream";
import { process } from "node:internal/typed_process";
import { binding } from "node:internal/utility_binding";
import { isObject } from "node:internal/utility_checks";

/** The escape codes that turn a style on and off. */
type Codes = [on: number | string, off: number];

const colors: Record<string, Codes | undefined> = Object.assign(Object.create(null), {
  reset: [0, 0], bold: [1, 22], dim: [2, 22], italic: [3, 23], underline: [4, 24], blink: [5, 25], inverse: [7, 27],
  hidden: [8, 28], strikethrough: [9, 29], doubleunderline: [21, 24], framed: [51, 54], overlined: [53, 55],
});
["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"].forEach((name, index) => {
  const bright = index === 0 ? "gray" : `${name}Bright`;
  const background = (color: string): string => `bg${color[0].toUpperCase()}${color.slice(1)}`;
  colors[name] = [30 + index, 39];
  colors[background(name)] = [40 + index, 49];
  colors[bright] = [90 + index, 39];
  colors[background(bright)] = [100 + index, 49];
});

const ALIASES = {
  grey: "gray", blackBright: "gray", bgGrey: "bgGray", bgBlackBright: "bgGray", faint: "dim", conceal: "hidden",
  crossedout: "strikethrough", crossedOut: "strikethrough", strikeThrough: "strikethrough", swapColors: "inverse",
  swapcolors: "inverse", doubleUnderline: "doubleunderline",
};
for (const [alias, name] of Object.entries(ALIASES)) {
  Object.defineProperty(colors, alias, {
    get: () => colors[name],
    set(codes: Codes) {
      colors[name] = codes;
    },
    configurable: true,
  });
}

/** In the order of the runtime's palette. */
const STYLES = {
  special: "cyan", number: "yellow", bigint: "yellow", boolean: "yellow", undefined: "grey", null: "bold",
  string: "green", symbol: "green", date: "magenta", regexp: "red",
};

const settings = {
  defaultOptions: {
    showHidden: false, depth: 2, colors: false, customInspect: true, showProxy: false, maxArrayLength: 100,
    maxStringLength: 10000, breakLength: 80, compact: 3, sorted: false, getters: false, numericSeparator: false,
  },
  styles: { ...STYLES } as Record<string, string>,
  colors,
};

function currentDefaults(): object {
  const palette = Object.keys(STYLES).flatMap(kind => settings.colors[settings.styles[kind]] ?? [0, 0]);
  return { ...settings.defaultOptions, "jsmelt:palette": palette };
}

export function inspect(value: unknown, options?: unknown, depth?: number | null, hasColors?: boolean): string {
  const given: Record<string, unknown> = {};
  if (depth !== undefined) given.depth = depth;
  if (hasColors !== undefined) given.colors = hasColors;
  if (typeof options === "boolean") given.showHidden = options;
  return binding.inspect(value, isObject(options) ? { ...given, ...options } : given);
}
inspect.custom = Symbol.for("nodejs.util.inspect.custom");

// The settings also govern `console.log`, which starts to ask for them once a script could have changed them.
for (const name of ["defaultOptions", "styles", "colors"] as const) {
  Object.defineProperty(inspect, name, {
    get() {
      binding.hooks.inspectDefaults = currentDefaults;
      return settings[name];
    },
    set(value: unknown) {
      checkObject("options", value);
      binding.hooks.inspectDefaults = currentDefaults;
      Object.assign(settings, { [name]: name === "defaultOptions" ? Object.assign(settings[name], value) : value });
    },
    enumerable: name !== "defaultOptions",
    configurable: true,
  });
}

function codesOf(format: unknown): Codes {
  if (typeof format === "string" && /^#(?:[0-9a-f]{3}){1,2}$/i.test(format)) {
    const digits = format.length === 4 ? format.slice(1).replace(/./g, "$&$&") : format.slice(1);
    return [`38;2;${Uint8Array.fromHex(digits).join(";")}`, 39];
  }
  const codes = typeof format === "string" ? settings.colors[format] : undefined;
  if (codes) return codes;
  throw invalidValue("format", format, `must be one of: '${Object.keys(settings.colors).join("', '")}'`);
}

function showsColors(stream: unknown): boolean {
  const { on, getWriter, getReader, isTTY } = Object(stream) as Record<string, unknown>;
  if (![on, getWriter, getReader].some(method => typeof method === "function")) {
    throw wrongType("stream", "an instance of ReadableStream, WritableStream, or Stream", stream);
  }
  return (process.env.FORCE_COLOR !== undefined || Boolean(isTTY)) && colorDepth(process.env) > 2;
}

/** Where `text` turns the style off before its end, turns it on again. */
function reopen(text: string, [on, off]: Codes): string {
  const closing = `\x1b[${off}m`;
  // Bold and dim share the code that ends them, so the other one must still be ended.
  const opening = `${off === 22 ? closing : ""}\x1b[${on}m`;
  return text.replaceAll(closing, (_, at: number) => (at + closing.length < text.length ? opening : closing));
}

interface StyleOptions {
  validateStream?: boolean;
  stream?: unknown;
}

export function styleText(format: unknown, text: string, options: StyleOptions = {}): string {
  checkType("text", "string", text);
  checkObject("options", options);
  const { validateStream = true, stream = process.stdout } = options;
  const isPlain = checkType("options.validateStream", "boolean", validateStream) && !showsColors(stream);
  const styles = [format].flat().filter(name => name !== "none").map(codesOf);
  if (isPlain) return text;
  return styles.reduceRight((inner, [on, off]) => `\x1b[${on}m${inner}\x1b[${off}m`, styles.reduce(reopen, text));
}
