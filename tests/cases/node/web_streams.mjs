// test: quick
import { Readable, Writable, Duplex, Transform, compose, duplexPair } from "node:stream";
import { pipeline, finished } from "node:stream/promises";
import { text, blob } from "node:stream/consumers";

const show = async (label, run) => console.log(label, await run().catch(error => `${error.name} ${error.code ?? error.message}`));
const of = (...chunks) => new ReadableStream({ pull: c => (chunks.length ? c.enqueue(chunks.shift()) : c.close()) });
const all = stream => Array.fromAsync(stream);

await show("transform", () => all(of(1, 2).pipeThrough(new TransformStream({ transform: (n, c) => c.enqueue(n * 2), flush: c => c.enqueue("end") }))));
await show("text", () => all(of("é", "\ud83d", "\ude00").pipeThrough(new TextEncoderStream()).pipeThrough(new TextDecoderStream())));
await show("tee", () => Promise.all(of("a", "b").tee().map(all)));
await show("locked", async () => { const stream = of(); stream.getReader(); stream.getReader(); });
await show("back-pressure", async () => {
  const sizes = [], writer = new WritableStream({ write: () => new Promise(setImmediate) }, { highWaterMark: 2 }).getWriter();
  for (let n = 0; n < 3; n++) { writer.write(n); sizes.push(writer.desiredSize); }
  await writer.ready;
  return [...sizes, writer.desiredSize, await writer.close()];
});
await show("a failing sink cancels", async () => {
  let reason;
  const source = new ReadableStream({ pull: c => c.enqueue(1), cancel(why) { reason = why.message; } });
  const outcome = await source.pipeTo(new WritableStream({ write() { throw new Error("full"); } })).catch(error => error.message);
  return [outcome, reason, source.locked];
});
await show("abort", async () => {
  const controller = new AbortController();
  let told;
  const piped = new ReadableStream().pipeTo(new WritableStream({ abort(why) { told = why; } }), { signal: controller.signal });
  controller.abort("stop");
  return [await piped.catch(String), told];
});
await show("own buffers", async () => {
  const stream = new ReadableStream({ type: "bytes", start(c) { c.enqueue(Uint8Array.of(1, 0, 2)); }, pull(c) { c.byobRequest.view[0] = 1; c.byobRequest.respond(1); } });
  const reader = stream.getReader({ mode: "byob" }), given = new Uint16Array(4);
  return [(await reader.read(given)).value, given.length, (await reader.read(new Uint16Array(1))).value];
});
await show("from", () => all(ReadableStream.from((async function* () { yield 1; yield 2; })())));
await show("blob", async () => {
  const file = new File(["ab", Uint8Array.of(99), new Blob(["d"])], "f.txt", { type: "Text/Plain", lastModified: 5 });
  return [file, await file.slice(1, -1).text(), await text(file.stream()), (await blob(Readable.from(["xy"]))).size];
});
await show("adapters", async () => {
  const got = [];
  await pipeline(of("a", "b"), new Transform({ objectMode: true, transform: (c, _, done) => done(null, c + c) }), new WritableStream({ write: c => void got.push(c) }));
  await Readable.toWeb(Readable.from(["c"])).pipeTo(Writable.toWeb(new Writable({ write: (c, _, done) => done(null, got.push(`${c}`)) })));
  return [got, await text(Readable.fromWeb(of("d", "e")))];
});
await show("operators", async () => {
  const numbers = () => Readable.from([1, 2, 3, 4, 5]), slowly = async n => (await new Promise(wake => setTimeout(wake, 12 - 2 * n)), n * n);
  return [
    await numbers().map(slowly, { concurrency: 3 }).filter(n => n % 2).flatMap(n => [n, -n]).drop(1).take(3).toArray(),
    await numbers().reduce((a, b) => a + b), await numbers().some(n => n > 4), await numbers().every(n => n > 4), await numbers().find(n => n > 1),
  ];
});
await show("a failing visitor", () => Readable.from([1]).map(() => { throw new RangeError("no"); }).toArray());
await show("compose", async () => {
  const upper = compose(new Transform({ transform: (c, _, done) => done(null, `${c}!`) }), async function* (chunks) { for await (const c of chunks) yield `${c}`.toUpperCase(); });
  upper.end("go");
  return [await upper.toArray(), await Duplex.from(Promise.resolve("one")).toArray()];
});
await show("pair", async () => { const [a, b] = duplexPair(); a.end("over"); return text(b.end()); });
await show("finished", async () => { const stream = of(1); all(stream); return finished(stream); });
