// `url.parse`, `url.format` and `url.resolve`, which came before `URL`.
"use strict";
const querystring = require("node:querystring");
const { checkType } = require("node:internal/errors");

const FIELDS = ["protocol", "slashes", "auth", "host", "port", "hostname", "hash", "search", "query", "pathname", "path", "href"];
const needsSlashes = protocol => /^(?:https?|ftp|gopher|file|wss?):$/.test(protocol);
const percent = mark => `%${mark.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

class Url {
  constructor() { for (const name of FIELDS) this[name] = null; }
  format() { return format(this); }
  resolve(relative) { return resolve(this.href, relative); }
}

function setAuthority(url, authority) {
  const at = authority.lastIndexOf("@");
  if (at >= 0) url.auth = decodeURIComponent(authority.slice(0, at));
  const [, name, port] = /^(.*?)(?::(\d*))?$/s.exec(authority.slice(at + 1).toLowerCase());
  url.host = port ? `${name}:${port}` : name;
  url.port = port || null;
  url.hostname = name.replace(/^\[(.*)\]$/, "$1");
}

function parse(text, parsesQuery, slashesMeanHost) {
  if (text instanceof Url) return text;
  const url = new Url();
  let [, protocol, rest, search, hash] = /^([a-z0-9.+-]+:)?([^?#]*)(\?[^#]*)?(#.*)?$/is.exec(checkType("url", "string", text).trim());
  const escape = part => part?.replace(/[\t\n\r "'<>\\^`{|}]/g, percent) ?? null;
  url.protocol = protocol?.toLowerCase() ?? null;
  rest = rest.replaceAll("\\", "/");
  if (rest.startsWith("//") && (protocol || slashesMeanHost || /^\/\/[^@/]+@[^@/]/.test(rest))) {
    url.slashes = true;
    rest = rest.slice(2);
  }
  if (url.slashes || (protocol && !needsSlashes(url.protocol) && url.protocol !== "javascript:")) {
    const [authority] = rest.split("/", 1);
    setAuthority(url, authority);
    rest = rest.slice(authority.length);
  }
  url.hash = escape(hash);
  url.search = escape(search);
  url.query = parsesQuery ? querystring.parse(url.search?.slice(1)) : url.search?.slice(1) ?? null;
  url.pathname = escape(rest) || (needsSlashes(url.protocol) && url.hostname ? "/" : null);
  url.path = (url.pathname ?? "") + (url.search ?? "") || null;
  url.href = format(url);
  return url;
}

function format(url) {
  if (typeof url === "string") return parse(url).href;
  if (url.searchParams) return url.href;
  const led = (mark, part) => (!part ? "" : part.startsWith(mark) ? part : mark + part);
  const protocol = url.protocol ? url.protocol.replace(/:?$/, ":") : "";
  const name = url.hostname?.includes(":") ? `[${url.hostname}]` : url.hostname;
  const host = url.host || (name ? name + (url.port ? `:${url.port}` : "") : "");
  const auth = host && url.auth ? `${encodeURIComponent(url.auth).replaceAll("%3A", ":")}@` : "";
  const hasSlashes = url.slashes || (needsSlashes(protocol) && (host || protocol === "file:"));
  const pathname = (url.pathname ?? "").replace(/[?#]/g, percent);
  const search = led("?", url.search || querystring.stringify(url.query)).replaceAll("#", "%23");
  return protocol + (hasSlashes ? "//" : "") + auth + host + (hasSlashes ? led("/", pathname) : pathname) + search + led("#", url.hash);
}

function withoutDots(pathname) {
  const isRooted = pathname.startsWith("/"), segments = pathname.split("/").slice(Number(isRooted)), kept = [];
  for (const segment of segments) {
    if (segment === ".." && kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (segment !== "." && !(segment === ".." && isRooted)) kept.push(segment);
  }
  if (/^\.\.?$/.test(segments.at(-1))) kept.push("");
  return (isRooted ? "/" : "") + kept.join("/");
}

function resolve(from, to) {
  const base = parse(from, false, true), relative = parse(to, false, true);
  if (relative.protocol) return relative.href;
  if (relative.slashes) return parse((base.protocol ?? "") + relative.href, false, true).href;
  if (!relative.pathname) return format({ ...base, search: relative.search ?? base.search, hash: relative.hash });
  const folder = relative.pathname.startsWith("/") ? "" : (base.pathname ?? "").replace(/[^/]*$/, "");
  return format({ ...base, pathname: withoutDots(folder + relative.pathname), search: relative.search, query: null, hash: relative.hash });
}

module.exports = { Url, parse, format, resolve };
