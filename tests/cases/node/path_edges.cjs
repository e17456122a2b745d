// test: quick
// Unusual arguments for `path`, and what `os`, `module` and `constants` say.
const { posix, win32 } = require("path");
const os = require("os");
const { builtinModules, createRequire, isBuiltin } = require("module");
const { ENOENT, O_RDWR, S_IRWXG } = require("constants");

console.log(posix.format({ root: null, name: "a", ext: null }), posix.dirname("//a"), posix.basename("/a", "/a") === "");
for (const action of [() => posix.format("a"), () => win32.format(null), () => posix.basename("a", 1), () => createRequire("a.js")]) {
  try {
    action();
  } catch (error) {
    console.log(error.code);
  }
}

for (const path of ["./C:/a", "a/../C:", "//host//share/a/..", "\\\\.\\pipe\\..\\a", "C:/a/../b.txt", "//host/share"]) {
  console.log(win32.normalize(path), win32.basename(path), win32.join("/", path));
}
console.log(win32.toNamespacedPath("C:/a"), win32.toNamespacedPath("//host/share/a"), win32.relative("C:/a", "/b"));

console.log(isBuiltin("net"), isBuiltin("test"), isBuiltin("node:test"), isBuiltin(), builtinModules.includes("zlib"));
console.log(ENOENT, O_RDWR, S_IRWXG, os.constants.errno.EISDIR, `${os.tmpdir}` === os.tmpdir());
console.log(Object.keys(os.cpus()[0].times), os.hostname().length > 0, os.release().length > 0);
