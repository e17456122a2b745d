// `node:module`. The loader gives each built-in module's own `module` a `createRequire`.
"use strict";
const builtinModules = BUILTIN_MODULES;

module.exports = {
  builtinModules,
  isBuiltin: name => builtinModules.includes(name.startsWith("node:") ? name.slice(5) : name),
  createRequire: location => module.createRequire(String(location)),
};
