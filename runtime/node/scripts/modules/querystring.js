// `node:querystring`.
"use strict";
const { coded } = require("node:internal/errors");
const { bytes } = globalThis["jsmelt:node"];

function escape(text) {
  if (!`${text}`.isWellFormed()) throw coded(URIError, "ERR_INVALID_URI", "URI malformed");
  return encodeURIComponent(text);
}

const unescape = text => `${text}`.replace(/(?:%[0-9a-f]{2})+/gi, run => bytes.decodeUtf8(Uint8Array.fromHex(run.replaceAll("%", ""))));

function decodeWith(decoder, text) {
  if (decoder === unescape || text === "") return unescape(text.replaceAll("+", " "));
  try {
    return decoder(text.replaceAll("+", "%20"));
  } catch {
    return unescape(text.replaceAll("+", " "));
  }
}

function parse(query, separator, equals, options) {
  const fields = Object.create(null);
  if (typeof query !== "string") return fields;
  const maxKeys = typeof options?.maxKeys === "number" ? options.maxKeys : 1000;
  const decoder = typeof options?.decodeURIComponent === "function" ? options.decodeURIComponent : module.exports.unescape;
  equals = String(equals || "=");
  for (const field of query.split(String(separator || "&"), maxKeys > 0 && maxKeys < 2 ** 32 ? maxKeys : undefined).filter(Boolean)) {
    const [name, ...rest] = field.split(equals);
    const key = decodeWith(decoder, name), value = decodeWith(decoder, rest.join(equals));
    if (Array.isArray(fields[key])) fields[key].push(value);
    else fields[key] = key in fields ? [fields[key], value] : value;
  }
  return fields;
}

// Objects and numbers that are not finite have no text in a query.
const textOf = value => (["string", "boolean", "bigint"].includes(typeof value) || Number.isFinite(value) ? String(value) : "");

function stringify(fields, separator, equals, options) {
  const encode = typeof options?.encodeURIComponent === "function" ? options.encodeURIComponent : module.exports.escape;
  if (typeof fields !== "object" || fields === null) return "";
  const pairs = ([key, values]) => [values].flat().map(value => encode(key) + (equals || "=") + encode(textOf(value)));
  return Object.entries(fields).flatMap(pairs).join(separator || "&");
}

module.exports = { parse, stringify, decode: parse, encode: stringify, escape, unescape };
