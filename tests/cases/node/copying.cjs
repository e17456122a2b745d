// test: quick
// `cp` and `copyFile`.
const fs = require("fs");
const { COPYFILE_EXCL, COPYFILE_FICLONE } = fs.constants;

const text = path => fs.readFileSync(path, "utf8");
const modeOf = path => (fs.statSync(path).mode & 0o777).toString(8);
const target = path => fs.readlinkSync(path).replace(process.cwd(), "~");
const tree = path => fs.readdirSync(path, { recursive: true }).sort().join();
const attempt = (from, to, options) => fs.promises.cp(from, to, options).then(() => "copied", error => error.code);

fs.mkdirSync("from/inner", { recursive: true });
fs.writeFileSync("from/inner/deep", "deep");
fs.writeFileSync("from/note", "new");
fs.symlinkSync("note", "from/link");
fs.chmodSync("from/note", 0o640);
fs.chmodSync("from/inner", 0o750);
fs.utimesSync("from/note", 1000, 2000.5);
fs.utimesSync("from/inner", 3000, 3000);

(async () => {
  const recursive = true;
  await fs.promises.cp("from", "deep/down/plain", { recursive, preserveTimestamps: true });
  console.log(tree("deep/down/plain"), target("deep/down/plain/link"));
  console.log(["note", "inner"].map(name => `deep/down/plain/${name}`).map(path => [modeOf(path), fs.statSync(path).mtimeMs]));
  fs.cpSync("from", "verbatim", { recursive, verbatimSymlinks: true });
  await fs.promises.cp("from", "verbatim", { recursive, verbatimSymlinks: true });
  await fs.promises.cp("from", "followed", { recursive, dereference: true });
  console.log(target("verbatim/link"), fs.lstatSync("followed/link").isFile(), text("followed/link"));

  const asked = [];
  async function filter(from, to) {
    asked.push(`${from} ${to}`);
    return !from.endsWith("inner");
  }
  await new Promise(resolve => fs.cp("./from", "some", { recursive, filter }, resolve));
  console.log(tree("some"), asked.sort());
  console.log(await attempt("from", "none", { filter: () => Promise.reject({ code: "mine" }) }));
  try {
    fs.cpSync("from", "none", { recursive, filter });
  } catch (error) {
    console.log(error.code, fs.existsSync("none"));
  }

  // What the destination links to is not the destination.
  fs.writeFileSync("precious", "old");
  fs.symlinkSync("precious", "soft");
  fs.linkSync("precious", "hard");
  console.log(await attempt("from/note", "soft"), await attempt("from/note", "hard"), text("soft"), text("precious"));
  for (const options of [{ force: false }, { force: false, errorOnExist: true }, { errorOnExist: true }]) {
    console.log(await attempt("from/note", "precious", options), text("precious"));
  }

  fs.symlinkSync("from", "alias");
  fs.symlinkSync("nowhere", "dangling");
  for (const args of [
    ["from", "other"],
    ["from", "from/inner/again", { recursive }],
    ["from", "alias/again", { recursive }],
    ["from/note", "alias/note"],
    ["from/note", "some"],
    ["from", "precious", { recursive }],
    ["from/link", "precious"],
    ["missing", "other"],
    ["dangling", "still dangling"],
    ["dangling", "other", { dereference: true }],
    ["from", "other", { dereference: true, verbatimSymlinks: true }],
    ["from", "other", { recursive: 1 }],
    ["from/note", "other", { mode: 8 }],
  ]) console.log(args[0], args[1], await attempt(...args));
  console.log(tree("from"), text("from/note"));

  fs.writeFileSync("long", "a longer text");
  for (const args of [["from/note", "long", COPYFILE_EXCL], ["missing", "long"], ["long", "long"], ["from", "other"]]) {
    console.log(await fs.promises.copyFile(...args).catch(error => error.message), text("long"), fs.existsSync("other"));
  }
  fs.copyFileSync("from/note", "long", COPYFILE_FICLONE);
  console.log(text("long"), modeOf("long"));
})();
