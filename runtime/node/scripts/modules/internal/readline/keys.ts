// Turns what a terminal sends into `keypress` events.
import type { EventEmitter } from "node:internal/events/emitter";
import { StringDecoder } from "node:internal/streams/chunks";
import { Timeout } from "node:internal/timers/handles";

export interface Key {
  sequence?: string;
  name?: string;
  ctrl?: boolean;
  meta?: boolean;
  shift?: boolean;
  code?: string;
}

export const ESCAPE_TIMEOUT = 500;
const ESCAPE = "\x1b";
// After one escape or two: a control sequence, which may be unfinished, or any one character.
// oxlint-disable-next-line no-control-regex
const KEY = /(\x1b\x1b?)?(?:(?<=\x1b)(O\d?|\[\[?\d{0,3}(?:;\d?)?)(.)?|(.)|$)/suy;

// By the letter that ends the sequence, or the number before its `~`.
const LETTERS: Record<string, string | undefined> = {
  A: "up", B: "down", C: "right", D: "left", E: "clear", F: "end", H: "home", P: "f1", Q: "f2", R: "f3", S: "f4",
};
const NUMBERS: Record<string, string | undefined> = {
  1: "home", 2: "insert", 3: "delete", 4: "end", 5: "pageup", 6: "pagedown", 7: "home", 8: "end",
  11: "f1", 12: "f2", 13: "f3", 14: "f4", 15: "f5", 17: "f6", 18: "f7", 19: "f8", 20: "f9", 21: "f10", 23: "f11", 24: "f12",
  200: "paste-start", 201: "paste-end",
};
const CONTROLS: Record<string, string | undefined> = {
  "\r": "return", "\n": "enter", "\t": "tab", "\b": "backspace", "\x7f": "backspace", [ESCAPE]: "escape", " ": "space",
};

function describeSequence(key: Key, start: string, end: string): void {
  const opening = start.slice(0, start.startsWith("[[") ? 2 : 1);
  const [first, second] = start.slice(opening.length).split(";");
  const isNumbered = "~^$".includes(end);
  // One more than its bits: shift 1, alt 2, control 4, meta 8.
  const isKey = isNumbered || (first.length <= 1 && /[a-z]/i.test(end));
  const modifiers = isKey ? Number((isNumbered ? second : (second ?? first)) || 1) - 1 : 0;
  // rxvt has letters and endings of its own for shift and control.
  const isLowered = end >= "a" && end <= "e";
  key.code = isKey ? opening + (isNumbered ? first : "") + end : start + end;
  if (!isKey) key.name = undefined;
  else if (isNumbered) key.name = NUMBERS[first];
  else if (opening === "[[") key.name = end >= "A" && end <= "E" ? `f${end.charCodeAt(0) - 64}` : undefined;
  else key.name = end === "Z" && opening === "[" ? "tab" : LETTERS[isLowered ? end.toUpperCase() : end];
  key.name ??= "undefined";
  key.shift = Boolean(modifiers & 1) || end === "$" || key.name === "tab" || (isLowered && opening === "[");
  key.meta = Boolean(modifiers & 10);
  key.ctrl = Boolean(modifiers & 4) || end === "^" || (isLowered && opening === "O");
}

function describeCharacter(key: Key, character: string): void {
  if (CONTROLS[character]) {
    key.name = CONTROLS[character];
  } else if (character <= "\x1a") {
    Object.assign(key, { name: String.fromCharCode(character.charCodeAt(0) + 96), ctrl: true });
  } else if (/^[\da-zA-Z]$/.test(character)) {
    Object.assign(key, { name: character.toLowerCase(), shift: character !== character.toLowerCase() });
  }
}

// Emits the whole keys in `text`, and returns the rest. A lone escape is whole only if it `isLate`.
function emitKeys(stream: EventEmitter, text: string, isLate: boolean): string {
  for (let at = 0; at < text.length; ) {
    KEY.lastIndex = at;
    const [sequence, escapes, start, end, character] = KEY.exec(text) as (string | undefined)[] as [string, ...(string | undefined)[]];
    if (end === undefined && character === undefined && !isLate) return text.slice(at);
    const key: Key = { sequence, name: undefined, ctrl: false, meta: escapes !== undefined, shift: false };
    if (start !== undefined && end !== undefined) describeSequence(key, start, end);
    else describeCharacter(key, character ?? start ?? ESCAPE);
    if (escapes?.length === 2) key.meta = true;
    at += sequence.length;
    if (escapes === undefined) stream.emit("keypress", sequence, key);
    else stream.emit("keypress", undefined, key);
  }
  return "";
}

const decoded = new WeakSet<EventEmitter>();

// The stream is read only while something listens for keys.
export function emitKeypressEvents(stream: EventEmitter, reader?: { escapeCodeTimeout?: number }): void {
  if (decoded.has(stream)) return;
  decoded.add(stream);
  const decoder = new StringDecoder();
  let held = "";
  let timer: Timeout | undefined;

  function feed(text: string, isLate: boolean): void {
    const whole = held + text;
    held = "";
    held = emitKeys(stream, whole, isLate);
  }

  function onData(chunk: string | Uint8Array): void {
    if (stream.listenerCount("keypress") === 0) return void stream.removeListener("data", onData).on("newListener", onListener);
    timer?.close();
    feed(decoder.write(chunk), false);
    if (held.endsWith(ESCAPE)) timer = new Timeout(() => feed("", true), reader?.escapeCodeTimeout ?? ESCAPE_TIMEOUT, [], false);
  }

  function onListener(name: unknown): void {
    if (name === "keypress") stream.removeListener("newListener", onListener).on("data", onData);
  }

  if (stream.listenerCount("keypress") > 0) stream.on("data", onData);
  else stream.on("newListener", onListener);
}
