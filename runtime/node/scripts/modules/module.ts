// `node:module`.
import { loader, type Require } from "node:internal/bindings/loader";
import { invalidValue } from "node:internal/errors";

/** The compiler fills this in. */
const OWN: string[] = [/* BUILTIN_MODULES */];
// Tools ask in order to tell Node's modules from packages, so the answer includes those that are not here.
const OTHERS = [
  "_http_agent", "_http_client", "_http_common", "_http_incoming", "_http_outgoing", "_http_server", "_tls_common",
  "_tls_wrap", "cluster", "dgram", "dns", "dns/promises", "domain", "http", "http2", "https", "inspector",
  "inspector/promises", "net", "punycode", "repl", "sys", "tls", "trace_events", "v8", "vm", "wasi", "worker_threads",
  "zlib",
];
const PREFIX = "node:";
const ONLY_WITH_PREFIX = ["ffi", "sea", "sqlite", "test", "test/reporters"].map(name => PREFIX + name);
const plainNames = [...OWN, ...OTHERS].sort();

function isBuiltin(name: unknown): boolean {
  if (typeof name !== "string") return false;
  return ONLY_WITH_PREFIX.includes(name) || plainNames.includes(name.startsWith(PREFIX) ? name.slice(5) : name);
}

function createRequire(location: unknown): Require {
  const text = typeof location === "string" ? location : (location as { href?: unknown } | undefined)?.href;
  if (typeof text === "string" && (text.startsWith("/") || text.startsWith("file:"))) return loader.requireFor(text);
  throw invalidValue("filename", location, "must be a file URL object, file URL string, or absolute path string");
}

/** A module that a script loads by hand. `internal/module_loader` gives it the means. */
class Module {
  id: string;
  path: string;
  exports: unknown = {};
  filename: string | null = null;
  loaded = false;
  children: Module[] = [];
  paths: string[] = [];
  declare parent?: Module | null;

  constructor(id = "", parent?: Module | null) {
    this.id = id;
    this.path = id.includes("/") ? id.slice(0, id.lastIndexOf("/")) || "/" : ".";
    Object.defineProperty(this, "parent", { value: parent, writable: true, configurable: true });
    parent?.children?.push(this);
  }

  require(specifier: string): unknown {
    return loader.requireFor(this.filename ?? this.id)(specifier);
  }
}

const builtinModules = [...plainNames, ...ONLY_WITH_PREFIX];

export = Object.assign(Module, { Module, builtinModules, createRequire, isBuiltin });
