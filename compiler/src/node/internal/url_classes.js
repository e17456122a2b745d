// `URL` and `URLSearchParams`.
"use strict";
const { coded } = require("node:internal/errors");
const { bytes, inspect } = globalThis["jsmelt:node"];
const parser = globalThis["jsmelt:url"];

const INSPECT = Symbol.for("nodejs.util.inspect.custom");
const encode = text => encodeURIComponent(text.toWellFormed()).replace(/[!'()~]/g, mark => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`).replaceAll("%20", "+");
const decode = text => text.replaceAll("+", " ").replace(/(?:%[0-9a-f]{2})+/gi, run => bytes.decodeUtf8(Uint8Array.fromHex(run.replaceAll("%", ""))));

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
    if (typeof init !== "object" || init === null) this.#pairs = parseQuery(String(init));
    else this.#pairs = Array.from(Symbol.iterator in init ? init : Object.entries(init), ([name, value]) => [String(name), String(value)]);
  }

  #update(pairs) {
    this.#pairs = pairs;
    this.#onChange?.(this.toString());
  }

  #matcher(name, value) { return pair => pair[0] === String(name) && (value === undefined || pair[1] === String(value)); }

  get size() { return this.#pairs.length; }
  get(name) { return this.#pairs.find(this.#matcher(name))?.[1] ?? null; }
  getAll(name) { return this.#pairs.filter(this.#matcher(name)).map(pair => pair[1]); }
  has(name, value) { return this.#pairs.some(this.#matcher(name, value)); }
  append(name, value) { this.#pairs.push([String(name), String(value)]); this.#update(this.#pairs); }
  delete(name, value) { this.#update(this.#pairs.filter(pair => !this.#matcher(name, value)(pair))); }
  sort() { this.#update(this.#pairs.toSorted(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0))); }

  set(name, value) {
    const matches = this.#matcher(name), first = this.#pairs.find(matches);
    if (!first) return this.append(name, value);
    first[1] = String(value);
    return this.#update(this.#pairs.filter(pair => pair === first || !matches(pair)));
  }

  entries() { return this.#pairs.map(pair => [...pair]).values(); }
  keys() { return this.entries().map(pair => pair[0]); }
  values() { return this.entries().map(pair => pair[1]); }
  forEach(callback, receiver) { for (const [name, value] of this) callback.call(receiver, value, name, this); }
  toString() { return this.#pairs.map(pair => pair.map(encode).join("=")).join("&"); }
  [Symbol.iterator]() { return this.entries(); }
  [INSPECT]() { return `URLSearchParams {${this.#pairs.map(([name, value]) => ` ${inspect(name)} => ${inspect(value)}`).join(",")}${this.size ? " " : ""}}`; }
}

const PARTS = ["href", "origin", "protocol", "username", "password", "host", "hostname", "port", "pathname", "search", "searchParams", "hash"];

function parse(text, base) {
  const parts = parser.parse(text, base);
  if (!parts) throw Object.assign(coded(TypeError, "ERR_INVALID_URL", "Invalid URL"), { input: String(text) });
  return parts;
}

class URL {
  #parts;
  #params = new URLSearchParams();

  static canParse(text, base) { return parser.parse(text, base) !== null; }
  static parse(text, base) { return URL.canParse(text, base) ? new URL(text, base) : null; }

  static {
    for (const name of PARTS.filter(part => part !== "searchParams")) {
      const set = function (text) { this.#adopt(name === "href" ? parse(text) : parser.change(this.href, name, text)); };
      Object.defineProperty(this.prototype, name, { get() { return this.#parts[name]; }, set: name === "origin" ? undefined : set, enumerable: true, configurable: true });
    }
  }

  constructor(text, base) { this.#adopt(parse(text, base)); }

  #adopt(parts) {
    this.#parts = parts;
    attach(this.#params, parts.search, query => { this.#parts = parser.change(this.href, "search", query); });
  }

  get searchParams() { return this.#params; }
  toString() { return this.href; }
  toJSON() { return this.href; }
  [INSPECT]() { return `URL ${inspect(Object.fromEntries(PARTS.map(name => [name, this[name]])))}`; }
}

module.exports = Object.assign(require("node:url"), { URL, URLSearchParams });
