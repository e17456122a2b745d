// `node:querystring`.
"use strict";
const { bytes } = globalThis["jsmelt:node"];

const escape = text => encodeURIComponent(text);
const unescape = text => text.replace(/(?:%[0-9a-f]{2})+/gi, run => bytes.decodeUtf8(Uint8Array.fromHex(run.replaceAll("%", ""))));

function parse(query, separator, equals, { maxKeys = 1000, decodeURIComponent: decode = unescape } = {}) {
  const fields = Object.create(null);
  if (typeof query !== "string") return fields;
  equals ||= "=";
  for (const field of query.split(separator || "&", maxKeys > 0 ? maxKeys : undefined).filter(Boolean)) {
    const [name, ...rest] = field.replaceAll("+", " ").split(equals);
    const key = decode(name), value = decode(rest.join(equals));
    if (Array.isArray(fields[key])) fields[key].push(value);
    else fields[key] = key in fields ? [fields[key], value] : value;
  }
  return fields;
}

// Objects and numbers that are not finite have no text in a query.
const textOf = value => (["string", "boolean", "bigint"].includes(typeof value) || Number.isFinite(value) ? String(value) : "");

function stringify(fields, separator, equals, { encodeURIComponent: encode = escape } = {}) {
  if (typeof fields !== "object" || fields === null) return "";
  const pairs = ([key, values]) => [values].flat().map(value => encode(key) + (equals || "=") + encode(textOf(value)));
  return Object.entries(fields).flatMap(pairs).join(separator || "&");
}

module.exports = { parse, stringify, decode: parse, encode: stringify, escape, unescape };
