// `url.parse`, `url.format` and `url.resolve`, which came before `URL`.
import querystring = require("node:querystring");
import urlModule = require("node:url");
import { deprecate } from "node:internal/bindings/common";
import { checkType, coded, invalidValue, wrongType } from "node:internal/errors";
import { checkObject } from "node:internal/option_checks";
import { toAscii } from "node:internal/punycode";

type Part = string | null;

interface Standard extends Record<"href" | "protocol" | "hostname" | "username" | "password" | "hash" | "search", string> {
  constructor: new (href: string) => Standard;
}

type Choices = Partial<Record<"auth" | "fragment" | "search" | "unicode", unknown>>;

const needsSlashes = (protocol: Part): boolean => /^(?:https?|ftp|gopher|file|wss?):$/.test(protocol ?? "");
const percent = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
const groupsOf = (pattern: RegExp, text: string): string[] => (pattern.exec(text) as string[]).slice(1);

export class Url {
  protocol: Part = null;
  slashes: boolean | null = null;
  auth: Part = null;
  host: Part = null;
  port: Part = null;
  hostname: Part = null;
  hash: Part = null;
  search: Part = null;
  query: Part | object = null;
  pathname: Part = null;
  path: Part = null;
  href: Part = null;

  parse(text: string, parsesQuery?: boolean, slashesMeanHost?: boolean): this {
    return Object.assign(this, read(text, parsesQuery, slashesMeanHost));
  }

  format(): string { return format(this); }
  resolve(relative: string): string { return resolve(this, relative); }
  resolveObject(relative: string): Url | string { return resolveObject(this, relative); }
}

/** Gives the end of `authority` that cannot be part of a host. */
function setAuthority(url: Url, authority: string, text: string): string {
  const at = authority.lastIndexOf("@");
  if (at >= 0) url.auth = decodeURIComponent(authority.slice(0, at));
  const [host, rest] = groupsOf(/^([^ "%';<>\\^`{|}]*)(.*)$/s, authority.slice(at + 1).replace(/[\t\n\r]/g, ""));
  const [given, port] = groupsOf(/^(.*?)(?::(\d*))?$/s, host.toLowerCase());
  const isIpv6 = /^\[.*\]$/.test(given);
  const name = given.length > 255 ? "" : toAscii(given);
  if (!isIpv6 && name.includes(":")) throw invalidValue("url", text, "has an invalid port");
  if (!isIpv6 && ["\0", "[", "]"].some(mark => name.includes(mark))) {
    throw Object.assign(coded(TypeError, "ERR_INVALID_URL", "Invalid URL"), { input: text });
  }
  url.host = port ? `${name}:${port}` : name;
  url.port = port || null;
  url.hostname = isIpv6 ? name.slice(1, -1) : name;
  return rest;
}

function read(text: string | Url, parsesQuery = false, slashesMeanHost = false): Url {
  if (text instanceof Url) return text;
  const url = new Url();
  const trimmed = checkType("url", "string", text).trim();
  const [protocol, body, search, hash] = groupsOf(/^([a-z0-9.+-]+:)?([^?#]*)(\?[^#]*)?(#.*)?$/is, trimmed);
  url.protocol = protocol?.toLowerCase() ?? null;
  const isScript = url.protocol === "javascript:";
  const escape = (part?: string): Part => (isScript ? part : part?.replace(/[\t\n\r "'<>\\^`{|}]/g, percent)) ?? null;
  let rest = body.replaceAll("\\", "/");
  if (rest.startsWith("//") && !isScript && (protocol || slashesMeanHost || /^\/\/[^@/]+@[^@/]/.test(rest))) {
    url.slashes = true;
    rest = rest.slice(2);
  }
  if (url.slashes || (protocol && !needsSlashes(url.protocol) && !isScript)) {
    const [authority] = rest.split("/", 1);
    rest = setAuthority(url, authority, text) + rest.slice(authority.length);
  }
  url.hash = escape(hash);
  url.search = escape(search);
  url.query = parsesQuery ? querystring.parse(url.search?.slice(1)) : (url.search?.slice(1) ?? null);
  const needsRoot = (needsSlashes(url.protocol) && url.hostname) || url.host?.startsWith("[");
  url.pathname = escape(rest) || (needsRoot ? "/" : null);
  url.path = (url.pathname ?? "") + (url.search ?? "") || null;
  url.href = format(url);
  return url;
}

export function parse(text: string | Url, parsesQuery?: boolean, slashesMeanHost?: boolean): Url {
  deprecate("DEP0169", "`url.parse()` behavior is not standardized, and its faults can be exploited. Use `URL`.");
  return read(text, parsesQuery, slashesMeanHost);
}

function formatStandard(url: Standard, options?: Choices): string {
  if (options) checkObject("options", options);
  const { auth, fragment, search, unicode } = options || {};
  const isDropped = (flag: unknown): boolean => flag != null && !flag;
  const copy = new url.constructor(url.href);
  if (isDropped(auth)) copy.username = copy.password = "";
  if (isDropped(fragment)) copy.hash = "";
  if (isDropped(search)) copy.search = "";
  const { href, hostname } = copy;
  if (!unicode || !hostname) return href;
  const start = href.indexOf(hostname, copy.username || copy.password ? href.indexOf("@") : copy.protocol.length);
  // A program that has such an object has the parser too.
  const name = (urlModule as unknown as { domainToUnicode(name: string): string }).domainToUnicode(hostname);
  return href.slice(0, start) + (name || hostname) + href.slice(start + hostname.length);
}

const led = (mark: string, part?: Part): string => (!part ? "" : part.startsWith(mark) ? part : mark + part);

export function format(url: string | Partial<Url>, options?: Choices): string {
  if (typeof url === "string") return read(url).href as string;
  if (typeof url !== "object" || url === null) throw wrongType("urlObject", "of type object or string", url);
  if (Object.prototype.toString.call(url) === "[object URL]") return formatStandard(url as unknown as Standard, options);
  const protocol = url.protocol ? url.protocol.replace(/:?$/, ":") : "";
  const name = url.hostname?.includes(":") && !url.hostname.startsWith("[") ? `[${url.hostname}]` : url.hostname;
  const host = url.host || (name ? name + (url.port ? `:${url.port}` : "") : "");
  const auth = host && url.auth ? `${encodeURIComponent(url.auth).replaceAll("%3A", ":")}@` : "";
  const hasSlashes = url.slashes || (needsSlashes(protocol) && (host || protocol === "file:"));
  const pathname = (url.pathname ?? "").replace(/[?#]/g, percent);
  const search = led("?", url.search || querystring.stringify(url.query)).replaceAll("#", "%23");
  const place = hasSlashes ? `//${auth}${host}${led("/", pathname)}` : auth + host + pathname;
  return protocol + place + search + led("#", url.hash);
}

function withoutDots(pathname: string): string {
  const isRooted = pathname.startsWith("/");
  const segments = pathname.split("/").slice(Number(isRooted));
  const kept: string[] = [];
  for (const segment of segments) {
    if (segment === ".." && kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (segment !== "." && !(segment === ".." && isRooted)) kept.push(segment);
  }
  if (/^\.\.?$/.test(segments[segments.length - 1]) && kept.at(-1) !== "") kept.push("");
  return (isRooted ? "/" : "") + kept.join("/");
}

/** For a `relative` that has a scheme which it does not merely share with the base. */
function resolveAbsolute(base: Url, relative: Url): string {
  const href = relative.href as string;
  if (!relative.host && needsSlashes(relative.protocol) && relative.protocol !== "file:") {
    return format(href.replace(/:\/*/, "://"));
  }
  if (!relative.host || relative.protocol !== base.protocol) return href;
  const auth = relative.auth ?? (relative.host === base.host ? base.auth : null);
  return format({ ...relative, auth, pathname: withoutDots(relative.pathname ?? "") });
}

export function resolve(from: string | Url, to: string | Url): string {
  const base = read(from, false, true);
  const relative = read(to, false, true);
  const { pathname, search, hash } = relative;
  if (!from) return relative.href as string;
  const isSameScheme = relative.protocol === base.protocol && needsSlashes(base.protocol) && !relative.host;
  if (relative.protocol && !isSameScheme) return resolveAbsolute(base, relative);
  if (relative.slashes && !relative.protocol) return format(read((base.protocol ?? "") + relative.href, false, true));
  if (!pathname) return format({ ...base, search: search ?? base.search, hash });
  const beside = (path: string): string => withoutDots((pathname[0] === "/" ? "" : path.replace(/[^/]*$/, "")) + pathname);
  // In a scheme such as `mailto:` the host is the first segment of the path.
  if (base.host && base.protocol && !base.slashes) {
    const [path] = (base.href as string).slice(base.protocol.length).split(/[?#]/);
    return base.protocol + beside(path) + (search ?? "") + (hash ?? "");
  }
  return format({ ...base, pathname: beside(base.pathname ?? ""), search, query: null, hash });
}

export function resolveObject(from: string | Url, to: string | Url): Url | string {
  return from ? read(resolve(from, to)) : to;
}
