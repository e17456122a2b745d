// Patterns of paths, with `*`, `?`, `**`, classes, braces and the groups `@(…)`, `?(…)`, `*(…)`, `+(…)` and `!(…)`.

export const ANY_FOLDERS = Symbol("**");
// A name with no wildcard stays text, so that it can be looked up without listing its folder.
export type Segment = string | RegExp | typeof ANY_FOLDERS;

const POSIX_CLASSES: Record<string, string | undefined> = {
  alnum: "A-Za-z0-9", alpha: "A-Za-z", blank: " \\t", digit: "0-9", lower: "a-z", space: "\\s", upper: "A-Z", word: "\\w", xdigit: "0-9A-Fa-f",
};

// The parts between the bracket at `start` and its match, and where that ends.
function split(text: string, start: number, [open, separator, close]: string): [parts: string[], end: number] | undefined {
  const parts: string[] = [];
  for (let at = start, from = start + 1, depth = 0; at < text.length; at++) {
    depth += Number(text[at] === open) - Number(text[at] === close);
    if (depth > 1 || (depth === 1 && text[at] !== separator)) continue;
    parts.push(text.slice(from, at));
    from = at + 1;
    if (depth === 0) return [parts, from];
  }
  return undefined;
}

function counted(range: string): string[] | undefined {
  const [, first, last] = /^(-?\d{1,4})\.\.(-?\d{1,4})$/.exec(range)?.map(Number) ?? [];
  if (last === undefined) return undefined;
  return Array.from({ length: Math.abs(last - first) + 1 }, (_, step) => String(first + (last < first ? -step : step)));
}

function expandBraces(pattern: string): string[] {
  for (let start = pattern.indexOf("{"); start >= 0; start = pattern.indexOf("{", start + 1)) {
    const [parts = [], end] = split(pattern, start, "{,}") ?? [];
    const choices = parts.length === 1 ? counted(parts[0]) : parts;
    if (choices?.length) return choices.flatMap(choice => expandBraces(pattern.slice(0, start) + choice + pattern.slice(end)));
  }
  return [pattern];
}

function classSource(members: string): string {
  return members.replace(/\[:(\w+):\]|^!|[\\[\]]/g, (text, name?: string) => POSIX_CLASSES[name ?? ""] ?? (text === "!" ? "^" : RegExp.escape(text)));
}

function sourceOf(name: string): string {
  if (name === "") return "";
  const [parts, end] = ("@?*+!".includes(name[0]) && name[1] === "(" && split(name, 1, "(|)")) || [];
  if (parts) {
    const [group, rest] = [`(?:${parts.map(sourceOf).join("|")})`, sourceOf(name.slice(end))];
    return name[0] === "!" ? `(?!${group}${rest}$).*?${rest}` : group + name[0].replace("@", "") + rest;
  }
  const [text, members] = /^\[([!^]?\]?(?:\[:\w+:\]|[^\]])*)\]|^\*+(?!\()|^[^]/.exec(name) as string[];
  const source = members ? `[${classSource(members)}]` : text[0] === "*" ? ".*" : text === "?" ? "." : RegExp.escape(text);
  return source + sourceOf(name.slice(text.length));
}

function segmentOf(name: string): Segment {
  if (name === "**") return ANY_FOLDERS;
  // Only a dot matches the one that starts a name.
  return /[*?[(]/.test(name) ? new RegExp(`^${name[0] === "." ? "" : "(?!\\.)"}${sourceOf(name)}$`, "s") : name;
}

// A list of segments for each alternative. An absolute one starts with an empty name.
export function parseGlob(pattern: string): Segment[][] {
  return expandBraces(pattern).map(each => each.replaceAll("\\", "/").split(/\/+/).map(segmentOf));
}

export const matchesName = (segment: string | RegExp, name: string): boolean => (typeof segment === "string" ? segment === name : segment.test(name));

function matchesAll([segment, ...rest]: Segment[], names: string[]): boolean {
  if (segment === undefined) return names.length === 0 || (names.length === 1 && names[0] === "");
  if (names.length === 0) return false;
  if (segment !== ANY_FOLDERS) return matchesName(segment, names[0]) && matchesAll(rest, names.slice(1));
  if (rest.length > 0 && matchesAll(rest, names)) return true;
  return !names[0].startsWith(".") && ((rest.length === 0 && names.length === 1) || matchesAll([segment, ...rest], names.slice(1)));
}

export function globTest(pattern: string): (path: string) => boolean {
  const alternatives = parseGlob(pattern);
  return path => alternatives.some(segments => matchesAll(segments, path.split(/\/+/)));
}
