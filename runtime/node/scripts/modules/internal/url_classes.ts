// `URL`, which with `URLSearchParams` is added to `node:url`.
import urlModule = require("node:url");
import { inspect } from "node:internal/bindings/common";
import { coded, missingArguments } from "node:internal/errors";
import { publish } from "node:internal/web/interfaces";
import { parseQuery, queryOf, URLSearchParams } from "node:internal/web/search_params";

type Part = "href" | "origin" | "protocol" | "username" | "password" | "host" | "hostname" | "port" | "pathname" | "search" | "hash";
type Parts = Record<Part, string>;

interface Parser {
  parse(text: unknown, base?: unknown): Parts | null;
  change(href: string, part: Part, text: unknown): Parts | null;
  domainToASCII(this: void, domain: string): string;
  domainToUnicode(this: void, domain: string): string;
}

const parser = (globalThis as unknown as { "jsmelt:url": Parser })["jsmelt:url"];

function parse(text: unknown, base?: unknown): Parts {
  const parts = parser.parse(text, base);
  if (parts) return parts;
  throw Object.assign(coded(TypeError, "ERR_INVALID_URL", "Invalid URL"), { input: String(text) }, base !== undefined && { base: String(base) });
}

function needAddress(count: number): void {
  if (count === 0) throw missingArguments("url");
}

class URL {
  #parts: Parts;
  #params?: URLSearchParams;

  constructor(text: unknown, base: unknown = undefined) {
    needAddress(arguments.length);
    this.#parts = parse(text, base);
  }

  static canParse(text: unknown, base: unknown = undefined): boolean {
    needAddress(arguments.length);
    return parser.parse(text, base) !== null;
  }

  static parse(text: unknown, base: unknown = undefined): URL | null {
    needAddress(arguments.length);
    return URL.canParse(text, base) ? new URL(text, base) : null;
  }

  #adopt(parts: Parts): void {
    this.#parts = parts;
    if (this.#params) queryOf(this.#params).pairs = parseQuery(parts.search);
  }

  #changed(part: Part, text: unknown): Parts {
    return parser.change(this.#parts.href, part, text) ?? this.#parts;
  }

  toString(): string { return this.#parts.href; }
  get href(): string { return this.#parts.href; }
  set href(text: string) { this.#adopt(parse(text)); }
  get origin(): string { return this.#parts.origin; }
  get protocol(): string { return this.#parts.protocol; }
  set protocol(text: string) { this.#adopt(this.#changed("protocol", text)); }
  get username(): string { return this.#parts.username; }
  set username(text: string) { this.#adopt(this.#changed("username", text)); }
  get password(): string { return this.#parts.password; }
  set password(text: string) { this.#adopt(this.#changed("password", text)); }
  get host(): string { return this.#parts.host; }
  set host(text: string) { this.#adopt(this.#changed("host", text)); }
  get hostname(): string { return this.#parts.hostname; }
  set hostname(text: string) { this.#adopt(this.#changed("hostname", text)); }
  get port(): string { return this.#parts.port; }
  set port(text: string) { this.#adopt(this.#changed("port", text)); }
  get pathname(): string { return this.#parts.pathname; }
  set pathname(text: string) { this.#adopt(this.#changed("pathname", text)); }
  get search(): string { return this.#parts.search; }
  set search(text: string) { this.#adopt(this.#changed("search", text)); }

  get searchParams(): URLSearchParams {
    if (this.#params) return this.#params;
    this.#params = new URLSearchParams(this.#parts.search);
    queryOf(this.#params).onChange = text => void (this.#parts = this.#changed("search", text));
    return this.#params;
  }

  get hash(): string { return this.#parts.hash; }
  set hash(text: string) { this.#adopt(this.#changed("hash", text)); }
  toJSON(): string { return this.#parts.href; }

  [Symbol.for("nodejs.util.inspect.custom")](depth: number, options: object): string {
    const { href, origin, protocol, username, password, host, hostname, port, pathname, search, searchParams, hash } = this;
    const shown = { href, origin, protocol, username, password, host, hostname, port, pathname, search, searchParams, hash };
    return `${this.constructor.name} ${inspect(depth < 0 ? {} : shown, options)}`;
  }
}

publish(URL);
for (const name of ["canParse", "parse"]) Object.defineProperty(URL, name, { enumerable: true });

const { domainToASCII, domainToUnicode } = parser;
export = Object.assign(urlModule, { URL, URLSearchParams, domainToASCII, domainToUnicode });
