// `util.inspect` with its settings.
import { hooks, inspect as show } from "node:internal/bindings/common";
import { checkObject } from "node:internal/option_checks";
import { isObject } from "node:internal/utility_checks";

/** The escape codes that turn a style on and off. */
export type Codes = [on: number | string, off: number];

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

export const settings = {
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
  return show(value, isObject(options) ? { ...given, ...options } : given);
}
inspect.custom = Symbol.for("nodejs.util.inspect.custom");

// The settings also govern `console.log`, which starts to ask for them once a script could have changed them.
for (const name of ["defaultOptions", "styles", "colors"] as const) {
  Object.defineProperty(inspect, name, {
    get() {
      hooks.inspectDefaults = currentDefaults;
      return settings[name];
    },
    set(value: unknown) {
      checkObject("options", value);
      hooks.inspectDefaults = currentDefaults;
      Object.assign(settings, { [name]: name === "defaultOptions" ? Object.assign(settings[name], value) : value });
    },
    enumerable: name !== "defaultOptions",
    configurable: true,
  });
}
