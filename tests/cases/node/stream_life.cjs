// test: quick
// Every option of a stream, the order of its last events, and that a destroyed one holds nothing up.
const stream = require("node:stream");
const { inherits } = require("node:util");
const { Readable, Writable, Duplex, Transform, PassThrough } = stream;
const { pipeline, finished } = stream.promises;

const turn = () => new Promise(setImmediate);
const outcome = promise => promise.then(value => value ?? "done", error => error.code ?? error.message);
const sink = options => new Writable({ write: (chunk, encoding, done) => done(), ...options });

// Prints the events of the stream that `make` gives, among whatever it and `use` note.
async function trace(title, make, use) {
  const seen = [];
  const note = (...parts) => void seen.push(parts.map(part => part?.code ?? part?.message ?? String(part)).join(":"));
  const subject = make(note);
  for (const name of ["end", "drain", "finish", "error", "close"]) subject.on(name, (...args) => note(name, ...args));
  await use(subject, note);
  for (let count = 0; count < 4; count++) await turn();
  console.log(`${title}:`, seen.join(" "));
}

async function options() {
  await trace("hooks", note => new Writable({
    highWaterMark: 2,
    construct: done => setImmediate(() => done(note("construct"))),
    writev: (writes, done) => done(note("writev", writes.map(({ chunk }) => chunk))),
    final: done => done(note("final")),
    destroy: (error, done) => done(note("destroy", error)),
  }), (subject, note) => {
    note(subject.write("a"), subject.write("62", "hex"), subject.writableNeedDrain);
    subject.end("c", error => note("ended", error));
  });
  await trace("strings", note => sink({
    decodeStrings: false,
    defaultEncoding: "latin1",
    autoDestroy: false,
    write: (chunk, encoding, done) => done(note(typeof chunk, encoding)),
  }), subject => subject.end("a"));
  await trace("failed write", () => sink({ write: (chunk, encoding, done) => setImmediate(done, new Error("no")) }), (subject, note) => {
    subject.write("a", error => note("first", error));
    subject.write("b", error => note("second", error));
  });
  await trace("failed construct", () => sink({ emitClose: false, construct: done => done(new Error("no")) }), (subject, note) => {
    subject.end(error => note("ended", error));
  });
  await trace("signal", () => new Readable({ signal: AbortSignal.abort() }), () => {});
  await trace("no half", () => Duplex({ allowHalfOpen: false, read() { this.push(null); } }), subject => subject.resume());
  await trace("sizes", () => new Readable({ encoding: "utf8", read() {} }), (subject, note) => {
    for (const part of [[0x61, 0xc3], [0xa9, 0x62]]) subject.push(Uint8Array.from(part));
    note(subject.read(2), subject.read(2));
    subject.unshift("z");
    subject.push(null);
    note(subject.read(5));
  });
  const mixed = new Transform({ readableObjectMode: true, writableHighWaterMark: 3 });
  console.log(mixed.readableHighWaterMark, mixed.writableHighWaterMark, mixed.writableObjectMode, mixed instanceof Writable);
  console.log(await outcome((async () => sink({ highWaterMark: -1 }))()), await outcome((async () => sink().write(null))()));
}

async function inheritance() {
  function Doubler() { Transform.call(this, { objectMode: true }); }
  inherits(Doubler, Transform);
  Doubler.prototype._transform = (number, encoding, done) => done(null, number * 2);
  console.log(await Readable.from([1, Promise.resolve(2)]).pipe(new Doubler()).toArray());

  const old = new stream(), wrapped = new Readable().wrap(old);
  old.emit("data", "old");
  old.emit("end");
  console.log(String(await wrapped.toArray()));
}

async function pipes() {
  const source = Readable.from(["a", "b", "c"]), stuck = new Writable({ highWaterMark: 1, write() {} }), free = new PassThrough();
  source.pipe(stuck);
  source.pipe(free);
  await turn();
  console.log("held at", free.readableLength);
  source.unpipe(stuck);
  console.log(String(await free.toArray()));

  await pipeline(Readable.from(["to ", "standard "]), process.stdout, { end: false });
  const kept = sink();
  await pipeline(["a"], kept, { end: false });
  console.log("output", kept.writableEnded, await pipeline([1, 2], async numbers => (await Array.fromAsync(numbers)).length));
}

async function destruction() {
  for (const victim of [0, 1, 2]) {
    const stages = [new PassThrough(), new PassThrough(), sink()];
    setImmediate(() => stages[victim].destroy());
    console.log(await outcome(pipeline(stages)), stages.map(stage => stage.destroyed));
  }
  const controller = new AbortController();
  setImmediate(() => controller.abort());
  const waits = async function* ({ signal }) { await new Promise(resolve => signal.addEventListener("abort", resolve)); };
  console.log(await outcome(pipeline(waits, sink(), { signal: controller.signal })));
  console.log(await outcome(finished(new PassThrough(), { signal: controller.signal })));

  const gone = new PassThrough().destroy();
  console.log(await outcome(gone.toArray()), await outcome(finished(gone)), await outcome(pipeline(["a"], gone)));
  const endless = Readable.from((function* () { try { for (;;) yield 1; } finally { console.log("released"); } })());
  for await (const one of endless.iterator({ destroyOnReturn: false })) if (one) break;
  console.log(endless.destroyed);
  await endless[Symbol.asyncDispose]();
}

options().then(inheritance).then(pipes).then(destruction);
