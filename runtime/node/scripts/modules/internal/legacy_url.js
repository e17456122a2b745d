// `url.parse`, `url.format` and `url.resolve`, which came before `URL`.
"use strict";
const querystring = require("node:querystring");
const { checkType, coded, wrongType } = require("node:internal/errors");
const { toAscii } = require("node:internal/punycode");
const { checkObject, invalidValue } = require("node:internal/option_checks");

const FIELDS = ["protocol", "slashes", "auth", "host", "port", "hostname", "hash", "search", "query", "pathname", "path", "href"];
const needsSlashes = protocol => /^(?:https?|ftp|gopher|file|wss?):$/.test(protocol);
const percent = mark => `%${mark.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

class Url {
  constructor() { for (const name of FIELDS) this[name] = null; }
  format() { return format(this); }
  resolve(relative) { return resolve(this.href, relative); }
}

// Returns the end of `authority` that cannot be part of a host.
function setAuthority(url, authority, text) {
  const at = authority.lastIndexOf("@");
  if (at >= 0) url.auth = decodeURIComponent(authority.slice(0, at));
  const [, host, rest] = /^([^ "%';<>\\^`{|}]*)(.*)$/s.exec(authority.slice(at + 1).replace(/[\t\n\r]/g, ""));
  const [, given, port] = /^(.*?)(?::(\d*))?$/s.exec(host.toLowerCase());
  const isIpv6 = /^\[.*\]$/.test(given), name = given.length > 255 ? "" : toAscii(given);
  if (!isIpv6 && name.includes(":")) throw invalidValue("url", text, "has an invalid port");
  if (!isIpv6 && /[\0[\]]/.test(name)) throw Object.assign(coded(TypeError, "ERR_INVALID_URL", "Invalid URL"), { input: text });
  url.host = port ? `${name}:${port}` : name;
  url.port = port || null;
  url.hostname = isIpv6 ? name.slice(1, -1) : name;
  return rest;
}

function parse(text, parsesQuery, slashesMeanHost) {
  if (text instanceof Url) return text;
  const url = new Url();
  let [, protocol, rest, search, hash] = /^([a-z0-9.+-]+:)?([^?#]*)(\?[^#]*)?(#.*)?$/is.exec(checkType("url", "string", text).trim());
  const escape = part => (url.protocol === "javascript:" ? part : part?.replace(/[\t\n\r "'<>\\^`{|}]/g, percent)) ?? null;
  url.protocol = protocol?.toLowerCase() ?? null;
  rest = rest.replaceAll("\\", "/");
  if (rest.startsWith("//") && url.protocol !== "javascript:" && (protocol || slashesMeanHost || /^\/\/[^@/]+@[^@/]/.test(rest))) {
    url.slashes = true;
    rest = rest.slice(2);
  }
  if (url.slashes || (protocol && !needsSlashes(url.protocol) && url.protocol !== "javascript:")) {
    const [authority] = rest.split("/", 1);
    rest = setAuthority(url, authority, text) + rest.slice(authority.length);
  }
  url.hash = escape(hash);
  url.search = escape(search);
  url.query = parsesQuery ? querystring.parse(url.search?.slice(1)) : url.search?.slice(1) ?? null;
  url.pathname = escape(rest) || ((needsSlashes(url.protocol) && url.hostname) || url.host?.startsWith("[") ? "/" : null);
  url.path = (url.pathname ?? "") + (url.search ?? "") || null;
  url.href = format(url);
  return url;
}

function formatStandard(url, options) {
  if (options) checkObject("options", options);
  const { auth, fragment, search, unicode } = options || {}, isDropped = flag => flag != null && !flag;
  const copy = new url.constructor(url.href);
  if (isDropped(auth)) copy.username = copy.password = "";
  if (isDropped(fragment)) copy.hash = "";
  if (isDropped(search)) copy.search = "";
  if (!unicode || !copy.hostname) return copy.href;
  const start = copy.href.indexOf(copy.hostname, copy.username || copy.password ? copy.href.indexOf("@") : copy.protocol.length);
  const name = require("node:url").domainToUnicode(copy.hostname) || copy.hostname;
  return copy.href.slice(0, start) + name + copy.href.slice(start + copy.hostname.length);
}

function format(url, options) {
  if (typeof url === "string") return parse(url).href;
  if (typeof url !== "object" || url === null) throw wrongType("urlObject", "of type object or string", url);
  if (url[Symbol.toStringTag] === "URL") return formatStandard(url, options);
  const led = (mark, part) => (!part ? "" : part.startsWith(mark) ? part : mark + part);
  const protocol = url.protocol ? url.protocol.replace(/:?$/, ":") : "";
  const name = url.hostname?.includes(":") && !url.hostname.startsWith("[") ? `[${url.hostname}]` : url.hostname;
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
  if (/^\.\.?$/.test(segments.at(-1)) && kept.at(-1) !== "") kept.push("");
  return (isRooted ? "/" : "") + kept.join("/");
}

function resolve(from, to) {
  const base = parse(from, false, true), relative = parse(to, false, true);
  if (!from) return relative.href;
  const isSameScheme = relative.protocol === base.protocol && needsSlashes(base.protocol) && !relative.host;
  if (needsSlashes(relative.protocol) && relative.protocol !== "file:" && !relative.host && !isSameScheme) {
    return parse(relative.href.replace(/:\/*/, "://")).href;
  }
  if (relative.protocol && !isSameScheme) {
    if (!relative.host || relative.protocol !== base.protocol) return relative.href;
    const auth = relative.auth ?? (relative.host === base.host ? base.auth : null);
    return format({ ...relative, auth, pathname: withoutDots(relative.pathname ?? "") });
  }
  if (relative.slashes && !relative.protocol) return parse((base.protocol ?? "") + relative.href, false, true).href;
  if (!relative.pathname) return format({ ...base, search: relative.search ?? base.search, hash: relative.hash });
  // In a scheme such as `mailto:` the host is the first segment of the path.
  if (base.host && base.protocol && !base.slashes) {
    const whole = relative.pathname.startsWith("/") ? relative.pathname : (base.href.slice(base.protocol.length).split(/[?#]/)[0].replace(/[^/]*$/, "") + relative.pathname);
    return base.protocol + withoutDots(whole) + (relative.search ?? "") + (relative.hash ?? "");
  }
  const folder = relative.pathname.startsWith("/") ? "" : (base.pathname ?? "").replace(/[^/]*$/, "");
  return format({ ...base, pathname: withoutDots(folder + relative.pathname), search: relative.search, query: null, hash: relative.hash });
}

module.exports = { Url, parse, format, resolve };
