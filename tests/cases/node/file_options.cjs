// test: quick
// The options of `fs`, and the arguments that it refuses.
const fs = require("fs");
const { promisify } = require("util");
const { constants, promises } = fs;

const show = (label, ...values) => console.log(label, ...values);
const text = path => JSON.stringify(fs.readFileSync(path, "utf8"));
const modeOf = path => (fs.statSync(path).mode & 0o777).toString(8);
function failure(action) {
  try {
    return action();
  } catch (error) {
    return error.code;
  }
}

function flagsAndModes() {
  fs.writeFileSync("key", "secret", { mode: "600", flush: true });
  fs.symlinkSync("key", "link");
  fs.symlinkSync("loop", "loop");
  show("mode", modeOf("key"), failure(() => fs.chmodSync("key")), failure(() => fs.chmodSync("key", "9")));
  fs.chmodSync("key", constants.S_IRUSR | constants.S_IWUSR | constants.S_IRGRP);
  show("mode", modeOf("key"));
  for (const flags of [constants.O_NOFOLLOW, constants.O_DIRECTORY, "xw", "rw"]) {
    show("open", failure(() => fs.openSync("link", flags)));
  }
  try {
    fs.statSync("loop");
  } catch (error) {
    show("loop", error.message);
  }
  const writeOnly = fs.openSync("key", constants.O_WRONLY);
  show("write only", failure(() => fs.readSync(writeOnly, Buffer.alloc(1))));
  fs.fchmodSync(writeOnly, 0o604);
  fs.closeSync(writeOnly);
  show("closed", modeOf("key"), failure(() => fs.closeSync(writeOnly)), failure(() => fs.fstatSync("0")));
  for (const options of [{ flush: 1 }, "klingon", { mode: -1 }, { flag: "ax" }]) {
    show("refused", failure(() => fs.writeFileSync("key", "", options)), text("key"));
  }
  show("thrown at once", failure(() => fs.stat(1, () => {})), failure(() => fs.unlink("a\0", () => {})));
  show("truncate", failure(() => fs.truncateSync("key", "2")), fs.truncateSync("key", 2), text("key"));
}

async function positions() {
  fs.writeFileSync("digits", "0123456789");
  const descriptor = fs.openSync("digits", "r+");
  const space = Buffer.alloc(4, ".");
  show("bigint", fs.readSync(descriptor, space, 1, 2, 7n), `${space}`);
  show("object", fs.readSync(descriptor, space, { offset: 3, position: 2n }), `${space}`);
  show("current", fs.readSync(descriptor, space, 0, 2, -1), `${space}`);
  for (const range of [[0, 5, 0], [0, 1, -2], [0, 1, "1"], [0, 1, 1.5], [0, 1, 2n ** 63n], [-1, 1, 0]]) {
    show("range", failure(() => fs.readSync(descriptor, space, ...range)));
  }
  show("range", failure(() => fs.writeSync(descriptor, space, 2, 3)));
  show("text", fs.writeSync(descriptor, "4142", 8, "hex"), text("digits"));
  show("writev", fs.writevSync(descriptor, [Buffer.from("x"), Uint16Array.of(0x7979)], 0), text("digits"));
  const parts = [Buffer.alloc(2), Buffer.alloc(3, ".")];
  show("readv", fs.readvSync(descriptor, parts, 6), parts.join());
  const { bytesRead, buffer } = await promisify(fs.read)(descriptor, space, 0, 4, 1);
  show("promisified", bytesRead, `${buffer}`, await promisify(fs.exists)("digits"));
  await new Promise(resolve => fs.read(descriptor, { position: 5 }, (...results) => resolve(show("own", results[1]))));

  fs.writeSync(descriptor, "far", 2 ** 32 + 1);
  show("large", fs.fstatSync(descriptor).size, fs.readSync(descriptor, space, 0, 4, 2n ** 32n), space);
  show("large", failure(() => fs.readFileSync("digits")));
  fs.ftruncateSync(descriptor, 3);
  fs.close(descriptor);
  show("buffer", fs.readFileSync("digits", { buffer: space }), space, fs.readFileSync("digits", { buffer: Buffer.alloc }));
  show("buffer", failure(() => fs.readFileSync("digits", { buffer: Buffer.alloc(2) })));
}

function names() {
  const odd = Buffer.from("odd/\xff\xe9", "latin1");
  fs.mkdirSync(odd, { recursive: true });
  fs.writeFileSync(Buffer.concat([odd, Buffer.from("/\xc3\xa9\x80", "latin1")]), "one");
  fs.writeFileSync("odd/\udcff", "two");
  show("names", fs.readdirSync("odd", "buffer"), fs.readdirSync(odd, "hex"), escape(fs.readdirSync(odd)));
  const [entry] = fs.readdirSync(odd, { withFileTypes: true, encoding: "buffer" });
  show("entry", entry.name, entry.parentPath, entry.isFile());
  fs.symlinkSync(odd, "to odd");
  const address = new URL(`file://${process.cwd()}/to%20odd`);
  show("link", fs.readlinkSync(address, "buffer"), fs.realpathSync.native(address, "buffer").subarray(-2));
  for (const other of ["http://localhost/a", "file://host/a", "file:///a%2Fb"]) {
    show("address", failure(() => fs.statSync(new URL(other))));
  }
  fs.rmSync("odd", { recursive: true, maxRetries: 2, retryDelay: 1 });
  show("removed", fs.existsSync("odd"), fs.mkdtempSync("t-", "buffer").length);
}

async function stats() {
  fs.utimesSync("key", "1.5", new Date(-2000));
  fs.lutimesSync("link", 7, 8);
  const exact = fs.statSync("link", { bigint: true });
  show("exact", exact.size, exact.atimeNs, exact.mtimeMs, exact.atime, exact.isFile(), fs.lstatSync("link").mtimeMs);
  const plain = await promises.stat("key");
  plain.mtime = new Date(5);
  show("plain", plain.atime === plain.atime, plain.mtime, plain instanceof fs.Stats);
  show("absent", fs.statSync("key/below", { throwIfNoEntry: false }), failure(() => fs.utimesSync("key", "soon", 1)));
  show("owner", fs.chownSync("key", -1, plain.gid), failure(() => fs.chownSync("key", -2, 0)));
}

async function folders() {
  show("made", fs.mkdirSync("a/b/c", { recursive: true, mode: 0o700 }), modeOf("a/b"));
  for (const path of ["a/b", "key", "key/x/y"]) show("made", failure(() => fs.mkdirSync(path, { recursive: true })));
  fs.writeFileSync("a/b/file", "");
  fs.symlinkSync("b", "a/link");
  show("listed", (await promises.readdir("a", { recursive: true })).sort().join());
  const folder = await promises.opendir("a", { recursive: true, bufferSize: 1 });
  const found = [];
  for await (const { parentPath, name } of folder) found.push(`${parentPath}/${name}`);
  show("walked", found.sort().join(), failure(() => folder.readSync()));
  show("real", fs.realpathSync("") === process.cwd(), fs.realpathSync("a/link/c").endsWith("a/b/c"));
  show("rm", failure(() => fs.rmSync("a")), failure(() => fs.rmSync("a", { recursive: "no" })));
  show("rm", failure(() => fs.rmdirSync("a", { recursive: true })), fs.rmSync("gone", { force: true }));
  fs.rmSync("a/link", { recursive: true });
  show("rm", fs.readdirSync("a"), fs.readdirSync("a/b"));
}

async function signals() {
  const controller = new AbortController();
  const { signal } = controller;
  const reading = promises.readFile("key", { signal });
  controller.abort("why");
  await reading.catch(error => show("read", error.name, error.code, error.cause));
  await promises.writeFile("key", "lost", { signal }).catch(error => show("write", error.name, text("key")));
  await promisify(fs.appendFile)("key", "lost", { signal }).catch(error => show("append", error.name, text("key")));
}

(async () => {
  for (const part of [flagsAndModes, positions, names, stats, folders, signals]) await part();
})();
