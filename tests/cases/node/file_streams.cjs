// test: quick
// `fs.ReadStream` and `fs.WriteStream`.
const fs = require("fs");

const text = path => JSON.stringify(fs.readFileSync(path, "utf8"));
const isOpen = descriptor => fs.promises.access(".").then(() => fs.fstatSync(descriptor)).then(() => true, () => false);

// The events of a stream, up to the one named.
function story(stream, last = "close") {
  const seen = [];
  return new Promise(resolve => {
    for (const name of ["open", "ready", "finish", "end", "error", "close"]) {
      stream.on(name, error => {
        seen.push(name === "error" ? error.code : name);
        if (name === last) resolve(seen.join(" "));
      });
    }
  });
}

async function chunksOf(stream) {
  const chunks = [];
  stream.on("data", chunk => chunks.push(String(chunk)));
  return [await story(stream), chunks];
}

async function writing() {
  const log = fs.createWriteStream("log", { flush: true, mode: 0o600 });
  for (const part of ["01", "234", "56789"]) log.write(part);
  console.log(log.pending, log.path, log.flags);
  log.close();
  console.log(await story(log), text("log"), log.bytesWritten, log.fd);
  await new Promise(resolve => log.close(resolve));

  console.log(await story(fs.createWriteStream("log", { flags: "r+", start: 2, encoding: "hex" }).end("4142")), text("log"));
  console.log(await story(fs.createWriteStream("log", { flags: "wx" }).end("lost")), text("log"));
  console.log(await story(fs.createWriteStream("unused").destroy()));
  console.log(fs.createWriteStream("unused", { highWaterMark: 2 }).on("error", () => {}).write("ab"));

  const kept = fs.createWriteStream("kept", { autoClose: false }).end("a");
  console.log(await story(kept, "finish"), await isOpen(kept.fd));
  console.log(await story(fs.createWriteStream(null, { fd: kept.fd }).end("b")), text("kept"));

  const write = (fd, bytes, offset, length, position, done) => fs.write(fd, bytes, offset, 1, position, done);
  const slow = fs.createWriteStream("slow", { fs: { open: fs.open, close: fs.close, write }, start: 0 });
  slow.write("byte ");
  console.log(await story(slow.end("by byte")), text("slow"));
}

async function reading() {
  console.log(await chunksOf(fs.createReadStream("log", { start: 1, end: 5, highWaterMark: 2 })));
  console.log(await chunksOf(fs.createReadStream(Buffer.from("log"), { end: 1, encoding: "hex" })));
  console.log(await chunksOf(fs.createReadStream("missing")), await chunksOf(fs.createReadStream(".")));
  const controller = new AbortController();
  const aborted = fs.createReadStream("log", { signal: controller.signal, highWaterMark: 4 });
  console.log(await chunksOf(aborted.once("data", () => controller.abort())));
  for (const options of [{ start: 2, end: 1 }, { start: "2" }, { end: -1 }, { fd: "0" }, { fs: {} }, "klingon"]) {
    try {
      fs.createReadStream("log", options);
    } catch (error) {
      console.log(error.code);
    }
  }

  class Subclass extends fs.ReadStream {
    open() { fs.open("kept", (error, descriptor) => this.emit("open", (this.fd = descriptor))); }
  }
  console.log(await chunksOf(new Subclass("ignored")));
}

async function handles() {
  const output = await fs.promises.open("lines", "w");
  const stream = output.createWriteStream();
  stream.write("one\r\ntwo");
  await output.close();
  console.log(text("lines"), output.fd);
  const input = await fs.promises.open("lines");
  console.log(await chunksOf(input.createReadStream({ start: 5 })), input.fd);
  for await (const line of (await fs.promises.open("lines")).readLines()) console.log(line);
}

writing().then(reading).then(handles);
