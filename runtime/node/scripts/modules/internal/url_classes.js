// `URL` and `URLSearchParams`.
"use strict";
const { checkType, coded } = require("node:internal/errors");
const { missingArguments } = require("node:internal/utility_checks");
const { bytes, inspect } = globalThis["jsmelt:node"];
const parser = globalThis["jsmelt:url"];

const INSPECT = Symbol.for("nodejs.util.inspect.custom");
const encode = text => encodeURIComponent(text.toWellFormed()).replace(/[!'()~]/g, mark => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`).replaceAll("%20", "+");
const decode = text => text.replaceAll("+", " ").replace(/(?:%[0-9a-f]{2})+/gi, run => bytes.decodeUtf8(Uint8Array.fromHex(run.replaceAll("%", ""))));

const textOf = value => `${value}`.toWellFormed();

function need(args, ...names) {
  if (args.length < names.length) throw missingArguments(...names);
}

function pairOf(item) {
  const pair = typeof item === "object" && item?.[Symbol.iterator] ? [...item] : [];
  if (pair.length !== 2) throw coded(TypeError, "ERR_INVALID_TUPLE", "Each query pair must be an iterable [name, value] tuple");
  return pair.map(textOf);
}

function parseQuery(query) {
  return query.replace(/^\?/, "").split("&").filter(Boolean).map(field => {
    const [name, ...value] = field.split("=");
    return [decode(name), decode(value.join("="))];
  });
}

// Fills a URL's own parameters from its query, and has them report each change.
let attach;

class URLSearchParams {
  #pairs;
  #onChange;

  static {
    attach = (params, query, onChange) => { params.#pairs = parseQuery(query); params.#onChange = onChange; };
  }

  constructor(init = "") {
    if (Object(init) !== init) this.#pairs = parseQuery(textOf(init));
    else this.#pairs = Array.from(init[Symbol.iterator] != null ? init : Object.entries(init), pairOf);
  }

  #update(pairs) {
    this.#pairs = pairs;
    this.#onChange?.(this.toString());
  }

  #matcher(name, value) {
    const wantedName = textOf(name), wantedValue = value === undefined ? value : textOf(value);
    return pair => pair[0] === wantedName && (value === undefined || pair[1] === wantedValue);
  }

  // Sees the changes that are made while it runs.
  *#walk(select) { for (let index = 0; index < this.#pairs.length; index++) yield select(this.#pairs[index]); }

  get size() { return this.#pairs.length; }
  get(name) { need(arguments, "name"); return this.#pairs.find(this.#matcher(name))?.[1] ?? null; }
  getAll(name) { need(arguments, "name"); return this.#pairs.filter(this.#matcher(name)).map(pair => pair[1]); }
  has(name, value) { need(arguments, "name"); return this.#pairs.some(this.#matcher(name, value)); }
  append(name, value) { need(arguments, "name", "value"); this.#pairs.push([textOf(name), textOf(value)]); this.#update(this.#pairs); }
  delete(name, value) { need(arguments, "name"); this.#update(this.#pairs.filter(pair => !this.#matcher(name, value)(pair))); }
  sort() { this.#update(this.#pairs.toSorted(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0))); }

  set(name, value) {
    need(arguments, "name", "value");
    const matches = this.#matcher(name), first = this.#pairs.find(matches);
    if (!first) return this.append(name, value);
    first[1] = textOf(value);
    return this.#update(this.#pairs.filter(pair => pair === first || !matches(pair)));
  }

  entries() { return this.#walk(pair => [...pair]); }
  keys() { return this.#walk(pair => pair[0]); }
  values() { return this.#walk(pair => pair[1]); }
  forEach(callback, receiver) { checkType("callback", "function", callback); for (const [name, value] of this) callback.call(receiver, value, name, this); }
  toString() { return this.#pairs.map(pair => pair.map(encode).join("=")).join("&"); }
  [Symbol.iterator]() { return this.entries(); }
  [INSPECT](depth, options) { return `URLSearchParams {${this.#pairs.map(([name, value]) => ` ${inspect(name, options)} => ${inspect(value, options)}`).join(",")}${this.size ? " " : ""}}`; }
}

const PARTS = ["href", "origin", "protocol", "username", "password", "host", "hostname", "port", "pathname", "search", "searchParams", "hash"];

function parse(text, base) {
  const parts = parser.parse(text, base);
  if (!parts) throw Object.assign(coded(TypeError, "ERR_INVALID_URL", "Invalid URL"), { input: String(text) }, base !== undefined && { base: String(base) });
  return parts;
}

class URL {
  #parts;
  #params = new URLSearchParams();

  static canParse(text, base) { need(arguments, "url"); return parser.parse(text, base) !== null; }
  static parse(text, base) { need(arguments, "url"); return URL.canParse(text, base) ? new URL(text, base) : null; }

  static {
    for (const name of PARTS.filter(part => part !== "searchParams")) {
      const set = function (text) { this.#adopt(name === "href" ? parse(text) : parser.change(this.href, name, text) ?? this.#parts); };
      Object.defineProperty(this.prototype, name, { get() { return this.#parts[name]; }, set: name === "origin" ? undefined : set, enumerable: true, configurable: true });
    }
  }

  constructor(text, base) { need(arguments, "url"); this.#adopt(parse(text, base)); }

  #adopt(parts) {
    this.#parts = parts;
    attach(this.#params, parts.search, query => { this.#parts = parser.change(this.href, "search", query); });
  }

  get searchParams() { return this.#params; }
  toString() { return this.href; }
  toJSON() { return this.href; }
  [INSPECT](depth, options) { return depth < 0 ? this : `URL ${inspect(Object.fromEntries(PARTS.map(name => [name, this[name]])), options)}`; }
}

for (const { name, prototype } of [URL, URLSearchParams]) Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });

const { domainToASCII, domainToUnicode } = parser;
module.exports = Object.assign(require("node:url"), { URL, URLSearchParams, domainToASCII, domainToUnicode });
