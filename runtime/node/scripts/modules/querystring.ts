// `node:querystring`.
import { Buffer } from "node:internal/bindings/buffer";
import { coded } from "node:internal/errors";

type Convert = (text: string) => string;
type Fields = Record<string, string | string[]>;

const USUAL_KEYS = 1000;

/** Node joins a surrogate with whatever unit follows it. */
function pairSurrogates(text: string): string {
  let paired = "";
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit >> 11 !== 0x1b) paired += text[index];
    else if (++index === text.length) throw coded(URIError, "ERR_INVALID_URI", "URI malformed");
    else paired += String.fromCharCode(0xd800 | (unit & 0x3ff), 0xdc00 | (text.charCodeAt(index) & 0x3ff));
  }
  return paired;
}

function escape(value: unknown): string {
  const text = `${value}`;
  return encodeURIComponent(text.isWellFormed() ? text : pairSurrogates(text));
}

/** What is not a whole escape stays as it is. */
function unescapeBuffer(text: string, decodesSpaces = false): Buffer {
  const [first, ...rest] = (decodesSpaces ? text.replaceAll("+", " ") : text).split("%");
  const parts = rest.flatMap(part => {
    const byte = Buffer.from(part.slice(0, 2), "hex");
    return [byte, Buffer.from(byte.length > 0 ? part.slice(2) : `%${part}`)];
  });
  return Buffer.concat([Buffer.from(first), ...parts]);
}

function unescape(value: unknown, decodesSpaces?: boolean): string {
  const text = `${value}`;
  try {
    return decodeURIComponent(text);
  } catch {
    return querystring.unescapeBuffer(text, decodesSpaces).toString();
  }
}

function decodeWith(decoder: Convert, text: string): string {
  if (decoder !== unescape && text !== "") {
    try {
      return decoder(text.replaceAll("+", "%20"));
    } catch {
      // The usual decoder takes over.
    }
  }
  const spaced = text.replaceAll("+", " ");
  return spaced.includes("%") ? unescape(spaced) : spaced;
}

function parse(
  query: unknown,
  separator?: unknown,
  equals?: unknown,
  options?: { maxKeys?: unknown; decodeURIComponent?: unknown },
): Fields {
  const fields: Fields = Object.create(null);
  if (typeof query !== "string") return fields;
  const maxKeys = typeof options?.maxKeys === "number" ? options.maxKeys : USUAL_KEYS;
  const given = options?.decodeURIComponent;
  const decoder = typeof given === "function" ? (given as Convert) : querystring.unescape;
  const mark = String(equals || "=");
  for (const field of query.split(String(separator || "&"), maxKeys > 0 && maxKeys < 2 ** 32 ? maxKeys : undefined)) {
    if (field === "") continue;
    const at = field.indexOf(mark);
    const key = decodeWith(decoder, at < 0 ? field : field.slice(0, at));
    const value = decodeWith(decoder, at < 0 ? "" : field.slice(at + mark.length));
    const earlier = fields[key];
    if (Array.isArray(earlier)) earlier.push(value);
    else fields[key] = key in fields ? [earlier, value] : value;
  }
  return fields;
}

/** Objects, and numbers that are not finite, have no text in a query. */
function textOf(value: unknown): string {
  return ["string", "boolean", "bigint"].includes(typeof value) || Number.isFinite(value) ? String(value) : "";
}

function stringify(
  fields: unknown,
  separator?: string,
  equals?: string,
  options?: { encodeURIComponent?: unknown },
): string {
  if (typeof fields !== "object" || fields === null) return "";
  const given = options?.encodeURIComponent;
  const encode: Convert = typeof given === "function" ? (given as Convert) : querystring.escape;
  const pairsOf = ([key, values]: [string, unknown]): string[] =>
    [values].flat().map(value => encode(key) + (equals || "=") + encode(textOf(value)));
  return Object.entries(fields).flatMap(pairsOf).join(separator || "&");
}

const querystring = { parse, stringify, decode: parse, encode: stringify, escape, unescape, unescapeBuffer };

export = querystring;
