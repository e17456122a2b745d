// `URLSearchParams`.
import { decodeUtf8 } from "node:internal/bindings/buffer";
import { inspect } from "node:internal/bindings/common";
import { checkType, coded, invalidThis, missingArguments } from "node:internal/errors";
import { publish } from "node:internal/web/interfaces";

type Pair = [name: string, value: string];
type Select = (pair: Pair) => unknown;

export interface Query {
  pairs: Pair[];
  // The URL that it belongs to hears of each change.
  onChange?(text: string): void;
}

interface InspectOptions {
  breakLength?: number;
  stylize?(text: string, style: string): string;
}

const INSPECT = Symbol.for("nodejs.util.inspect.custom");
const textOf = (value: unknown): string => `${value}`.toWellFormed();

function encode(text: string): string {
  const percent = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text).replace(/[!'()~]/g, percent).replaceAll("%20", "+");
}

function decode(text: string): string {
  return text.replaceAll("+", " ").replace(/(?:%[0-9a-f]{2})+/gi, run => decodeUtf8(Uint8Array.fromHex(run.replaceAll("%", ""))));
}

export function parseQuery(text: string): Pair[] {
  return text.replace(/^\?/, "").split("&").filter(Boolean).map(field => {
    const [name, ...value] = field.split("=");
    return [decode(name), decode(value.join("="))];
  });
}

const serialize = (pairs: Pair[]): string => pairs.map(pair => pair.map(encode).join("=")).join("&");

function pairOf(item: unknown): Pair {
  const pair = Object(item) === item && (item as Iterable<unknown>)[Symbol.iterator] ? [...(item as Iterable<unknown>)] : [];
  if (pair.length !== 2) throw coded(TypeError, "ERR_INVALID_TUPLE", "Each query pair must be an iterable [name, value] tuple");
  return pair.map(textOf) as Pair;
}

function pairsFrom(init: unknown): Pair[] {
  if (Object(init) !== init) return parseQuery(textOf(init));
  const open = (init as Iterable<unknown>)[Symbol.iterator];
  if (open == null) return [...new Map(Object.entries(init as object).map(pairOf))];
  if (typeof open !== "function") throw coded(TypeError, "ERR_ARG_NOT_ITERABLE", "Query pairs must be iterable");
  return Array.from(init as Iterable<unknown>, pairOf);
}

function update(query: Query, pairs: Pair[]): void {
  query.pairs = pairs;
  query.onChange?.(serialize(pairs));
}

function matcher(name: unknown, value?: unknown): (pair: Pair) => boolean {
  const [wantedName, wantedValue] = [textOf(name), value === undefined ? value : textOf(value)];
  return pair => pair[0] === wantedName && (wantedValue === undefined || pair[1] === wantedValue);
}

function listed(title: string, items: string[], { breakLength = 80 }: InspectOptions): string {
  if (items.length === 0) return `${title} {}`;
  return items.join(", ").length > breakLength ? `${title} {\n  ${items.join(",\n  ")} }` : `${title} { ${items.join(", ")} }`;
}

// It sees the changes that are made while it runs.
class Walk extends Iterator<unknown> {
  readonly #query: Query;
  readonly #select: Select;
  #index = 0;

  constructor(query: Query, select: Select) {
    super();
    this.#query = query;
    this.#select = select;
  }

  next(): IteratorResult<unknown, undefined> {
    if (!(#index in Object(this))) throw invalidThis("URLSearchParamsIterator");
    const pair = this.#query.pairs[this.#index];
    if (!pair) return { value: undefined, done: true };
    this.#index++;
    return { value: this.#select(pair), done: false };
  }

  [INSPECT](depth: number, options: InspectOptions): string {
    const items = this.#query.pairs.slice(this.#index).map(pair => inspect(this.#select(pair), options));
    return depth < 0 ? "[Object]" : listed("URLSearchParams Iterator", items.length > 0 ? items : [""], options);
  }
}

// `count` arguments were given, and the `names` are needed.
export let queryOf: (params: unknown, count?: number, ...names: string[]) => Query;

export class URLSearchParams {
  readonly #query: Query;
  declare [Symbol.iterator]: () => Walk;

  static {
    queryOf = (params, count = 0, ...names) => {
      if (!(#query in Object(params))) throw invalidThis("URLSearchParams");
      if (count < names.length) throw missingArguments(...names);
      return (params as URLSearchParams).#query;
    };
  }

  constructor(init: unknown = "") {
    this.#query = { pairs: pairsFrom(init) };
  }

  get size(): number { return queryOf(this).pairs.length; }
  entries(): Walk { return new Walk(queryOf(this), pair => [...pair]); }
  keys(): Walk { return new Walk(queryOf(this), pair => pair[0]); }
  values(): Walk { return new Walk(queryOf(this), pair => pair[1]); }
  toString(): string { return serialize(queryOf(this).pairs); }

  get(name: unknown): string | null {
    return queryOf(this, arguments.length, "name").pairs.find(matcher(name))?.[1] ?? null;
  }

  getAll(name: unknown): string[] {
    return queryOf(this, arguments.length, "name").pairs.filter(matcher(name)).map(pair => pair[1]);
  }

  has(name: unknown, value: unknown = undefined): boolean {
    return queryOf(this, arguments.length, "name").pairs.some(matcher(name, value));
  }

  append(name: unknown, value: unknown): void {
    const query = queryOf(this, arguments.length, "name", "value");
    query.pairs.push([textOf(name), textOf(value)]);
    update(query, query.pairs);
  }

  delete(name: unknown, value: unknown = undefined): void {
    const [query, matches] = [queryOf(this, arguments.length, "name"), matcher(name, value)];
    update(query, query.pairs.filter(pair => !matches(pair)));
  }

  set(name: unknown, value: unknown): void {
    const query = queryOf(this, arguments.length, "name", "value");
    const added: Pair = [textOf(name), textOf(value)];
    const first = query.pairs.findIndex(matcher(added[0]));
    const others = query.pairs.filter(pair => pair[0] !== added[0]);
    update(query, others.toSpliced(first < 0 ? others.length : first, 0, added));
  }

  sort(): void {
    const query = queryOf(this);
    update(query, query.pairs.toSorted(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0)));
  }

  forEach(callback: (value: string, name: string, params: this) => void, receiver: unknown = undefined): void {
    const pairs = new Walk(queryOf(this), pair => pair) as Iterable<Pair>;
    checkType("callback", "function", callback);
    for (const [name, value] of pairs) callback.call(receiver, value, name, this);
  }

  [INSPECT](depth: number, options: InspectOptions): string {
    const items = queryOf(this).pairs.map(pair => pair.map(text => inspect(text, options)).join(" => "));
    return depth < 0 ? "[Object]" : listed(this.constructor.name, items, options);
  }
}

Object.defineProperty(URLSearchParams.prototype, Symbol.iterator, { value: URLSearchParams.prototype.entries, writable: true, configurable: true });
publish(URLSearchParams);
publish({ name: "URLSearchParams Iterator", prototype: Walk.prototype });
