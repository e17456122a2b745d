// Streams with back-pressure and failures, and child processes.
const { Readable, Transform, Writable, PassThrough, pipeline, promises } = require("stream");
const { execSync, spawnSync, spawn, exec } = require("child_process");
const { promisify } = require("util");

async function main() {
  const written = [];
  const upper = new Transform({ highWaterMark: 1, transform: (chunk, encoding, done) => done(null, String(chunk).toUpperCase()), flush: done => done(null, "!") });
  const slow = new Writable({ highWaterMark: 1, write(chunk, encoding, done) { written.push(chunk); setImmediate(done); } });
  await promises.pipeline(Readable.from(["a", "b", "c"]), upper, async function* (source) { for await (const chunk of source) yield chunk; }, slow);
  console.log(written.join(""), slow.writableFinished);

  const broken = new Readable({ read() { this.destroy(new Error("broken")); } });
  console.log((await new Promise(resolve => pipeline(broken, new PassThrough(), resolve))).message);
  const through = new PassThrough({ encoding: "utf8" }), events = [];
  for (const name of ["data", "end", "close"]) through.on(name, chunk => events.push(chunk ?? name));
  through.write(Buffer.of(0xc3));
  through.end(Buffer.of(0xa9));
  await new Promise(resolve => through.on("close", resolve));
  console.log(events);

  console.log(execSync("echo $GREETING", { env: { GREETING: "hi" }, encoding: "utf8" }), spawnSync("cat", { input: "piped" }).stdout);
  console.log(spawnSync("sh", ["-c", "exit 3"]).status, spawnSync("jsmelt-no-such-program").error.code);
  console.log(await promisify(exec)("echo out; echo err >&2"), await promisify(exec)("exit 2").catch(error => error.code));
  const child = spawn("tr", ["a-z", "A-Z"]);
  child.stdin.end("shout");
  console.log(Buffer.concat(await child.stdout.toArray()).toString());
}

main();
