// test: quick
// Packages resolve through `Module`, replace its steps, and add extensions.
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");

fs.writeFileSync("settings.conf", "colour=blue");
Module._extensions[".conf"] = (module, file) => {
  module.exports = Object.fromEntries([fs.readFileSync(file, "utf8").split("=")]);
};
const load = Module.createRequire(path.resolve("main.js"));
console.log(load("./settings"), load("./settings.conf") === load("./settings"), load.extensions === Module._extensions);

const parent = { id: "main", filename: path.resolve("main.js"), paths: Module._nodeModulePaths(".") };
console.log(path.relative(".", Module._resolveFilename("./settings", parent)), Module._nodeModulePaths("/a/node_modules/b"));

const usual = Module._load;
Module._load = (request, ...rest) => (request === "virtual" ? "made up" : usual(request, ...rest));
console.log(load("virtual"), load("node:path") === path);
try {
  load("./missing");
} catch (error) {
  console.log(error.code);
}
