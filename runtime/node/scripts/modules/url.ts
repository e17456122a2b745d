// `node:url`. The classes are added for programs that name them, as their parser is large.
import path = require("node:path");
import { platform } from "node:internal/bindings/common";
import { checkType, coded, unsupported, wrongType } from "node:internal/errors";

type Part = "protocol" | "hostname" | "hash" | "search" | "pathname" | "href" | "port" | "username" | "password";
type Address = Record<Part, string>;

interface Options {
  windows?: boolean;
}

const percent = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;

/** A program that does not name the class gets the text. */
function parse(href: string): Address | string {
  const { URL } = url as { URL?: new (href: string) => Address };
  return URL ? new URL(href) : href;
}

function withoutDots(pathname: string): string {
  const segments = pathname.replace(/^\//, "").replace(/%2e/gi, ".").split("/");
  const kept: string[] = [];
  for (const segment of segments) {
    if (segment === "..") kept.pop();
    else if (segment !== ".") kept.push(segment);
  }
  if (/^\.\.?$/.test(segments[segments.length - 1])) kept.push("");
  return `/${kept.join("/")}`;
}

/** The host and the path that `URL` would find. */
function fileParts(href: string): [host: string, pathname: string] {
  if (!/^[a-z][a-z0-9+.-]*:/i.test(href)) {
    throw Object.assign(coded(TypeError, "ERR_INVALID_URL", "Invalid URL"), { input: href });
  }
  const found = /^file:(?:\/\/(?![a-z][:|])([^/?#]*)|\/\/)?([^?#]*)/i.exec(href.replaceAll("\\", "/"));
  if (!found) throw coded(TypeError, "ERR_INVALID_URL_SCHEME", "The URL must be of scheme file");
  const host = (found[1] ?? "").toLowerCase();
  return [host === "localhost" ? "" : host, withoutDots(found[2])];
}

function fileURLToPath(given: string | Address, options?: Options): string {
  const href = typeof given === "string" ? given.trim().replace(/[\t\n\r]/g, "") : given?.protocol && given.href;
  if (typeof href !== "string") throw wrongType("path", "of type string or an instance of URL", given);
  const [host, pathname] = fileParts(href);
  const invalid = (rule: string): Error =>
    Object.assign(coded(TypeError, "ERR_INVALID_FILE_URL_PATH", `File URL path must ${rule}`), { input: parse(href) });
  if (options?.windows) {
    if (/%2f|%5c/i.test(pathname)) throw invalid("not include encoded \\ or / characters");
    const file = decodeURIComponent(pathname).replaceAll("/", "\\");
    if (!host && !/^\\[a-z]:/i.test(file)) throw invalid("be absolute");
    return host ? `\\\\${host}${file}` : file.slice(1);
  }
  if (host) {
    throw coded(TypeError, "ERR_INVALID_FILE_URL_HOST", `File URL host must be "localhost" or empty on ${platform}`);
  }
  if (/%2f/i.test(pathname)) throw invalid("not include encoded / characters");
  return decodeURIComponent(pathname);
}

function pathToFileURL(file: string, options?: Options): Address | string {
  checkType("path", "string", file);
  const encode = (text: string): string => encodeURI(text.toWellFormed()).replace(/[?#~]/g, percent);
  if (options?.windows) {
    const slashed = file.replaceAll("\\", "/").replace(/^\/\/\?\/UNC\//, "//").replace(/^\/\/\?\//, "");
    const [, root, rest] = /^(\/\/[^/]+|[a-z]:)(\/.*)$/is.exec(slashed) ?? [];
    if (!root) throw unsupported("a relative path with the option 'windows' of pathToFileURL");
    return parse(`file:${root.endsWith(":") ? "///" : ""}${root}${encode(path.normalize(rest))}`);
  }
  const absolute = path.resolve(file);
  return parse(`file://${encode(absolute)}${file.endsWith("/") && absolute !== "/" ? "/" : ""}`);
}

function urlToHttpOptions(given: Address): object {
  if (typeof given !== "object" || given === null) throw wrongType("url", "of type object", given);
  const { protocol, hash, search, pathname, href, port, username, password } = given;
  const hostname = given.hostname?.replace(/^\[(.*)\]$/, "$1");
  const target = `${pathname || ""}${search || ""}`;
  return {
    __proto__: null,
    ...(given as object),
    protocol, hostname, hash, search, pathname, path: target, href,
    ...(port !== "" && { port: Number(port) }),
    ...((username || password) && { auth: `${decodeURIComponent(username)}:${decodeURIComponent(password)}` }),
  };
}

const url = { fileURLToPath, pathToFileURL, urlToHttpOptions };

export = url;
