// The parts of Node's CommonJS loader that packages call and replace. Until one is replaced, `require` goes straight
// to the runtime. A module that was compiled into the program has no source, so it passes through no extension.
import Base = require("node:module");
import paths = require("node:path");
import { files } from "node:internal/bindings/files";
import { loader } from "node:internal/bindings/loader";
import { constants, readWhole } from "node:internal/bindings/reading";
import { process } from "node:internal/process/environment";

type Module = InstanceType<typeof Base> & { _compile(source: string, file: string): unknown; load(file: string): void };
type Parent = Partial<Module> | null | undefined;
type Extension = (module: Module, file: string) => void;

const MISSING = -2;
const WRAPPER = ["(function (exports, require, module, __filename, __dirname) { ", "\n});"];

/** Set for the one request that is to go to the runtime as it is. */
let isPassing = false;

const fileOf = (parent: Parent): string => parent?.filename ?? paths.resolve("index.js");
const textOf = (file: string): string => readWhole(file, constants.O_RDONLY, "utf8") as string;
const isPath = (specifier: string): boolean => specifier[0] === "/" || [".", ".."].includes(specifier.split("/")[0]);

function requirePlainly(file: string, parent: Parent): unknown {
  isPassing = true;
  try {
    return loader.requireFor(fileOf(parent))(file);
  } finally {
    isPassing = false;
  }
}

const USUAL_EXTENSIONS: Readonly<Record<string, Extension>> = {
  ".js": (module, file) => void module._compile(textOf(file), file),
  ".json": (module, file) => void (module.exports = JSON.parse(textOf(file))),
};

function _nodeModulePaths(from: string): string[] {
  const found = [];
  for (let folder = paths.resolve(from); ; folder = paths.dirname(folder)) {
    if (paths.basename(folder) !== "node_modules") found.push(paths.join(folder, "node_modules"));
    if (folder === "/") return found;
  }
}

function _initPaths(): void {
  const { HOME, NODE_PATH = "" } = process.env;
  const inHome = HOME ? [".node_modules", ".node_libraries"].map(name => paths.resolve(HOME, name)) : [];
  Loader.globalPaths = [...NODE_PATH.split(paths.delimiter).filter(Boolean), ...inHome];
}

function _resolveLookupPaths(specifier: string, parent?: Parent): string[] | null {
  if (Base.isBuiltin(specifier)) return null;
  if (isPath(specifier)) return [parent?.filename ? paths.dirname(parent.filename) : "."];
  return [...(parent?.paths ?? []), ...Loader.globalPaths];
}

/** 0 for a file, 1 for a folder. */
function _stat(path: string): number {
  const kind = files.kind(path);
  return kind === 0 ? MISSING : Number(kind === constants.UV_DIRENT_DIR);
}

function _resolveFilename(specifier: string, parent: Parent, _isMain?: boolean, options?: { paths?: string[] }): string {
  const { resolve } = loader.requireFor(fileOf(parent));
  try {
    return resolve(specifier, options);
  } catch (error) {
    if ((error as { code?: string }).code !== "MODULE_NOT_FOUND") throw error;
    const folders = options?.paths ?? Loader._resolveLookupPaths(specifier, parent) ?? [];
    for (const path of folders.map(folder => paths.resolve(folder, specifier))) {
      const endings = Object.keys(Loader._extensions).flatMap(ending => [ending, `/index${ending}`]);
      const found = ["", ...endings].map(ending => path + ending).find(file => _stat(file) === 0);
      if (found) return files.realpath(found);
    }
    throw error;
  }
}

/** That of the longest ending which has one. The dot that starts a hidden file's name begins no ending. */
function extensionFor(file: string): Extension {
  const name = paths.basename(file);
  for (let dot = name.indexOf(".", 1); dot > 0; dot = name.indexOf(".", dot + 1)) {
    const extension = Loader._extensions[name.slice(dot)];
    if (extension) return extension;
  }
  return Loader._extensions[".js"];
}

const isWrappedAsUsual = (): boolean => Loader.wrap("") === WRAPPER[0] + WRAPPER[1];

function isLoadedAsUsual(file: string): boolean {
  if (Base.isBuiltin(file) || _stat(file) !== 0 || loader.isCompiled(file)) return true;
  return Object.values(USUAL_EXTENSIONS).includes(extensionFor(file)) && isWrappedAsUsual();
}

function _load(specifier: string, parent: Parent): unknown {
  const file = Loader._resolveFilename(specifier, parent, false);
  const cached = Loader._cache[file] as Module | undefined;
  if (cached) return cached.exports;
  if (isLoadedAsUsual(file)) return requirePlainly(file, parent);
  const module = (Loader._cache[file] = new Base(file, parent as Module) as Module);
  try {
    module.load(file);
  } catch (error) {
    delete Loader._cache[file];
    throw error;
  }
  return module.exports;
}

const Loader = Object.assign(Base, {
  _cache: loader.requireFor("/").cache,
  _extensions: Object.assign(Object.create(null), USUAL_EXTENSIONS) as Record<string, Extension>,
  _initPaths,
  _load,
  _nodeModulePaths,
  _resolveFilename,
  _resolveLookupPaths,
  _stat,
  globalPaths: [] as string[],
  wrap: (source: string): string => Loader.wrapper[0] + source + Loader.wrapper[1],
  wrapper: [...WRAPPER],
});

Object.assign(Base.prototype, {
  _compile(this: Module, source: string, file: string): unknown {
    const body = loader.evaluate(Loader.wrap(source.startsWith("#!") ? `//${source}` : source));
    const args = [this.exports, loader.requireFor(file), this, file, paths.dirname(file)];
    return (body as (...args: unknown[]) => unknown).apply(this.exports, args);
  },

  load(this: Module, file: string): void {
    this.filename = file;
    this.paths = _nodeModulePaths(paths.dirname(file));
    extensionFor(file)(this, file);
    this.loaded = true;
  },
});

function isUntouched(): boolean {
  const isUsual = ([ending, extension]: [string, Extension]): boolean => USUAL_EXTENSIONS[ending] === extension;
  const hasUsualSteps = Loader._load === _load && Loader._resolveFilename === _resolveFilename;
  return hasUsualSteps && isWrappedAsUsual() && Object.entries(Loader._extensions).every(isUsual);
}

_initPaths();

loader.intercept(Loader._extensions, (specifier, owner, filename) => {
  const isPassed = isPassing;
  isPassing = false;
  if (isPassed || isUntouched()) return undefined;
  return [Loader._load(specifier, (owner as Parent) ?? { filename })];
});
